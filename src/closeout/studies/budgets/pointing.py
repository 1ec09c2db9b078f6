"""A pointing budget, summed."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from closeout.analysis.arrays import Vector
from closeout.analysis.dispersions import Normal, Uniform
from closeout.analysis.pointing_budget import ErrorSource, PointingSum, sigmas_for, sum_sources
from closeout.records.errors import InputError
from closeout.records.models.pointing_budgets import PointingBudget, Source
from closeout.records.parameters import Input
from closeout.records.units import Quantity, Unit, parse_unit
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.variations import Varied, vary

AXES = "xyz"


@dataclass(frozen=True)
class PointingBudgetResult:
    """A summed pointing budget. The sums are in `unit`, with sources in the record's order."""

    name: str
    title: str
    budget: PointingBudget
    unit: Unit
    varied: Varied[dict[str, PointingSum]]
    warnings: tuple[str, ...]

    @property
    def sums(self) -> Mapping[str, PointingSum]:
        return self.varied.nominal

    def totals(self, result: str) -> dict[str, Quantity]:
        """Return a result about each axis, and for the line of sight if there is one."""
        figures: dict[str, Callable[[PointingSum], float]] = {
            axis: partial(_about, axis=number) for number, axis in enumerate(AXES)
        }
        if sight := self.budget.line_of_sight:
            figures["line of sight"] = partial(PointingSum.line_of_sight, axis=AXES.index(sight))

        def total(figure: Callable[[PointingSum], float]) -> Quantity:
            return self.varied.quantity(lambda sums: figure(sums[result]), self.unit.text)

        return {about: total(figure) for about, figure in figures.items()}


def _about(summed: PointingSum, axis: int) -> float:
    return float(summed.total[axis])


def sum_pointing_budget(ledger: Ledger, name: str) -> PointingBudgetResult:
    """Sum a record under `pointing_budgets`."""
    budget: PointingBudget = ledger.model("pointing_budgets", name)
    _refuse_shared_values(ledger, budget)
    varied = vary(ledger, lambda moving: _sums(ledger, moving, budget))
    unit, warnings = parse_unit(budget.unit), tuple(_doubts(budget))
    return PointingBudgetResult(name, budget.title or name, budget, unit, varied, warnings)


def _refuse_shared_values(ledger: Ledger, budget: PointingBudget) -> None:
    users: dict[str, str] = {}
    for key, source in budget.sources.items():
        if source.value and source.value.name and ledger.uncertainty_si(source.value).any():
            first = users.setdefault(source.value.name, key)
            if first != key and not (source.group and source.group == budget.sources[first].group):
                raise InputError(
                    f"`{first}` and `{key}` share the uncertainty of `{source.value.name}`, and "
                    "would count as independent",
                    "Give both the same `group`.",
                    budget.place_of("sources", key),
                )


def _sums(ledger: Ledger, moving: Ledger, budget: PointingBudget) -> dict[str, PointingSum]:
    sources = []
    for key, source in budget.sources.items():
        with blamed_on(f"the source `{key}`", budget.place_of("sources", key)):
            sources.append(_error_source(ledger, moving, source, budget.unit))
    sums = {}
    for key, choice in budget.results.items():
        with blamed_on(f"the result `{key}`", budget.place_of("results", key)):
            sums[key] = sum_sources(
                sources,
                choice.index,
                budget.interpretation,
                budget.sigmas or sigmas_for(budget.probability or 0),
                window_s=choice.window.si if choice.window else 0.0,
                separation_s=choice.separation.si if choice.separation else 0.0,
            )
    return sums


def _doubts(budget: PointingBudget) -> Iterator[str]:
    noises = {key: source for key, source in budget.sources.items() if source.kind == "random"}
    averaged = ", ".join(key for key, choice in budget.results.items() if choice.index[0] in "MP")
    for key, source in noises.items():
        if averaged and not source.correlation_time:
            yield f"`{key}` has no `correlation_time`, so it is taken to average out of {averaged}."
    if noises and budget.interpretation == "ensemble":
        yield (
            "the worst moment of a random source is taken as 3 σ, which "
            "noise passes in a few hundred independent samples. Simulate a longer observation."
        )


def _error_source(ledger: Ledger, moving: Ledger, source: Source, unit: str) -> ErrorSource:
    """The uncertainty of `value` is in the sum itself, so only other figures are read `moving`."""

    def per_axis(figure: Input | None, reader: Ledger = moving) -> Vector:
        values = reader.array(figure, unit) if figure else np.zeros(())
        if values.shape not in ((), (3,)):
            raise InputError("a size is one number or three", "Write it as `[x, y, z]`.")
        return values + np.zeros(3)

    scale = moving.array(source.scale) if source.scale else np.ones(())
    size: Normal | Uniform
    if source.low:
        given = Uniform(per_axis(source.low), per_axis(source.high))
        size = Uniform(*np.sort([scale * given.low, scale * given.high], axis=0))
    else:
        stated = Normal(per_axis(source.value, ledger), per_axis(source.sigma))
        own = ledger.uncertainty_si(source.value) / parse_unit(unit).scale if source.value else 0
        size = Normal(scale * stated.mean, np.abs(scale) * np.hypot(stated.sigma, own))
    time = source.period or source.correlation_time
    return ErrorSource(source.kind, size, moving.si(time) if time else 0.0, source.group)
