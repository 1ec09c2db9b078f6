"""Everything that can be found wrong with a mission without running a scenario."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from closeout.records.errors import Finding, InputError, Place, ProjectError
from closeout.records.features import SKIP_TAG
from closeout.records.files import collector_paused
from closeout.records.mission import Mission
from closeout.records.project import Project
from closeout.trace.checks import check
from closeout.trace.graph import TraceGraph
from closeout.trace.rules.scenarios import is_general


def project_findings(
    start: Path | None = None, chosen: str | None = None, *, notes: bool = False
) -> list[Finding]:
    """Return the findings of the chosen mission, or of all, and those of the project's file."""
    try:
        missions = Project.find(start).missions(chosen)
    except ProjectError as error:
        return error.findings
    return list(dict.fromkeys(f for mission in missions for f in findings_of(mission, notes=notes)))


def findings_of(mission: Mission, *, notes: bool = False) -> list[Finding]:
    graph = TraceGraph(mission)
    found = [*check(graph, notes=notes), *dict.fromkeys(_undefined_steps(graph))]
    return sorted(found, key=lambda finding: finding.place)


def require_readable(mission: Mission) -> None:
    """Stop if a record was left out on reading, since its ID and its links would be missed."""
    if any(finding.code in ("invalid", "duplicate-id") for finding in mission.findings):
        raise ProjectError(mission.findings)


@collector_paused()
def sound_graph(mission: Mission) -> tuple[TraceGraph, list[Finding]]:
    """Return a mission's graph and its warnings, or raise its errors."""
    graph = TraceGraph(mission)
    findings = check(graph)
    if (faults := ProjectError(findings)).findings:
        raise faults
    return graph, findings


def _undefined_steps(graph: TraceGraph) -> Iterator[Finding]:
    """A team's own steps are known only by running its Python, which is left to `verify`."""
    running = (s for s in graph.scenarios.values() if SKIP_TAG not in s.tags)
    steps = [(s.place.file, step) for s in running for step in s.steps if not is_general(step)]
    described = [feature for feature in graph.mission.features if feature.prose]
    if not (steps or described) or graph.mission.step_files:
        return
    from closeout.scenarios.catalogue import Catalogue

    catalogue = Catalogue()
    for feature in described:
        try:
            catalogue.require_no_lost_step(feature)
        except InputError as error:
            yield error.as_finding(feature.place)
    for file, step in steps:
        try:
            catalogue.find(step)
        except InputError as error:
            yield error.as_finding(Place(file, step.line))
