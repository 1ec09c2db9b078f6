"""Gives each requirement of a mission its compliance and its close-out status."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from closeout.records.approvals import Approval
from closeout.records.departures import Nonconformance, Waiver
from closeout.records.requirements import Requirement
from closeout.records.runs import ScenarioRun
from closeout.trace.fingerprints import Fingerprints, changes
from closeout.trace.graph import TraceGraph
from closeout.verdicts.compliance import Case, with_children, worst
from closeout.verdicts.cover import accepted, excused, on_record
from closeout.verdicts.evidence import evidence_for
from closeout.verdicts.reasons import reasons_for
from closeout.verdicts.report import ApprovalReport, Compliance, ComplianceReport, RequirementReport
from closeout.verdicts.rows import check_of, evidence_report, obligation_report

AWAITING_APPROVAL = "awaiting approval"
_SETTLED = ("compliant", "not-applicable")
_CHILDREN_NAMED = 5


@dataclass(frozen=True, slots=True)
class _Standing:
    """What a parent needs to know of a child."""

    compliance: Compliance
    if_waived: Compliance
    if_covered: Compliance
    closed: bool


_OWNED_ELSEWHERE = _Standing("not-assessed", "not-assessed", "not-assessed", closed=False)


def assess(
    graph: TraceGraph, runs: Mapping[str, ScenarioRun], only: Collection[str] | None = None
) -> ComplianceReport:
    """Return the verdicts of a mission that has passed `check`, given its scenarios' runs.

    With `only`, which must hold all that those requirements rest on, the others are left out.
    """
    mission, assessor = graph.mission, _Assessor(graph, runs)
    wanted = (r for r in graph.bottom_up if not r.external and (only is None or r.id in only))
    rows = {requirement.id: assessor.row(requirement) for requirement in wanted}
    return ComplianceReport(
        mission=mission.name,
        title=mission.title,
        requirements=tuple(rows[key] for key in mission.requirements if key in rows),
        scenarios=tuple(runs[key] for key in graph.scenarios if key in runs),
    )


class _Assessor:
    def __init__(self, graph: TraceGraph, runs: Mapping[str, ScenarioRun]) -> None:
        self.graph, self.runs = graph, runs
        self.fingerprints = Fingerprints(graph, runs)
        self.standings: dict[str, _Standing] = defaultdict(lambda: _OWNED_ELSEWHERE)
        self.approvals: dict[str, list[Approval]] = defaultdict(list)
        for approval in graph.mission.approvals:
            self.approvals[approval.requirement].append(approval)

    def row(self, requirement: Requirement) -> RequirementReport:
        """Assess a requirement. Its children must have been assessed first."""
        key, graph = requirement.id, self.graph
        case = Case.of(requirement, evidence_for(requirement, graph, self.runs))
        departures = graph.mission.departures_from(key)
        children = [child.id for child in graph.children(key)]
        rests_on = requirement.verified_by_children and not requirement.not_applicable
        below = {child: self.standings[child] for child in children if rests_on}

        caps = _caps(case, graph)
        compliance = _verdict(case, [s.compliance for s in below.values()], caps)
        waived = excused(case, accepted(departures))
        if_waived = _verdict(waived, [s.if_waived for s in below.values()], caps)
        recorded = excused(case, on_record(departures))
        if_covered = _verdict(recorded, [s.if_covered for s in below.values()], caps)

        closable = if_waived in _SETTLED and all(standing.closed for standing in below.values())
        approval = self._approval(requirement)
        closed = closable and approval is not None and approval.matches
        self.standings[key] = _Standing(compliance, if_waived, if_covered, closed)

        reasons = [] if closable else [*reasons_for(case, departures), *caps]
        if rests_on and not closable:
            reasons += _children_in_the_way(below)
        if approval and not approval.matches:
            reasons.append(f"reopened: {'; '.join(approval.changes)}")
        if closable and not closed:
            reasons.append(AWAITING_APPROVAL)

        return RequirementReport(
            id=key,
            title=requirement.title,
            text=requirement.text,
            force=requirement.verb,
            file=requirement.place.file,
            line=requirement.place.line,
            parents=requirement.parents,
            children=tuple(children),
            compliance=compliance,
            status="closed" if closed else "open",
            reasons=tuple(reasons),
            checks=tuple(check_of(c, requirement.limits[c.seen.limit]) for c in case.comparisons),
            obligations=tuple(map(obligation_report, case.obligations)),
            evidence=tuple(map(evidence_report, case.evidence)),
            nonconformances=tuple(d.id for d in departures if isinstance(d, Nonconformance)),
            waivers=tuple(d.id for d in departures if isinstance(d, Waiver)),
            covered=if_covered != "non-compliant",
            if_covered=if_covered,
            closable=closable,
            approval=approval,
        )

    def _approval(self, requirement: Requirement) -> ApprovalReport | None:
        """Return an approval that still matches, or else the latest."""
        reports = []
        for approval in self.approvals.get(requirement.id, ()):
            now = self.fingerprints.of(requirement.id)
            changed = tuple(changes(approval.fingerprint, now, requirement.limits))
            by, date = approval.by, approval.date
            reports.append(ApprovalReport(by=by, date=date, matches=not changed, changes=changed))
        return max(reports, key=lambda report: (report.matches, report.date), default=None)


def _caps(case: Case, graph: TraceGraph) -> list[str]:
    """Return what keeps a requirement from being compliant, however good its evidence."""
    broken = (item for item in case.evidence if item.status == "error")
    caps = [f'the scenario "{item.title}" did not finish: mend it' for item in broken]
    if case.requirement.id in graph.mismatches:
        caps.append("a limit disagrees with the text (limit-text-mismatch): make them agree")
    return caps


def _verdict(case: Case, children: list[Compliance], caps: list[str]) -> Compliance:
    through_children = case.requirement.verified_by_children
    verdict = with_children(case, children) if through_children else case.compliance
    return worst([verdict, "expected"]) if caps else verdict


def _children_in_the_way(below: dict[str, _Standing]) -> list[str]:
    if all(standing.compliance == "not-applicable" for standing in below.values()):
        return ["it is verified through its children, but has none that applies"]
    waiting = [f"{key} ({s.compliance})" for key, s in below.items() if not s.closed]
    more = f" and {len(waiting) - _CHILDREN_NAMED} more" if waiting[_CHILDREN_NAMED:] else ""
    named = ", ".join(waiting[:_CHILDREN_NAMED])
    return [f"close its children first: {named}{more}"] if waiting else []
