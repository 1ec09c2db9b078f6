"""Steps for the calibration of sensors."""

from __future__ import annotations

from typing import TYPE_CHECKING

from closeout.records.errors import InputError
from closeout.scenarios.steps import Worksheet, then, when

if TYPE_CHECKING:
    from closeout.studies.calibration import Outcome

_OUTCOME = "calibration"


@when('the calibration "{name}" is fitted', example='When the calibration "magnetometer" is fitted')
def fit_calibration(sheet: Worksheet, name: str) -> None:
    """Fits a record under `calibrations`, and records the results that `closeout calibrate` prints,
    such as "held-out error", "temperature", "shift", "misalignment" or "Sun vector error"."""
    from closeout.studies.calibration import calibrate, request_for

    outcome = sheet.state[_OUTCOME] = calibrate(request_for(sheet.ledger, name))
    for key, (value, unit, uncertainty, high) in outcome.results.items():
        if high is None:
            sheet.record(key, value, unit, uncertainty=uncertainty)
        else:
            sheet.record_range(key, value, high, unit, uncertainty=uncertainty)
    sheet.method(f"{outcome.title}. {outcome.method}")
    for assumption in outcome.assumptions:
        sheet.assume(assumption)
    for remark in (*outcome.notes, *outcome.warnings):
        sheet.assume(f"In the calibration {name}: {remark}.")
    for table in outcome.tables:
        sheet.table(*table)
    sheet.figure(f"The calibration {name}", outcome.figure())


@when(
    'the fit is compared with the gain "{gain}" and the bias "{bias}" at "{magnitude}"',
    example='When the fit is compared with the gain "mag_gain" and the bias "mag_bias" at "field"',
)
def compare_calibration(sheet: Worksheet, gain: str, bias: str, magnitude: str) -> None:
    """Records "calibration change": how far the output moves between an earlier calibration and
    this one, in the worst direction, at that magnitude. Use it across a vibration test."""
    from closeout.studies.calibration.comparison import calibration_change

    outcome = _outcome(sheet)
    size = sheet.evaluate(magnitude).to(outcome.output_unit)
    change = calibration_change(sheet.ledger, outcome, gain, bias, size)
    sheet.record("calibration change", change.value, change.unit, uncertainty=change.uncertainty)
    sheet.method(f"The same readings go through the fit, and through {gain} and {bias}.")


@then(
    'the calibration holds on unseen samples to within "{share}"',
    example='Then the calibration holds on unseen samples to within "allowed_error"',
)
def confirm_held_out_error(sheet: Worksheet, share: str) -> None:
    """For a requirement with no limit: the held-out error, and twice the uncertainty in the worst
    direction, are each at most this share of the reference."""
    results, allowed = _outcome(sheet).results, sheet.evaluate(share)
    if "relative held-out error" not in results:
        raise InputError(
            "this calibration has no held-out error",
            "Fit a gain, to more poses than it has unknowns.",
        )
    error, doubt = (results[f"relative {key}"].value for key in ("held-out error", "uncertainty"))
    sheet.confirm(
        max(error, 2 * doubt) <= allowed.to("%"),
        f"The held-out error, {error:.2g} %, and the expanded uncertainty, {2 * doubt:.2g} %, "
        f"are within {allowed}",
    )


@then(
    'the calibration spans "{low}" to "{high}"',
    example='Then the calibration spans "coldest" to "hottest"',
)
def confirm_temperature_span(sheet: Worksheet, low: str, high: str) -> None:
    """For a requirement with no limit: no temperature between the two needs extrapolation."""
    from closeout.analysis.calibration import ThermalCalibration

    thermal, ends = _outcome(sheet).product, [sheet.evaluate(end) for end in (low, high)]
    if not isinstance(thermal, ThermalCalibration):
        raise InputError("this calibration is at one temperature", "Give its record `temperature`.")
    sheet.confirm(
        all(thermal.covers(end.to("K")) for end in ends),
        f"The calibration spans {ends[0]} to {ends[1]}",
    )


def _outcome(sheet: Worksheet) -> Outcome:
    if _OUTCOME not in sheet.state:
        raise InputError(
            "nothing has been fitted yet", 'Begin with: When the calibration "..." is fitted'
        )
    outcome: Outcome = sheet.state[_OUTCOME]
    return outcome
