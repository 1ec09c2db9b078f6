"""What a comparison finds."""

from __future__ import annotations

import difflib
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from closeout.records import sections
from closeout.records.errors import Place

Verb = Literal["added", "removed", "changed", "renamed"]
Effect = Literal["", "tightened", "relaxed", "reworded"]

# Past this many words, finding the smallest difference takes longer than reading both texts.
_LONGEST_COMPARED = 3000


class Run(NamedTuple):
    """Some words of a text, and what became of them."""

    fate: Literal["kept", "removed", "added"]
    text: str


@dataclass(frozen=True)
class Detail:
    """One field, before and after. An empty side means that it was not there."""

    field: str
    before: str
    after: str
    effect: Effect = ""

    @property
    def words(self) -> list[Run]:
        old, new = self.before.split(), self.after.split()
        if max(len(old), len(new)) > _LONGEST_COMPARED:
            return [Run("removed", self.before), Run("added", self.after)]
        runs = []
        for tag, a, b, c, d in difflib.SequenceMatcher(None, old, new, False).get_opcodes():
            was, now = " ".join(old[a:b]), " ".join(new[c:d])
            runs += (
                [Run("kept", was)] if tag == "equal" else [Run("removed", was), Run("added", now)]
            )
        return [run for run in runs if run.text]


@dataclass(frozen=True)
class Change:
    """One record, scenario or file. `section` is a YAML section, `scenarios` or `files`."""

    section: str
    name: str
    verb: Verb
    place: Place
    details: tuple[Detail, ...] = ()
    old_name: str = ""
    """Its name in the earlier revision, if that was another."""

    @property
    def is_relaxed(self) -> bool:
        return any(detail.effect == "relaxed" for detail in self.details)


class Standing(NamedTuple):
    """A row of the matrix, with its thinnest margin for each limit."""

    compliance: str
    status: str
    margins: dict[str, str]


class VerdictChange(NamedTuple):
    id: str
    before: Standing | None
    after: Standing | None
    reasons: tuple[str, ...]
    """Why it is open now, if its verdict or its status is worse than it was."""


@dataclass
class Comparison:
    """One mission, before and after."""

    mission: str
    title: str
    changes: list[Change]
    impacted: dict[str, str] = field(default_factory=dict)
    """The requirements and plan entries downstream of a change, each with the link to it."""
    reopened: dict[str, list[str]] = field(default_factory=dict)
    """The requirements whose approval no longer matches, with what has changed."""
    verdicts: list[VerdictChange] | None = None
    """None unless both revisions were verified."""
    warnings: list[str] = field(default_factory=list)

    @property
    def is_empty(self) -> bool:
        return not (self.changes or self.verdicts or self.reopened or self.warnings)

    def as_json(self) -> dict[str, Any]:
        listed = [change for change in self.changes if change.section in sections.LISTED]
        return {
            **{v: [c.name for c in listed if c.verb == v] for v in ("added", "removed", "changed")},
            "impacted": list(self.impacted),
            "renamed": [{"from": c.old_name, "to": c.name} for c in listed if c.old_name],
            "relaxed": [change.name for change in listed if change.is_relaxed],
            "reopened": [{"id": key, "reasons": why} for key, why in self.reopened.items()],
            "changes": [_change_as_json(change) for change in self.changes],
            "verdicts": [
                {
                    "id": key,
                    "before": old and old._asdict(),
                    "after": new and new._asdict(),
                    "reasons": list(reasons),
                }
                for key, old, new, reasons in self.verdicts or ()
            ],
            "warnings": self.warnings,
        }


def _change_as_json(change: Change) -> dict[str, Any]:
    details = [
        vars(detail) | ({"words": detail.words} if detail.effect == "reworded" else {})
        for detail in change.details
    ]
    named = {"section": change.section, "name": change.name, "change": change.verb}
    return {**named, **change.place._asdict(), "details": details}
