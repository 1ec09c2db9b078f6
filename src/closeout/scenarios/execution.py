"""One scenario on its way through pytest-bdd, with the guards that pytest-bdd lacks."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any, Literal

from closeout.analysis.errors import AnalysisError
from closeout.records.errors import CloseoutError, Finding, InputError, Place
from closeout.records.features import Feature, Scenario, Step
from closeout.records.runs import ScenarioRun
from closeout.scenarios.catalogue import Catalogue, team_place
from closeout.scenarios.log import Log
from closeout.scenarios.steps import Definition
from closeout.scenarios.worksheet import Worksheet
from closeout.studies.file_watch import watching
from closeout.trace.graph import QUOTED, TraceGraph
from closeout.trace.rules.scenarios import is_general
from closeout.trace.text_figures import figures_in


class Execution:
    """Follows a scenario step by step, and gives its run at the end."""

    def __init__(self, graph: TraceGraph, feature: Feature, scenario: Scenario) -> None:
        self.graph, self.feature, self.scenario = graph, feature, scenario
        self.log = Log()
        self.sheet = Worksheet(graph, scenario, self.log)
        self.definitions: list[Definition] = []
        self.status: Literal["ran", "skipped", "error"] = "error"
        self.fault: Finding | None = None
        self._steps_done = 0
        self._catalogue = Catalogue()

    def bind(self, catalogue: Catalogue) -> None:
        """Find each step's definition, before any is run."""
        self._catalogue = catalogue
        catalogue.require_no_lost_step(self.feature)
        for step in self.scenario.steps:
            try:
                self.definitions.append(catalogue.find(step))
            except InputError as error:
                raise InputError(error.message, error.remedy, self._place_of(step)) from None

    def begin(self) -> None:
        """Call this before the first step, so that the team's code starts as it would alone."""
        if self._uses_team_steps:
            self._catalogue.forget()
            self.note_files(self._catalogue.files)

    def note_files(self, files: Iterable[str]) -> None:
        """Note files that the team's code opened outside this scenario's steps, for them to use."""
        for file in files:
            self.sheet.ledger.data_file(file)

    @property
    def _uses_team_steps(self) -> bool:
        return not all(definition.is_ours for definition in self.definitions)

    def call(self, function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
        """Carry out the next step."""
        with self._next_step():
            returned = function(**arguments)
            if type(returned).__name__ in ("bool", "bool_") and not returned:
                remedy = "Call `sheet.confirm(condition, statement)` to check something."
                raise InputError("the step returned False", remedy)
            if inspect.iscoroutine(returned):
                returned.close()
                raise InputError("the step is `async`, so it did not run", "Use a plain `def`.")
        return returned

    @contextmanager
    def _next_step(self) -> Iterator[None]:
        step, definition = self.scenario.steps[self._steps_done], self.definitions[self._steps_done]
        if not is_general(step):
            self._note_typed_figures(step)
        root, note = self.graph.mission.root, self.sheet.ledger.data_file
        with nullcontext() if definition.is_ours else watching(root, note):
            yield
        self._steps_done += 1

    def _note_typed_figures(self, step: Step) -> None:
        """A figure with a unit is assumed in any step, whatever its function does with it."""
        for text in step.all_text:
            bare = QUOTED.sub(lambda quoted: "" if self._is_name(quoted[1]) else quoted[1], text)
            for figure in figures_in(bare):
                if figure.quantity.unit.text:
                    self.sheet.ledger.literal(str(figure.quantity))

    def _is_name(self, text: str) -> bool:
        mission = self.graph.mission
        limits = (r.limits for r in self.graph.verified_by(self.scenario))
        named: list[Container[str]] = [mission.data, *mission.models.values(), *limits]
        return any(text in names for names in named)

    def finish(self) -> None:
        """Call this once every step has returned."""
        if self._steps_done != len(self.scenario.steps):
            raise InputError("not every step was run", "Look for a plugin that replaces steps.")
        if not self.log.observations and not self.log.confirmations:
            raise InputError(
                "it checks nothing",
                'End it with a step such as `Then "power" meets its limit`. A step of your own '
                "must call `sheet.check` or `sheet.confirm`.",
            )
        self.status = "ran"

    def fail(self, error: BaseException) -> None:
        """Note why the scenario could not finish. The first cause is the one that is kept."""
        steps, started = self.scenario.steps, len(self.definitions) == len(self.scenario.steps)
        midway = started and self._steps_done < len(steps)
        place = self._place_of(steps[self._steps_done]) if midway else self.scenario.place
        cause, remedy = f"{type(error).__name__}: {error}".removesuffix(": "), ""
        if isinstance(error, CloseoutError):
            cause, remedy = error.message, error.remedy
            if error.place and error.place.file == place.file:
                place = error.place
            elif error.place:
                cause = f"{error.place}: {cause}"
        elif isinstance(error, AnalysisError):
            cause = str(error)
        else:
            raised_at = team_place(self.graph.mission, error)
            remedy = f"It was raised at {raised_at}. " if raised_at else ""
            remedy += f"`pytest {place.file}` shows the traceback."
        message = f'the scenario "{self.scenario.name}" cannot finish: {cause}'
        self.status = "error"
        self.fault = self.fault or Finding("scenario-error", place, message, remedy)

    def run(self) -> ScenarioRun:
        scenario, log, graph = self.scenario, self.log, self.graph
        entry = next(iter(graph.entries_tagged(scenario)), None)
        readings = self.sheet.ledger.readings
        own_files = graph.mission.files_of(entry) if entry else ()
        from_entry = [not files.isdisjoint(own_files) for files in log.checked_files]
        return ScenarioRun.model_validate(
            {key: scenario.tag_value(key) for key in ("level", "stage", "model")}
            | {
                "id": scenario.id,
                "file": scenario.place.file,
                "feature": self.feature.name,
                "feature_description": self.feature.description,
                "name": scenario.name,
                "description": scenario.description,
                "steps": [f"{step.keyword} {step.text}" for step in scenario.steps],
                "verifies": [requirement.id for requirement in graph.verified_by(scenario)],
                "entry": entry.id if entry else None,
                "processes_entry": bool(from_entry) and all(from_entry),
                "status": self.status,
                "error": self.fault.message if self.fault else "",
                "inputs": readings,
                "results": log.results,
                "confirmations": log.confirmations,
                "methods": list(dict.fromkeys(log.methods)),
                "assumptions": list(dict.fromkeys(log.assumptions)),
                "tables": log.tables,
                "figures": log.figures,
                "observations": log.observations,
                "uses_team_steps": self._uses_team_steps,
            }
        )

    def _place_of(self, step: Step) -> Place:
        return Place(self.scenario.place.file, step.line)
