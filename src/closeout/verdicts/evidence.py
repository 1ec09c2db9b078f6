"""Plan entries and scenario runs, brought to one form: what each says of one requirement."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from closeout.records.base import Basis, HardwareModel, Level, Method, Stage, is_firm, weakest
from closeout.records.departures import Nonconformance, allowances_si
from closeout.records.plan import PlanEntry, Result
from closeout.records.requirements import Requirement, Verification
from closeout.records.runs import Confirmation, Observation, ScenarioRun
from closeout.trace.graph import TraceGraph
from closeout.verdicts.margins import margin_of, relaxed

_WEAK_NAMED = 3


@dataclass(frozen=True, slots=True)
class Evidence:
    """What one plan entry or one scenario says of one requirement."""

    id: str
    kind: Literal["entry", "scenario"]
    title: str
    method: Method
    status: str
    basis: Basis
    result: Result | None
    """An entry's is a person's judgement. A scenario's comes from the statements it confirmed."""
    may_pass: bool
    """Whether its values can show a limit to be met. They can break one regardless."""
    observations: tuple[Observation, ...] = ()
    level: Level | None = None
    stage: Stage | None = None
    model: HardwareModel | None = None
    entry: PlanEntry | None = None
    """The entry that it is, or whose data it processes."""
    weak_inputs: tuple[str, ...] = ()
    """The first few inputs that are not firm, the weakest first."""
    lifted_by: str | None = None
    """What has set it aside: a later entry, or a closed nonconformance."""
    superseded_data: str | None = None
    """The superseded entry whose data a scenario reads."""

    def matches(self, planned: Verification) -> bool:
        """Tell whether it is the kind of evidence that a `verification` entry asks for."""
        return (
            self.method in (planned.method, "test")
            and planned.level in (None, self.level)
            and planned.stage in (None, self.stage)
            and (
                planned.model in (None, self.model)
                or (self.model == "PFM" and planned.model in ("QM", "FM"))
            )
        )


def evidence_for(
    requirement: Requirement, graph: TraceGraph, runs: Mapping[str, ScenarioRun]
) -> list[Evidence]:
    """Return everything that is linked to a requirement, whatever its state."""
    entries = {e.id: _from_entry(e, requirement, graph) for e in graph.entries_for(requirement.id)}
    scenarios = (runs[scenario.id] for scenario in graph.scenarios_for(requirement.id))
    found = list(entries.values())
    for run in scenarios:
        item = evidence_from_run(run, requirement, entries)
        if outdated := _superseded_data(run, graph):
            item = replace(item, may_pass=False, superseded_data=outdated)
        found.append(item)
    return [_lifted_no_further(item, requirement, graph) for item in found]


def stands(entry: PlanEntry) -> bool:
    """Tell whether an entry is done and not replaced, as it must be to give a pass."""
    return entry.status == "done" and entry.superseded_by is None


def _from_entry(entry: PlanEntry, requirement: Requirement, graph: TraceGraph) -> Evidence:
    result = entry.result_for(requirement.id)
    observations = (
        Observation(
            requirement=requirement.id,
            limit=name,
            low_si=measurement.ends[0].si,
            high_si=measurement.ends[1].si,
            uncertainty_si=measurement.uncertainty_si,
            basis=entry.basis,
        )
        for name, measurement in graph.measurements(entry, requirement.id)
    )
    lifted_by = _lifted_by(entry, requirement.id, graph)
    return Evidence(
        id=entry.id,
        kind="entry",
        title=entry.title,
        method=entry.method,
        status=entry.status,
        basis=entry.basis,
        result=result,
        may_pass=stands(entry) and result == "passed" and lifted_by is None,
        observations=tuple(observations) if entry.was_run else (),
        level=entry.level,
        stage=entry.stage,
        model=entry.model,
        entry=entry,
        lifted_by=lifted_by,
    )


def _lifted_by(entry: PlanEntry, requirement: str, graph: TraceGraph) -> str | None:
    for later in graph.successors(entry):
        # A repeat on made-up data, or one of another requirement, mends nothing.
        if later.status == "done" and is_firm(later.basis) and requirement in later.verifies:
            return later.id
    return next((record.id for record in _mending(entry, requirement, graph)), None)


def _mending(entry: PlanEntry, requirement: str, graph: TraceGraph) -> list[Nonconformance]:
    records = graph.mission.departures_from(requirement)
    return [
        r for r in records if isinstance(r, Nonconformance) and r.is_mended and r.test == entry.id
    ]


def _lifted_no_further(item: Evidence, requirement: Requirement, graph: TraceGraph) -> Evidence:
    """An entry stays in force if it misses a limit by more than its closed records say."""
    if item.entry is None or item.lifted_by not in graph.mission.nonconformances:
        return item
    records = _mending(item.entry, requirement.id, graph)
    if not all(record.up_to for record in records):
        return item
    for seen in item.observations:
        limit = requirement.limits[seen.limit]
        if (
            margin_of(seen, limit, relaxed(limit, allowances_si(records, seen.limit))).outcome
            == "missed"
        ):
            return replace(item, lifted_by=None)
    return item


def _superseded_data(run: ScenarioRun, graph: TraceGraph) -> str | None:
    """Return an entry whose data the run reads, and which is replaced with that data."""
    for reading in run.inputs:
        owners = graph.entries_listing(reading.name) if reading.kind == "file" else ()
        if owners and all(owner.superseded_by for owner in owners):
            return owners[0].id
    return None


def evidence_from_run(
    run: ScenarioRun, requirement: Requirement, entries: dict[str, Evidence]
) -> Evidence:
    ran = run.status == "ran"
    result, basis = _judgement(run.confirmations if ran else ())
    observations = tuple(seen for seen in run.observations if seen.requirement == requirement.id)
    weak = [r.name for basis in ("synthetic", "assumed") for r in run.inputs if r.basis == basis]
    analysis = Evidence(
        id=run.id,
        kind="scenario",
        title=run.name,
        method="analysis",
        status=run.status,
        basis=basis or weakest(*(seen.basis for seen in observations)),
        result=result,
        may_pass=ran and result != "failed",
        observations=observations if ran else (),
        level=run.level,
        stage=run.stage,
        model=run.model,
        weak_inputs=tuple(weak if len(weak) <= _WEAK_NAMED else [*weak[:_WEAK_NAMED], "..."]),
    )
    tied = entries.get(run.entry or "") if run.processes_entry else None
    if tied is None:
        return analysis
    return replace(
        tied,
        id=run.id,
        kind="scenario",
        title=run.name,
        status=run.status,
        weak_inputs=analysis.weak_inputs,
        basis=weakest(analysis.basis, tied.basis),
        result=result,
        may_pass=analysis.may_pass and tied.may_pass,
        observations=tuple(
            seen.model_copy(update={"basis": weakest(seen.basis, tied.basis)})
            for seen in analysis.observations
        ),
    )


def _judgement(confirmations: tuple[Confirmation, ...]) -> tuple[Result | None, Basis | None]:
    """A failure is as firm as its firmest statement, and a pass as weak as its weakest."""
    if not confirmations:
        return None, None
    if failed := [statement.basis for statement in confirmations if not statement.holds]:
        return "failed", weakest(*(list(filter(is_firm, failed)) or failed))
    return "passed", weakest(*(statement.basis for statement in confirmations))
