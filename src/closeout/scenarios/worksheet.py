"""The worksheet on which one scenario's steps read inputs, record results and check them."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from closeout.records.base import Basis, weakest
from closeout.records.errors import InputError, did_you_mean
from closeout.records.expressions import parse_expression
from closeout.records.features import Scenario
from closeout.records.limits import Limit
from closeout.records.mission import Mission
from closeout.records.runs import Confirmation, Figure, Observation, Table
from closeout.records.units import Quantity, Unit, parse_unit
from closeout.scenarios.log import Log, Value
from closeout.studies.ledger import Ledger
from closeout.trace.graph import TraceGraph, find_limit

if TYPE_CHECKING:
    import matplotlib.figure
    import numpy as np
    from numpy.typing import NDArray


class Worksheet:
    """What a step receives as its `sheet` argument. Each scenario gets a new one.

    Every input that is read here is noted. A result takes the weakest basis among the inputs read
    before it, and a change to any of them reopens the approvals that rest on it.
    """

    def __init__(self, graph: TraceGraph, scenario: Scenario, log: Log) -> None:
        self.mission: Mission = graph.mission
        self.ledger = Ledger(graph.mission)
        self.state: dict[str, Any] = {}
        """Anything that one step leaves for a later one."""
        self._log = log
        self._linked = graph.verified_by(scenario)
        self._file = scenario.place.file
        self._values: dict[str, tuple[Value, int]] = {}

    def parameter(self, name: str) -> Quantity:
        """Return a parameter that is one number, with its unit and uncertainty."""
        return self.ledger.parameter(name)

    def array(self, name: str, unit: str | None = None) -> NDArray[np.float64]:
        """Return a vector or matrix parameter, in `unit` or else in SI units."""
        return self.ledger.array(name, unit)

    def data_file(self, name: str) -> Path:
        """Return the path of a file, given by its name under `data` or by its path."""
        return self.ledger.data_file(name, self._file)

    def result(self, name: str) -> Quantity:
        """Return a single value that an earlier step recorded."""
        value = self._value(name)
        if value.runs_si or value.low is not value.high:
            raise InputError(
                f"`{name}` is a range or a set of runs, where a single value is needed",
                "Check it against a limit. A step of your own can read it with `sheet.values`.",
            )
        return value.low

    def values(self, name: str, unit: str) -> list[float]:
        """Return an earlier result in `unit`: each run's value, or else its two ends.

        A run that diverged is NaN.
        """
        value = self._value(name)
        if not value.runs_si:
            return [value.low.to(unit), value.high.to(unit)]
        in_si = Unit.si(value.low.unit.dimension, value.low.unit.sense)
        return [math.nan if si is None else Quantity(si, in_si).to(unit) for si in value.runs_si]

    def limit(self, name: str) -> Limit:
        """Return a limit of the scenario's requirements, such as for a line on a plot."""
        requirement, limit = find_limit(name, self._linked)
        return requirement.limits[limit]

    def evaluate(self, expression: str) -> Quantity:
        """Return the value of an expression of results, parameters and numbers."""
        return self._evaluated(expression).low

    def calculate(self, name: str, expression: str) -> None:
        """Record an expression's value. Its basis is the weakest among the names in it."""
        self._keep(name, self._evaluated(expression))

    def record(
        self, name: str, value: Quantity | float, unit: str = "", *, uncertainty: float = 0.0
    ) -> None:
        """Record a result: a quantity, or a number in `unit` with its standard uncertainty."""
        quantity = _quantity(value, unit, uncertainty)
        self._keep(name, Value(quantity, quantity, self.ledger.basis, files=self._files_read))

    def record_range(
        self,
        name: str,
        low: Quantity | float,
        high: Quantity | float,
        unit: str = "",
        *,
        uncertainty: float = 0.0,
    ) -> None:
        """Record the lowest and the highest value that something takes."""
        first, last = (_quantity(end, unit, uncertainty) for end in (low, high))
        if first.to(last.unit) > last.magnitude:
            raise InputError(f"the low end of `{name}` is above its high end", "Swap them.")
        self._keep(name, Value(first, last, self.ledger.basis, files=self._files_read))

    def record_runs(self, name: str, values: Iterable[float], unit: str = "") -> None:
        """Record one value for each Monte Carlo run. NaN is a run that diverged, and so fails."""
        parsed = parse_unit(unit)
        runs = [Quantity(float(value), parsed) for value in values]
        if not runs:
            raise InputError(f"`{name}` has no runs", "Give at least one.")
        finite = [run.magnitude for run in runs if math.isfinite(run.si)] or [0.0]
        low, high = Quantity(min(finite), parsed), Quantity(max(finite), parsed)
        runs_si = tuple(run.si if math.isfinite(run.si) else None for run in runs)
        self._keep(name, Value(low, high, self.ledger.basis, runs_si, self._files_read))

    def check(self, name: str, limit: str | None = None) -> None:
        """Hold a result, or a parameter, against the limit of that name or against `limit`."""
        requirement, limit_name = find_limit(limit or name, self._linked)
        bounds = requirement.limits[limit_name]
        if not limit and name not in self._values:
            name = limit_name
        value = self._value(name)
        try:
            bounds.require_comparable(value.low)
        except InputError as error:
            message = f"`{name}` cannot be held against {bounds}: {error.message}"
            raise InputError(message, error.remedy) from None
        if bounds.covers and value.runs_si:
            raise InputError(f"runs cannot show that `{name}` {bounds}", "Record a range.")
        if name in self._values:
            self._log.results[self._values[name][1]] = value.as_result(name, bounds.unit)
        self._log.checked_files.append(value.files)
        self._log.observations.append(
            Observation(
                requirement=requirement.id,
                limit=limit_name,
                low_si=value.low.si,
                high_si=value.high.si,
                uncertainty_si=value.uncertainty_si,
                basis=value.basis,
                runs_si=value.runs_si,
            )
        )

    def confirm(self, holds: bool, statement: str) -> None:
        """Check a statement that has no limit. It is evidence for every tagged requirement."""
        if type(holds).__name__ not in ("bool", "bool_"):
            message = f'"{statement}" got {type(holds).__name__}, where True or False is needed'
            raise InputError(message, "Pass the result of a comparison.")
        confirmation = Confirmation(statement=statement, holds=bool(holds), basis=self.ledger.basis)
        self._log.confirmations.append(confirmation)
        self._log.checked_files.append(self._files_read)

    def method(self, text: str) -> None:
        """Say in the analysis report how the results are computed."""
        self._log.methods.append(text)

    def assume(self, text: str) -> None:
        """State an assumption in the analysis report."""
        self._log.assumptions.append(text)

    def table(self, title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Attach a table to the analysis report. Floats are printed to six digits."""
        cells = tuple(tuple(map(_cell, row)) for row in rows)
        if any(len(row) != len(header) for row in cells):
            raise InputError(f'a row of the table "{title}" does not match its header')
        self._log.tables.append(Table(title=title, header=tuple(header), rows=cells))

    def figure(self, title: str, figure: matplotlib.figure.Figure) -> None:
        """Attach a plot to the analysis report and the site."""
        from closeout.studies.plots.style import png_bytes

        image = png_bytes(figure)
        file = f"figures/{hashlib.sha256(image).hexdigest()[:16]}.png"
        self._log.figures.append(Figure(title=title, file=file))
        self._log.images[file] = image

    @property
    def _files_read(self) -> frozenset[str]:
        return frozenset(reading.name for reading in self.ledger.readings if reading.kind == "file")

    def _value(self, name: str) -> Value:
        if name in self._values:
            return self._values[name][0]
        if name not in self.mission.parameters:
            recorded = ", ".join(f'"{key}"' for key in self._values) or "nothing"
            raise InputError(
                f"`{name}` is no parameter and no earlier result",
                did_you_mean(name, [*self._values, *self.mission.parameters])
                + f"The steps so far recorded {recorded}.",
            )
        quantity = self.parameter(name)
        return Value(quantity, quantity, self.mission.parameters[name].basis)

    def _evaluated(self, text: str) -> Value:
        expression = parse_expression(text)
        for word in sorted(expression.unit_tails):
            if word in self._values or word in self.mission.parameters:
                message = f'in "{text}", `{word}` could be a unit or a name'
                raise InputError(message, "Put spaces around the operator.")
        for literal in expression.literals:
            self.ledger.literal(str(literal))
        quantity = expression.evaluate(self.result)
        bases: list[Basis] = ["assumed"] if expression.literals else []
        used = [self._value(name) for name in expression.names]
        bases += (value.basis for value in used)
        files = frozenset(file for value in used for file in value.files)
        return Value(quantity, quantity, weakest(*bases), files=files)

    def _keep(self, name: str, value: Value) -> None:
        if not all(map(math.isfinite, (value.low.si, value.high.si, value.uncertainty_si))):
            raise InputError(f"`{name}` is not a finite number", "Look at the step's inputs.")
        self._values[name] = value, len(self._log.results)
        self._log.results.append(value.as_result(name, value.low.unit))


def _quantity(value: Quantity | float, unit: str, uncertainty: float) -> Quantity:
    if uncertainty < 0:
        raise InputError("the uncertainty is negative", "Give a standard uncertainty.")
    if not isinstance(value, Quantity):
        return Quantity.of(value, unit, uncertainty)
    target = parse_unit(unit) if unit else value.unit
    added = {object(): uncertainty * target.scale} if uncertainty else {}
    return Quantity(value.to(target), target, {**value.shares, **added})


def _cell(content: object) -> str:
    return f"{content:.6g}" if isinstance(content, float) else str(content)
