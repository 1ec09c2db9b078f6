"""Steps for an optical alignment on the ground."""

from __future__ import annotations

from typing import TYPE_CHECKING

from closeout.records.errors import InputError
from closeout.scenarios.library._optics import attach, record_angle
from closeout.scenarios.steps import Worksheet, when

if TYPE_CHECKING:
    from closeout.analysis.alignment import Spread
    from closeout.studies.optics.alignment import AlignmentStudy


@when('the alignment "{name}" is reduced', example='When the alignment "terminal" is reduced')
def reduce_alignment(sheet: Worksheet, name: str) -> None:
    """Records the largest "shift" and the camera's "misalignment", where there are any. With every
    uncertainty stated, also the worst "direction uncertainty" and the "centre uncertainty".
    """
    from closeout.studies.optics.alignment import study_alignment
    from closeout.studies.optics.alignment_summary import summarise_alignment
    from closeout.studies.plots.alignment import alignment_figure, spot_figure

    study = sheet.state["alignment"] = study_alignment(sheet.ledger, name)
    # An uncertainty that nobody stated is not zero, and must meet no limit.
    if all(map(study.states_uncertainty, study.directions)):
        worst = max(each.spread.cautious_rad for each in study.directions.values())
        record_angle(sheet, "direction uncertainty", worst, "arcsec")
    if study.shifts:
        shift = max(study.shifts.values(), key=lambda s: s.angle_rad + 2 * _of_an_angle(s.spread))
        record_angle(sheet, "shift", shift.angle_rad, "deg", _of_an_angle(shift.spread))
    if study.camera and study.camera_sight:
        spread = study.camera.centre.spread
        record_angle(
            sheet, "misalignment", study.camera.misalignment_rad, "deg", _of_an_angle(spread)
        )
        if study.states_uncertainty(study.camera_sight):
            record_angle(sheet, "centre uncertainty", spread.cautious_rad, "arcsec")
    sheet.figure("The alignment", alignment_figure(study))
    if study.spot:
        sheet.figure("The laser spot and its fit", spot_figure(study.spot))
    sheet.method(
        "Each normal lies where its cones about the prism's faces meet. Uncertainties are standard "
        "ones of both axes together, to first order or by Monte Carlo, whichever is larger."
    )
    attach(sheet, summarise_alignment(study))


@when(
    'the configuration "{name}" is applied',
    example='When the configuration "corrected mounting" is applied',
)
def apply_configuration(sheet: Worksheet, name: str) -> None:
    """Records the "remaining error" from the camera's centre to the target, under perfect control.

    The name is "no correction", "tracking vector", "corrected mounting", or one of the record's.
    """
    study: AlignmentStudy | None = sheet.state.get("alignment")
    if study is None or study.camera is None:
        raise InputError(
            "no alignment with a camera has been reduced",
            'Begin with `When the alignment "NAME" is reduced`.',
        )
    uncertainty = _of_an_angle(study.camera.centre.spread)
    record_angle(sheet, "remaining error", study.remaining_error_rad(name), "deg", uncertainty)
    sheet.assume(
        "Mounting angles are intrinsic 3-2-1, and turn the tracker's vectors into the body's. "
        "Flight software with another convention needs other figures."
    )


@when('the spot in "{image}" is fitted', example='When the spot in "laser.png" is fitted')
def fit_spot(sheet: Worksheet, image: str) -> None:
    """Records "spot x" and "spot y" in pixels, and the "signal to noise" of its peak."""
    from closeout.studies.optics.alignment import study_image
    from closeout.studies.optics.alignment_summary import summarise_spot
    from closeout.studies.plots.alignment import spot_figure

    found = study_image(sheet.data_file(image), name=image)
    for axis, at, spread in zip("xy", found.spot.centre_px, found.spot.uncertainty_px, strict=True):
        sheet.record(f"spot {axis}", at, "px", uncertainty=spread)
    sheet.record("signal to noise", found.spot.signal_to_noise)
    sheet.method("An elliptical Gaussian is fitted, without the hot and the saturated pixels.")
    attach(sheet, summarise_spot(found))
    sheet.figure("The laser spot and its fit", spot_figure(found))


def _of_an_angle(spread: Spread) -> float:
    """Return the uncertainty of an angle from a direction: that about its worse axis."""
    return spread.major_rad if spread.confirmed else spread.cautious_rad
