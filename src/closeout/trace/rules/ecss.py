"""The rules of ECSS-E-ST-10-02C, -10-03C and -10-06C that records alone can be held to."""

from __future__ import annotations

from collections.abc import Iterator

from closeout.records.base import LEVELS
from closeout.records.errors import Finding
from closeout.records.plan import PlanEntry
from closeout.records.requirements import Requirement, Verification
from closeout.trace.graph import TraceGraph
from closeout.trace.text_figures import figures_in

_ON_PAPER = ("analysis", "review")
_AFTER_LAUNCH = ("in-orbit", "post-landing")
_Faults = Iterator[tuple[str, str, str]]
"""Each is a code, what is wrong, and the remedy."""


def _findings(record: Requirement | PlanEntry, faults: _Faults) -> Iterator[Finding]:
    for code, fault, remedy in faults:
        yield Finding(code, record.place, f"{record.id} {fault}", remedy, record.id)


def _own_requirements(graph: TraceGraph) -> Iterator[Requirement]:
    requirements = graph.mission.requirements.values()
    return (r for r in requirements if not r.external and not r.not_applicable)


def planning(graph: TraceGraph) -> Iterator[Finding]:
    for requirement in _own_requirements(graph):
        yield from _findings(requirement, _planning_faults(requirement.verification))


def _planning_faults(planned: tuple[Verification, ...]) -> _Faults:
    for entry in planned:
        if entry.risk == "major" and not entry.mitigation:
            yield "ecss-mitigation", "has a major risk with no mitigation", "Add `mitigation`."
        if entry.method in _ON_PAPER and entry.stage not in (None, "qualification", "in-orbit"):
            fault = f"is verified by {entry.method} at the {entry.stage} stage"
            yield "ecss-stage", fault, "Use a test or an inspection there."
        if entry.similarity and (cause := _against_similarity(entry, planned)):
            yield "ecss-similarity", f"is verified by similarity, but {cause}", "Qualify it anew."
    if planned and all(entry.stage in _AFTER_LAUNCH for entry in planned):
        yield "ecss-before-launch", "is verified after launch alone", "Add one on the ground."


def _against_similarity(entry: Verification, planned: tuple[Verification, ...]) -> str:
    assert entry.similarity
    if entry.similarity.heritage not in "AB":
        return f"its heritage is category {entry.similarity.heritage}"
    if entry.similarity.reference_by_similarity:
        return "its reference was itself qualified by similarity"
    if any(other.method == "test" and other.stage == "qualification" for other in planned):
        return "it needs a qualification test"
    return ""


def carrying_out(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    reported = {(n.requirement, n.test) for n in mission.nonconformances.values()}
    flown = [e.date for e in mission.tests.values() if e.stage in _AFTER_LAUNCH and e.was_run]
    launched_by = min(filter(None, flown), default=None)

    def faults(entry: PlanEntry) -> _Faults:
        for key in entry.verifies:
            unreported = reported.isdisjoint({(key, entry.id), (key, None)})
            if entry.result_for(key) == "failed" and unreported:
                yield "ecss-nonconformance", f"failed {key} with no nonconformance", "Record one."
        on_ground = entry.stage and entry.stage not in _AFTER_LAUNCH
        if on_ground and _is_before(launched_by, entry.date):
            fault = f"is a {entry.stage} entry dated after the launch"
            yield "ecss-before-launch", fault, "Check its stage and date."
        for key in entry.equipment:
            equipment = mission.equipment.get(key)
            if equipment and _is_before(equipment.calibration_due, entry.date):
                fault = f"uses {key} after its calibration ran out on {equipment.calibration_due}"
                yield "ecss-calibration", fault, "Calibrate it, or use another."

    for entry in mission.tests.values():
        yield from _findings(entry, faults(entry))


def _is_before(first: str | None, second: str | None) -> bool:
    """Compare ISO dates as far as both go, since one may be a month."""
    return bool(first and second and first[: len(second)] < second[: len(first)])


def requirement_notes(graph: TraceGraph) -> Iterator[Finding]:
    for requirement in _own_requirements(graph):
        yield from _findings(requirement, _requirement_notes(requirement))


def _requirement_notes(requirement: Requirement) -> _Faults:
    planned = requirement.verification
    if any(entry.level is None or entry.stage is None for entry in planned):
        yield "ecss-scope", "has a verification with no level or stage", "Add both."
    if planned and all(entry.method in _ON_PAPER and entry.risk is None for entry in planned):
        yield "ecss-risk", "rests on analysis or review alone", "Add `risk: minor` or `major`."
    if not requirement.owner:
        yield "ecss-owner", "has no owner", "Add `owner`."
    if not requirement.parents and not requirement.source:
        yield "ecss-trace", "traces to nothing", "Add `parents` or `source`."
    if not requirement.limits and any(f.quantity.unit.text for f in figures_in(requirement.text)):
        yield "ecss-tolerance", "states a figure, but has no limit", "Add it under `limits`."
    for name, limit in requirement.limits.items():
        if limit.equals and limit.unit.text and not limit.tolerance:
            yield "ecss-tolerance", f"gives `{name}` no tolerance", "Add `tolerance`."


def entry_notes(graph: TraceGraph) -> Iterator[Finding]:
    for entry in graph.mission.tests.values():
        if entry.status == "done":
            yield from _findings(entry, _entry_notes(graph, entry))


def _entry_notes(graph: TraceGraph, entry: PlanEntry) -> _Faults:
    if not entry.report:
        yield "ecss-report", "is done, but has no report", "Add `report`."
    if entry.level and entry.stage in ("qualification", "acceptance"):
        lower = LEVELS[: LEVELS.index(entry.level)]
        for other in (e for r in graph.verified_by(entry) for e in graph.entries_for(r.id)):
            if other.status == "planned" and other.stage == entry.stage and other.level in lower:
                fault = f"is done before {other.id}, at {other.level} level"
                yield "ecss-order", fault, "Close lower levels first."
