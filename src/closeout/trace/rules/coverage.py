"""Requirements that nothing verifies, and evidence that verifies nothing."""

from __future__ import annotations

from collections.abc import Iterator

from closeout.records.errors import Finding
from closeout.records.requirements import Requirement
from closeout.trace.graph import TraceGraph


def unverified(graph: TraceGraph) -> Iterator[Finding]:
    for requirement in graph.mission.requirements.values():
        if not requirement.external and not requirement.not_applicable:
            for fault, remedy in _gaps(graph, requirement):
                message = f"{requirement.id} {fault}"
                yield Finding("unverified", requirement.place, message, remedy, requirement.id)


def _gaps(graph: TraceGraph, requirement: Requirement) -> Iterator[tuple[str, str]]:
    if requirement.verified_by_children and not graph.children(requirement.id):
        yield "is verified by its children, but has none", "Name it in their `parents`."
    if not requirement.verification and not requirement.verified_by_children:
        remedy = "Add `verification: [{method: test}]`, or analysis, review or inspection."
        yield "has no verification planned", remedy
    elif loose := requirement.limits_under_nothing:
        names = ", ".join(f"`{name}`" for name in loose)
        yield f"has no verification planned for {names}", "Add it under `verification`."


def verifying_nothing(graph: TraceGraph) -> Iterator[Finding]:
    for entry in graph.mission.tests.values():
        if not entry.verifies:
            message, remedy = f"{entry.id} verifies nothing", "Name requirements in `verifies`."
            yield Finding("verifies-nothing", entry.place, message, remedy, entry.id)
    for scenario in graph.scenarios.values():
        if not graph.verified_by(scenario) and not graph.links_unreadable(scenario):
            message = f'the scenario "{scenario.name}" verifies nothing'
            remedy = "Put a requirement's ID, as in @R-1, on the line above it."
            yield Finding("verifies-nothing", scenario.place, message, remedy)


def results_not_done(graph: TraceGraph) -> Iterator[Finding]:
    for entry in graph.mission.tests.values():
        if not entry.was_run and (entry.result or entry.measured):
            yield Finding(
                "not-done",
                entry.place_of("status"),
                f"{entry.id} has a result or values, but is {entry.status}, so it gives no pass",
                "Set `status: done` if it was carried out.",
                entry.id,
            )
