"""Coils and converters, from a mission's records."""

from __future__ import annotations

from collections.abc import Mapping
from operator import itemgetter

from closeout.analysis import coils
from closeout.analysis.coil_lookup import LookupFit, fit_lookup
from closeout.analysis.converters import FieldConverter
from closeout.analysis.errors import AnalysisError
from closeout.records.base import Record
from closeout.records.errors import InputError
from closeout.records.models.coils import Coil
from closeout.records.models.converters import Converter
from closeout.records.parameters import Input
from closeout.records.tables.log import Log
from closeout.records.units import Quantity, parse_unit
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.propagation import through
from closeout.studies.stated_units import stated_si
from closeout.studies.variations import vary_quantities

__all__ = ["coil_lookup", "converter_figures", "current_decay", "size_coil"]

_UNITS = {
    "coil resistance": "ohm",
    "coil current": "A",
    "coil power": "W",
    "dipole": "A m^2",
    "dipole upper bound": "A m^2",
    "perimeter": "m",
    "wire length": "m",
    "fewest turns": "",
    "inductance": "mH",
    "decay time": "ms",
    "full scale": "µT",
    "field step": "nT",
    "field": "µT",
}


def size_coil(
    ledger: Ledger, name: str, temperature: Quantity | None = None
) -> dict[str, Quantity]:
    """Return what a coil draws and gives, by default at the temperature of its resistance."""
    record: Coil = ledger.model("coils", name)

    def kernel(si: Mapping[str, float]) -> dict[str, float]:
        coil, at_k = _air_coil(si), si.get("at")
        point = coil.at(abs(si["voltage"]), at_k)
        results = {
            "coil resistance": point.resistance_ohm,
            "coil current": point.current_a,
            "coil power": point.power_w,
            "dipole" if record.area or record.width else "dipole upper bound": point.dipole_am2,
            "perimeter": coil.perimeter_m,
            "wire length": coil.wire_length_m,
        }
        if record.current_rating:
            results["fewest turns"] = coil.fewest_turns(si["voltage"], si["current_rating"], at_k)
        return results

    with blamed_on(f"the coil `{name}`", record.place):
        return through(kernel, _figures(ledger, record, at=(temperature, "degC")), _UNITS)


def current_decay(
    ledger: Ledger, name: str, threshold: Quantity, temperature: Quantity
) -> dict[str, Quantity]:
    """Return a coil's inductance, and the time from its full current to a threshold."""
    record: Coil = ledger.model("coils", name)

    def kernel(si: Mapping[str, float]) -> dict[str, float]:
        point = _air_coil(si).at(si["voltage"], si["at"])
        inductance = si.get("inductance")
        if inductance is None:
            sizes = (si[key] for key in ("turns", "width", "length", "bundle_diameter"))
            inductance = coils.rectangle_inductance_h(*sizes)
        limits = si["threshold"], si.get("clamp_voltage", 0.0)
        time_s = coils.decay_time_s(inductance, point.resistance_ohm, point.current_a, *limits)
        return {"inductance": inductance, "decay time": time_s}

    with blamed_on(f"the coil `{name}`", record.place):
        if not (record.inductance or record.bundle_diameter):
            raise InputError(
                "its inductance is not known", "Add `inductance` or `bundle_diameter`."
            )
        figures = _figures(ledger, record, at=(temperature, "degC"), threshold=(threshold, "A"))
        return through(kernel, figures, _UNITS)


def converter_figures(
    ledger: Ledger, name: str, voltage: Quantity | None = None
) -> dict[str, Quantity]:
    """Return a converter's full scale and step, and the field for a voltage if one is given."""
    record: Converter = ledger.model("converters", name)

    def kernel(si: Mapping[str, float]) -> dict[str, float]:
        keys = ("sensitivity", "supply", "gain", "zero", "reference")
        converter = FieldConverter(*(si[key] for key in keys))
        results = {"full scale": converter.full_scale_t}
        if record.bits:
            results["field step"] = converter.step_t(record.bits)
        if voltage is not None:
            if not 0 < si["reading"] < converter.top_v:
                raise AnalysisError(f"{voltage} saturates it, so the field is not known")
            results["field"] = float(converter.field_t(si["reading"]))
        return results

    with blamed_on(f"the converter `{name}`", record.place):
        figures = _figures(ledger, record, reading=(voltage, "V"))
        # The full scale peaks where the zero is in mid-range, so a slope there would be nil.
        varied = vary_quantities(
            lambda *moved: kernel({key: q.si for key, q in zip(figures, moved, strict=True)}),
            *figures.values(),
        )
    in_tesla = {key: varied.quantity(itemgetter(key), "T") for key in varied.nominal}
    return {
        key: Quantity(field.to(_UNITS[key]), parse_unit(_UNITS[key]), field.shares)
        for key, field in in_tesla.items()
    }


def coil_lookup(log: Log, currents: str, field: str) -> tuple[LookupFit, Log]:
    """Fit the lookup to the named columns of a log. The log returned holds the rows used."""
    current_columns, field_columns = log.named(currents), log.named(field)
    if len(field_columns) != 3:
        raise InputError("the field needs three columns", log.listing(), log.place)
    log = log.complete([*current_columns, *field_columns])
    with blamed_on("the coil lookup", log.place):
        columns = stated_si(log, current_columns, "mA"), stated_si(log, field_columns, "uT")
        return fit_lookup(*columns), log


def _figures(
    ledger: Ledger, record: Record, **others: tuple[Quantity | None, str]
) -> dict[str, Quantity]:
    """Return a record's figures by their keys, with any others that fit their units."""
    figures = {key: ledger.parameter(value) for key, value in record if isinstance(value, Input)}
    for key, (quantity, unit) in others.items():
        if quantity is not None:
            quantity.to(unit)
            figures[key] = quantity
    return figures


def _air_coil(si: Mapping[str, float]) -> coils.AirCoil:
    if not all(si[key] > 0 for key in si.keys() & {"turns", "width", "length", "wire_resistance"}):
        raise AnalysisError("its turns, sides and resistance must be positive")
    per_m = si.get("wire_resistance") or coils.copper_ohm_per_m(si["wire_diameter"])
    if "width" in si:
        perimeter, area = 2 * (si["width"] + si["length"]), si["width"] * si["length"]
    else:
        perimeter = si["perimeter"] if "perimeter" in si else si["resistance"] / per_m / si["turns"]
        area = si.get("area", coils.largest_rectangle_m2(perimeter))
    thermal = {"reference_k": "temperature", "per_kelvin": "temperature_coefficient"}
    given = {argument: si[key] for argument, key in thermal.items() if key in si}
    return coils.AirCoil(si["turns"], perimeter, area, per_m, **given)
