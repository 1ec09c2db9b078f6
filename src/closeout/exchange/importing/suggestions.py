"""Limits that a requirement's text seems to state. They are only ever suggestions."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from closeout.records.units import Quantity, Unit, parse_unit
from closeout.trace.text_figures import Figure, figures_in

_BEFORE = {
    "max": r"at most|up to|max(imum)?( of)?\.?|≤|<=|within|(less|lower) than or equal to",
    "min": r"at least|min(imum)?( of)?\.?|≥|>=|(greater|more) than or equal to",
    "below": r"(less|lower|fewer|smaller|shorter|slower) than|below|under|<",
    "above": r"(more|greater|higher|larger|longer|faster) than|above|exceed(ing|s)?|>",
}
_COMPARISON = re.compile(
    r"(?<![\w=])(?:" + "|".join(f"(?P<{key}>{said})" for key, said in _BEFORE.items()) + r")\s*$",
    re.IGNORECASE,
)
_AFTER = re.compile(r"[^,;]{1,20}? or (?:(?P<min>more|greater|higher)|(?P<max>less|lower))\b")
_NEGATION = re.compile(r"(?i)\b(no|not|never|without)\b(?:(?!\band\b)[^,;.])*$")
_NEGATED = {"above": "max", "below": "min"}
_RANGE_START = re.compile(r"(?i)\b(between|from|range of)\s*$")
_ENDURES = re.compile(r"(?i)\b(operat|work|function|withstand|surviv|tolerat|measur|cover)")
_CEILING = re.compile(r"(?i)up to|max")
_ABLE = re.compile(r"(?i)\b(withstand|surviv|tolerat|capab|able to)(?:(?!\bshall\b)[^,;])*$")
_NAMES = {
    "W": "power",
    "kg": "mass",
    "m": "length",
    "s": "time",
    "V": "voltage",
    "A": "current",
    "A h": "charge",
    "ohm": "resistance",
    "m/s^2": "acceleration",
    "m^2": "area",
    "K": "temperature",
    "Hz": "frequency",
    "rad": "angle",
    "rad/s": "rate",
    "N": "force",
    "N m": "torque",
    "T": "field",
    "A m^2": "dipole",
    "bit": "data",
    "bit/s": "data rate",
    "Pa": "pressure",
    "m/s": "speed",
    "%": "share",
    "dB": "level",
    "m^3": "volume",
}
_CONTEXT = 80


def suggested_limits(text: str) -> dict[str, dict[str, Any]]:
    """Return a limit, named for its dimension, for each figure that a comparison goes with."""
    limits: dict[str, dict[str, Any]] = {}
    for unit, limit in _bounds(text) if re.search(r"\d", text) else ():
        is_energy = re.search(r"(J|W.?[hs])$", unit.text)  # It has the dimension of a torque.
        name = "energy" if is_energy else _names().get(unit.dimension, "value")
        numbered = (f"{name} {n}" for n in itertools.count(len(limits) + 1))
        limits[next(numbered) if name in limits else name] = limit
    return limits


@cache
def _names() -> dict[tuple[float, ...], str]:
    return {parse_unit(unit).dimension: name for unit, name in _NAMES.items()}


def _bounds(text: str) -> Iterator[tuple[Unit, dict[str, Any]]]:
    places = itertools.groupby(figures_in(text), key=lambda figure: figure.start)
    readings = [list(group) for _, group in places]
    # "1,500 W" reads two ways, and a bare number may be anything.
    figures = [r[0] for r in readings if len({f.quantity.magnitude for f in r}) == 1]
    figures = [figure for figure in figures if figure.quantity.unit.text]
    for figure, following in itertools.zip_longest(figures, figures[1:]):
        before, value = text[max(figure.start - _CONTEXT, 0) : figure.start], figure.quantity
        if following and _RANGE_START.search(before) and _is_range(figure, following):
            low, high = str(value), str(following.quantity)
            endures = _ENDURES.search(before)
            yield value.unit, {"covers": [low, high]} if endures else {"min": low, "max": high}
        elif key := _comparison(before, text[figure.start : figure.start + _CONTEXT]):
            if figure.spread and key in ("max", "below"):
                yield (
                    value.unit,
                    {"min": str(Quantity(-value.magnitude, value.unit)), "max": str(value)},
                )
            else:
                yield value.unit, {key: str(value)}


def _is_range(low: Figure, high: Figure) -> bool:
    same_unit = low.quantity.unit.dimension == high.quantity.unit.dimension
    return same_unit and high.start - low.start < 25 and low.quantity.si < high.quantity.si


def _comparison(before: str, after: str) -> str | None:
    if found := _COMPARISON.search(before):
        key = next(key for key in _BEFORE if found[key])
        if _NEGATION.search(before[: found.start()]):
            return _NEGATED.get(key)
        # "Withstands up to 10 kPa" asks for at least that. "Works up to" may mean either.
        if _CEILING.match(found[0]) and (_ABLE.search(before) or _ENDURES.search(before)):
            return "min" if _ABLE.search(before) and found[0].lower().startswith("up") else None
        return key
    found = _AFTER.match(after)
    return found.lastgroup if found and not _NEGATION.search(before) else None
