"""Every place where an ID is used as an ID. Prose, comments and longer IDs are none of them."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any

from closeout.records.mission import Mission

_DEPARTURE = ("id", "requirement", "test", "nonconformance", "limit")
ID_FIELDS = {
    "requirements": ("id", "parents"),
    "tests": (
        *("id", "verifies", "superseded_by", "skipped_for", "repeats", "equipment"),
        *("result", "measured"),
    ),
    "equipment": ("id",),
    "nonconformances": _DEPARTURE,
    "waivers": _DEPARTURE,
    "approval": ("requirement", "fingerprint"),
}
"""The fields that hold IDs, by section."""

_PARTS_NAMED_BY_ID = ("parent", "child", "waiver", "nonconformance", "entry")
_TAG = re.compile(r"(?<=@)[^\s@]+|\s#.*")
_QUOTED = re.compile(r'(?<=")[^"]*(?=")')
_CELL = re.compile(r"(?<=\|)(\s*)([^|]*?)(?=\s*\|)")


class Renaming:
    """New IDs for old ones, and so new names for their limits, as in `R-1.power`."""

    def __init__(self, ids: Mapping[str, str], mission: Mission) -> None:
        self.ids = ids
        self.limits = {
            f"{old}.{limit}": f"{new}.{limit}"
            for old, new in ids.items()
            if old in mission.requirements
            for limit in mission.requirements[old].limits
        }

    def fields(self, section: str, data: Mapping[str, Any]) -> dict[str, Any]:
        """Return those of a record's fields that change, with their new values."""
        typed = ((name, data[name]) for name in ID_FIELDS.get(section, ()) if data.get(name))
        return {name: new for name, old in typed if (new := self._value(name, old)) != old}

    def _value(self, field: str, value: Any) -> Any:
        names = self.limits if field in ("limit", "measured") else self.ids
        if field == "fingerprint":
            return value | {"parts": [self._part(part) for part in value["parts"]]}
        if isinstance(value, dict):
            return {names.get(key.strip(), key): item for key, item in value.items()}
        if isinstance(value, str):
            return value if field == "result" else names.get(value.strip(), value)
        renamed = [names.get(key.strip(), key) for key in value]
        return tuple(renamed) if isinstance(value, tuple) else renamed

    def _part(self, part: dict[str, str]) -> dict[str, str]:
        if part["kind"] in _PARTS_NAMED_BY_ID and part["name"] in self.ids:
            return part | {"name": self.ids[part["name"]]}
        return part

    def step(self, text: str) -> str:
        return _QUOTED.sub(lambda quoted: self.limits.get(quoted[0], quoted[0]), text)

    def feature(self, text: str, step_lines: Collection[int]) -> str:
        """Return a feature file with its tags, and the limits in its steps and tables, renamed."""
        lines, fence = text.split("\n"), ""
        for index, line in enumerate(lines):
            start = line.lstrip()[:3]
            if fence or start in ('"""', "```"):
                fence = "" if start == fence else fence or start
            elif start.startswith("@"):
                lines[index] = _TAG.sub(lambda tag: self.ids.get(tag[0], tag[0]), line)
            elif start.startswith("|"):
                lines[index] = _CELL.sub(lambda c: c[1] + self.limits.get(c[2], c[2]), line)
            elif index + 1 in step_lines:
                lines[index] = self.step(line)
        return "\n".join(lines)
