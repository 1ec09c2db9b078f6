"""Angles as surveyors write them: degrees, gon, or degrees, minutes and seconds."""

from __future__ import annotations

import math
import re
from typing import Literal

from closeout.records.errors import shortened
from closeout.records.units import Quantity, UnitError

__all__ = ["AngleUnit", "parse_angle", "parse_coordinate", "sexagesimal_degrees"]

AngleUnit = Literal["deg", "gon", "dms", "rad"]
"""What a bare number is in. With `dms`, 90.07566 is 90° 07′ 56.6″, as total stations pack it."""

_LOOKALIKES = str.maketrans("º˚′’´″”−–,", "°°'''\"\"--.")
_DECIMAL = r"\d{1,3}(?:\.\d+)?"
_SEXAGESIMAL = re.compile(
    rf"([-+]?)(\d{{1,3}})(?: ?[°d:-] ?| )({_DECIMAL})"
    rf"""(?: ?['m]|(?: ?['m:-] ?| )({_DECIMAL}) ?(?:"|''|s)?)?""",
    re.ASCII,
)
_BARE = re.compile(r"([-+]?)(\d+)(?:\.(\d*))?", re.ASCII)
_FORMS = "Write it like 90.1324, `100.1471 gon` or 90°07'56.6\"."


def sexagesimal_degrees(text: str) -> float | None:
    """Return the degrees in text such as 90°07′56.6″ or 90:07:56.6, and None for other text."""
    found = _SEXAGESIMAL.fullmatch(_plain(text))
    return _joined(text, *found.groups(default="0")) if found else None


def parse_angle(text: str, unit: AngleUnit = "deg") -> float:
    """Return an angle in radians. One that states no unit of its own is in `unit`."""
    if (degrees := sexagesimal_degrees(text)) is not None:
        return math.radians(degrees)
    plain = re.sub(r"(?i)(?<=\d) ?(g|gr|grad|grads)$", " gon", _plain(text))
    if unit == "dms" and (bare := _BARE.fullmatch(plain)):
        packed = (bare[3] or "").ljust(4, "0")
        seconds = f"{packed[2:4]}.{packed[4:]}"
        return math.radians(_joined(text, bare[1], bare[2], packed[:2], seconds))
    try:
        angle = Quantity.parse(plain)
        return angle.to("rad") if angle.unit.text else Quantity.of(angle.magnitude, unit).si
    except UnitError:
        raise UnitError(f"`{shortened(text)}` is not an angle", _FORMS) from None


def parse_coordinate(text: str, hemispheres: Literal["NS", "EW"]) -> float:
    """Return a latitude or a longitude in radians, from text such as -33.9 or 33°54′S."""
    found = re.fullmatch(r"([NSEW]?) *(.*?) *([NSEW]?)", _plain(text))
    assert found
    letter = found[1] + found[3]
    if letter and (letter not in tuple(hemispheres) or "-" in found[2][:1]):
        raise UnitError(
            f"`{shortened(text)}` is not a {'latitude' if hemispheres == 'NS' else 'longitude'}",
            f"Give a sign, or one of {' and '.join(hemispheres)}. The latitude comes first.",
        )
    return parse_angle(found[2]) * (-1 if letter == hemispheres[1] else 1)


def _plain(text: str) -> str:
    return " ".join(text[:80].translate(_LOOKALIKES).split())


def _joined(text: str, sign: str, degrees: str, minutes: str, seconds: str) -> float:
    if max(float(minutes), float(seconds)) >= 60 or ("." in minutes and float(seconds)):
        raise UnitError(
            f"`{shortened(text)}` is not in degrees, minutes and seconds",
            "Minutes and seconds are below 60, and only the last part has decimals.",
        )
    total = float(degrees) + float(minutes) / 60 + float(seconds) / 3600
    return -total if sign == "-" else total
