"""The inputs of an uncertainty budget, as estimates in SI units."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.uncertainty import Estimate, Inputs, fit_line, mean_of
from closeout.records.errors import InputError
from closeout.records.limits import spread_si
from closeout.records.models.budgets import Budget, BudgetInput, FittedLine
from closeout.records.parameters import Input
from closeout.records.tables.headers import log_unit
from closeout.records.tables.log import Log
from closeout.records.units import Quantity, Unit
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.logs import read_showing_progress


@dataclass(frozen=True)
class InputRow:
    """An input's estimate, the unit that it was written in, and how it was evaluated."""

    estimate: Estimate
    unit: Unit
    evaluation: str = "B"


class BudgetInputs:
    """Reads a budget's inputs, through the ledger."""

    def __init__(self, ledger: Ledger, budget: Budget) -> None:
        self._ledger, self._budget = ledger, budget
        self._logs: dict[str, Log] = {}
        self._readings: dict[str, Array] = {}
        self._correlations: dict[tuple[str, str], float] = {}
        self._sources: dict[str, Hashable] = {}
        self.rows: dict[str, InputRow] = {}
        self.warnings: list[str] = []
        for name, given in budget.inputs.items():
            with blamed_on(f"the input `{name}`", budget.place_of("inputs", name)):
                self.rows[name] = (self._mean if given.has_readings else self._stated)(name, given)
        for name, line in budget.lines.items():
            with blamed_on(f"the line `{name}`", budget.place_of("lines", name)):
                self._add_line(name, line)
        with blamed_on("readings taken together", budget.place_of("simultaneous")):
            self._add_simultaneous()
        with blamed_on("the correlations", budget.place_of("correlations")):
            self._add_correlations()
            # In order of name, so that moving an input in the file changes no random draw.
            estimates = {name: self.rows[name].estimate for name in sorted(self.rows)}
            self.joint = Inputs(estimates, self._correlations)

    def sources(self, budget_name: str) -> dict[str, Hashable]:
        """Return what each uncertain input's error is called, in any step or budget that has it."""
        sources: dict[str, Hashable] = {}
        for name, row in self.rows.items():
            if not row.estimate.uncertainty:
                continue
            source = self._sources.get(name, (budget_name, name))
            if twin := next((other for other in sources if sources[other] == source), None):
                raise InputError(
                    f"`{twin}` and `{name}` are the same readings, and would count as independent",
                    "Keep one, and use it twice in the formula.",
                )
            sources[name] = source
        return sources

    def _stated(self, name: str, given: BudgetInput) -> InputRow:
        typed = given.uncertainty or given.expanded or given.deviation
        typed = typed or given.half_width or given.resolution
        spread = self._ledger.parameter(typed) if typed else None
        if given.value:
            value = self._ledger.parameter(given.value)
        else:
            assert spread
            value = Quantity(0.0, as_difference(spread.unit))
        freedom = given.degrees_of_freedom or (given.count - 1 if given.count else math.inf)
        own = math.hypot(*value.shares.values())
        if given.value:
            # An exact parameter with the same spread in two budgets is one estimate.
            called = self._ledger.name_of(given.value)
            self._sources[name] = called if own else (called, "±", str(spread))
        if spread is None:
            return InputRow(Estimate(value.si, own, freedom), value.unit, "B" if own else "exact")
        if own:
            raise InputError(
                "its value is a parameter with an uncertainty of its own",
                "Make the other uncertainty a second input, and add it in the formula.",
            )
        width = spread_si(spread, value)
        if width < 0:
            raise InputError("its uncertainty is negative", "Remove the sign.")
        # A spread that is itself in doubt has, on average, the sum of both variances.
        doubt = Quantity(spread.uncertainty(spread.unit), spread.unit)
        width = math.hypot(width, spread_si(doubt, value))
        if given.half_width or given.resolution:
            half_width = width / 2 if given.resolution else width
            shape = given.distribution or "rectangular"
            return InputRow(Estimate.within(value.si, half_width, shape, freedom), value.unit)
        divisor = given.coverage_factor or math.sqrt(given.count or 1)
        estimate = Estimate(value.si, width / divisor, freedom)
        return InputRow(estimate, value.unit, "A" if given.count else "B")

    def _mean(self, name: str, given: BudgetInput) -> InputRow:
        if given.readings:
            readings, unit = self._series(given.readings)
            self._sources[name] = ("mean", self._ledger.name_of(given.readings))
        else:
            assert given.log and given.column
            log = self._log(given.log)
            unit = log_unit(log.column(given.column).unit or given.unit)
            readings = log.si([given.column], given.unit or unit.text)[:, 0]
            self._sources[name] = ("mean", log.sha256, log.column(given.column).name)
        self._readings[name] = readings
        mean = mean_of(readings)
        if mean.autocorrelated:
            self.warnings.append(
                f"the {mean.count:,} readings of `{name}` are autocorrelated, and worth about "
                f"{mean.effective_count:,.0f} independent ones. σ/√N would be "
                f"{mean.estimate.uncertainty / mean.naive_uncertainty:.1f} times too hopeful, "
                "so the budget uses the smaller count."
            )
        elif not mean.deviation:
            self.warnings.append(
                f"the readings of `{name}` are all equal, which shows only that the instrument "
                "is too coarse. Give its `resolution` as an input."
            )
        return InputRow(mean.estimate, unit, "A")

    def _log(self, file: str) -> Log:
        """Return a log's rows that have every column used, so that readings stay paired."""
        if file not in self._logs:
            path = self._ledger.data_file(file, beside=self._budget.place.file)
            used = [each.column or "" for each in self._budget.inputs.values() if each.log == file]
            self._logs[file] = read_showing_progress(path, file).complete(used)
            self.warnings += [f"{file}: {note}" for note in self._logs[file].notes()]
        return self._logs[file]

    def _series(self, source: Input) -> tuple[Array, Unit]:
        values = self._ledger.array(source)
        self._require_exact(source)
        if values.ndim != 1:
            raise InputError("readings are one list of numbers", "Write them as `[1.2, 1.3]`.")
        parameter = source.inline or self._ledger.mission.parameters[source.name or ""]
        return values, parameter.value.unit

    def _require_exact(self, source: Input) -> None:
        # Nothing says whether such an error is common to all readings or averages out.
        if self._ledger.uncertainty_si(source).any():
            raise InputError(
                f"`{self._ledger.name_of(source)}` states an uncertainty, which would be lost",
                "Remove it there. Make it an input of its own, and add that in the formula.",
            )

    def _add_line(self, name: str, line: FittedLine) -> None:
        (x, x_unit), (y, y_unit) = self._series(line.x), self._series(line.y)
        if line.origin:
            self._require_exact(line.origin)
        origin = self._ledger.parameter(line.origin).to(x_unit) if line.origin else 0.0
        fit = fit_line(x - Quantity(origin, x_unit).si, y)
        slope_unit = y_unit.times(x_unit, -1)._replace(text=ratio_text(y_unit, x_unit))
        self.rows[f"{name}.intercept"] = InputRow(fit.intercept, y_unit, "A")
        self.rows[f"{name}.slope"] = InputRow(fit.slope, slope_unit, "A")
        points = self._ledger.name_of(line.x), self._ledger.name_of(line.y)
        self._sources[f"{name}.intercept"] = ("intercept", *points, origin)
        self._sources[f"{name}.slope"] = ("slope", *points)
        self._correlations[f"{name}.intercept", f"{name}.slope"] = fit.correlation

    def _add_simultaneous(self) -> None:
        for names in self._budget.simultaneous:
            if len({len(self._readings[name]) for name in names}) > 1:
                raise InputError(f"{', '.join(names)} differ in count", "Give each as many.")
            for first, second in combinations(names, 2):
                pair = self._readings[first], self._readings[second]
                varies = all(map(np.ptp, pair))
                self._correlations[first, second] = np.corrcoef(*pair)[0, 1] if varies else 0.0
            freedom = min(self.rows[name].estimate.degrees_of_freedom for name in names)
            for name in names:
                shared = replace(self.rows[name].estimate, degrees_of_freedom=freedom)
                self.rows[name] = replace(self.rows[name], estimate=shared)

    def _add_correlations(self) -> None:
        for correlation in self._budget.correlations:
            coefficient = self._ledger.si(correlation.coefficient)
            if abs(coefficient) > 1:
                raise InputError(f"{coefficient:g} is no coefficient", "Give one from -1 to 1.")
            if coefficient:
                self._correlations[correlation.between] = coefficient


def as_difference(unit: Unit) -> Unit:
    """Return the unit of a difference between two values in `unit`: K for °C, dB for dBm."""
    if unit.sense != "point":
        return unit
    return Unit.si(unit.dimension, "difference")


def ratio_text(above: Unit, below: Unit) -> str:
    """Return the name of one unit per another."""
    if above.text == below.text:
        return ""
    if not below.text:
        return above.text
    if re.fullmatch(r"1?/\w+", below.text):
        return f"{above} {below.text.partition('/')[2]}".strip()
    divisor = below.text if below.text.isalpha() else f"({below})"
    return f"{above.text or 1}/{divisor}"
