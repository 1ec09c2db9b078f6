"""Compares two revisions of a mission by meaning. Moves and reformatting are no change."""

from __future__ import annotations

from closeout.records.mission import Mission
from closeout.trace.comparison.evidence import file_changes, scenario_changes
from closeout.trace.comparison.impact import Impact
from closeout.trace.comparison.model import Comparison
from closeout.trace.comparison.records import record_changes
from closeout.trace.comparison.renames import renamed_ids

__all__ = ["Comparison", "compare"]


def compare(before: Mission, after: Mission) -> Comparison:
    """Return what changed, what lies downstream of that, and which approvals it reopens."""
    renaming = renamed_ids(before, after)
    changes = [
        *record_changes(before, after, renaming),
        *scenario_changes(before, after, renaming),
        *file_changes(before, after),
    ]
    comparison = Comparison(after.name, after.title, changes)
    if changes:
        impact = Impact(before, after, changes, renaming)
        comparison.impacted, comparison.reopened = impact.downstream(), impact.reopened()
    return comparison
