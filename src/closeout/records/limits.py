"""A requirement's limit, and how far a value is inside it."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple, Self

from pydantic import Field, model_validator

from closeout.records.base import Amount, Model, RecordError
from closeout.records.units import Quantity, Unit, UnitError
from closeout.records.units.quantity import NOISE

_FORMS = "Give `min` or `above`, `max` or `below`, or both; or `equals`; or `covers`."


class Bound(NamedTuple):
    """One edge of a limit: the `end` of the evidence's range must lie on its `inside`."""

    si: float
    end: Literal["low", "high"]
    inside: Literal[1, -1]
    excluded: bool = False

    def margin_si(self, low_si: float, high_si: float) -> float:
        """Return how far inside the range is. Rounding noise counts as exactly on the edge."""
        value = low_si if self.end == "low" else high_si
        return (
            0.0 if math.isclose(value, self.si, rel_tol=NOISE) else (value - self.si) * self.inside
        )

    def admits(self, low_si: float, high_si: float) -> bool:
        margin = self.margin_si(low_si, high_si)
        return margin > 0 if self.excluded else margin >= 0


class Limit(Model):
    """A bound on one quantity. It is written once, in its requirement."""

    min: Amount | None = Field(default=None, description="At least this.")
    max: Amount | None = Field(default=None, description="At most this.")
    above: Amount | None = Field(default=None, description="More than this.")
    below: Amount | None = Field(default=None, description="Less than this.")
    equals: Amount | None = Field(default=None, description="This, within `tolerance`.")
    tolerance: Amount | None = Field(
        default=None, description="How far either side of `equals`, as a quantity or in percent."
    )
    covers: tuple[Amount, Amount] | None = Field(
        default=None, description="A range, low then high, that the evidence must span."
    )
    coverage_factor: float = Field(
        default=2.0,
        ge=0,
        description="The margin must be at least this many standard uncertainties. "
        "0 is simple acceptance.",
    )
    probability: float | None = Field(
        default=None, gt=0, lt=1, description="The share of Monte Carlo runs that must meet it."
    )
    confidence: float = Field(
        default=0.95, gt=0, lt=1, description="The confidence at which `probability` is shown."
    )

    @model_validator(mode="before")
    @classmethod
    def _read_percentages(cls, data: object) -> object:
        if not isinstance(data, dict):
            return data
        for key, value in data.items():
            if value is None:
                raise RecordError(f"`{key}` has no value", "Give one, or remove the key.", (key,))
        shares = {
            key: round(Quantity.parse(data[key]).to(""), 12)
            for key in ("probability", "confidence")
            if isinstance(data.get(key), str)
        }
        for key, share in shares.items():
            if not 0 < share < 1:
                raise RecordError(f"`{key}` must be between 0 and 1", "Write it as `95 %`.", (key,))
        return data | shares if shares else data

    @model_validator(mode="after")
    def _is_one_form(self) -> Self:
        sides = [self.min, self.above], [self.max, self.below]
        forms = [any(sides[0] + sides[1]), self.equals is not None, self.covers is not None]
        if not any(forms):
            raise RecordError("the limit has no bound", _FORMS)
        if sum(forms) > 1 or any(map(all, sides)):
            raise RecordError("the limit mixes bounds that do not go together", _FORMS)
        if self.tolerance and not self.equals:
            raise RecordError("`tolerance` needs `equals`", _FORMS)
        if "confidence" in self.model_fields_set and self.probability is None:
            raise RecordError("`confidence` needs `probability`", "Add it, such as `95 %`.")
        first, *others = self.figures
        for other in others:
            other.require_comparable(first)
            if other.si < first.si and not math.isclose(other.si, first.si, rel_tol=NOISE):
                raise RecordError(f"the low bound, {first}, is above {other}", "Swap them.")
        if self.tolerance_si < 0:
            raise RecordError("the tolerance is negative", "Remove the sign.", ("tolerance",))
        return self

    @property
    def figures(self) -> list[Quantity]:
        """The figures as typed, lowest first, without the tolerance."""
        typed = (self.min, self.above, self.equals, *(self.covers or ()), self.max, self.below)
        return [figure for figure in typed if figure is not None]

    @property
    def unit(self) -> Unit:
        """The unit in which values are reported against this limit."""
        return self.figures[0].unit

    @property
    def tolerance_si(self) -> float:
        return spread_si(self.tolerance, self.equals) if self.tolerance and self.equals else 0.0

    @property
    def bounds(self) -> list[Bound]:
        if self.covers:
            return [Bound(self.covers[0].si, "low", -1), Bound(self.covers[1].si, "high", 1)]
        if self.equals:
            centre, tolerance = self.equals.si, self.tolerance_si
            return [Bound(centre - tolerance, "low", 1), Bound(centre + tolerance, "high", -1)]
        bounds = []
        if low := self.min or self.above:
            bounds.append(Bound(low.si, "low", 1, excluded=self.min is None))
        if high := self.max or self.below:
            bounds.append(Bound(high.si, "high", -1, excluded=self.max is None))
        return bounds

    def require_comparable(self, value: Quantity) -> None:
        for figure in self.figures:
            value.require_comparable(figure)

    def __str__(self) -> str:
        if self.covers:
            text = f"covers {self.covers[0]} to {self.covers[1]}"
        elif self.equals:
            text = f"= {self.equals}" + (f" ± {self.tolerance}" if self.tolerance else "")
        else:
            signs = {"≥": self.min, ">": self.above, "≤": self.max, "<": self.below}
            text = " and ".join(f"{sign} {figure}" for sign, figure in signs.items() if figure)
        if self.probability is not None:
            text += f" in {100 * self.probability:g} % of runs"
            text += f", at {100 * self.confidence:g} % confidence"
        return text


def spread_si(spread: Quantity, around: Quantity) -> float:
    """Return an uncertainty or a tolerance in SI. A percentage is taken of the value.

    Beside a value that is itself a percentage, or a bare zero, it is in percentage points.
    """
    in_points = around.unit.is_share or not (around.unit.text or around.magnitude)
    if spread.unit.is_share and (any(around.unit.dimension) or not in_points):
        return spread.si * abs(around.si_step)
    if any(spread.unit.dimension) and not around.unit.text:
        raise UnitError(
            f"`{spread}` has a unit, but the value has none", "Give the value its unit."
        )
    spread.unit.require_dimension(around.unit)
    return spread.si_step
