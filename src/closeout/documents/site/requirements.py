"""Requirements with their verdicts and values, as the site shows them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from closeout.documents.rows import Row, listed, severity
from closeout.documents.site.embedding import Content, facts
from closeout.records.limits import Limit
from closeout.records.mission import Mission
from closeout.verdicts.report import Check, EvidenceReport


def requirement_content(row: Row) -> Content:
    record, verdict = row.record, row.verdict
    checks = sorted(verdict.checks, key=severity)
    worst = {check.evidence: check for check in reversed(checks) if check.in_force}
    return {
        "id": row.id,
        "title": verdict.title,
        "text": verdict.text,
        "force": verdict.force,
        "file": verdict.file,
        "parents": verdict.parents,
        "children": verdict.children,
        "compliance": verdict.compliance,
        "status": verdict.status,
        "closable": verdict.closable,
        "reasons": verdict.reasons,
        "approval": verdict.approval,
        "methods": row.methods,
        "throughChildren": record.verified_by_children,
        "notApplicable": record.not_applicable,
        "remarks": record.remarks,
        "owner": record.owner,
        "sets": record.sets,
        "limits": [_limit(name, limit, checks) for name, limit in record.limits.items()],
        "obligations": verdict.obligations,
        "evidence": [_evidence(evidence, worst.get(evidence.id)) for evidence in verdict.evidence],
        "departures": [*verdict.nonconformances, *verdict.waivers],
        "facts": facts(
            Rationale=record.rationale,
            Source=record.source,
            Derived=record.derived and "Inferred from its source, which does not state it as one.",
            Owner=record.owner,
            Sets=listed(record.sets),
            Written_in=record.place,
        ),
    }


def external_content(mission: Mission) -> Iterator[Content]:
    """Yield the requirements that are owned elsewhere. They have links, but no verdict."""
    external = {key: it for key, it in mission.requirements.items() if it.external}
    if not external:
        return
    children, entries = defaultdict(list), defaultdict(list)
    for requirement in mission.requirements.values():
        for parent in requirement.parents:
            children[parent].append(requirement.id)
    for entry in mission.tests.values():
        for key in entry.verifies:
            entries[key].append(entry)
    shown = {"id", "title", "method", "model", "status", "basis"}
    for key, it in external.items():
        yield {
            "id": key,
            "title": it.title,
            "text": it.text,
            "parents": it.parents,
            "children": children[key],
            "evidence": [
                entry.model_dump(include=shown) | {"kind": "entry", "result": entry.result_for(key)}
                for entry in entries[key]
            ],
            "facts": facts(Source=it.source, Owner=it.owner, Written_in=it.place),
        }


def _limit(name: str, limit: Limit, checks: Sequence[Check]) -> Content:
    """Return a limit with its values, and its edges for drawing."""
    unit = limit.unit
    return {
        "name": name,
        "bound": str(limit),
        "edges": {bound.end: (bound.si - unit.offset) / unit.scale for bound in limit.bounds},
        "k": limit.coverage_factor,
        "checks": [check_content(check) for check in checks if check.limit == name],
    }


def check_content(check: Check) -> Content:
    return vars(check) | {"valueText": check.value_text, "marginText": check.margin_text}


def _evidence(evidence: EvidenceReport, worst: Check | None) -> Content:
    """Return a piece of evidence, with the worst of its values that the verdict rests on."""
    values = worst and {"outcome": worst.outcome, "basis": worst.basis}
    return vars(evidence) | {"values": values}
