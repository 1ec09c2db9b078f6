"""From records to verdicts: check, run the scenarios, assess, and write the outputs."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from closeout.records.errors import CloseoutError, Finding, InputError, Place, ProjectError
from closeout.records.files import collector_paused
from closeout.records.mission import Mission
from closeout.records.project import Project, find_root
from closeout.trace.graph import TraceGraph
from closeout.verdicts.assessment import assess
from closeout.verdicts.report import ComplianceReport
from closeout.workflows import outputs
from closeout.workflows.checking import sound_graph
from closeout.workflows.inputs import document_inputs, require_unchanged
from closeout.workflows.scenario_runs import Runs, cached_runs, prune_figures, runs_of


@dataclass(frozen=True)
class Verification:
    """What `verify` found in one mission. Errors in its records leave it without a report."""

    mission: Mission
    report: ComplianceReport | None
    findings: list[Finding]
    reused: int = 0
    """How many scenarios' results came from the cache."""

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]


def verify_project(
    start: Path | None = None, chosen: str | None = None, *, fresh: bool = False
) -> Iterator[Verification]:
    """Verify the chosen mission, or each in turn. Errors in one do not stop the next."""
    try:
        missions = Project.find(start).missions(chosen)
    except ProjectError:
        root = find_root(start)
        for report in root.glob(f"generated/*/{outputs.REPORT_FILE}") if root else ():
            outputs.empty(report.parent)
        raise
    # All at once, since the run may be stopped before it reaches the last.
    for mission in missions[1:]:
        with outputs.exclusive(mission):
            outputs.discard_outdated(mission)
    for mission in missions:
        try:
            yield _verify(mission, fresh=fresh, again=True)
        except ProjectError as error:
            yield Verification(mission, None, error.findings)


def current_report(mission: Mission) -> ComplianceReport:
    """Return a mission's verdicts as they are now, and bring its outputs up to date."""
    verification = _verify(mission, fresh=False, again=False)
    if verification.errors or verification.report is None:
        raise ProjectError(verification.errors)
    return verification.report


@contextmanager
def held_report(mission: Mission) -> Iterator[ComplianceReport]:
    """Give the current verdicts to write documents from, and keep those only if still current."""
    with outputs.exclusive(mission):
        inputs = document_inputs(mission)
        yield current_report(mission)
        if document_inputs(mission) != inputs:
            outputs.discard_outdated(mission)
            raise CloseoutError(
                "the project changed while its documents were written", "Run again."
            )


def _verify(mission: Mission, *, fresh: bool, again: bool) -> Verification:
    with outputs.exclusive(mission):
        try:
            inputs = outputs.discard_outdated(mission)
            graph, warnings = sound_graph(mission)
            runs = _runs(graph, graph.scenarios, fresh=fresh)
            with collector_paused():
                report = assess(graph, runs.by_id)
            outputs.publish(mission, report, inputs, again=again)
            require_unchanged(mission)
            prune_figures(mission, runs)
        except BaseException:
            outputs.empty(mission.output_folder)
            raise
    return Verification(mission, report, [*runs.errors, *warnings], runs.reused)


def runs_for(graph: TraceGraph, keys: Collection[str]) -> Runs:
    """Return the runs that some requirements' verdicts need, running no other scenario."""
    wanted = dict.fromkeys(s.id for key in keys for s in graph.scenarios_for(key))
    if not wanted:
        return Runs()
    with outputs.exclusive(graph.mission):
        return _runs(graph, wanted, fresh=False)


def known_verdicts(graph: TraceGraph) -> ComplianceReport:
    """Return the verdicts that need no scenario to be run. The other rows are left out."""
    runs = cached_runs(graph)
    known: set[str] = set()
    for requirement in graph.bottom_up:
        below = graph.children(requirement.id) if requirement.verified_by_children else ()
        has_runs = all(scenario.id in runs for scenario in graph.scenarios_for(requirement.id))
        if has_runs and all(child.id in known for child in below):
            known.add(requirement.id)
    return assess(graph, runs, known)


def _runs(graph: TraceGraph, wanted: Collection[str], *, fresh: bool) -> Runs:
    try:
        return runs_of(graph, wanted, fresh=fresh)
    except InputError as error:  # A team's steps cannot be loaded.
        raise ProjectError([error.as_finding(Place(f"features/{graph.mission.name}"))]) from None
