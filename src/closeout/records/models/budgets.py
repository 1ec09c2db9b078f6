"""Uncertainty budgets, as the GUM (JCGM 100) lays them out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import Model, Record, RecordError, Text, any_case
from closeout.records.errors import did_you_mean
from closeout.records.expressions import parse_expression
from closeout.records.models._sourced import Probability, Sourced, UnitText
from closeout.records.parameters import Input, InUnit

MAX_INPUTS = 200
MAX_RESULTS = 20
MAX_TRIALS = 5_000_000

_Shape = Literal["rectangular", "triangular", "arcsine"]
_SHAPE_SYNONYMS = {"uniform": "rectangular", "u-shaped": "arcsine"}
_SPREADS = ("uncertainty", "expanded", "half_width", "resolution", "deviation", "readings", "log")
_COMPANIONS = {"coverage_factor": "expanded", "count": "deviation", "column": "log"}


class BudgetInput(Sourced):
    """An input quantity: its value, and at most one statement of its uncertainty."""

    FIGURES = ("value", *_SPREADS[:-1])

    value: Input | None = Field(
        default=None, description="The best estimate, by default 0. A parameter brings its own u."
    )
    uncertainty: Input | None = Field(default=None, description="A standard uncertainty.")
    expanded: Input | None = Field(default=None, description="A certificate's expanded one.")
    coverage_factor: float | None = Field(default=None, gt=0, description="That certificate's k.")
    half_width: Input | None = Field(default=None, description="The bound of a tolerance, ±.")
    distribution: Annotated[_Shape, any_case(_Shape, _SHAPE_SYNONYMS)] | None = Field(
        default=None, description="The shape within `half_width`; by default rectangular."
    )
    resolution: Input | None = Field(default=None, description="The step of a digital reading.")
    deviation: Input | None = Field(default=None, description="The scatter of single readings.")
    count: int | None = Field(default=None, ge=2, le=10**15, description="How many were averaged.")
    readings: Input | None = Field(default=None, description="Repeated readings, in order.")
    log: Text | None = Field(default=None, description="A file of them: a path or a `data` name.")
    column: Text | None = Field(default=None, description="Their column in that file.")
    degrees_of_freedom: float | None = Field(
        default=None, ge=1, description="Those of a stated uncertainty; by default infinite."
    )

    @model_validator(mode="before")
    @classmethod
    def _from_value_alone(cls, data: Any) -> Any:
        return {"value": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _has_one_uncertainty(self) -> Self:
        spreads = self.stated(*_SPREADS)
        if len(spreads) > 1:
            raise RecordError(
                f"`{spreads[0]}` and `{spreads[1]}` both state its uncertainty",
                "Make each an input of its own, and add them in the formula.",
            )
        if not spreads and self.value is None:
            raise RecordError("it has no figure", f"Give `value`, or one of {', '.join(_SPREADS)}.")
        for pair in _COMPANIONS.items():
            if len(given := self.stated(*pair)) == 1:
                (missing,) = set(pair) - set(given)
                raise RecordError(f"`{given[0]}` needs `{missing}`", "Add it.", (given[0],))
        if self.distribution and not self.half_width:
            raise RecordError("`distribution` needs `half_width`", "Add it.", ("distribution",))
        if self.has_readings and (extra := self.stated("value", "degrees_of_freedom")):
            raise RecordError(f"the readings give `{extra[0]}`", "Remove it.", (extra[0],))
        if self.log and "basis" in self.model_fields_set:
            remedy = "Declare the file under `data`, with its basis."
            raise RecordError("a log takes its basis from its file", remedy, ("basis",))
        return self

    @property
    def has_readings(self) -> bool:
        return bool(self.readings or self.log)


class FittedLine(Sourced):
    """A straight calibration line. It gives the inputs `NAME.intercept` and `NAME.slope`."""

    FIGURES = ("y",)
    OTHER_FIGURES = ("x", "origin")

    x: Input = Field(description="The settings, taken as exact.")
    y: Input = Field(description="The reading at each. `unit` is theirs.")
    origin: Input | None = Field(default=None, description="The x of the intercept; by default 0.")


class Correlation(Sourced):
    """How two inputs vary together."""

    OTHER_FIGURES = ("coefficient",)

    between: tuple[Text, Text] = Field(description="The names of the two inputs.")
    coefficient: Annotated[Input, InUnit("")] = Field(description="From -1 to 1.")


class Formula(Model):
    """A result of the measurement."""

    formula: Text = Field(description="An expression of the inputs and the results above it.")
    unit: UnitText | None = Field(default=None, description="The unit to show it in.")

    @model_validator(mode="before")
    @classmethod
    def _from_formula_alone(cls, data: Any) -> Any:
        return {"formula": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _parses(self) -> Self:
        parse_expression(self.formula)
        return self


class Budget(Record):
    """A measurement model, and what is known of each of its inputs."""

    title: str = Field(default="", description="A few words for headings.")
    description: str = Field(default="", description="What is measured, and how.")
    results: dict[Text, Formula] = Field(
        min_length=1, max_length=MAX_RESULTS, description="What is measured, by name."
    )
    inputs: dict[Text, BudgetInput] = Field(
        default_factory=dict, max_length=MAX_INPUTS, description="The input quantities, by name."
    )
    lines: dict[Text, FittedLine] = Field(
        default_factory=dict, max_length=MAX_INPUTS, description="Lines fitted to readings."
    )
    simultaneous: tuple[tuple[Text, ...], ...] = Field(
        default=(), description="Lists of inputs that were read together, so may be correlated."
    )
    correlations: tuple[Correlation, ...] = Field(default=(), description="Known correlations.")
    probability: Probability = Field(default=0.95, description="That of the expanded uncertainty.")
    coverage_factor: float | None = Field(
        default=None, gt=0, le=6, description="A fixed k, in place of `probability`."
    )
    trials: int = Field(
        default=1_000_000, ge=10_000, le=MAX_TRIALS, description="For the Monte Carlo check."
    )
    seed: int = Field(default=0, ge=0, description="For the Monte Carlo check.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.coverage_factor and "probability" in self.model_fields_set:
            raise RecordError(
                "`coverage_factor` and `probability` each decide the other",
                "Keep one of them.",
                ("coverage_factor",),
            )
        self._check_formulas()
        self._check_pairs()
        named = Counter(each.value.name for each in self.inputs.values() if each.value)
        if twice := [name for name, count in named.items() if name and count > 1]:
            raise RecordError(
                f"two inputs are the parameter `{twice[0]}`, and would count as independent",
                "Keep one, and use it twice in the formula.",
                ("inputs",),
            )
        return self

    def _check_formulas(self) -> None:
        fitted = [f"{name}.{part}" for name in self.lines for part in ("intercept", "slope")]
        known, used = [*self.inputs, *fitted], set[str]()
        if twice := [n for n, count in Counter([*known, *self.results]).items() if count > 1]:
            raise RecordError(f"`{twice[0]}` names two quantities", "Rename one.", ("results",))
        for name, result in self.results.items():
            expression = parse_expression(result.formula)
            for word in expression.names:
                _require(word, known, ("results", name))
            if unclear := sorted(expression.unit_tails.intersection(known)):
                raise RecordError(
                    f"`{unclear[0]}` after a unit could be a unit or the input",
                    "Put the number and its unit in brackets.",
                    ("results", name),
                )
            known.append(name)
            used.update(expression.names)
        if unused := [name for name in self.inputs if name not in used]:
            raise RecordError(
                f"no formula uses `{unused[0]}`, so its uncertainty would be lost",
                "Add it to a formula, or remove it.",
                ("inputs", unused[0]),
            )

    def _check_pairs(self) -> None:
        seen = set()
        for at, pair in self._pairs():
            for name in pair:
                _require(name, list(self.inputs), at)
                if at[0] == "simultaneous" and not self.inputs[name].has_readings:
                    raise RecordError(f"`{name}` has no readings", "Use `correlations`.", at)
            if len(set(pair)) < 2 or frozenset(pair) in seen:
                raise RecordError(f"`{pair[0]}` and `{pair[1]}` are paired twice", "Keep one.", at)
            seen.add(frozenset(pair))

    def _pairs(self) -> Iterator[tuple[tuple[str, int], tuple[str, str]]]:
        for number, names in enumerate(self.simultaneous):
            yield from ((("simultaneous", number), pair) for pair in combinations(names, 2))
        for number, correlation in enumerate(self.correlations):
            yield ("correlations", number), correlation.between


def _require(name: str, known: list[str], at: tuple[str | int, ...]) -> None:
    if name not in known:
        remedy = did_you_mean(name, known) + "List it under `inputs`."
        raise RecordError(f"`{name}` is not an input", remedy, at)


RECORD = Budget
