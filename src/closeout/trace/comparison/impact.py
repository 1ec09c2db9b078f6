"""What lies downstream of a change, and which approvals it reopens, without running anything."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any

from closeout.records import sections
from closeout.records.approvals import Approval, Fingerprint
from closeout.records.editing.renaming import Renaming
from closeout.records.files import read_text
from closeout.records.mission import Mission
from closeout.trace import fingerprints
from closeout.trace.comparison.model import Change
from closeout.trace.comparison.records import approval_mark
from closeout.trace.graph import QUOTED, TraceGraph
from closeout.trace.rules import links
from closeout.trace.rules.scenarios import is_general

_REMARKS = frozenset(
    {"notes", "attributes", "description", "rationale", "owner", "remarks", "sets"}
)
_NAME = re.compile(r"[^\W\d][\w.]*")
_FROM_RECORDS = frozenset({"requirement", "parent", "waiver", "nonconformance", "entry"})
_NOUNS = {"parameters": "the parameter ", "files": "the file ", "scenarios": "the scenario "}


class Impact:
    def __init__(
        self, before: Mission, after: Mission, changes: list[Change], renaming: Renaming
    ) -> None:
        self._before, self._after, self._ids = before, after, renaming.ids
        self._old_ids = {new: old for old, new in renaming.ids.items()}
        self._graph = TraceGraph(after)
        self._changes = [change for change in changes if _matters(change)]
        self._inputs = [
            c for c in self._changes if c.section not in (*sections.LISTED, "scenarios")
        ]
        self._by_scenario = self._reached_by_scenarios()
        self._by_approval = dict(self._reached_by_approvals())

    def downstream(self) -> dict[str, str]:
        """Return the requirements and plan entries that a change reaches, each with how."""
        reached: dict[str, str] = {}
        for key, reasons in (self._by_scenario | self._by_approval).items():
            reached[key] = reasons[0]
        for key, reason in (*self._from_evidence(), *self._from_requirements()):
            reached.setdefault(key, reason)
        requirements = self._after.requirements
        rising = [c.name for c in self._changes if c.section == "requirements"] + list(reached)
        for key in rising:
            record = requirements.get(key) or self._before.requirements.get(key)
            for parent in self._graph.parents(record) if record else ():
                if parent.verified_by_children and parent.id not in reached:
                    reached[parent.id] = f"it is verified through {key}"
                    rising.append(parent.id)
        return {key: reached[key] for key in (*requirements, *self._after.tests) if key in reached}

    def _from_requirements(self) -> Iterator[tuple[str, str]]:
        children, entries = defaultdict(list), defaultdict(list)
        for requirement in self._after.requirements.values():
            for parent in requirement.parents:
                children[parent].append(requirement.id)
        for entry in self._after.tests.values():
            for key in entry.verifies:
                entries[key].append(entry.id)
        pending = [change.name for change in self._changes if change.section == "requirements"]
        seen = set(pending)
        for key in pending:
            yield from ((entry, f"it verifies {key}") for entry in entries[key])
            for child in children[key]:
                yield child, f"it serves {key}"
                pending += [] if child in seen else [child]
                seen.add(child)

    def _from_evidence(self) -> Iterator[tuple[str, str]]:
        files = {change.name for change in self._changes if change.section == "files"}
        equipment = {change.name for change in self._changes if change.section == "equipment"}
        for entry in self._after.tests.values() if files or equipment else ():
            report = self._after.locate(entry.report, entry.place.file) if entry.report else None
            used = [f for f in (*self._after.files_of(entry), report) if f in files]
            for name in used + [key for key in entry.equipment if key in equipment]:
                yield entry.id, f"it uses {name}"
                yield from ((key, f"{entry.id} uses {name}") for key in entry.verifies)
        for change in self._changes:
            if change.section in ("tests", "nonconformances", "waivers"):
                old = self._before.section(change.section).get(change.old_name or change.name)
                for record in filter(
                    None, (old, self._after.section(change.section).get(change.name))
                ):
                    keys = record.verifies if change.section == "tests" else [record.requirement]
                    yield from ((self._ids.get(key, key), _said(change)) for key in keys)

    def _reached_by_scenarios(self) -> dict[str, list[str]]:
        """Follow names from changed inputs through models to scenarios, and on to requirements."""
        reached: dict[str, list[str]] = defaultdict(list)
        names = self._names_downstream()
        in_python = self._reasons_in_python(names)
        for scenario in self._after.scenarios if names else ():
            said = [
                quoted
                for s in scenario.steps
                for t in s.all_text
                for quoted in (t, *QUOTED.findall(t))
            ]
            reasons = [names[name] for name in _names_in(said) if name in names]
            reasons += in_python if not all(map(is_general, scenario.steps)) else []
            for requirement in self._graph.verified_by(scenario) if reasons else ():
                reached[requirement.id] += reasons
        for change in (change for change in self._changes if change.section == "scenarios"):
            for key in self._served_by(change):
                reached[key].append(_said(change))
        return dict(reached)

    def _served_by(self, change: Change) -> list[str]:
        """A scenario that only gains or loses a requirement's tag is the same for the others."""
        tags = next((detail for detail in change.details if detail.field == "tags"), None)
        old, new = (set(tags.before.split()), set(tags.after.split())) if tags else (set(), set())
        moved = sorted(old ^ new)
        is_retagged = len(change.details) == 1 and all(t in self._after.requirements for t in moved)
        if change.verb == "removed" or (moved and is_retagged):
            return moved
        served = self._graph.verified_by(self._graph.scenarios[str(change.place)])
        return list(dict.fromkeys([*moved, *(requirement.id for requirement in served)]))

    def _names_downstream(self) -> dict[str, str]:
        """Return each name that stands for a changed input, or for a model that uses one."""
        names: dict[str, str] = {}
        for change in self._inputs:
            short = PurePosixPath(change.name).name if change.section == "files" else change.name
            names.setdefault(short, _said(change))
        users = defaultdict(list)
        for section in ("data", *self._after.models) if names else ():
            for name, record in self._after.section(section).items():
                for used in _names_in(record.origin.node):
                    users[used].append(name)
        pending = list(names)
        for used in pending:
            fresh = [user for user in dict.fromkeys(users[used]) if user not in names]
            names |= dict.fromkeys(fresh, names[used])
            pending += fresh
        return names

    def _reasons_in_python(self, names: dict[str, str]) -> list[str]:
        """A team's step can read anything that its file names."""
        reasons = [
            _said(c) for c in self._inputs if c.section == "files" and c.name.endswith(".py")
        ]
        for file in self._after.step_files if names else ():
            text = read_text(self._after.root / file, name=file)
            reasons += (names[word] for word in _NAME.findall(text) if word in names)
        return reasons

    def _reached_by_approvals(self) -> Iterator[tuple[str, list[str]]]:
        """An approval lists what its scenarios really read."""
        changed = {}
        for change in self._inputs:
            is_model = change.section not in ("parameters", "files")
            changed[f"{change.section}.{change.name}" if is_model else change.name] = _said(change)
        for approval in self._after.approvals if changed else ():
            parts = (p for p in approval.fingerprint.parts if p.kind not in _FROM_RECORDS)
            if reasons := [changed[part.name] for part in parts if part.name in changed]:
                yield approval.requirement, reasons

    def reopened(self) -> dict[str, list[str]]:
        """Return the approvals that stood, are still there, and rest on something changed."""
        if not (self._before.approvals and self._after.approvals):
            return {}
        graphs = TraceGraph(self._before), self._graph
        if any(next(rule(g), None) for g in graphs for rule in (links.unknown_links, links.cycles)):
            return {}
        old, new = (fingerprints.Fingerprints(graph, {}) for graph in graphs)
        marks = set(map(approval_mark, self._before.approvals))
        scenarios = {_said(change) for change in self._changes if change.section == "scenarios"}
        reopened = {}
        for approval in self._after.approvals:
            key, old_key = (
                approval.requirement,
                self._old_ids.get(approval.requirement, approval.requirement),
            )
            if key not in self._after.requirements or old_key not in self._before.requirements:
                continue
            if approval_mark(approval) not in marks or not _stands(approval, old.of(old_key)):
                continue
            limits = self._after.requirements[key].limits
            reasons = fingerprints.changes(old.of(old_key), new.of(key), limits)
            reasons += self._by_approval.get(key, [])
            reasons += (why for why in self._by_scenario.get(key, ()) if why in scenarios)
            for below in self._graph.resting_on(key)[1:]:
                if below in self._by_scenario or below in self._by_approval:
                    reasons.append(f"the child {below} changed")
            if reasons:
                reopened[key] = list(dict.fromkeys(reasons))
        return reopened


def _stands(approval: Approval, now: Fingerprint) -> bool:
    """Tell whether an approval matches, as far as that shows without running its scenarios."""
    approved, present = (
        sorted(part.digest for part in fingerprint.parts if part.kind in _FROM_RECORDS)
        for fingerprint in (approval.fingerprint, now)
    )
    return approved == present


def _matters(change: Change) -> bool:
    if change.verb == "renamed" or change.section in (sections.APPROVAL, "settings"):
        return False
    fields = {detail.field.partition(".")[0] for detail in change.details}
    remarks = _REMARKS | {"title", "source"} if change.section == "requirements" else _REMARKS
    return (
        change.verb != "changed"
        or change.section in ("files", "scenarios")
        or not fields <= remarks
    )


def _said(change: Change) -> str:
    name = f'"{change.name}"' if change.section == "scenarios" else change.name
    verb = {"added": "is new", "removed": "is gone"}.get(change.verb, "changed")
    return f"{_NOUNS.get(change.section, '')}{name} {verb}"


def _names_in(value: Any) -> Iterator[str]:
    """Yield each text under a value: whole, as a file's name, and word by word."""
    if isinstance(value, str):
        yield from (value, value.replace("\\", "/").rpartition("/")[2], *_NAME.findall(value))
    elif isinstance(value, dict):
        said = {
            key: item for key, item in value.items() if key not in (*_REMARKS, "source", "title")
        }
        yield from _names_in([*said, *said.values()])
    elif isinstance(value, list):
        for item in value:
            yield from _names_in(item)
