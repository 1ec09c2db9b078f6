"""Finds a record by its ID, and gives it as `list` and `show` print it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from closeout.records.base import Record
from closeout.records.errors import Finding, InputError, ProjectError, shortened
from closeout.records.mission import Mission
from closeout.records.project import Project
from closeout.records.requirements import Requirement
from closeout.trace.graph import TraceGraph
from closeout.trace.nearest import NearestName
from closeout.verdicts.assessment import assess
from closeout.verdicts.report import RequirementReport
from closeout.workflows.checking import sound_graph
from closeout.workflows.verify import known_verdicts, runs_for


@dataclass(frozen=True)
class Found:
    """A record. A requirement of the mission's own comes with its verdict."""

    graph: TraceGraph
    record: Record
    row: RequirementReport | None = None
    errors: Sequence[Finding] = ()

    def as_json(self) -> dict[str, Any]:
        fields = _as_json(self.graph.mission, self.record)
        if isinstance(self.record, Requirement):
            fields["children"] = [child.id for child in self.graph.children(self.record.id)]
        return fields | (self.row.model_dump(mode="json") if self.row else {})


def look_up(project: Project, chosen: str | None, key: str) -> Found:
    mission = mission_holding(project, chosen, key)
    graph, _ = sound_graph(mission)
    record = _find_record(mission, key)
    assert record
    if not isinstance(record, Requirement) or record.external:
        return Found(graph, record)
    needed = set(graph.resting_on(key))
    runs = runs_for(graph, needed)
    return Found(graph, record, assess(graph, runs.by_id, needed).by_id[key], runs.errors)


def listing(mission: Mission) -> dict[str, list[dict[str, Any]]]:
    """Return the requirements and plan entries. A verdict that needs a scenario run is null."""
    rows = known_verdicts(sound_graph(mission)[0]).by_id
    return {
        "requirements": [
            _as_json(mission, requirement)
            | {name: getattr(rows.get(key), name, None) for name in ("compliance", "status")}
            for key, requirement in mission.requirements.items()
        ],
        "tests": [_as_json(mission, entry) for entry in mission.tests.values()],
    }


def mission_holding(project: Project, chosen: str | None, key: str) -> Mission:
    """Return the one mission, among those chosen, that has a record with an ID or name."""
    missions = project.missions(chosen)
    holders = [mission for mission in missions if _find_record(mission, key)]
    if len(holders) > 1:
        options = " or ".join(f"-m {mission.name}" for mission in holders)
        raise InputError(f"several missions have {key}", f"Add {options}.")
    if holders:
        return holders[0]
    if broken := [f for mission in missions if key in mission.unreadable for f in mission.findings]:
        raise ProjectError(broken)
    hint = NearestName([name for mission in missions for name, _ in mission.records()]).hint(key)
    raise InputError(f"there is no {shortened(key)}", f"{hint}`closeout list` gives the IDs.")


def _find_record(mission: Mission, key: str) -> Record | None:
    named = (record for name, record in mission.records() if name == key)
    return mission.record(key) or next(named, None)


def _as_json(mission: Mission, record: Record) -> dict[str, Any]:
    """Return a record's fields, and where it is. Inside a field, what is not given is left out."""
    fields = {key: _without_nulls(value) for key, value in record.model_dump(mode="json").items()}
    fields["attributes"] = record.attributes
    return fields | {"mission": mission.name, "file": record.place.file, "line": record.place.line}


def _without_nulls(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    return [_without_nulls(item) for item in value] if isinstance(value, list) else value
