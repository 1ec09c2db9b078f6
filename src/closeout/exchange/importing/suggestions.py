"""Limits that a requirement's text seems to state. They are only ever suggestions."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from closeout.records.units import Quantity, Unit, parse_unit
from closeout.records.units.unit import TEMPERATURE
from closeout.trace.text_figures import Figure, figures_in, without_markup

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
_WITHIN = re.compile(r"(?i)\bwithin\s*$")
_RANGE_MIDDLE = re.compile(r"\S+(\s\S+)?\s*(to|and)\s+\+?")
_NOMINAL = re.compile(r"[^\s,;]+(\s[^\s,;]+)?\s*\(?")
_CONDITION = re.compile(r"(?i)\b(at|from|with|for|during|after|when|while|if)(\s+an?)?\s*\+?$")
_DIFFERENCE = (
    r"gradients?|differen(ce|tial)s?|stability|drift|uniformity|variations?|fluctuations?|swings?"
    r"|delta|[Δ∆] ?T|accuracy|errors?|resolution|precision|uncertainty|margins?|overshoot"
    r"|hysteresis|offset|spread|self-heating|(?<!shall )(?<!not )(?<!to )(?<!never )"
    r"(rise|increase|decrease|drop|change)(?! (above|below|to|beyond))"
)
_OF_A_DIFFERENCE = re.compile(rf"(?i)\b({_DIFFERENCE})\b(?:(?!\b(and|when|while|if)\b)[^,;\d])*$")
_BY = re.compile(r"(?i)\bby( (no|not|more|less|than|at|most|least|up|to))+\s*$")
_RELATIVE = re.compile(
    r"(?i)\S+(\s\S+)?\s(of|above|below|over|under|warmer|hotter|colder|cooler|higher|lower)\b"
)
_MAYBE_A_DIFFERENCE = re.compile(
    rf"(?i)\b({_DIFFERENCE}|ris(e|es|ing)|stab(le|ili[sz]\w+)|accurate|uniform|var(y|ies)|differs?"
    r"|fluctuates?|deviat\w+|excursions?|increases?|decreases?|changes?|drops?|warm|heat|cool)\b"
)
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
    """Return a limit, named for its dimension, for each figure with a comparison or a tolerance."""
    limits: dict[str, dict[str, Any]] = {}
    for unit, limit in _bounds(without_markup(text)) if re.search(r"\d", text) else ():
        is_energy = re.search(r"(J|W.?[hs])$", unit.text)  # It has the dimension of a torque.
        name = "energy" if is_energy else _names().get(unit.dimension, "value")
        name += " difference" if unit.sense == "difference" and name == "temperature" else ""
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
    taken: Figure | None = None
    for figure, following in itertools.zip_longest(figures, figures[1:]):
        if figure is taken:
            continue
        before = text[max(figure.start - _CONTEXT, 0) : figure.start]
        after, value = text[figure.start : figure.start + _CONTEXT], figure.quantity
        between = text[figure.start : following.start] if following else ""
        opens_range = _RANGE_START.search(before) or (
            _WITHIN.search(before) and not figure.spread and _RANGE_MIDDLE.fullmatch(between)
        )
        if following and opens_range and _is_range(figure, following):
            low, high, taken = str(value), str(following.quantity), following
            limit: dict[str, Any] = (
                {"covers": [low, high]} if _ENDURES.search(before) else {"min": low, "max": high}
            )
            if not (_is_on_scale(value) and _MAYBE_A_DIFFERENCE.search(before)):
                yield value.unit, limit
        elif key := _comparison(before, after):
            if not (bound := _as_meant(figure, before, after)):
                continue
            limit = {key: str(bound)}
            if figure.spread and key in ("max", "below"):
                limit = {"min": str(Quantity(-bound.magnitude, bound.unit)), "max": str(bound)}
            yield bound.unit, limit
        elif (
            following and _NOMINAL.fullmatch(between) and _is_toleranced(figure, following, before)
        ):
            yield value.unit, {"equals": str(value), "tolerance": str(following.quantity)}


def _is_on_scale(value: Quantity) -> bool:
    return value.unit.dimension == TEMPERATURE and value.unit.sense == "point"


def _as_meant(figure: Figure, before: str, after: str) -> Quantity | None:
    """Tell 5 °C, the temperature, from a rise of 5 °C. None where the words leave it open."""
    value = figure.quantity
    if not _is_on_scale(value):
        return value
    maybe = _MAYBE_A_DIFFERENCE.search(before) or _MAYBE_A_DIFFERENCE.search(after)
    is_relative = _RELATIVE.match(after)
    is_band = _WITHIN.search(before) and (maybe or is_relative or not figure.spread)
    if is_band or _OF_A_DIFFERENCE.search(before) or _BY.search(before):
        return Quantity.of(value.si_step, "delta_degC")
    return None if maybe or is_relative or figure.spread else value


def _is_toleranced(nominal: Figure, spread: Figure, before: str) -> bool:
    """Tell whether "5 V ± 5 %" is a value to hold, and not a condition to work under."""
    unit, value = spread.quantity.unit, nominal.quantity
    if nominal.spread or not spread.spread:
        return False
    if _is_on_scale(value) and (unit.is_share or _MAYBE_A_DIFFERENCE.search(before)):
        return False
    fits = unit.is_share or unit.shares_dimension(value.unit)
    return fits and not any(said.search(before) for said in (_CONDITION, _ENDURES, _NEGATION))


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
