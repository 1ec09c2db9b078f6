"""The names of units: the everyday ones from a table, and any other from pint.

Starting pint takes longer than checking thousands of requirements, so it is asked only for
names that the table lacks. A test holds the table to pint's values. The table also gives the
engineer's meaning to names that pint reads otherwise, such as `G`, `U` and `rev`.
"""

from __future__ import annotations

import math
from functools import cache
from typing import Any

from closeout.records.units.unit import BASES, LEVEL, TEMPERATURE, Unit, dimension_of

_DEGREE = math.pi / 180
_DAY = 86400.0
_SYMBOL_PREFIXES = {"p": -12, "n": -9, "u": -6, "m": -3, "c": -2, "k": 3, "M": 6, "G": 9}
_WORD_PREFIXES = {"nano": -9, "micro": -6, "milli": -3, "centi": -2, "kilo": 3, "mega": 6}


def _unit(scale: float, **exponents: float) -> Unit:
    return Unit("", scale, dimension_of(**exponents))


# Symbols, then words. Both take prefixes, and words take a plural.
_METRIC = [
    ("m", "metre meter", _unit(1, m=1)),
    ("g", "gram", _unit(1e-3, kg=1)),
    ("s", "second sec", _unit(1, s=1)),
    ("A", "ampere amp", _unit(1, A=1)),
    ("K", "kelvin", _unit(1, K=1)),
    ("rad", "radian", _unit(1, rad=1)),
    ("Hz", "hertz", _unit(1, s=-1)),
    ("N", "newton", _unit(1, kg=1, m=1, s=-2)),
    ("Pa", "pascal", _unit(1, kg=1, m=-1, s=-2)),
    ("bar", "", _unit(1e5, kg=1, m=-1, s=-2)),
    ("J", "joule", _unit(1, kg=1, m=2, s=-2)),
    ("W", "watt", _unit(1, kg=1, m=2, s=-3)),
    ("Wh", "", _unit(3600, kg=1, m=2, s=-2)),
    ("Ah", "", _unit(3600, A=1, s=1)),
    ("V", "volt", _unit(1, kg=1, m=2, s=-3, A=-1)),
    ("Ω Ohm", "ohm", _unit(1, kg=1, m=2, s=-3, A=-2)),
    ("F", "farad", _unit(1, kg=-1, m=-2, s=4, A=2)),
    ("Gy", "", _unit(1, m=2, s=-2)),
    ("H", "henry", _unit(1, kg=1, m=2, s=-2, A=-2)),
    ("T", "tesla", _unit(1, kg=1, s=-2, A=-1)),
    ("G", "gauss", _unit(1e-4, kg=1, s=-2, A=-1)),
    ("L", "litre liter", _unit(1e-3, m=3)),
    ("bit", "bit", _unit(1, bit=1)),
    ("B", "byte", _unit(8, bit=1)),
    ("bps", "", _unit(1, bit=1, s=-1)),
    ("Bps", "", _unit(8, bit=1, s=-1)),
    ("g0 gn g_0 g_n grms", "", _unit(9.80665, m=1, s=-2)),
    ("deg °", "degree", _unit(_DEGREE, rad=1)),
]
_PLAIN = [
    ("%", "percent", _unit(0.01)),
    ("ppm", "", _unit(1e-6)),
    ("LSB px", "count pixel", _unit(1)),
    ("min", "minute", _unit(60, s=1)),
    ("h", "hour hr", _unit(3600, s=1)),
    ("d", "day", _unit(_DAY, s=1)),
    ("", "week", _unit(7 * _DAY, s=1)),
    ("", "month", _unit(365.25 / 12 * _DAY, s=1)),
    ("yr", "year", _unit(365.25 * _DAY, s=1)),
    ("′ '", "arcmin arcminute", _unit(_DEGREE / 60, rad=1)),
    ('″ "', "arcsec arcsecond", _unit(_DEGREE / 3600, rad=1)),
    ("gon", "", _unit(math.pi / 200, rad=1)),
    ("rev", "revolution", _unit(math.tau, rad=1)),
    ("rpm RPM", "", _unit(math.tau / 60, rad=1, s=-1)),
    ("Kbps", "", _unit(1000, bit=1, s=-1)),
    ("dps DPS", "", _unit(_DEGREE, rad=1, s=-1)),
    ("psi", "", _unit(6894.757293168361, kg=1, m=-1, s=-2)),
    ("", "torr", _unit(101325 / 760, kg=1, m=-1, s=-2)),
    ("U", "", _unit(1, U=1)),
    ("degC", "celsius", Unit("", 1, TEMPERATURE, 273.15, "point")),
    ("degF", "fahrenheit", Unit("", 5 / 9, TEMPERATURE, 459.67 * 5 / 9, "point")),
    ("delta_degC", "", Unit("", 1, TEMPERATURE, 0, "difference")),
    ("dB dBi dBc", "decibel", Unit("", 1, LEVEL, 0, "difference")),
    ("dBW", "", Unit("", 1, LEVEL, 0, "point")),
    ("dBm", "", Unit("", 1, LEVEL, -30, "point")),
]
_PINT_BASES = {"kilogram": "kg", "meter": "m", "second": "s", "ampere": "A", "kelvin": "K"}
_PINT_BASES |= {"radian": "rad", "mole": "mol", "candela": "cd", "bit": "bit"}


@cache
def everyday_units() -> dict[str, Unit]:
    """Return every name in the table, prefixes and plurals included."""
    table: dict[str, Unit] = {}
    for symbols, words, unit in _METRIC:
        for prefixes, names in (
            (_SYMBOL_PREFIXES, [*symbols.split(), *(["ohm"] if words == "ohm" else [])]),
            (_WORD_PREFIXES, _with_plurals(words)),
        ):
            for prefix, power in prefixes.items():
                scaled = unit._replace(scale=float(f"{unit.scale * 10.0**power:.15g}"))
                table |= dict.fromkeys((prefix + name for name in names), scaled)
    for symbols, words, unit in _METRIC + _PLAIN:
        table |= dict.fromkeys([*symbols.split(), *_with_plurals(words)], unit)
    return table


def _with_plurals(words: str) -> list[str]:
    return [word + ending for word in words.split() for ending in ("", "s")]


def everyday_unit(name: str) -> Unit | None:
    """Look a name up in the table. A word, unlike a symbol, may be in any letter case."""
    table = everyday_units()
    return table.get(name) or (table[name.lower()] if name.lower() in _words() else None)


@cache
def _words() -> set[str]:
    metric = [word for _, words, _ in _METRIC for word in _with_plurals(words)]
    plain = (word for _, words, _ in _PLAIN for word in _with_plurals(words))
    return {*plain, *metric, *(prefix + word for prefix in _WORD_PREFIXES for word in metric)}


def pint_unit(name: str) -> Unit | None:
    """Ask pint for a name. Scales with an offset or a logarithm are left out."""
    registry = _registry()
    try:
        one, two = (registry.Quantity(count, name).to_base_units() for count in (1.0, 2.0))
    except Exception:  # pint reads a name as Python, so what it raises depends on the version.
        return None
    exponents = {_PINT_BASES.get(base, base): power for base, power in one.unit_items()}
    if not math.isclose(two.magnitude, 2 * one.magnitude) or not set(exponents) <= set(BASES):
        return None
    return _unit(float(one.magnitude), **exponents)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
