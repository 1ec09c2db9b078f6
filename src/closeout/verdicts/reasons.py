"""Why a requirement cannot close on its own evidence, in words that say what to do next.

The launch provider reads these too, so they name evidence and give no path on a disk.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from closeout.records.base import is_firm
from closeout.records.departures import Departure, Waiver
from closeout.records.requirements import Verification
from closeout.verdicts.compliance import Case, Comparison, Obligation
from closeout.verdicts.cover import accepted, excused, on_record
from closeout.verdicts.evidence import Evidence, stands
from closeout.verdicts.rows import check_of


def reasons_for(case: Case, departures: Sequence[Departure]) -> list[str]:
    waived = excused(case, accepted(departures))
    reasons = [*_against(case, waived, departures)]
    return list(dict.fromkeys(reasons or _lacking(waived)))


def _name(item: Evidence) -> str:
    return f"{item.method} {item.id}" if item.kind == "entry" else f'the scenario "{item.title}"'


def _stated(case: Case, comparison: Comparison) -> str:
    name = comparison.seen.limit
    check = check_of(comparison, case.requirement.limits[name])
    return f"{name} is {check.value_text} in {_name(comparison.evidence)}, against {check.bound}"


def _weakly_missed(case: Case, miss: Comparison) -> str:
    return f"{_stated(case, miss)}, on {miss.seen.basis} inputs: make them firm, or redesign"


def _against(case: Case, waived: Case, departures: Sequence[Departure]) -> Iterator[str]:
    unwaived = {(c.evidence.id, c.seen) for c in waived.breaches}
    breaches = [c for c in case.breaches if (c.evidence.id, c.seen) in unwaived]
    yield from (_stated(case, breach) for breach in breaches)
    yield from (f"{_name(item)} failed" for item in waived.failures)
    if breaches or waived.failures:
        yield _next_after_failure(case, departures)
    yield from (_weakly_missed(case, miss) for miss in waived.weak_misses)
    for item in waived.doubts:
        if item.result == "inconclusive":
            yield f"{_name(item)} is inconclusive: repeat it, and name the repeat in superseded_by"
        else:
            yield f"{_name(item)} fails on {item.basis} inputs: make them firm, or redesign"


def _next_after_failure(case: Case, departures: Sequence[Departure]) -> str:
    recorded = on_record(departures)
    names = ", ".join(departure.id for departure in recorded)
    remaining = excused(case, recorded)
    if remaining.breaches or remaining.failures:
        beyond = f"this goes beyond {names}" if names else "nothing covers this"
        return f"{beyond}: mend it, or record a nonconformance or a waiver"
    if requested := [d.id for d in recorded if isinstance(d, Waiver) and d.status == "requested"]:
        return f"awaiting the decision on {', '.join(requested)}"
    return f"recorded in {names}: mend it and verify again, or obtain a waiver"


def _lacking(case: Case) -> Iterator[str]:
    requirement = case.requirement
    if not requirement.verification and not requirement.verified_by_children:
        yield "no verification is planned: choose a method"
    else:
        for name in requirement.limits_under_nothing:
            yield f"no verification is planned for {name}: choose a method"
    for comparison in case.comparisons:
        if comparison.meets and comparison.seen.limit in requirement.limits_under_nothing:
            yield from _not_shown(case, comparison)
    for obligation in case.obligations:
        if not obligation.met_by:
            yield from _unmet(case, obligation)


def _unmet(case: Case, obligation: Obligation) -> Iterator[str]:
    planned, limit = obligation.planned, obligation.limit
    suitable = [e for e in case.evidence if e.matches(planned) and e.lifted_by is None]
    compared = [c for c in case.comparisons if c.seen.limit == limit]
    with_values = [c for c in compared if c.meets]
    if marginal := [c for c in with_values if c.evidence in suitable]:
        yield from (why for comparison in marginal for why in _not_shown(case, comparison))
    elif missed := [c for c in compared if c.misses and c.evidence in suitable]:
        yield from (_weakly_missed(case, miss) for miss in missed)
    elif wanting := [why for item in suitable if (why := _wanting(item, case, limit))]:
        yield from wanting
    else:
        others = [c.evidence for c in with_values] if limit else case.passes
        needs = f"needs {_activity(planned)}" + (f" of {limit}" if limit else "")
        yield f"{needs}; {_name(others[0])} is {_scope(others[0])}" if others else needs


def _not_shown(case: Case, comparison: Comparison) -> Iterator[str]:
    name, item, seen = comparison.seen.limit, comparison.evidence, comparison.seen
    limit = case.requirement.limits[name]
    check = check_of(comparison, limit)
    if not comparison.is_firm:
        inputs = f" ({', '.join(item.weak_inputs)})" if item.weak_inputs else ""
        yield f"{name} is met in {_name(item)}, but on {seen.basis} inputs{inputs}: make them firm"
    if (check.runs or 0) < (check.runs_needed or 0):
        has = (
            f"{check.runs} runs, {check.failures} failing" if check.runs else "no Monte Carlo runs"
        )
        yield f"{name} has {has}, in {_name(item)}: it needs {check.runs_needed} runs"
    elif check.outcome == "marginal":
        guard = f"{limit.coverage_factor * check.uncertainty:.3g} {check.unit}".strip()
        yield (
            f"the margin on {name}, {check.margin_text}, is inside the expanded uncertainty, "
            f"{guard}, in {_name(item)}: widen the one or narrow the other"
        )


def _wanting(item: Evidence, case: Case, limit: str | None) -> str:
    """Return what keeps evidence of the right kind from showing anything, if that can change."""
    entry, name = item.entry, _name(item)
    if item.kind == "scenario" and item.status != "ran":
        return f"{name} is skipped: run it" if item.status == "skipped" else ""
    if item.superseded_data:
        return f"{name} reads data of {item.superseded_data}, which is superseded: use the new data"
    if entry and not stands(entry):
        if entry.status != "planned" or entry.superseded_by:
            return ""
        return f"{entry.method} {entry.id} is planned: carry it out"
    if entry and entry.result_for(case.requirement.id) is None:
        if entry.junit:
            return f"{entry.method} {entry.id} has skipped cases in its JUnit report: run them"
        return f"{entry.method} {entry.id} is done, but has no result: judge it"
    if limit:
        return f"{name} gives no value for {limit}: record one" if item.kind == "entry" else ""
    if item.result is None:
        return f"{name} confirms no statement: add one" if entry is None else ""
    return "" if is_firm(item.basis) else f"{name} passes on {item.basis} inputs: make them firm"


def _activity(planned: Verification) -> str:
    return f"{'an' if planned.method in ('analysis', 'inspection') else 'a'} {planned}"


def _scope(item: Evidence) -> str:
    return _activity(
        Verification(method=item.method, level=item.level, stage=item.stage, model=item.model)
    )
