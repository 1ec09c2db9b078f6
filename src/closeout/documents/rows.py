"""A requirement with its verdict, as templates show it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import NamedTuple

from closeout.documents.status import Status, statuses
from closeout.records.base import is_firm
from closeout.records.departures import Nonconformance, Waiver
from closeout.records.errors import InputError, did_you_mean, shortened
from closeout.records.mission import Mission
from closeout.records.requirements import Requirement
from closeout.verdicts.report import (
    Check,
    Compliance,
    ComplianceReport,
    EvidenceReport,
    RequirementReport,
)

_SHOWN_CHECKS = 3
_WORST_FIRST = ("missed", "marginal", "met")


class LimitChecks(NamedTuple):
    """One limit, with the values that the verdict rests on: the worst first, and only a few."""

    name: str
    bound: str
    checks: list[Check]
    left_out: int
    absence: str
    """What to print if there is no such value."""


@dataclass(frozen=True, slots=True)
class Row:
    id: str
    record: Requirement
    verdict: RequirementReport
    status: Status
    nonconformances: list[Nonconformance]
    waivers: list[Waiver]

    @property
    def methods(self) -> list[str]:
        return self._with_children([str(method) for method in self.record.verification])

    @property
    def short_methods(self) -> list[str]:
        """The methods with their models, but without levels and stages."""
        return self._with_children([listed((v.method, v.model)) for v in self.record.verification])

    def _with_children(self, methods: list[str]) -> list[str]:
        return [*methods, "through its children"] if self.record.verified_by_children else methods

    @property
    def limits(self) -> list[LimitChecks]:
        limits = []
        for name, limit in self.record.limits.items():
            found = [check for check in self.verdict.checks if check.limit == name]
            checks = [check for check in found if check.in_force]
            if len(checks) > 1:  # Two tests that found the same would print the same.
                distinct = {(c.value_text, c.outcome, c.basis): c for c in checks}
                checks = sorted(distinct.values(), key=severity)
            left_out = max(0, len(checks) - _SHOWN_CHECKS)
            absence = "no value that counts" if found else "no value"
            limits.append(LimitChecks(name, str(limit), checks[:_SHOWN_CHECKS], left_out, absence))
        return limits

    @property
    def evidence(self) -> list[EvidenceReport]:
        """The entries and scenarios that were carried out, whatever came of them."""
        return [e for e in self.verdict.evidence if e.status in ("done", "superseded", "ran")]

    @property
    def planned(self) -> list[str]:
        return [e.id for e in self.verdict.evidence if e.status == "planned"]


def severity(check: Check) -> tuple[bool, int, bool, float]:
    """Order the values that a verdict rests on first: the worst outcome, then the firmest."""
    outcome = _WORST_FIRST.index(check.outcome)
    return not check.in_force, outcome, not is_firm(check.basis), check.margin or 0.0


def rows_of(
    mission: Mission,
    report: ComplianceReport,
    only: Sequence[str] = (),
    codes: Mapping[Compliance, str] | None = None,
) -> list[Row]:
    """Return the rows of the chosen requirements, or of all, in the order of their files."""
    by_verdict = statuses(codes or mission.documents.codes)
    rows = [
        Row(
            verdict.id,
            mission.requirements[verdict.id],
            verdict,
            by_verdict[verdict.compliance],
            [mission.nonconformances[name] for name in verdict.nonconformances],
            [mission.waivers[name] for name in verdict.waivers],
        )
        for verdict in report.requirements
    ]
    chosen = {row.id for choice in only for row in _matching(rows, choice, mission.name)}
    return [row for row in rows if row.id in chosen] if only else rows


def _matching(rows: list[Row], choice: str, mission: str) -> list[Row]:
    if found := [row for row in rows if choice in row.record.sets or _fits(row.id, choice)]:
        return found
    sets = sorted({name for row in rows for name in row.record.sets})
    raise InputError(
        f"no requirement of the mission {mission} is chosen by `{shortened(choice)}`",
        did_you_mean(choice, [*sets, *(row.id for row in rows)])
        + "Give an ID, a pattern such as `R-AOCS-*`, or a set"
        + (f": {', '.join(sets)}." if sets else " that requirements name under `sets`."),
    )


def _fits(identifier: str, pattern: str) -> bool:
    return fnmatchcase(identifier, re.sub(r"[?\[]", r"[\g<0>]", pattern))


def check_remarks(check: Check) -> str:
    """Return what a reader must know beside a value: its margin and what it rests on."""
    remarks = [f"margin {check.margin_text}"] if check.margin is not None else []
    if check.outcome == "marginal":
        remarks.append(f"needs {check.runs_needed} runs" if check.runs else "within uncertainty")
    if not (check.uncertainty or check.runs):
        remarks.append("uncertainty not stated")
    return "; ".join([*remarks, f"basis: {check.basis}"])


def evidence_remarks(evidence: EvidenceReport) -> str:
    """Return what came of some evidence, such as `EM, passed` or `assumed inputs`."""
    if evidence.kind == "scenario":
        inputs = "" if is_firm(evidence.basis) else f"{evidence.basis} inputs"
        return listed((evidence.result == "failed" and "failed", inputs))
    outcome = evidence.result or "not judged"
    basis = "" if is_firm(evidence.basis) else f"{evidence.basis} data"
    lifted = evidence.lifted_by and f"set aside by {evidence.lifted_by}"
    superseded = "superseded" if evidence.status == "superseded" else ""
    return listed((evidence.model, outcome, basis, lifted or superseded))


def listed(parts: Iterable[object]) -> str:
    """Join the parts that are there with commas, each once."""
    return ", ".join({str(part): None for part in parts if part})
