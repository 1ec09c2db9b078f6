"""Steps for the analysis of flown optical passes."""

import math

from closeout.records.errors import InputError
from closeout.scenarios.library._optics import attach, record_angle
from closeout.scenarios.steps import Worksheet, when


@when(
    'the pass logs "{name}" are analysed',
    example='When the pass logs "commissioning" are analysed',
)
def analyse_pass_logs(sheet: Worksheet, name: str) -> None:
    """Records the worst pass's RMS "orbit error", "control error", "misalignment error" and "total
    error", and the camera's "correction". Enough passes add its "correction uncertainty", and
    temperatures its "thermal trend".
    """
    from closeout.analysis.mounting import ARCSEC
    from closeout.studies.optics.postpass import analyse_passes, parts_of, rms, summarise_postpass
    from closeout.studies.plots.postpass import postpass_figure

    result = analyse_passes(sheet.ledger, name)
    estimate = sheet.state["camera estimate"] = result.estimate
    parts = [parts_of(each) for each in result.passes.values()]
    for part in parts[0]:
        record_angle(sheet, f"{part} error", max(rms(each[part]) for each in parts), "arcsec")
    across = estimate.uncertainty_rad[:2]
    record_angle(sheet, "correction", math.hypot(*estimate.correction_rad[:2]), "deg", across.max())
    # One pass cannot show its own bias, so its uncertainty must meet no limit.
    if estimate.pass_scatter_rad is not None:
        record_angle(sheet, "correction uncertainty", math.hypot(*across), "arcsec")
    if estimate.trend_rad_k is not None and estimate.trend_uncertainty_rad_k is not None:
        trend, spread = math.hypot(*estimate.trend_rad_k), estimate.trend_uncertainty_rad_k.max()
        sheet.record("thermal trend", trend / ARCSEC, "arcsec/K", uncertainty=spread / ARCSEC)
    sheet.method(
        "An orbit is fitted to the GNSS fixes, and the logs are brought to the attitude's times "
        "outside their gaps. The camera's rotation is fitted with a random offset for each pass."
    )
    attach(sheet, summarise_postpass(result))
    sheet.figure("The parts of the error, and the misalignment", postpass_figure(result))


@when(
    'the camera\'s centre in flight is compared with "{name}"',
    example='When the camera\'s centre in flight is compared with "ground_centre"',
)
def compare_centre(sheet: Worksheet, name: str) -> None:
    """Records the "centre error": the angle from the passes' estimate to a body vector."""
    from closeout.analysis.mounting import angle_between

    estimate, vector = sheet.state.get("camera estimate"), sheet.array(name, "")
    if estimate is None:
        remedy = 'Begin with `When the pass logs "NAME" are analysed`.'
        raise InputError("no passes have been analysed", remedy)
    if vector.shape != (3,) or not vector.any():
        raise InputError(f"`{name}` is not a direction", "Give three numbers, not all zero.")
    apart = float(angle_between(estimate.centre, vector))
    record_angle(sheet, "centre error", apart, "arcsec", estimate.uncertainty_rad[:2].max())
