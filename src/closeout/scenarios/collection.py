"""Presents a feature file to pytest as a module of pytest-bdd scenarios.

pytest-bdd is handed the scenarios as closeout has read them: outlines filled in, and no tags.
Its own reading would differ in encodings, and in the slips that `records.features` refuses.
"""

from __future__ import annotations

import inspect
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any
from weakref import WeakKeyDictionary

import pytest
import pytest_bdd
from pytest_bdd import feature as bdd_features
from pytest_bdd import gherkin_parser, parser
from pytest_bdd.steps import StepFunctionContext, step_function_context_registry

from closeout.records.errors import InputError
from closeout.records.features import SKIP_TAG, Feature, Step
from closeout.scenarios.catalogue import Catalogue
from closeout.scenarios.execution import Execution
from closeout.scenarios.steps import Definition
from closeout.studies.file_watch import watching
from closeout.trace.graph import TraceGraph

_running: list[Execution] = []
_opened_by: WeakKeyDictionary[pytest.FixtureDef[Any], list[str]] = WeakKeyDictionary()


@dataclass
class Suite:
    """The scenarios of one mission that are to run."""

    graph: TraceGraph
    catalogue: Catalogue
    executions: list[Execution]
    after: Callable[[Execution], None] = lambda execution: None
    """Called within the test, once a scenario has run to its end."""
    by_file: dict[str, list[Execution]] = field(init=False)

    def __post_init__(self) -> None:
        self.by_file = {}
        for execution in self.executions:
            self.by_file.setdefault(execution.scenario.place.file, []).append(execution)


def execution_of(item: pytest.Item) -> Execution | None:
    return getattr(getattr(item, "function", None), "closeout_execution", None)


def start(execution: Execution | None) -> None:
    """Say which scenario the steps that follow belong to."""
    _running[:] = [execution] if execution else []
    if execution:
        execution.begin()


@contextmanager
def setting_up(fixture: pytest.FixtureDef[Any]) -> Iterator[None]:
    """Remember the files that a fixture opens: pytest may hand its value to later scenarios."""
    if not _running:
        yield
        return
    opened = _opened_by[fixture] = []
    with watching(_running[0].graph.mission.root, opened.append):
        yield


def before_step(request: pytest.FixtureRequest) -> None:
    """Note the files behind the fixtures that the scenario has asked for so far."""
    for fixture, files in _opened_by.items():
        if files and _running and fixture.argname in request.fixturenames:
            _running[0].note_files(files)


class FeatureModule(pytest.Module):
    """A module made on the spot: a test for each scenario, and the steps that they use."""

    def __init__(self, *, suite: Suite, file: str, **others: Any) -> None:
        super().__init__(**others)
        self.suite, self.executions = suite, suite.by_file.get(file, [])

    def _getobj(self) -> ModuleType:
        module = ModuleType(self.path.stem)
        module.__file__ = str(self.path)
        for team_module in self.suite.catalogue.modules:
            vars(module).update(_fixtures_in(team_module))
        return module

    def collect(self) -> Iterable[pytest.Item]:
        if not self.executions:
            return []
        template = _bdd_feature(self.executions[0].feature, str(self.path))
        bdd_features.features[template.filename] = template
        tests = [self._test(execution, template) for execution in self.executions]
        del bdd_features.features[template.filename]
        # pytest-bdd tries every step in the module on every line, so only those in use go in.
        used = dict.fromkeys(d for execution in self.executions for d in execution.definitions)
        for number, definition in enumerate(used):
            name = f"pytestbdd_stepdef_{number}"
            setattr(self.obj, name, _step_fixture(definition, name))
        list(super().collect())  # Registers the module's fixtures.
        return [
            pytest.Function.from_parent(self, name=execution.scenario.name or "-", callobj=test)
            for execution, test in zip(self.executions, tests, strict=True)
        ]

    def _test(self, execution: Execution, template: parser.Feature) -> Callable[..., None]:
        if SKIP_TAG in execution.scenario.tags:
            test = _raising(pytest.skip.Exception(f"tagged @{SKIP_TAG}"))
        else:
            try:
                execution.bind(self.suite.catalogue)
                test = self._scenario_test(execution, template)
            except InputError as error:
                test = _raising(error)
        vars(test)["closeout_execution"] = execution
        return test

    def _scenario_test(self, execution: Execution, template: parser.Feature) -> Any:
        scenario = execution.scenario
        outline = parser.ScenarioTemplate(
            template, "Scenario", scenario.name, scenario.place.line, False, scenario.description
        )
        for step in scenario.steps:
            outline.add_step(_bdd_step(step))
        template.scenarios[scenario.id] = outline

        @pytest_bdd.scenario(template.filename, scenario.id, features_base_dir=".")
        def test() -> None:
            execution.finish()
            self.suite.after(execution)

        return test


def _raising(error: BaseException) -> Callable[..., None]:
    def test() -> None:
        raise error

    return test


def _fixtures_in(module: ModuleType) -> dict[str, Any]:
    return {
        name: member
        for name, member in vars(module).items()
        if type(member).__name__ == "FixtureFunctionDefinition"
        and not name.startswith("pytestbdd_stepdef")
    }


def _step_fixture(definition: Definition, name: str) -> Any:
    """Return what pytest-bdd's decorators would leave in a module, with our guards round it."""
    function = definition.function

    def guarded(**arguments: Any) -> Any:
        return _running[0].call(function, arguments)

    def guarded_with_teardown(**arguments: Any) -> Any:
        steps = function(**arguments)
        yield _running[0].call(lambda: next(steps), {})
        yield from steps

    wrapper = guarded_with_teardown if inspect.isgeneratorfunction(function) else guarded
    wrapper.__signature__ = inspect.signature(function)  # type: ignore[attr-defined]
    wrapper.__name__ = function.__name__
    context = StepFunctionContext(
        definition.kind,
        wrapper,
        definition.pattern,
        dict(definition.converters),
        definition.target_fixture,
    )

    def marker() -> StepFunctionContext:
        return context

    step_function_context_registry[marker] = context
    return pytest.fixture(name=name)(marker)


def _bdd_feature(feature: Feature, path: str) -> parser.Feature:
    return parser.Feature(
        scenarios=OrderedDict(),
        filename=path,
        rel_filename=feature.place.file,
        language="en",
        keyword="Feature",
        name=feature.name,
        tags=set(),
        background=None,
        line_number=feature.place.line,
        description=feature.description,
    )


def _bdd_step(step: Step) -> parser.Step:
    at = gherkin_parser.Location(column=1, line=step.line)
    rows = [
        gherkin_parser.Row("", at, [gherkin_parser.Cell(at, cell) for cell in cells])
        for cells in step.table
    ]
    table = gherkin_parser.DataTable(at, rows) if rows else None
    return parser.Step(step.text, step.kind, 0, step.line, step.keyword, table, step.docstring)
