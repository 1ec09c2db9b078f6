"""Reads a unit as engineers write it: `deg/s`, `mN·m`, `A m²`, `°/s/√Hz`, `kg*m**2`."""

from __future__ import annotations

import re
from functools import lru_cache

from closeout.records.errors import did_you_mean, shortened
from closeout.records.units.names import everyday_unit, everyday_units, pint_unit
from closeout.records.units.unit import BASES, ONE, Unit, UnitError

MAX_UNIT_LENGTH = 80
MAX_UNIT_POWER = 12

SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_LOOKALIKES = str.maketrans(
    {"µ": "u", "μ": "u", "\u2126": "Ω", "º": "°", "˚": "°", "−": "-", "–": "-", "℃": "°C"}
    | dict.fromkeys("·⋅∙×", "*")
)
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\*\*", "^"),
        (r"\s+per\s+", "/"),
        (r"(?:°|\bdeg(?:rees?)?)[ _]?([CF])(?:elsius|ahrenheit)?\b", r"deg\1"),
        (r"\bdegrees? celsius\b", "degC"),
        (r"\b(?:sqrt|rt)(?=\s*\(|Hz|h)", "√"),
        # Products that are written as one word: Nm is no yarn count, and Am2 is A·m².
        (r"\b([numk]?N)ms\b", r"(\1*m*s)"),
        (r"\b([numk]?N)([ms])\b", r"(\1*\2)"),
        (r"\b(m?A|k?g)m\^?2\b", r"(\1*m^2)"),
    )
]
_TOKEN = re.compile(
    r"""\s*(?:(?P<name>[a-zA-Z]?g_?0|[^\W\d]*[°%′″'"]|[^\W\d]+)(?P<suffix>-?\d+)?
          |\^\s*(?P<power>[-+]?\d+(?:\.\d+)?|\([-+]?\d+(?:\.\d+)?(?:/[1-9])?\))
          |(?P<symbol>[*/()√1]))""",
    re.VERBOSE,
)


@lru_cache(maxsize=4096)
def parse_unit(text: str, *, everyday_only: bool = False) -> Unit:
    """Return the unit that `text` names. Empty text is the unit of a bare number."""
    text = text.strip()
    if not text:
        return ONE
    if len(text) > MAX_UNIT_LENGTH:
        raise UnitError(
            f"the unit `{shortened(text)}` is longer than {MAX_UNIT_LENGTH} characters",
            "Write a number and its unit alone.",
        )
    try:
        unit = _Parser(text, everyday_only).parse()
    except ArithmeticError:
        unit = None
    if unit is None or not 1e-100 < unit.scale < 1e100:
        raise UnitError(f"the unit `{text}` is too large or too small", "Check its powers.")
    return unit._replace(text=text)


def _respell(text: str) -> str:
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda run: "^" + run[0].translate(SUPERSCRIPTS), text)
    text = text.translate(_LOOKALIKES)
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


class _Parser:
    def __init__(self, text: str, everyday_only: bool) -> None:
        self.text, self.everyday_only = text, everyday_only
        self.tokens: list[re.Match[str]] = []
        spelled, position = _respell(text), 0
        while position < len(spelled):
            token = _TOKEN.match(spelled, position)
            if token is None:
                raise self._unreadable()
            self.tokens.insert(0, token)
            position = token.end()

    def parse(self) -> Unit:
        unit = self._product()
        if self.tokens:
            raise self._unreadable()
        return unit

    def _take(self, symbol: str) -> bool:
        found = bool(self.tokens) and self.tokens[-1]["symbol"] == symbol
        if found:
            self.tokens.pop()
        return found

    def _product(self) -> Unit:
        unit = ONE if self.tokens and self.tokens[-1]["symbol"] == "/" else self._factor()
        divided = False
        while self.tokens and self.tokens[-1]["symbol"] != ")":
            if self._take("/"):
                unit, divided = unit.times(self._factor(), -1), True
            elif divided:
                raise UnitError(
                    f"the unit `{self.text}` is ambiguous: it multiplies after dividing",
                    "Use brackets, as in `W/(m K)`, or put the division last.",
                )
            else:
                self._take("*")
                unit = unit.times(self._factor())
        return unit

    def _factor(self) -> Unit:
        if self._take("√"):
            return ONE.times(self._factor(), 0.5)
        if self._take("("):
            unit = self._product()
            if not self._take(")"):
                raise self._unreadable()
        elif self._take("1"):
            unit = ONE
        elif self.tokens and self.tokens[-1]["name"]:
            token = self.tokens.pop()
            unit = self._raised(self._named(token["name"]), token["suffix"])
        else:
            raise self._unreadable()
        if self.tokens and self.tokens[-1]["power"]:
            unit = self._raised(unit, self.tokens.pop()["power"])
        return unit

    def _raised(self, unit: Unit, power_text: str | None) -> Unit:
        if power_text is None:
            return unit
        numerator, _, denominator = power_text.strip("()").partition("/")
        power = float(numerator) / float(denominator or 1)
        if not 0 < abs(power) <= MAX_UNIT_POWER:
            raise self._unreadable()
        return ONE.times(unit, power)

    def _named(self, name: str) -> Unit:
        unit = everyday_unit(name) or (None if self.everyday_only else pint_unit(name))
        if unit is None:
            hint = "" if self.everyday_only else did_you_mean(name, everyday_units())
            raise UnitError(
                f"`{name}` is not a known unit",
                f"{hint}Units are written like `mW`, `deg/s`, `degC` or `A m^2`.",
            )
        if unit.dimension[BASES.index("bit")] == 1 and name.startswith("m") and unit.scale < 1:
            raise UnitError(f"`{name}` is less than one bit", f"Write mega as `M{name[1:]}`.")
        return unit

    def _unreadable(self) -> UnitError:
        return UnitError(
            f"cannot read `{self.text}` as a unit",
            "Units are written like `mW`, `deg/s`, `degC` or `A m^2`.",
        )
