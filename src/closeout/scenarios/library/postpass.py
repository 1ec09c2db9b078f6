"""Steps for the analysis of flown optical passes."""

import math

from closeout.records.errors import InputError
from closeout.records.units import Quantity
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
    from closeout.analysis.mounting import ARCSEC, angle_between
    from closeout.studies.optics.postpass import analyse_passes, parts_of, rms, summarise_postpass
    from closeout.studies.plots.postpass import postpass_figure
    from closeout.studies.variations import vary

    flown = vary(sheet.ledger, lambda ledger: analyse_passes(ledger, name))
    sheet.state["flown passes"] = flown
    result, estimate = flown.nominal, flown.nominal.estimate

    def worst(part: str) -> Quantity:
        return flown.quantity(
            lambda found: max(rms(parts_of(each)[part]) for each in found.passes.values()), "rad"
        )

    for part in ("orbit", "control", "misalignment", "total"):
        sheet.record(f"{part} error", worst(part), "arcsec")
    across = estimate.uncertainty_rad[:2]
    turn = flown.quantity(lambda found: math.hypot(*found.estimate.correction_rad[:2]), "rad")
    sheet.record("correction", turn, "deg", uncertainty=math.degrees(across.max()))
    # One pass cannot show its own bias, so its uncertainty must meet no limit.
    if estimate.pass_scatter_rad is not None:
        moved = flown.quantity(
            lambda found: float(angle_between(found.estimate.centre, estimate.centre)), "rad"
        )
        total_rad = math.hypot(*across, moved.uncertainty("rad"))
        record_angle(sheet, "correction uncertainty", total_rad, "arcsec")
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
    from closeout.analysis.mounting import ARCSEC, angle_between

    flown, vector = sheet.state.get("flown passes"), sheet.array(name, "")
    if flown is None:
        remedy = 'Begin with `When the pass logs "NAME" are analysed`.'
        raise InputError("no passes have been analysed", remedy)
    if vector.shape != (3,) or not vector.any():
        raise InputError(f"`{name}` is not a direction", "Give three numbers, not all zero.")
    apart = flown.quantity(lambda found: angle_between(found.estimate.centre, vector), "rad")
    of_vector = sheet.ledger.uncertainty_si(name).max() / math.hypot(*vector)
    spread_rad = math.hypot(flown.nominal.estimate.uncertainty_rad[:2].max(), of_vector)
    sheet.record("centre error", apart, "arcsec", uncertainty=spread_rad / ARCSEC)
