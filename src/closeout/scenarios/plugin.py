"""The pytest plugin: plain `pytest` runs the feature files of a closeout project.

pytest loads this wherever closeout is installed, so the rest is imported only when needed.
"""

from __future__ import annotations

from collections.abc import Generator
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, cast

import pytest

if TYPE_CHECKING:
    from closeout.scenarios.collection import Suite
    from closeout.scenarios.execution import Execution
    from closeout.scenarios.worksheet import Worksheet

SUITES = pytest.StashKey["dict[Path, Suite]"]()
"""By each mission's folder of features. `verify` fills this in with its own."""


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if file_path.suffix.lower() != ".feature":
        return None
    for folder in file_path.parents:
        root = folder.parent.parent
        if folder.parent.name == "features" and (root / "closeout.yaml").is_file():
            from closeout.scenarios.collection import FeatureModule

            suites = parent.config.stash.setdefault(SUITES, {})
            suite = suites.get(folder) or suites.setdefault(folder, _open(folder, parent.config))
            file = file_path.relative_to(root).as_posix()
            return FeatureModule.from_parent(parent, path=file_path, suite=suite, file=file)
    return None


def _open(folder: Path, config: pytest.Config) -> Suite:
    from closeout.records.errors import CloseoutError, ProjectError
    from closeout.records.project import Project
    from closeout.scenarios.catalogue import catalogue_of
    from closeout.scenarios.collection import Suite
    from closeout.scenarios.execution import Execution
    from closeout.trace.checks import check
    from closeout.trace.graph import TraceGraph

    cleanup = ExitStack()
    config.add_cleanup(cleanup.close)
    try:
        graph = TraceGraph(Project.find(folder).mission(folder.name))
        if (faults := ProjectError(check(graph))).findings:
            raise faults
        catalogue = cleanup.enter_context(catalogue_of(graph.mission))
    except CloseoutError as error:
        raise pytest.Collector.CollectError(str(error)) from None
    features = graph.mission.features
    executions = [Execution(graph, f, scenario) for f in features for scenario in f.scenarios]
    return Suite(graph, catalogue, executions, after=_fail_on_a_miss)


def _fail_on_a_miss(execution: Execution) -> None:
    """Under plain pytest a miss fails its test. One that a departure covers is an expected one."""
    from closeout.verdicts.compliance import Case
    from closeout.verdicts.cover import excused, on_record
    from closeout.verdicts.evidence import evidence_from_run
    from closeout.verdicts.rows import check_of

    run, graph = execution.run(), execution.graph
    faults = [f"does not hold: {c.statement}" for c in run.confirmations if not c.holds]
    covered = not faults
    for requirement in graph.verified_by(execution.scenario):
        case = Case.of(requirement, [evidence_from_run(run, requirement, {})])
        for miss in (c for c in case.comparisons if c.misses):
            check = check_of(miss, requirement.limits[miss.seen.limit])
            faults.append(
                f"{requirement.id}: {check.limit} is {check.value_text}, not {check.bound}"
            )
        eased = excused(case, on_record(graph.mission.departures_from(requirement.id)))
        covered = covered and not any(comparison.misses for comparison in eased.comparisons)
    if faults and covered:
        pytest.xfail("\n".join(faults))
    if faults:
        pytest.fail("\n".join(faults), pytrace=False)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item: pytest.Item) -> None:
    if SUITES in item.config.stash:
        from closeout.scenarios.collection import execution_of, start

        start(execution_of(item))


@pytest.hookimpl(wrapper=True)
def pytest_fixture_setup(
    fixturedef: pytest.FixtureDef[object], request: pytest.FixtureRequest
) -> Generator[None, object, object]:
    if SUITES not in request.config.stash:
        return (yield)
    from closeout.scenarios.collection import setting_up

    with setting_up(fixturedef):
        return (yield)


@pytest.hookimpl(optionalhook=True)
def pytest_bdd_before_step_call(request: pytest.FixtureRequest) -> None:
    if SUITES in request.config.stash:
        from closeout.scenarios.collection import before_step

        before_step(request)


@pytest.fixture
def sheet(request: pytest.FixtureRequest) -> Worksheet:
    """The worksheet of the closeout scenario that is running."""
    from closeout.scenarios.collection import execution_of

    execution = execution_of(cast(pytest.Item, request.node))
    if execution is None:
        pytest.fail("`sheet` is for the steps of a closeout project's features", pytrace=False)
    return execution.sheet
