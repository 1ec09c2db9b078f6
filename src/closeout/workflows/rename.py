"""`closeout rename`: changes an ID wherever it is used, all or nothing, reopening nothing."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from closeout.records import sections
from closeout.records.base import Record
from closeout.records.editing.changes import Changes
from closeout.records.editing.records import records_in, require_id
from closeout.records.editing.renaming import ID_FIELDS, Renaming
from closeout.records.errors import InputError, Place
from closeout.records.files import collector_paused, decode, read_text
from closeout.records.loading import holds_records
from closeout.records.mission import Mission
from closeout.records.project import Project
from closeout.records.settings import PROJECT_FILE
from closeout.trace.nearest import NearestName
from closeout.workflows.approve import approval_path
from closeout.workflows.checking import require_readable

__all__ = ["Renamed", "mission_with", "rename"]


@dataclass(frozen=True)
class Renamed:
    files: list[str]
    mentions: list[Place]
    """Where the old ID still stands: in prose, in a comment or in Python."""


def mission_with(project: Project, key: str, chosen: str | None = None) -> Mission:
    """Return the one mission that has a record with this ID."""
    missions = project.missions(chosen)
    found = [m for m in missions if m.record(key) or key in m.unreadable]
    if len(found) > 1:
        options = " or ".join(f"-m {mission.name}" for mission in found)
        raise InputError(f"several missions have {key}", f"Add {options}.")
    if not found:
        ids = [other for m in missions for name in sections.LISTED for other in m.section(name)]
        remedy = NearestName(ids).hint(key) + "`closeout list` shows the IDs."
        raise InputError(f"there is no record with the ID {key}", remedy)
    return found[0]


def rename(mission: Mission, old: str, new: str, *, dry_run: bool = False) -> Renamed:
    """Change an ID in every record, tag and approval of a mission."""
    require_readable(mission)
    _require_free(mission, old, new)
    renaming, changes = Renaming({old: new}, mission), Changes(mission.root)
    with collector_paused():
        users = (r for section, r in _records(mission) if renaming.fields(section, r.origin.node))
        for file in dict.fromkeys(record.place.file for record in users):
            changes.edit_yaml(file, partial(_rename_in, renaming))
    for feature in mission.features:
        lines = {step.line for scenario in feature.scenarios for step in scenario.steps}
        changes.edit_text(feature.place.file, partial(renaming.feature, step_lines=lines))
    changes.edit_yaml(PROJECT_FILE, partial(_rename_documents, mission, old, new))
    mentions = list(_mentions(mission, changes, old))
    _move_approval(mission, changes, old, new)
    if not dry_run:
        changes.apply()
    return Renamed(changes.files, mentions)


def _require_free(mission: Mission, old: str, new: str) -> None:
    require_id(new)
    if taken := mission.record(new):
        raise InputError(f"{new} exists already", "Choose another ID.", taken.place)
    for approval in (a for a in mission.approvals if a.requirement == new):
        message = f"this approves {new}, which does not exist"
        raise InputError(message, "Delete the file first.", approval.place)
    for scenario in mission.scenarios:
        if old in scenario.tags and re.search(r'[\s@"|]', new):
            message = f'{old} is a tag here, and a tag cannot hold a space, @, " or |'
            raise InputError(message, "Choose another ID.", scenario.place)


def _records(mission: Mission) -> Iterator[tuple[str, Record]]:
    for section in sections.LISTED:
        yield from ((section, record) for record in mission.section(section).values())
    yield from ((sections.APPROVAL, approval) for approval in mission.approvals)


def _rename_in(renaming: Renaming, documents: list[Any]) -> None:
    for section in ID_FIELDS:
        for data in records_in(documents, section):
            data.update(renaming.fields(section, data))


def _rename_documents(mission: Mission, old: str, new: str, documents: list[Any]) -> None:
    """A record's own document can have a number and an issue, under a key like `protocol/T-1`."""
    missions = documents[0]["missions"]
    holders = [missions[mission.name], documents[0] if len(missions) == 1 else None]
    for settings in (holder.get("documents") or {} for holder in holders if holder):
        for field in ("numbers", "issues"):
            if settings.get(field):
                keys = {key: key.partition("/") for key in settings[field]}
                settings[field] = {
                    f"{name}/{new}" if record == old else key: settings[field][key]
                    for key, (name, _, record) in keys.items()
                }


def _move_approval(mission: Mission, changes: Changes, old: str, new: str) -> None:
    source, target = (
        approval_path(mission, key).relative_to(mission.root).as_posix() for key in (old, new)
    )
    is_ours = any((a.requirement, a.place.file) == (old, source) for a in mission.approvals)
    if is_ours and changes.content(target) is None:
        changes.put(target, changes.content(source))
        changes.put(source, None)


def _mentions(mission: Mission, changes: Changes, old: str) -> Iterator[Place]:
    whole = re.compile(rf"(?<![\w.-]){re.escape(old)}(?![\w-]|\.\w)")
    edited = set(changes.files)
    for file in filter(holds_records, mission.files):
        if file in edited:
            text = decode(changes.content(file) or b"", file)
        else:
            text = read_text(mission.root / file, name=file)
        lines = enumerate(text.split("\n"), 1) if old in text else ()
        yield from (Place(file, n) for n, line in lines if old in line and whole.search(line))
