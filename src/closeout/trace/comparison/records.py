"""Compares records field by field."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from closeout.records import sections
from closeout.records.approvals import Approval
from closeout.records.base import Record
from closeout.records.editing.renaming import Renaming
from closeout.records.errors import Place
from closeout.records.limits import Limit
from closeout.records.mission import Mission
from closeout.records.parameters import Input
from closeout.records.requirements import Requirement
from closeout.records.settings import PROJECT_FILE
from closeout.trace.comparison.limits import direction
from closeout.trace.comparison.model import Change, Detail, Effect, Verb
from closeout.trace.digests import canonical, digest, fields_of

_UNORDERED = frozenset({"parents", "verifies", "equipment", "sets", "files", "verification"})
_UNSHOWN = frozenset({"id", "origin", "unit", "imported_from", "reqif_identifier", "seen"})
_PROSE = frozenset({"text", "title", "rationale", "goal", "description", "reason", "outcome"})
_SUMMARY = (
    *("title", "text", "limits", "verifies", "status", "result", "value", "basis"),
    *("requirement", "limit", "up_to", "test"),
)
_FORCES = ("may", "should", "shall")


def record_changes(before: Mission, after: Mission, renaming: Renaming) -> Iterator[Change]:
    old_names = {new: old for old, new in renaming.ids.items()}
    for section in (*sections.LISTED, *sections.NAMED, *sorted(before.models | after.models)):
        old, new = before.section(section), after.section(section)
        names = old_names if section in sections.LISTED else {}
        for name, record in new.items():
            if earlier := old.get(names.get(name, name)):
                renamed = renaming.fields(section, vars(earlier)) if renaming.ids else {}
                details = _details(earlier, renamed, record)
                if details or name in names:
                    verb: Verb = "changed" if details else "renamed"
                    yield Change(section, name, verb, record.place, details, names.get(name, ""))
            elif name not in before.unreadable:
                summary = (Detail(field, "", text) for field, text in _summary(record))
                yield Change(section, name, "added", record.place, tuple(summary))
        for name, record in old.items():
            if name not in new and not (names and name in renaming.ids):
                summary = (Detail(field, text, "") for field, text in _summary(record))
                yield Change(section, name, "removed", record.place, tuple(summary))
    yield from _approval_changes(before, after, renaming)
    if severities := tuple(
        _differences("severity", before.settings.severity, after.settings.severity)
    ):
        yield Change("settings", PROJECT_FILE, "changed", Place(PROJECT_FILE), severities)


def _details(before: Record, renamed: dict[str, Any], after: Record) -> tuple[Detail, ...]:
    if not renamed and before.origin.node == after.origin.node and not getattr(after, "junit", ()):
        return ()
    before = before.model_copy(update=renamed)
    details = list(_differences("", before, after))
    if isinstance(after, Requirement) and isinstance(before, Requirement):
        others = (detail for detail in details if detail.field != "force")
        details = [replace(d, effect=d.effect or _effect(d.field, before, after)) for d in others]
        if before.verb != after.verb:
            is_weaker = _FORCES.index(after.verb) < _FORCES.index(before.verb)
            effect: Effect = "relaxed" if is_weaker else "tightened"
            details.append(Detail("force", before.verb, after.verb, effect))
    return tuple(details)


def _effect(field: str, before: Requirement, after: Requirement) -> Effect:
    """A requirement is also relaxed by leaving the matrix, or by needing less proof."""
    if field in ("not_applicable", "external"):
        return "relaxed" if getattr(after, field) and not getattr(before, field) else ""
    if field != "verification":
        return ""
    for old in before.verification:
        kept = [
            new
            for new in after.verification
            if new.method in (old.method, "test")
            and all(getattr(old, s) in (None, getattr(new, s)) for s in ("level", "stage", "model"))
        ]
        covered = {name for new in kept for name in after.limits_under(new)}
        if not kept or set(before.limits_under(old)) & after.limits.keys() - covered:
            return "relaxed"
    return ""


def _differences(path: str, old: Any, new: Any) -> Iterator[Detail]:
    if isinstance(old, Limit) or isinstance(new, Limit):
        if effect := direction(old, new):
            yield Detail(path, shown(old), shown(new), effect)
    elif type(old) is type(new) and isinstance(new, BaseModel | dict):
        was, now = dict(old), dict(new)
        for key in was | now:
            if isinstance(new, dict) or key not in _UNSHOWN:
                yield from _differences(
                    f"{path}.{key}" if path else key, was.get(key), now.get(key)
                )
    elif _meaning(path, old) != _meaning(path, new):
        is_prose = path in _PROSE and old and new
        yield Detail(path, shown(old), shown(new), "reworded" if is_prose else "")


def _meaning(path: str, value: Any) -> Any:
    is_set = path in _UNORDERED and isinstance(value, tuple)
    return set(map(digest, value)) if is_set else canonical(value)


def _summary(record: Record) -> Iterator[tuple[str, str]]:
    for field in _SUMMARY:
        if text := shown(getattr(record, field, None)):
            yield field, text


def shown(value: Any) -> str:
    """Return a field's value on one line, as a reviewer would say it."""
    if isinstance(value, Input):
        return value.name or shown(value.inline)
    if isinstance(value, Limit):
        factor = (
            f" (k = {value.coverage_factor:g})" if "coverage_factor" in fields_of(value) else ""
        )
        return f"{value}{factor}"
    if isinstance(value, BaseModel):
        fields = fields_of(value, without=_UNSHOWN)
        first, *rest = map(shown, fields.values()) if fields else [""]
        named = (f"{name} {text}" for name, text in zip(list(fields)[1:], rest, strict=True))
        return f"{first} ({', '.join(named)})" if rest else first
    if isinstance(value, dict):
        return ", ".join(f"{key}: {shown(item)}" for key, item in value.items())
    if isinstance(value, list | tuple):
        return ", ".join(map(shown, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else " ".join(str(value).split())


def approval_mark(approval: Approval) -> str:
    """Return what tells one act of approving from another, whatever its IDs are by now."""
    digests = sorted(part.digest for part in approval.fingerprint.parts)
    return digest(
        approval.by, approval.date, approval.comment, digests, approval.fingerprint.values
    )


def _approval_changes(before: Mission, after: Mission, renaming: Renaming) -> Iterator[Change]:
    old = {renaming.ids.get(a.requirement, a.requirement): a for a in before.approvals}
    new = {approval.requirement: approval for approval in after.approvals}
    for key, approval in (old | new).items():
        was, now = old.get(key), new.get(key)
        if (
            was
            and now
            and (was.origin.node == now.origin.node or approval_mark(was) == approval_mark(now))
        ):
            continue
        earlier, later = (f"{a.by}, {a.date}" if a else "" for a in (was, now))
        verb: Verb = "changed" if was and now else "added" if now else "removed"
        yield Change(sections.APPROVAL, key, verb, approval.place, (Detail("by", earlier, later),))
