"""A comparison in words. The terminal, the comment and the change record all show these tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from closeout.records.errors import counted
from closeout.trace.comparison.model import Change, Comparison, Detail, Standing

Mark = Literal["plain", "removed", "added", "alarm"]
Phrase = list[tuple[Mark, str]]
"""One line, as pieces that a space sets apart."""

_NOUNS = {
    "requirements": "requirement",
    "tests": "plan entry",
    "data": "data file",
    "nonconformances": "nonconformance",
    "waivers": "waiver",
    "parameters": "parameter",
    "scenarios": "scenario",
    "files": "file",
}
_ALARMING = ("non-compliant", "at-risk")


class Listing(NamedTuple):
    """A table. Each row has a name, a few words, and lines of detail."""

    title: str
    header: tuple[str, str, str]
    rows: list[tuple[str, Phrase, list[Phrase]]]


def headline(comparison: Comparison) -> Phrase:
    """Return the counts, with what a reviewer must not miss first."""
    if not comparison.changes:
        return [("plain", "No change of meaning.")]
    relaxed = sum(change.is_relaxed for change in comparison.changes)
    verbs = Counter(change.verb for change in comparison.changes)
    counts = [f"{number:,} {verb}" for verb, number in sorted(verbs.items())]
    counts.append(f"{len(comparison.impacted):,} affected downstream")
    counts.append(f"{counted(len(comparison.reopened), 'approval')} reopened")
    if comparison.verdicts == []:
        counts.append("no verdict or margin changed")
    alarm: Phrase = [("alarm", f"{counted(relaxed, 'requirement')} relaxed.")] if relaxed else []
    return [*alarm, ("plain", ", ".join(counts) + ".")]


def listings(comparison: Comparison) -> Iterator[Listing]:
    changes = sorted(comparison.changes, key=lambda change: not change.is_relaxed)
    found = [
        Listing("Changes", ("Record", "Change", "Details"), [*map(_change_row, changes)]),
        Listing(
            "Verdicts",
            ("Requirement", "Verdict", "Margins and reasons"),
            [
                (key, _verdict(old, new), [*_margins(old, new), *map(_why, reasons)])
                for key, old, new, reasons in comparison.verdicts or ()
            ],
        ),
        Listing(
            "Approvals that reopen",
            ("Requirement", "Approval", "Why"),
            [
                (key, [("plain", "reopens")], [[("plain", reason)] for reason in reasons])
                for key, reasons in comparison.reopened.items()
            ],
        ),
        Listing(
            "Affected downstream",
            ("Record", "Effect", "Why"),
            [
                (key, [("plain", "to review")], [[("plain", reason)]])
                for key, reason in comparison.impacted.items()
            ],
        ),
    ]
    return (listing for listing in found if listing.rows)


def _change_row(change: Change) -> tuple[str, Phrase, list[Phrase]]:
    details = [_detail(detail, change.verb) for detail in change.details]
    if change.old_name:
        details.insert(0, [("plain", f"renamed from {change.old_name}")])
    noun = _NOUNS.get(change.section, change.section)
    return change.name, [("plain", f"{noun} {change.verb}")], details


def _detail(detail: Detail, verb: str) -> Phrase:
    name = detail.field.replace("limits.", "limit ", 1)
    if detail.effect == "reworded":
        runs: Phrase = [("plain" if fate == "kept" else fate, text) for fate, text in detail.words]
        return [("plain", f"{name}:"), *runs]
    if verb in ("added", "removed"):
        return [("plain", f"{name}: {detail.before or detail.after}")]
    move = f"{detail.before or 'none'} → {detail.after or 'none'}"
    if detail.effect == "relaxed":
        return [("plain", name), ("alarm", "relaxed:"), ("plain", move)]
    return [("plain", f"{name} {detail.effect}".strip() + f": {move}")]


def _verdict(old: Standing | None, new: Standing | None) -> Phrase:
    was, now = (f"{side.compliance}, {side.status}" if side else "no row" for side in (old, new))
    if was == now:
        return [("plain", now)]
    is_bad = new is not None and new.compliance in _ALARMING
    return [("plain", f"{was} →"), ("alarm" if is_bad else "plain", now)]


def _why(reason: str) -> Phrase:
    return [("plain", f"why: {reason}")]


def _margins(old: Standing | None, new: Standing | None) -> list[Phrase]:
    was, now = (side.margins if side else {} for side in (old, new))
    moves = {
        name: dict.fromkeys((was.get(name, "none"), now.get(name, "none"))) for name in was | now
    }
    return [[("plain", f"{name}: {' → '.join(move)}")] for name, move in moves.items()]
