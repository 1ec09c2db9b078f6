"""Runs a mission's scenarios through pytest, in this process and apart from the user's settings."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Callable, Collection, Generator, Iterator
from pathlib import Path

import pytest

from closeout.records.errors import InputError
from closeout.scenarios import plugin
from closeout.scenarios.catalogue import catalogue_of
from closeout.scenarios.collection import Suite, execution_of
from closeout.scenarios.execution import Execution
from closeout.studies.progress import progress
from closeout.trace.graph import TraceGraph

# A `-k` in a config file or the environment would otherwise leave out a failing scenario.
_OPTIONS = (
    *("--config-file", str(Path(__file__).with_name("pytest.ini"))),
    *("--disable-plugin-autoload", "--noconftest", "--capture=no", "--assert=plain"),
    *("-p", "pytest_bdd.plugin", "-p", "no:cacheprovider", "-p", "no:terminal"),
    *("-p", "no:faulthandler", "-p", "no:logging", "-p", "no:unraisableexception"),
)
_VARIABLES = ("PYTEST_ADDOPTS", "PYTEST_PLUGINS")


def run_scenarios(graph: TraceGraph, wanted: Collection[str]) -> list[Execution]:
    """Run the scenarios with these IDs. One that pytest does not reach ends as an error."""
    mission = graph.mission
    executions = [
        Execution(graph, feature, scenario)
        for feature in mission.features
        for scenario in feature.scenarios
        if scenario.id in wanted
    ]
    folder = mission.root / "features" / mission.name
    with (
        _apart(mission.root),
        catalogue_of(mission) as catalogue,
        progress(f"{mission.name} scenarios", len(executions), even=False) as advance,
    ):
        recorder = _Recorder(folder, Suite(graph, catalogue, executions), advance)
        # pytest reads brackets in an argument as a test's parameters, so the path is relative.
        arguments = [*_OPTIONS, "--rootdir", ".", f"features/{mission.name}"]
        if pytest.main(arguments, plugins=[plugin, recorder]) == pytest.ExitCode.INTERRUPTED:
            recorder.raise_if_interrupted()
    for execution in executions:
        if execution.status == "error":
            execution.fail(InputError(recorder.trouble or "pytest did not run it"))
    return executions


@contextlib.contextmanager
def _apart(root: Path) -> Iterator[None]:
    """Work from the project's root, and keep what steps print off standard output."""
    hidden = {name: os.environ.pop(name) for name in _VARIABLES if name in os.environ}
    try:
        with contextlib.chdir(root), contextlib.redirect_stdout(sys.stderr):
            yield
    finally:
        os.environ.update(hidden)


class _Recorder:
    def __init__(self, folder: Path, suite: Suite, advance: Callable[[int], None]) -> None:
        self.folder, self.suite, self.advance = folder, suite, advance
        self.trouble = ""
        self.interrupted = False

    def raise_if_interrupted(self) -> None:
        if self.interrupted:
            raise KeyboardInterrupt

    def pytest_configure(self, config: pytest.Config) -> None:
        config.stash[plugin.SUITES] = {self.folder: self.suite}

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self.interrupted = excinfo.type is KeyboardInterrupt

    def pytest_internalerror(self, excinfo: pytest.ExceptionInfo[BaseException]) -> bool:
        self.trouble = f"pytest stopped: {excinfo.exconly()}"
        return True

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.failed:
            self.trouble = f"pytest cannot collect it: {report.longreprtext.splitlines()[-1]}"

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        execution = execution_of(item)
        if execution and call.excinfo:
            if call.excinfo.errisinstance(pytest.skip.Exception):
                execution.status = "skipped"
            else:
                execution.fail(call.excinfo.value)
            call.excinfo = None  # Nobody reads pytest's own account, which is slow to make.
        if call.when == "teardown":
            self.advance(1)
        return (yield)
