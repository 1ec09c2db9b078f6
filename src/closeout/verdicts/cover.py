"""What nonconformances and waivers cover. They never change a requirement's compliance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from closeout.records.departures import Departure, Waiver, allowances_si
from closeout.verdicts.compliance import Case, Comparison
from closeout.verdicts.evidence import Evidence, stands
from closeout.verdicts.margins import margin_of, relaxed


def on_record(departures: Sequence[Departure]) -> list[Departure]:
    """Return those that let `verify` pass: all but a rejected waiver."""
    return [departure for departure in departures if not _has_status(departure, "rejected")]


def accepted(departures: Sequence[Departure]) -> list[Departure]:
    """Return those that let a requirement close."""
    return [departure for departure in departures if _has_status(departure, "accepted")]


def _has_status(departure: Departure, status: str) -> bool:
    return isinstance(departure, Waiver) and departure.status == status


def excused(case: Case, departures: Sequence[Departure]) -> Case:
    """Return the case as it would be if all that the departures cover had passed."""
    if not departures:
        return case
    eased = [_eased(comparison, case, departures) for comparison in case.comparisons]
    pardoned = {departure.test for departure in departures} | _pardoned_by_limits(case, eased)
    # No limit explains a statement that a scenario found false, so that takes the whole test.
    wholly = {departure.test for departure in departures if not departure.up_to}
    evidence = {}
    for item in case.evidence:
        is_false = item.kind == "scenario" and item.result == "failed"
        evidence[item.id] = _pardon(item, case.requirement.id, wholly if is_false else pardoned)
    return Case(
        case.requirement,
        list(evidence.values()),
        [replace(comparison, evidence=evidence[comparison.evidence.id]) for comparison in eased],
    )


def _eased(comparison: Comparison, case: Case, departures: Sequence[Departure]) -> Comparison:
    seen, entry = comparison.seen, comparison.evidence.entry
    limit = case.requirement.limits[seen.limit]
    allowances = allowances_si(departures, seen.limit)
    missed = comparison.margin.outcome == "missed"
    # A record that gives `up_to` goes no further than that, even where it also names the test.
    if missed and entry and any(d.test == entry.id and not d.up_to for d in departures):
        return replace(comparison, margin=replace(comparison.margin, outcome="met"))
    # The customer accepts the figure that was found, so a miss needs no guard band.
    rule = limit.model_copy(update={"coverage_factor": 0.0}) if missed else limit
    return replace(comparison, margin=margin_of(seen, rule, relaxed(limit, allowances)))


def _pardoned_by_limits(case: Case, eased: Sequence[Comparison]) -> set[str]:
    """Return the entries whose failure is explained by values that are all covered."""
    before, after = (
        {c.evidence.entry.id for c in comparisons if c.misses and c.evidence.entry}
        for comparisons in (case.comparisons, eased)
    )
    return before - after


def _pardon(item: Evidence, requirement: str, pardoned: set[str | None]) -> Evidence:
    entry = item.entry
    if entry is None or entry.id not in pardoned or item.lifted_by:
        return item
    judged = entry.result_for(requirement) in ("passed", "failed")
    result = "passed" if item.result == "failed" else item.result
    may_pass = stands(entry) and judged and not item.superseded_data
    return replace(item, result=result, may_pass=may_pass)
