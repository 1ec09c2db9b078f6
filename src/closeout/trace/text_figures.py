"""Finds the figures that a sentence states, such as both ends of "from -20 to 40 °C"."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache

from closeout.records.units import Quantity, Unit, UnitError, parse_unit
from closeout.records.units.parsing import SUPERSCRIPTS
from closeout.records.units.unit import ONE

_NUMBER = re.compile(
    r"""(?P<spread>(?:±|\+\s?/\s?[-−]|\+-|plus\ or\ minus)\s*)?
        (?P<minus>(?<![\w°%)])[-−–]|minus\s+)?
        (?:(?<![\w.])|(?<=\dx))
        (?P<digits>\d{1,3}(?:[ ,\xa0\u202f]\d{3})+(?:\.\d+)?(?!\d)|\d+(?:[.,]\d+)?|\.\d+)
        (?:[eE](?P<power>[-+]?\d{1,2})|\s*[x×]\s*10\^(?P<tens>[-+]?\d{1,2}))?""",
    re.VERBOSE | re.ASCII,
)
_JOINT = re.compile(r"\s*(?:,?\s*(?:to|and|or)|by|[x×,/]|[-–—]|\.{2,3}|…)?\s*\+?\s*")
_WORDS_AFTER = re.compile(r"-?\s*((?:[^\s\d,;:()±+][^\s,;:±]*\s*){1,5})")
_MAX_WORDS_LENGTH = 60
_RAISED = re.compile("10(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_MARKUP = re.compile(r"[\[\]`]|[*_](?:(?<![\w*].)[*_]*|[*_]*(?![\w(*-]))")
_LOOSE_SPELLINGS = [
    (re.compile(r"\barc[- ](?=sec|min)"), "arc"),
    (re.compile(r"\bK(?=g\b|m\b|Hz|W|V|Pa|N|J|[oO]hm|Ω|bit)"), "k"),
    (re.compile(r"(?<=[VA])_?(?i:dc|ac|p-?p|pk|rms)\b"), ""),
    (re.compile(r"\b([km]?)hz\b", re.IGNORECASE), r"\1Hz"),
]


@dataclass(frozen=True, slots=True)
class Figure:
    """A number in a text. `spread` is true for one that follows ±; `start` is where it stands."""

    quantity: Quantity
    spread: bool
    start: int


def figures_in(text: str, also: Collection[Unit] = ()) -> list[Figure]:
    """Return the figures in order; bare numbers too. One that reads two ways is there twice.

    Only everyday units are recognised, and those in `also`: pint would find a unit in most words.
    """
    text = without_markup(text)
    figures: list[Figure] = []
    units: list[Unit] = []
    following = len(text)
    for match in reversed(list(_NUMBER.finditer(text))):
        gap = text[match.end() : following]
        # In "3 to 30 mN", the last number's unit is also the first's.
        if not (units and _JOINT.fullmatch(gap)):
            units = _units_at(gap[:_MAX_WORDS_LENGTH], also) or [ONE]
        figures += (
            Figure(Quantity(number, unit), bool(match["spread"]), match.start())
            for number in _readings(match)
            for unit in units
        )
        following = match.start()
    return figures[::-1]


def without_markup(text: str) -> str:
    """Blank out markup, and spell a raised power of ten with `^`."""
    if "10" in text and not text.isascii():
        text = _RAISED.sub(lambda power: f"10^{power[1].translate(SUPERSCRIPTS)}", text)
    return _MARKUP.sub(lambda markup: " " * len(markup[0]), text)


def _readings(match: re.Match[str]) -> Iterator[float]:
    digits, exponent = match["digits"], match["power"] or match["tens"] or "0"
    spellings = {digits.replace(",", ".")} if re.fullmatch(r"\d*[.,]?\d+", digits) else set()
    if re.fullmatch(r"[1-9]\d{0,2}([^\d.]\d{3})+(\.\d+)?", digits):
        spellings.add(re.sub(r"[^\d.]", "", digits))
    for spelling in sorted(spellings):
        yield float(f"{spelling}e{exponent}") * (-1 if match["minus"] else 1)


def _units_at(gap: str, also: Collection[Unit]) -> list[Unit]:
    own = [u for u in also if u.text and re.match(rf"\s*{re.escape(u.text)}(?![\w/^*])", gap)]
    match = _WORDS_AFTER.match(gap)
    return [*(_units_in(match[1]) if match else ()), *own]


@lru_cache(maxsize=4096)
def _units_in(phrase: str) -> tuple[Unit, ...]:
    """Return each unit that the phrase may start with: "W min" is watts, or watt-minutes."""
    units: list[Unit] = []
    words = phrase.split()
    for count in range(1, len(words) + 1):
        typed = " ".join(words[:count]).rstrip(".!?")
        typed = typed[:-1] if typed.count(")") > typed.count("(") else typed
        for loose, strict in _LOOSE_SPELLINGS:
            typed = loose.sub(strict, typed)
        try:
            unit = parse_unit(typed, everyday_only=True)
        except UnitError:
            continue
        units = [unit] if "per" in words[:count] or "/" in words[:count] else [*units, unit]
    return tuple(units)
