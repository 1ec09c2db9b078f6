"""`closeout new`: adds a record with the next free ID."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from closeout.records import sections
from closeout.records.editing.changes import Changes
from closeout.records.editing.records import FOLDERS, in_field_order, put_records, require_id
from closeout.records.errors import Finding, InputError, Place
from closeout.records.loading import YAML_SUFFIXES
from closeout.records.mission import SOURCE_FOLDERS, Mission
from closeout.records.validation import make_record
from closeout.records.yaml_reading import parse_yaml
from closeout.trace.graph import TraceGraph
from closeout.trace.rules.links import unknown_links
from closeout.workflows.checking import require_readable

__all__ = ["add_record", "next_id"]

_FIRST_PREFIXES = {
    "requirements": "R-",
    "tests": "T-",
    "equipment": "EQ-",
    "nonconformances": "NCR-",
    "waivers": "RFW-",
}
_NUMBERED = re.compile(r"(.*?)(\d{1,18})", re.ASCII)


def add_record(
    mission: Mission,
    section: str,
    fields: dict[str, Any],
    prefix: str | None = None,
    path: Path | None = None,
) -> tuple[str, str]:
    """Add a record to the file of its series, or to `path`. Return its ID and its file."""
    require_readable(mission)
    file = path and _inside(mission, path)
    records = mission.section(section)
    if prefix is None:
        own = {key: r for key, r in records.items() if not getattr(r, "external", False)}
        series = Counter(map(_prefix_of, [k for k in own if own[k].place.file == file] or own))
        del series[None]
        prefix = next((most for most, _ in series.most_common(1)), None)
    prefix = _as_used(_FIRST_PREFIXES[section] if prefix is None else prefix, records)
    data = {"id": next_id(prefix, _ids_in_use(mission))} | fields
    if section == "requirements" and "external" not in data:
        data.setdefault("text", "TBD")
    key = data["id"]
    last = next((r for other, r in reversed(records.items()) if _prefix_of(other) == prefix), None)
    file = file or (
        last.place.file if last else f"{FOLDERS[section]}/{mission.name}/{section}.yaml"
    )
    _require_sound(mission, section, data, Place(file))
    changes = Changes(mission.root)
    changes.edit_yaml(file, partial(put_records, section, [in_field_order(section, data)]))
    changes.apply()
    return key, file


def next_id(prefix: str, used: Iterable[str]) -> str:
    """Return the ID after the highest with this prefix. A gap may be a withdrawn ID."""
    numbered = re.compile(re.escape(prefix) + r"(\d{1,18})(?!\d)")
    highest = max((m[1] for key in used if (m := numbered.match(key))), key=int, default="000")
    return f"{prefix}{int(highest) + 1:0{len(highest)}}"


def parse_settings(options: Iterable[str]) -> dict[str, Any]:
    """Return fields from options such as `owner=Ada` or `limits={power: {max: 1 W}}`."""
    fields = {}
    for option in options:
        name, equals, value = (part.strip() for part in option.partition("="))
        if not equals:
            raise InputError(f"--set {option} gives no value", "Write FIELD=VALUE.")
        is_yaml = value.startswith(("{", "["))
        fields[name] = parse_yaml(value, f"--set {name}")[0][0] if is_yaml else value
    return fields


def _prefix_of(key: str) -> str | None:
    numbered = _NUMBERED.fullmatch(key)
    return numbered[1] if numbered else None


def _as_used(prefix: str, ids: Iterable[str]) -> str:
    """Let R-AOCS stand for R-AOCS-."""
    used = set(map(_prefix_of, ids))
    spellings = (prefix + separator for separator in ("", "-", "_", ".", " "))
    fresh = prefix + "-" if prefix[-1:].isalnum() else prefix
    return next((spelling for spelling in spellings if spelling in used), fresh)


def _ids_in_use(mission: Mission) -> set[str]:
    """What is only cited counts too, or a new record would inherit a deleted one's evidence."""
    return {
        *(key for section in sections.LISTED for key in mission.section(section)),
        *(key for requirement in mission.requirements.values() for key in requirement.parents),
        *(key for entry in mission.tests.values() for key in entry.verifies),
        *(tag for scenario in mission.scenarios for tag in scenario.tags),
        *(approval.requirement for approval in mission.approvals),
        *(departure.requirement for departure in mission.departures),
    }


def _inside(mission: Mission, path: Path) -> str:
    folders = [mission.root / top / mission.name for top in SOURCE_FOLDERS]
    resolved = path.resolve()
    if path.suffix.lower() not in YAML_SUFFIXES or not any(map(resolved.is_relative_to, folders)):
        remedy = (
            f"Name a .yaml file under requirements/{mission.name}/ or verification/{mission.name}/."
        )
        raise InputError("this file would not be read", remedy, Place(path.as_posix()))
    return resolved.relative_to(mission.root).as_posix()


def _require_sound(mission: Mission, section: str, data: dict[str, Any], place: Place) -> None:
    key = require_id(str(data["id"]))
    if taken := mission.record(key):
        raise InputError(f"{key} exists already", "Choose another ID.", taken.place)
    faults: list[Finding] = []
    if record := make_record(sections.LISTED[section], data, place, key, faults):
        grown: dict[str, Any] = {section: mission.section(section) | {key: record}}
        faults += (f for f in unknown_links(TraceGraph(replace(mission, **grown))) if f.id == key)
    if faults:
        raise InputError(
            faults[0].message, f"{faults[0].remedy} (--set FIELD=VALUE gives a field.)"
        )
