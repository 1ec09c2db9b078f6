"""An alignment from end to end: directions, shifts, the camera, and flight configurations."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from closeout.analysis.alignment import (
    CameraAlignment,
    ConeSurvey,
    Direction,
    FlightConfiguration,
    Instruments,
    Prism,
    Shift,
    Spot,
    align_camera,
    corrected_mounting,
    find_spot,
    locate,
    remaining_error,
    shift_between,
    tracking_vector,
)
from closeout.analysis.arrays import Matrix
from closeout.analysis.camera import BORESIGHT
from closeout.analysis.mounting import FrameRotation
from closeout.records.angles import AngleUnit
from closeout.records.errors import InputError, Place, did_you_mean
from closeout.records.field_book import read_field_book
from closeout.records.images import read_image
from closeout.records.models.alignments import OWN_CONFIGURATIONS, Alignment, CameraTie
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.optics.hardware import (
    camera_uncertainties,
    load_camera,
    load_direction,
    load_mounting,
    si_or,
)
from closeout.studies.optics.setups import face_normal
from closeout.studies.optics.surveys import Sight, Surveys, load_surveys
from closeout.studies.progress import progress

PRINTED_DIGITS = 6


class SpotImage(NamedTuple):
    image: Matrix
    spot: Spot

    @property
    def warnings(self) -> list[str]:
        rivalled = "the image has other spots at least half as bright: the brightest was fitted"
        return [rivalled] if self.spot.rivals else []


@dataclass
class AlignmentStudy:
    surveys: Surveys
    directions: dict[Sight, Direction] = field(default_factory=dict)
    shifts: dict[tuple[Sight, Sight], Shift] = field(default_factory=dict)
    """From each surface's first survey to each later one."""
    camera: CameraAlignment | None = None
    camera_sight: Sight | None = None
    spot: SpotImage | None = None
    configurations: dict[str, FlightConfiguration] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def configuration(self, name: str) -> FlightConfiguration:
        if name not in self.configurations:
            raise InputError(
                f"the alignment has no configuration `{name}`",
                did_you_mean(name, self.configurations)
                + "It needs a `camera`. Add any of your own under `configurations`.",
            )
        return self.configurations[name]

    def remaining_error_rad(self, name: str) -> float:
        """Apply a configuration, and return how far the camera's centre is from the target."""
        flown, surveyed = self.configuration(name), self.surveys.prism.tracker_to_body
        assert self.camera  # Without one, there are no configurations.
        return remaining_error(flown, surveyed, self.camera.centre.vector)

    def states_uncertainty(self, sight: Sight) -> bool:
        """Tell whether every angle of a survey came with an uncertainty."""
        survey = self.surveys.found[sight]
        parts = survey.cones if isinstance(survey, ConeSurvey) else [survey]
        return all(part.uncertainty_rad > 0 for part in parts)


def study_alignment(ledger: Ledger, name: str) -> AlignmentStudy:
    record: Alignment = ledger.model("alignments", name)
    axis = (
        load_camera(ledger, record.camera.name)[1].apply(BORESIGHT) if record.camera else BORESIGHT
    )
    with blamed_on(name, record.place):
        near = load_direction(ledger, record.expected_direction, axis)
        study = _reduced(load_surveys(ledger, record, near))
    if record.camera:
        with blamed_on(name, record.place_of("camera")):
            camera = study.camera = _camera(ledger, record, record.camera, study)
        with blamed_on(name, record.place_of("configurations")):
            study.configurations = _configurations(ledger, record, camera, study.surveys.prism)
    return study


def study_field_book(
    path: Path, unit: AngleUnit, instruments: Instruments, side: str
) -> AlignmentStudy:
    """Reduce readings alone, in the prism's frame. The normals are on the `side` of one face."""
    same = (
        FrameRotation.from_matrix(*frames, np.eye(3))
        for frames in (("prism", "tracker"), ("tracker", "prism"))
    )
    surveys = Surveys(Prism(next(same), next(same)), face_normal(side))
    surveys.add_readings(read_field_book(path, unit), instruments)
    return _reduced(surveys)


def study_image(path: Path, saturation: float | None = None, name: str = "") -> SpotImage:
    image = read_image(path, name=name or None)
    place = Place(name or path.as_posix())
    with blamed_on("spot", place), progress("Rows of the image", len(image)) as advance:
        return SpotImage(image, find_spot(image, saturation, advance))


def _reduced(surveys: Surveys) -> AlignmentStudy:
    study = AlignmentStudy(surveys, warnings=list(surveys.warnings))
    firsts: dict[str, Sight] = {}
    with progress("Surveys", len(surveys.found)) as advance:
        for sight, survey in surveys.found.items():
            with blamed_on(str(sight), surveys.places[sight]):
                direction = study.directions[sight] = locate(survey)
                if (first := firsts.setdefault(sight.surface, sight)) != sight:
                    study.shifts[first, sight] = shift_between(surveys.found[first], survey)
            if not direction.spread.confirmed:
                study.warnings.append(
                    f"{sight}: Monte Carlo does not confirm the first-order uncertainty. "
                    "The cones may meet at too shallow an angle."
                )
            advance(1)
    if unstated := [str(sight) for sight in surveys.found if not study.states_uncertainty(sight)]:
        study.warnings.append(f"no uncertainty is stated for {', '.join(unstated)}")
    return study


def _camera(
    ledger: Ledger, record: Alignment, tie: CameraTie, study: AlignmentStudy
) -> CameraAlignment:
    camera, design = load_camera(ledger, tie.name)
    sights = [
        sight
        for sight in study.surveys.found
        if sight.surface == tie.surface and tie.survey in (None, sight.survey)
    ]
    if not sights:
        raise InputError(
            f"{Sight(tie.survey or '', tie.surface)} was not surveyed",
            f"Name one of: {', '.join(map(str, study.surveys.found))}.",
            record.place_of("camera", "surface"),
        )
    study.camera_sight = sights[-1]
    if tie.pixel:
        pixel, spread_px = ledger.array(tie.pixel), ledger.uncertainty_si(tie.pixel)
    else:
        path = ledger.data_file(tie.image or "", beside=record.place.file)
        saturation = ledger.si(tie.saturation) if tie.saturation else None
        study.spot = study_image(path, saturation, tie.image or "")
        study.warnings += study.spot.warnings
        if not tie.image_origin and study.spot.image.shape[::-1] != camera.size_px:
            raise InputError(
                f"the image has {study.spot.image.shape[::-1]} pixels, and the sensor "
                f"{camera.size_px}",
                "If it is cropped, give `image_origin`. Otherwise check the camera's `size`.",
                record.place_of("camera", "image"),
            )
        origin = ledger.array(tie.image_origin) if tie.image_origin else 0.0
        pixel, spread_px = origin + study.spot.spot.centre_px, study.spot.spot.uncertainty_px
    beam_px = si_or(ledger, tie.beam_uncertainty) / camera.pixel_scale_rad
    centre_px, scale, roll_rad = camera_uncertainties(ledger, tie.name)
    return align_camera(
        study.surveys.found[sights[-1]],
        camera,
        design,
        pixel,
        pixel_uncertainty_px=np.sqrt(spread_px**2 + beam_px**2 + centre_px**2),
        scale_uncertainty=scale,
        roll_uncertainty_rad=si_or(ledger, tie.roll_uncertainty, roll_rad),
    )


def _configurations(
    ledger: Ledger, record: Alignment, camera: CameraAlignment, prism: Prism
) -> dict[str, FlightConfiguration]:
    surveyed, centre, axis = prism.tracker_to_body, camera.centre.vector, camera.design_axis
    own = (
        FlightConfiguration(surveyed, axis),
        tracking_vector(surveyed, centre),
        corrected_mounting(surveyed, centre, axis),
    )
    return dict(zip(OWN_CONFIGURATIONS, map(_as_printed, own), strict=True)) | {
        name: FlightConfiguration(
            load_mounting(ledger, other.tracker_mounting or record.tracker_mounting, "tracker"),
            load_direction(ledger, other.tracking_vector, axis),
        )
        for name, other in record.configurations.items()
    }


def _as_printed(exact: FlightConfiguration) -> FlightConfiguration:
    """Return what an operator gets by typing the printed figures in: that is what is proved."""
    angles = np.degrees(exact.tracker_to_body.mounting_angles()).round(PRINTED_DIGITS)
    return FlightConfiguration(
        FrameRotation.from_mounting_angles("tracker", "body", *np.radians(angles)),
        exact.tracking_vector.round(PRINTED_DIGITS),
    )
