"""What a unit is, and which units convert to each other."""

from __future__ import annotations

from typing import Literal, NamedTuple

from closeout.records.errors import InputError

# Angle is a dimension here, so that 1 Hz is never taken for 1 rad/s, nor a degree for 1.7 %.
BASES = ("kg", "m", "s", "A", "K", "rad", "mol", "cd", "bit", "dB", "U")
_TIME, _ANGLE = BASES.index("s"), BASES.index("rad")

Dimension = tuple[float, ...]
Sense = Literal["plain", "point", "difference"]
"""20 °C is a point on a scale, and a rise of 20 °C is a difference. 20 K may be either."""


class UnitError(InputError, ValueError):
    """A unit is unknown, or does not fit where it is used."""


def dimension_of(**exponents: float) -> Dimension:
    return tuple(float(exponents.get(base, 0)) for base in BASES)


DIMENSIONLESS = dimension_of()
ANGLE = dimension_of(rad=1)
TEMPERATURE = dimension_of(K=1)
LEVEL = dimension_of(dB=1)

_HINTS = {
    frozenset({dimension_of(kg=1), dimension_of(m=1, s=-2)}): (
        "`g` is the gram. For standard gravity, write `g0`."
    ),
    frozenset({dimension_of(s=-1), dimension_of(rad=1, s=-1)}): (
        "Hz is not rad/s. For turns a second, write `rev/s`."
    ),
    frozenset({dimension_of(A=1, s=1), TEMPERATURE}): "`C` is the coulomb. Write `degC` or `°C`.",
    frozenset({DIMENSIONLESS, ANGLE}): (
        "An angle needs its unit. In an expression, `radians(x)` makes a ratio into one."
    ),
}


class Unit(NamedTuple):
    """A magnitude in this unit is `magnitude * scale + offset` in SI."""

    text: str
    scale: float
    dimension: Dimension
    offset: float = 0.0
    sense: Sense = "plain"

    def __str__(self) -> str:
        return self.text

    @property
    def is_share(self) -> bool:
        return self.text in ("%", "percent", "ppm")

    @classmethod
    def si(cls, dimension: Dimension, sense: Sense = "plain") -> Unit:
        """Return the coherent SI unit of a dimension."""
        factors = (
            base if power == 1 else f"{base}^{power:g}"
            for base, power in zip(BASES, dimension, strict=True)
            if power
        )
        return cls(" ".join(factors), 1.0, dimension, 0.0, sense)

    def times(self, other: Unit, power: float = 1) -> Unit:
        """Return this unit multiplied by `other` to a power."""
        pairs = zip(self.dimension, other.dimension, strict=True)
        dimension = tuple(round(mine + theirs * power, 9) + 0.0 for mine, theirs in pairs)
        return Unit("", self.scale * other.scale**power, dimension)

    def shares_dimension(self, other: Unit) -> bool:
        """Tell whether both units measure one kind of thing.

        The radian drops out of products such as inertia times rate, as SI has it. It stays
        where only time is beside it, since that is where a factor of 2π gets lost.
        """
        if self.dimension == other.dimension:
            return True
        mine, theirs = list(self.dimension), list(other.dimension)
        mine[_ANGLE] = theirs[_ANGLE] = 0.0
        return mine == theirs and any(power for i, power in enumerate(mine) if i != _TIME)

    def require_dimension(self, other: Unit) -> None:
        if not self.shares_dimension(other):
            raise UnitError(
                f"{self._name()} does not convert to {other._name()}",
                _HINTS.get(frozenset({self.dimension, other.dimension}), "Check the units."),
            )

    def require_convertible(self, other: Unit) -> None:
        self.require_dimension(other)
        if {self.sense, other.sense} == {"point", "difference"}:
            raise UnitError(
                f"one of {self._name()} and {other._name()} is a difference, and the other is "
                "a point on a scale",
                "Write a difference of temperatures in `K` or `delta_degC`, and one of levels "
                "in `dB`.",
            )

    def _name(self) -> str:
        return f"`{self.text}`" if self.text else "a bare number"


ONE = Unit.si(DIMENSIONLESS)
