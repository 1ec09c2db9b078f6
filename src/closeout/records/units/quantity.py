"""A number with its unit, and arithmetic that carries the uncertainty along."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import NoReturn

from closeout.records.errors import shortened
from closeout.records.units.parsing import parse_unit
from closeout.records.units.unit import (
    DIMENSIONLESS,
    ONE,
    TEMPERATURE,
    Sense,
    Unit,
    UnitError,
    dimension_of,
)

NOISE = 1e-12
"""Two floats closer than this share of their size differ by rounding alone."""

_COLDEST_K = 100.0
"""Beside degrees Celsius, fewer kelvins are seldom a temperature, and more seldom a difference."""
_INERTIA = dimension_of(kg=1, m=2)

NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?"
_QUANTITY = re.compile(rf"\s*([-+−–]?{NUMBER})\s*(.*)", re.DOTALL | re.ASCII)


@dataclass(frozen=True, slots=True)
class Quantity:
    """A magnitude and a unit, with the usual arithmetic.

    Uncertainty is propagated to first order. Each source keeps its own signed share, so that
    `x - x` is exact and `x + x` is twice as uncertain as `x`.
    """

    magnitude: float
    unit: Unit = ONE
    shares: Mapping[Hashable, float] = field(default_factory=dict, hash=False)
    text: str = field(default="", compare=False)

    # numpy's numbers then leave their products with a quantity to its own arithmetic.
    __array_priority__ = 1.0

    @classmethod
    def of(cls, magnitude: float, unit: str = "", uncertainty: float = 0.0) -> Quantity:
        """Return a quantity whose standard uncertainty, in `unit`, is independent of all others."""
        parsed = parse_unit(unit)
        shares = {object(): float(uncertainty) * parsed.scale} if uncertainty else {}
        return cls(float(magnitude), parsed, shares)

    @classmethod
    def parse(cls, text: str) -> Quantity:
        """Read a number and its unit, such as `0.5 W` or `-20 °C`."""
        match = _QUANTITY.fullmatch(text)
        if match is None:
            raise UnitError(
                f"`{shortened(text)}` is not a number with a unit", "Write it like `0.5 W` or `12`."
            )
        if re.match(r",\d|\.?\d{3}|'\d", match[2].strip()):
            raise UnitError(
                f"`{shortened(text)}` is ambiguous",
                "Write a decimal point and no thousands separator, as in `1234.5 W`.",
            )
        if re.search(r"±|\+/?-", match[2]):
            raise UnitError(
                f"`{shortened(text)}` holds two figures",
                "Give the second a key of its own, as in `{value: 4.6 kg, uncertainty: 0.1 kg}`, "
                "or in a limit `{equals: 5 V, tolerance: 5 %}`.",
            )
        magnitude = float(match[1].replace("−", "-").replace("–", "-"))
        unit = parse_unit(match[2])
        if not math.isfinite(magnitude * unit.scale):
            raise UnitError(f"`{shortened(text)}` is too large", "Check the exponent.")
        return cls(magnitude, unit, text=text.strip())

    def __str__(self) -> str:
        return self.text or f"{self.magnitude:.12g} {self.unit}".strip()

    @property
    def si(self) -> float:
        """The magnitude in SI units: kelvins for a temperature, radians for an angle."""
        return self.magnitude * self.unit.scale + self.unit.offset

    @property
    def si_step(self) -> float:
        """The magnitude in SI units, taken as a difference: 1 for `1 degC`."""
        return self.magnitude * self.unit.scale

    def to(self, unit: str | Unit) -> float:
        """Return the magnitude in another unit."""
        target = parse_unit(unit) if isinstance(unit, str) else unit
        self.unit.require_convertible(target)
        if (self.unit.scale, self.unit.offset) == (target.scale, target.offset):
            return self.magnitude
        return (self.si - target.offset) / target.scale

    def uncertainty(self, unit: str | Unit) -> float:
        """Return the standard uncertainty in a unit; zero if none is stated."""
        target = parse_unit(unit) if isinstance(unit, str) else unit
        self.unit.require_dimension(target)
        return math.hypot(*self.shares.values()) / target.scale

    def require_comparable(self, other: Quantity) -> None:
        """Refuse a pair that does not convert, or that does so in a way that is hardly meant."""
        self.unit.require_convertible(other.unit)
        for one, two in ((self, other), (other, self)):
            if _may_be_a_rise(one) and two.unit.sense == "point":
                raise UnitError(
                    f"`{one}` looks like a difference, and `{two}` is a temperature",
                    "Write both differences in `K`, or both temperatures in one unit.",
                )
            if one.text and not one.unit.text and abs(one.magnitude) > 1 and two.unit.is_share:
                raise UnitError(
                    f"`{one}` has no unit, so beside `{two}` it would be {100 * one.si:g} %",
                    "Give both the same unit.",
                )

    def __array__(self, *_: object, **__: object) -> NoReturn:
        raise UnitError(f"numpy cannot take the quantity `{self}`", 'Use `.to("UNIT")` or `.si`.')

    def __neg__(self) -> Quantity:
        return self * -1.0

    def __abs__(self) -> Quantity:
        return self * math.copysign(1.0, self.magnitude)

    def __add__(self, other: Quantity | float) -> Quantity:
        return _sum(self, _as_quantity(other), 1.0)

    def __sub__(self, other: Quantity | float) -> Quantity:
        return _sum(self, _as_quantity(other), -1.0)

    def __rsub__(self, other: float) -> Quantity:
        return _as_quantity(other) - self

    def __mul__(self, other: Quantity | float) -> Quantity:
        a, b = _off_scale(self), _off_scale(_as_quantity(other))
        return derived(a.si * b.si, _product_unit(a, b, 1), (a, b.si), (b, a.si))

    def __truediv__(self, other: Quantity | float) -> Quantity:
        a, b = _off_scale(self), _off_scale(_as_quantity(other))
        ratio = a.si / b.si
        return derived(ratio, _product_unit(a, b, -1), (a, 1 / b.si), (b, -ratio / b.si))

    def __rtruediv__(self, other: float) -> Quantity:
        return _as_quantity(other) / self

    def __pow__(self, other: Quantity | float) -> Quantity:
        base, exponent = _off_scale(self), _as_quantity(other)
        power = exponent.to(ONE)
        value = math.pow(base.si, power)
        return derived(
            value,
            Unit.si(ONE.times(Unit.si(base.unit.dimension), power).dimension),
            (base, power * math.pow(base.si, power - 1) if base.shares else 0.0),
            (exponent, value * math.log(base.si) if exponent.shares else 0.0),
        )

    __radd__ = __add__
    __rmul__ = __mul__


def derived(si: float, unit: Unit, *slopes: tuple[Quantity, float]) -> Quantity:
    """Return a function's value, given its slope by each argument. `unit` is an SI unit."""
    shares: dict[Hashable, float] = {}
    for argument, slope in slopes:
        for source, share in argument.shares.items():
            shares[source] = shares.get(source, 0.0) + slope * share
    return Quantity(si, unit, shares)


def _as_quantity(value: Quantity | float) -> Quantity:
    return value if isinstance(value, Quantity) else Quantity(float(value))


def _is_in_kelvins(quantity: Quantity) -> bool:
    return quantity.unit.dimension == TEMPERATURE and quantity.unit.sense == "plain"


def _may_be_a_rise(quantity: Quantity) -> bool:
    return _is_in_kelvins(quantity) and quantity.si < _COLDEST_K


def _off_scale(quantity: Quantity) -> Quantity:
    if quantity.unit.sense == "point":
        raise UnitError(
            f"`{quantity}` is a point on a scale, so it cannot be multiplied or divided",
            "Subtract another to get a difference, or use `kelvin(t)` for an absolute temperature.",
        )
    return quantity


def _product_unit(a: Quantity, b: Quantity, power: float) -> Unit:
    for one, two in ((a, b), (b, a)):
        if one.unit.dimension == _INERTIA and two.unit.text.endswith("Hz") and power == 1:
            remedy = "For turns a second, write `rev/s`."
            raise UnitError(f"an inertia times `{two}` would lose a factor of 2π", remedy)
    dimension = a.unit.times(b.unit, power).dimension
    if b.unit.dimension == DIMENSIONLESS:
        return Unit.si(dimension, a.unit.sense)
    if a.unit.dimension == DIMENSIONLESS and power == 1:
        return Unit.si(dimension, b.unit.sense)
    # Watts times kelvins a watt is a rise: read as absolute, it would pass any limit in °C.
    return Unit.si(dimension, "difference" if dimension == TEMPERATURE else "plain")


def _sum(a: Quantity, b: Quantity, sign: float) -> Quantity:
    b.unit.require_dimension(a.unit)
    total = a.si + sign * b.si
    if abs(total) <= NOISE * abs(a.si) < math.inf:
        total = 0.0
    unit = Unit.si(a.unit.dimension, _sense_of_sum(a, b, sign))
    return derived(total, unit, (a, 1.0), (b, sign))


def _sense_of_sum(a: Quantity, b: Quantity, sign: float) -> Sense:
    senses = (a.unit.sense, b.unit.sense)
    if senses == ("point", "point") and sign > 0:
        raise UnitError(
            f"`{a}` and `{b}` are both points on a scale, so they cannot be added",
            "Write the rise in `K`, `delta_degC` or `dB`.",
        )
    if sign < 0 and a.unit.sense == "point" and _is_in_kelvins(b) and not _may_be_a_rise(b):
        raise UnitError(
            f"`{b}` could be a temperature or a difference, when taken from `{a}`",
            "Write two temperatures in one unit, or a difference in `delta_degC`.",
        )
    if sign < 0 and b.unit.sense != "difference" and a.unit.sense != "point":
        return "difference" if a.unit.dimension == TEMPERATURE else "plain"
    if senses in (("point", "point"), ("difference", "difference")):
        return "difference"
    return "point" if "point" in senses else "plain"
