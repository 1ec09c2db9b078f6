"""The functions that expressions may call, on quantities."""

from __future__ import annotations

import math
from collections.abc import Callable

from closeout.records.units.quantity import Quantity, derived
from closeout.records.units.unit import ANGLE, DIMENSIONLESS, ONE, TEMPERATURE, Unit

_RADIAN, _KELVIN = Unit.si(ANGLE), Unit.si(TEMPERATURE)
_Real = Callable[[float], float]


def _of_number(function: _Real, slope: _Real, unit: Unit = ONE) -> Callable[[Quantity], Quantity]:
    def apply(argument: Quantity) -> Quantity:
        x = argument.to(ONE)
        return derived(function(x), unit, (argument, slope(x) if argument.shares else 0.0))

    return apply


def _of_angle(function: _Real, slope: _Real) -> Callable[[Quantity], Quantity]:
    def apply(angle: Quantity) -> Quantity:
        x = angle.si if angle.unit.dimension == DIMENSIONLESS else angle.to(_RADIAN)
        return derived(function(x), ONE, (angle, slope(x)))

    return apply


def _atan2(y: Quantity, x: Quantity) -> Quantity:
    y.unit.require_convertible(x.unit)
    square = x.si**2 + y.si**2
    return derived(math.atan2(y.si, x.si), _RADIAN, (y, x.si / square), (x, -y.si / square))


def _hypot(first: Quantity, *others: Quantity) -> Quantity:
    total = sum((other**2 for other in others), first**2)
    if total.si:
        return total**0.5
    # At zero the slope is undefined, and every share counts in full.
    return derived(0.0, Unit.si(first.unit.dimension), *((q, 1.0) for q in (first, *others)))


def _extreme(sign: float) -> Callable[..., Quantity]:
    def pick(*quantities: Quantity) -> Quantity:
        for quantity in quantities:
            quantity.unit.require_convertible(quantities[0].unit)
        # A tie goes to the more uncertain, so that the order of arguments decides nothing.
        return max(
            quantities, key=lambda q: (sign * q.si, q.uncertainty(Unit.si(q.unit.dimension)))
        )

    return pick


FUNCTIONS: dict[str, Callable[..., Quantity]] = {
    "abs": abs,
    "sqrt": lambda x: x**0.5,
    "hypot": _hypot,
    "min": _extreme(-1),
    "max": _extreme(1),
    "exp": _of_number(math.exp, math.exp),
    "log": _of_number(math.log, lambda x: 1 / x),
    "log10": _of_number(math.log10, lambda x: 1 / (x * math.log(10))),
    "sin": _of_angle(math.sin, math.cos),
    "cos": _of_angle(math.cos, lambda x: -math.sin(x)),
    "tan": _of_angle(math.tan, lambda x: math.cos(x) ** -2),
    "asin": _of_number(math.asin, lambda x: 1 / math.sqrt(1 - x * x), _RADIAN),
    "acos": _of_number(math.acos, lambda x: -1 / math.sqrt(1 - x * x), _RADIAN),
    "atan": _of_number(math.atan, lambda x: 1 / (1 + x * x), _RADIAN),
    "atan2": _atan2,
    "radians": _of_number(float, lambda x: 1.0, _RADIAN),
    "kelvin": lambda t: derived(t.to(_KELVIN), _KELVIN, (t, 1.0)),
}
