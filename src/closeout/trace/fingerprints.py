"""What an approval rests on, in parts, and which of those parts have changed since.

No digest depends on an ID, a file's name or a line, so renaming and moving reopen nothing.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from closeout.records.approvals import ComputedValue, Fingerprint, Part, PartKind
from closeout.records.departures import Departure, Waiver
from closeout.records.features import Scenario
from closeout.records.files import read_bytes
from closeout.records.limits import Limit
from closeout.records.plan import PlanEntry
from closeout.records.requirements import Requirement, Verification
from closeout.records.runs import Observation, ScenarioRun
from closeout.trace.digests import code_digest, digest, fields_of, file_digest
from closeout.trace.graph import TraceGraph
from closeout.trace.limit_text import MISMATCH

VALUE_TOLERANCE = 1e-6
"""Computed values may move by this share, as they do between processors and libraries."""
ZERO_TOLERANCE = 1e-9
"""Or by this share of their limit, since a residual near zero is all rounding noise."""

_ENTRY_LINKS = {"id", "verifies", "superseded_by", "skipped_for", "repeats", "equipment"}
_NOUNS: dict[PartKind, str] = {
    "requirement": "its",
    "parent": "the parent",
    "child": "the child",
    "waiver": "the waiver",
    "nonconformance": "the nonconformance",
    "entry": "the plan entry",
    "scenario": "the scenario",
    "steps": "the steps file",
    "parameter": "the parameter",
    "model": "the model",
    "file": "the file",
}


class Fingerprints:
    """The fingerprints of a mission's requirements, each worked out when first asked for."""

    def __init__(self, graph: TraceGraph, runs: Mapping[str, ScenarioRun]) -> None:
        self._graph, self._mission, self._runs = graph, graph.mission, runs
        self._known: dict[str, Fingerprint] = {}
        self._files: dict[str, str] = {}

    def of(self, key: str) -> Fingerprint:
        # A stack rather than recursion, since a chain of children can be thousands deep.
        pending = [self._mission.requirements[key]]
        while pending:
            requirement = pending[-1]
            waiting = [
                child for child in self._children(requirement) if child.id not in self._known
            ]
            pending += waiting
            if not waiting and pending.pop().id not in self._known:
                self._known[requirement.id] = self._fingerprint(requirement)
        return self._known[key]

    def _children(self, requirement: Requirement) -> list[Requirement]:
        return self._graph.children(requirement.id) if requirement.verified_by_children else []

    def _fingerprint(self, requirement: Requirement) -> Fingerprint:
        parts = [*self._own_parts(requirement), *self._linked_parts(requirement)]
        for entry in self._graph.entries_for(requirement.id):
            if entry.was_run or entry.result:
                parts += self._entry_parts(entry, requirement)
        values: list[ComputedValue] = []
        for scenario in self._graph.scenarios_for(requirement.id):
            run = self._runs.get(scenario.id)
            if run and run.status == "ran":
                part = self._scenario_part(scenario, run, requirement)
                parts += [part, *self._input_parts(run)]
                values += (
                    ComputedValue(limit=seen.limit, scenario=part.digest, numbers=_numbers(seen))
                    for seen in run.observations
                    if seen.requirement == requirement.id
                )
        ordered = sorted(set(parts), key=lambda part: (list(_NOUNS).index(part.kind), part.name))
        values.sort(key=lambda value: (value.limit, value.scenario))
        return Fingerprint(parts=tuple(ordered), values=tuple(values))

    def _own_parts(self, requirement: Requirement) -> Iterator[Part]:
        planned = sorted(digest(_in_any_order(entry)) for entry in requirement.verification)
        for name, content in {
            "text": (requirement.text, requirement.force),
            "limits": (requirement.limits,),
            "verification": (planned, requirement.verified_by_children),
            "justification": (requirement.not_applicable, requirement.silence.get(MISMATCH)),
        }.items():
            yield _part("requirement", name, name, *content)

    def _linked_parts(self, requirement: Requirement) -> Iterator[Part]:
        for parent in self._graph.parents(requirement):
            yield _part("parent", parent.id, parent.text, parent.limits)
        for child in self._children(requirement):
            yield _part("child", child.id, sorted(p.digest for p in self._known[child.id].parts))
        for departure in self._mission.departures_from(requirement.id):
            yield self._departure_part(departure)

    def _departure_part(self, departure: Departure) -> Part:
        fields = fields_of(
            departure, without={"id", "requirement", "test", "nonconformance", "limit"}
        )
        entry = self._mission.tests.get(departure.test or "")
        tested = entry and fields_of(entry, without={*_ENTRY_LINKS, "result", "measured"})
        kind: PartKind = "waiver" if isinstance(departure, Waiver) else "nonconformance"
        return _part(kind, departure.id, fields, departure.limit_name, tested)

    def _entry_parts(self, entry: PlanEntry, requirement: Requirement) -> Iterator[Part]:
        mission = self._mission
        used = (mission.equipment[key] for key in entry.equipment)
        yield _part(
            "entry",
            entry.id,
            fields_of(entry, without={*_ENTRY_LINKS, "result", "measured", "files"}),
            entry.result_for(requirement.id),
            sorted(digest(*pair) for pair in self._graph.measurements(entry, requirement.id)),
            sorted((equipment.title, equipment.make, equipment.serial) for equipment in used),
            entry.superseded_by is not None,
        )
        report = mission.locate(entry.report, entry.place.file) if entry.report else None
        for file in filter(None, [*mission.files_of(entry), report]):
            if file not in self._files:
                self._files[file] = file_digest(mission.root / file)
            yield _part("file", file, self._files[file], entry.basis)

    def _scenario_part(self, scenario: Scenario, run: ScenarioRun, owner: Requirement) -> Part:
        def without_ids(text: str) -> str:
            for key in sorted(run.verifies, key=len, reverse=True):
                text = text.replace(f'"{key}.', '"\0own.' if key == owner.id else '"\0other.')
            return text

        steps = [(s.kind, without_ids(s.text), s.docstring, s.table) for s in scenario.steps]
        scope = (run.level, run.stage, run.model, run.processes_entry)
        statements = [confirmation.holds for confirmation in run.confirmations]
        return _part(
            "scenario", f'"{run.name}"', scenario.heading, run.description, steps, scope, statements
        )

    def _input_parts(self, run: ScenarioRun) -> Iterator[Part]:
        for reading in run.inputs:
            if reading.kind != "literal":
                yield Part(kind=reading.kind, name=reading.name, digest=reading.digest)
        if run.uses_team_steps:
            yield from self._step_parts

    @cached_property
    def _step_parts(self) -> list[Part]:
        """All of a team's Python, since one step can call any of it."""
        return [
            _part("steps", file, code_digest(read_bytes(self._mission.root / file, name=file)))
            for file in self._mission.step_files
        ]


def _part(kind: PartKind, name: str, *content: Any) -> Part:
    return Part(kind=kind, name=name, digest=digest(*content))


def _in_any_order(planned: Verification) -> dict[str, Any]:
    fields = fields_of(planned)
    return fields | {"limits": sorted(planned.limits)} if planned.limits else fields


def _numbers(seen: Observation) -> tuple[float, ...]:
    numbers = (seen.low_si, seen.high_si, seen.uncertainty_si)
    if not seen.runs_si:
        return numbers
    finite = [value for value in seen.runs_si if value is not None]
    return (*numbers, math.fsum(finite), len(seen.runs_si), len(finite))


def changes(approved: Fingerprint, now: Fingerprint, limits: Mapping[str, Limit]) -> list[str]:
    """Return what differs, in words; nothing if the approval still stands."""
    before, after = (Counter((p.kind, p.digest) for p in f.parts) for f in (approved, now))
    gone, new = _labels(approved, before - after, now), _labels(now, after - before, approved)
    found = [f"{label} {'changed' if label in gone else 'is new'}" for label in new]
    found += [f"{label} is gone" for label in gone if label not in new]
    # A changed input explains its results. Without one, the code computes otherwise.
    return found or [f"the computed value of {n} changed" for n in _moved(approved, now, limits)]


def _labels(
    fingerprint: Fingerprint, surplus: Counter[tuple[PartKind, str]], other: Fingerprint
) -> list[str]:
    """Name the surplus parts. Of twins with one digest, it is those that the other side lacks."""
    shared = set(other.parts)
    named = (p for p in fingerprint.parts if (p.kind, p.digest) in surplus and p not in shared)
    return list(dict.fromkeys(f"{_NOUNS[part.kind]} {part.name}" for part in named))


def _moved(approved: Fingerprint, now: Fingerprint, limits: Mapping[str, Limit]) -> list[str]:
    sides: dict[tuple[str, str], tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for side, fingerprint in enumerate((approved, now)):
        for value in fingerprint.values:
            sides[value.limit, value.scenario][side].extend(value.numbers)
    moved = (
        name
        for (name, _), (old, new) in sides.items()
        if len(old) != len(new) or not _same_numbers(old, new, limits[name])
    )
    return list(dict.fromkeys(moved))


def _same_numbers(old: list[float], new: list[float], limit: Limit) -> bool:
    noise = ZERO_TOLERANCE * max(abs(bound.si) for bound in limit.bounds)
    pairs = zip(old, new, strict=True)
    return all(math.isclose(a, b, rel_tol=VALUE_TOLERANCE, abs_tol=noise) for a, b in pairs)
