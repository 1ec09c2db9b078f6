"""Steps for the calibration of sensors."""

from __future__ import annotations

from typing import TYPE_CHECKING

from closeout.records.errors import InputError
from closeout.records.units import Quantity
from closeout.scenarios.library._figures import ratio
from closeout.scenarios.steps import Worksheet, then, when

if TYPE_CHECKING:
    from closeout.studies.calibration import Outcome
    from closeout.studies.variations import Varied

_FITS = "calibration"
_COVERAGE_FACTOR = 2
_ROUNDING = 1e-9


@when('the calibration "{name}" is fitted', example='When the calibration "magnetometer" is fitted')
def fit_calibration(sheet: Worksheet, name: str) -> None:
    """Fits a record under `calibrations`, and records the results that `closeout calibrate` prints,
    such as "held-out error", "temperature", "shift", "misalignment" or "Sun vector error"."""
    from closeout.studies.calibration import calibrate, request_for
    from closeout.studies.variations import vary

    fits = sheet.state[_FITS] = vary(sheet.ledger, lambda read: calibrate(request_for(read, name)))
    outcome = fits.nominal
    for key, result in outcome.results.items():
        value = _result(fits, key)
        if result.high is None:
            sheet.record(key, value, uncertainty=result.uncertainty)
        else:
            sheet.record_range(
                key, value, _result(fits, key, "high"), uncertainty=result.uncertainty
            )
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
    from closeout.studies.variations import vary_quantities

    outcome = _fits(sheet).nominal
    varied = vary_quantities(
        lambda size: calibration_change(
            sheet.ledger, outcome, gain, bias, size.to(outcome.output_unit)
        ),
        ratio(sheet, magnitude),
    )
    change = varied.quantity(lambda found: found.value, varied.nominal.unit)
    sheet.record("calibration change", change, uncertainty=varied.nominal.uncertainty)
    sheet.method(f"The same readings go through the fit, and through {gain} and {bias}.")


@then(
    'the calibration holds on unseen samples to within "{share}"',
    example='Then the calibration holds on unseen samples to within "allowed_error"',
)
def confirm_held_out_error(sheet: Worksheet, share: str) -> None:
    """For a requirement with no limit: the held-out error, and twice the uncertainty in the worst
    direction, are each at most this share of the reference."""
    fits, allowed = _fits(sheet), ratio(sheet, share)
    if "relative held-out error" not in fits.nominal.results:
        raise InputError(
            "this calibration has no held-out error",
            "Fit a gain, to more poses than it has unknowns.",
        )
    error, doubt = (_result(fits, f"relative {key}") for key in ("held-out error", "uncertainty"))
    expanded = _COVERAGE_FACTOR * doubt
    _confirm(
        sheet,
        [allowed - error, allowed - expanded],
        f"The held-out error, {error.to('%'):.2g} %, and the expanded uncertainty, "
        f"{expanded.to('%'):.2g} %, are within {allowed}",
    )


@then(
    'the calibration spans "{low}" to "{high}"',
    example='Then the calibration spans "coldest" to "hottest"',
)
def confirm_temperature_span(sheet: Worksheet, low: str, high: str) -> None:
    """For a requirement with no limit: no temperature between the two needs extrapolation."""
    from closeout.analysis.calibration import ThermalCalibration

    fits, ends = _fits(sheet), [sheet.evaluate(end) for end in (low, high)]

    def range_k(outcome: Outcome) -> tuple[float, float]:
        if not isinstance(outcome.product, ThermalCalibration):
            remedy = "Give its record `temperature`."
            raise InputError("this calibration is at one temperature", remedy)
        return outcome.product.range_k

    coldest = fits.quantity(lambda outcome: range_k(outcome)[0], "K")
    hottest = fits.quantity(lambda outcome: range_k(outcome)[1], "K")
    wanted = [Quantity(end.to("K"), coldest.unit, end.shares) for end in ends]
    margins = [margin for end in wanted for margin in (end - coldest, hottest - end)]
    _confirm(sheet, margins, f"The calibration spans {ends[0]} to {ends[1]}")


def _confirm(sheet: Worksheet, margins: list[Quantity], statement: str) -> None:
    """Confirm that no margin is negative. One inside its uncertainty shows neither outcome."""
    guarded = [(m.si, _COVERAGE_FACTOR * m.uncertainty(m.unit) * m.unit.scale) for m in margins]
    fails = any(margin + guard < -_ROUNDING for margin, guard in guarded)
    if not fails and any(margin - guard < -_ROUNDING for margin, guard in guarded):
        raise InputError(
            f'the stated uncertainties are too large to tell whether "{statement}"',
            "Widen the margin, or give the requirement a limit, which can show a marginal result.",
        )
    sheet.confirm(not fails, statement)


def _result(fits: Varied[Outcome], key: str, end: str = "value") -> Quantity:
    """Return a result with the shares of the record's uncertain figures."""
    nominal = fits.nominal.results[key]
    return fits.quantity(lambda fit: getattr(fit.results.get(key, nominal), end), nominal.unit)


def _fits(sheet: Worksheet) -> Varied[Outcome]:
    if _FITS not in sheet.state:
        raise InputError(
            "nothing has been fitted yet", 'Begin with: When the calibration "..." is fitted'
        )
    fits: Varied[Outcome] = sheet.state[_FITS]
    return fits
