"""Steps for air coils, and for the magnetometer beside them."""

from __future__ import annotations

from collections.abc import Mapping

from closeout.records.units import Quantity
from closeout.scenarios.steps import Worksheet, when

_SIZING = (
    "The resistance is the wire's length times its resistance per length, linear in temperature. "
    "The current is the voltage over it, and the dipole is turns times current times area."
)


@when('the coil "{name}" is sized', example='When the coil "x" is sized')
def size_coil(sheet: Worksheet, name: str) -> None:
    """Records "coil resistance", "coil current", "coil power", "dipole" (or "dipole upper bound",
    where the area is unknown), "perimeter", "wire length" and, with a rating, "fewest turns"."""
    from closeout.studies import coils

    _record(sheet, coils.size_coil(sheet.ledger, name))
    sheet.method(_SIZING)
    sheet.assume("The coil is at the temperature for which its resistance is stated.")


@when(
    'the coil "{name}" is sized from "{cold}" to "{hot}"',
    example='When the coil "x" is sized from "coldest_coil" to "hottest_coil"',
)
def size_coil_across(sheet: Worksheet, name: str, cold: str, hot: str) -> None:
    """Records the same results as ranges, over the temperatures of the winding."""
    from closeout.studies import coils

    temperatures = [sheet.evaluate(cold), sheet.evaluate(hot)]
    stated, *ends = (coils.size_coil(sheet.ledger, name, each) for each in (None, *temperatures))
    for key in stated:
        low, high = sorted((end[key] for end in ends), key=lambda each: each.si)
        sheet.record_range(key, low, high)
    sheet.method(_SIZING)
    sheet.table(
        f"The coil {name}",
        ["Quantity", "As stated", *(f"At {each.to('degC'):g} °C" for each in temperatures)],
        [
            [key, *(f"{at[key].magnitude:.4g} {at[key].unit}".strip() for at in (stated, *ends))]
            for key in stated
        ],
    )


@when(
    'the current in the coil "{name}" decays to "{threshold}" at "{temperature}"',
    example='When the current in the coil "x" decays to "quiet_current" at "coldest_coil"',
)
def decay_current(sheet: Worksheet, name: str, threshold: str, temperature: str) -> None:
    """Records "inductance", and "decay time" from the full current. A cold coil is slowest."""
    from closeout.studies import coils

    limits = sheet.evaluate(threshold), sheet.evaluate(temperature)
    _record(sheet, coils.current_decay(sheet.ledger, name, *limits))
    sheet.method("The current falls through the coil's own resistance, against any clamp voltage.")
    sheet.assume("Eddy currents in the structure and the magnetometer's own lag are left out.")


@when('the converter "{name}" is evaluated', example='When the converter "bridge" is evaluated')
@when(
    'the converter "{name}" reads "{voltage}"', example='When the converter "bridge" reads "2.0 V"'
)
def evaluate_converter(sheet: Worksheet, name: str, voltage: str = "") -> None:
    """Records "full scale", "field step" if its bits are known, and "field" for a voltage."""
    from closeout.studies import coils

    reading = sheet.evaluate(voltage) if voltage else None
    _record(sheet, coils.converter_figures(sheet.ledger, name, reading))
    sheet.method("The field is the voltage less its zero, over sensitivity, supply and gain.")
    sheet.assume("The amplifier is linear up to both ends of the converter's range.")


@when(
    'a coil lookup is fitted to "{log}", from the currents "{currents}" to the field "{field}"',
    example='When a coil lookup is fitted to "cage.csv", from the currents "ix,iy,iz" to the '
    'field "mx,my,mz"',
)
def fit_coil_lookup(sheet: Worksheet, log: str, currents: str, field: str) -> None:
    """Fits the field that the coils add, from a log in a steady outside field. Records the rms
    "coil field" before the lookup is applied, and the "residual field" after it."""
    from closeout.studies import coils
    from closeout.studies.logs import read_showing_progress
    from closeout.studies.plots.benches import lookup_figure

    samples = read_showing_progress(sheet.data_file(log), log)
    fit, used = coils.coil_lookup(samples, currents, field)
    sheet.record("coil field", fit.rms_before_t * 1e9, "nT")
    sheet.record("residual field", fit.rms_after_t * 1e9, "nT")
    sheet.method(
        "Each coil adds a field that is piecewise linear in its current, fitted by least squares. "
        "The residual is that of each sample when left out of the fit, noise included."
    )
    for note in used.notes():
        sheet.assume(f"In {log}, {note}.")
    names = [column.name for column in used.named(currents)]
    tables = zip(names, fit.lookup.currents_a, fit.lookup.fields_t, strict=True)
    sheet.table(
        "The field to subtract, for each coil's current",
        ["Coil", "Current (mA)", "x (nT)", "y (nT)", "z (nT)"],
        [
            [name, current * 1e3, *(f"{part:z.1f}" for part in added * 1e9)]
            for name, knots, fields in tables
            for current, added in zip(knots, fields, strict=True)
        ],
    )
    sheet.figure("The field that each coil adds", lookup_figure(fit.lookup, names))


def _record(sheet: Worksheet, results: Mapping[str, Quantity]) -> None:
    for name, value in results.items():
        sheet.record(name, value)
