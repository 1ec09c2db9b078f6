"""Pointing budgets, as ECSS-E-ST-60-10C lays them out."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import Amount, Model, Record, RecordError, Text, any_case
from closeout.records.models._sourced import Probability, Sourced, UnitText
from closeout.records.parameters import Input, InUnit

_Kind = Literal["bias", "random", "periodic", "drift"]
_Index = Literal["APE", "AKE", "MPE", "MKE", "RPE", "RKE", "PDE", "PRE"]
_Interpretation = Literal["ensemble", "temporal", "mixed"]
_Axis = Literal["x", "y", "z"]
_Time = Annotated[Input, InUnit("s")]


class Source(Sourced):
    """A source of error. Each figure of its size is one number for all axes, or [x, y, z]."""

    FIGURES = ("value", "sigma", "low", "high")
    OTHER_FIGURES = ("period", "correlation_time", "scale")

    kind: Annotated[_Kind, any_case(_Kind)] = Field(
        description="Its size is a bias's value, a random error's standard deviation, "
        "a sinusoid's amplitude, or what a drift reaches before its reset."
    )
    value: Input | None = Field(default=None, description="The size, or its mean; by default 0.")
    sigma: Input | None = Field(default=None, description="The deviation of a Gaussian size.")
    low: Input | None = Field(default=None, description="The least of a uniform size.")
    high: Input | None = Field(default=None, description="The most of a uniform size.")
    period: _Time | None = Field(
        default=None, description="That of a sinusoid, or the time between a drift's resets."
    )
    correlation_time: _Time | None = Field(
        default=None, description="That of a random error. Without it, means remove the error."
    )
    scale: Annotated[Input, InUnit("", shapes=((), (3,)))] | None = Field(
        default=None, description="The share of it that reaches the pointing; by default 1."
    )
    group: str = Field(default="", description="Sources of one group may be correlated.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.stated(*self.FIGURES) not in (
            ["value"],
            ["sigma"],
            ["value", "sigma"],
            ["low", "high"],
        ):
            raise RecordError(
                "its size is not clear", "Give `value`, `sigma` or both; or `low` and `high`."
            )
        if (self.kind in ("periodic", "drift")) != (self.period is not None):
            raise RecordError(
                "a periodic source or a drift has a `period`, and no other kind does",
                "Add it." if self.period is None else "Remove it, or change `kind`.",
            )
        if self.correlation_time and self.kind != "random":
            raise RecordError("only a random source has a `correlation_time`", "Remove it.")
        return self


class IndexChoice(Model):
    """An error index, with its time scales."""

    index: Annotated[_Index, any_case(_Index)] = Field(description="The index of the standard.")
    window: Amount | None = Field(default=None, description="For all but APE and AKE.")
    separation: Amount | None = Field(default=None, description="Between windows: PDE and PRE.")

    @model_validator(mode="before")
    @classmethod
    def _from_index_alone(cls, data: Any) -> Any:
        return {"index": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _has_its_times(self) -> Self:
        for key, needed in (("window", self.index[0] != "A"), ("separation", self.index[0] == "P")):
            time = getattr(self, key)
            if time is not None and not needed:
                raise RecordError(f"{self.index} has no `{key}`", "Remove it.", (key,))
            if needed and (time is None or time.to("s") <= 0):
                raise RecordError(f"{self.index} needs a `{key}`", "Give a time, such as `30 s`.")
        return self


class PointingBudget(Record):
    """Error sources, and the indices to sum them into."""

    title: str = Field(default="", description="A few words for headings.")
    description: str = Field(default="", description="The mode and the conditions.")
    unit: UnitText = Field(description="That of the results, and of the sources' bare numbers.")
    interpretation: Annotated[_Interpretation, any_case(_Interpretation)] = Field(
        description="What the probability is taken over: the members, the time, or both."
    )
    probability: Probability | None = Field(default=None, description="That the total holds.")
    sigmas: float | None = Field(
        default=None, gt=0, le=8, description="A fixed n of |μ| + n σ, in place of `probability`."
    )
    line_of_sight: Annotated[_Axis, any_case(_Axis)] | None = Field(
        default=None, description="An axis whose direction error is also wanted."
    )
    results: dict[Text, IndexChoice] = Field(
        min_length=1, max_length=20, description="The indices, each by a name."
    )
    sources: dict[Text, Source] = Field(
        min_length=1, max_length=200, description="The error sources, by name."
    )

    @model_validator(mode="before")
    @classmethod
    def _hand_unit_down(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(data.get("sources"), dict)):
            return data
        unit = {"unit": data["unit"]} if "unit" in data else {}
        sources = {
            name: unit | source if isinstance(source, dict) else source
            for name, source in data["sources"].items()
        }
        return {**data, "sources": sources}

    @model_validator(mode="after")
    def _has_one_level(self) -> Self:
        if (self.probability is None) == (self.sigmas is None):
            raise RecordError("give either `probability` or `sigmas`", "As in `probability: 95 %`.")
        return self


RECORD = PointingBudget
