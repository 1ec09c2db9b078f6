"""What the site shows, as data for its scripts. Every verdict, reason and figure is settled here.

The site is sent out, so records are copied field by field: `notes` and `attributes` stay behind.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from closeout import __version__
from closeout.documents.cover import Covers
from closeout.documents.phrases import measured_value, reflowed, result_value
from closeout.documents.rows import Row, listed, rows_of
from closeout.documents.site.embedding import data_url, image_url
from closeout.documents.status import statuses
from closeout.records.base import BASES, HARDWARE_MODELS, is_firm
from closeout.records.departures import Nonconformance, Waiver
from closeout.records.files import read_bytes
from closeout.records.limits import Limit
from closeout.records.mission import Mission
from closeout.records.plan import PlanEntry
from closeout.records.runs import ScenarioReport
from closeout.verdicts.report import Check, ComplianceReport, EvidenceReport

_Json = dict[str, Any]
_THINNEST = 8
_WORST_FIRST = ("missed", "marginal", "met")


def content_of(mission: Mission, report: ComplianceReport, folder: Path) -> _Json:
    """Return the site's content. Plots are read from `folder`."""
    cover = Covers(mission).cover("site")
    return {
        "title": mission.title,
        "description": mission.description,
        "organization": cover.organization,
        "logo": cover.logo and image_url(cover.logo),
        "revision": cover.revision,
        "version": __version__,
        "statuses": [status._asdict() for status in statuses(mission.documents.codes).values()],
        "firmBases": [basis for basis in BASES if is_firm(basis)],
        "models": HARDWARE_MODELS,
        "requirements": [_requirement(row) for row in rows_of(mission, report)],
        "external": [
            {"id": it.id, "title": it.title, "text": it.text, "parents": it.parents}
            | {"facts": _facts(Source=it.source, Owner=it.owner, Written_in=it.place)}
            for it in mission.requirements.values()
            if it.external
        ],
        "entries": [_entry(entry, mission) for entry in mission.tests.values()],
        "scenarios": [_scenario(scenario, folder) for scenario in report.scenarios],
        "departures": [
            *map(_nonconformance, mission.nonconformances.values()),
            *map(_waiver, mission.waivers.values()),
        ],
        "thinnest": [[row.id, _check(check)] for row, check in report.thinnest_margins(_THINNEST)],
    }


def _facts(**values: object) -> list[tuple[str, str]]:
    return [(name.replace("_", " "), str(value)) for name, value in values.items() if value]


def _requirement(row: Row) -> _Json:
    record, verdict = row.record, row.verdict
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
        "limits": [_limit(name, limit, verdict.checks) for name, limit in record.limits.items()],
        "obligations": verdict.obligations,
        "evidence": [_evidence(evidence, verdict.checks) for evidence in verdict.evidence],
        "departures": [*verdict.nonconformances, *verdict.waivers],
        "facts": _facts(
            Rationale=record.rationale,
            Source=record.source,
            Derived=record.derived and "Inferred from its source, which does not state it as one.",
            Owner=record.owner,
            Sets=listed(record.sets),
            Written_in=record.place,
        ),
    }


def _limit(name: str, limit: Limit, checks: Sequence[Check]) -> _Json:
    """Return a limit with its values, the worst first, and its edges for drawing."""
    own = sorted((check for check in checks if check.limit == name), key=_severity)
    unit = limit.unit
    return {
        "name": name,
        "bound": str(limit),
        "edges": {bound.end: (bound.si - unit.offset) / unit.scale for bound in limit.bounds},
        "covers": limit.covers is not None,
        "k": limit.coverage_factor,
        "checks": [_check(check) for check in own],
    }


def _check(check: Check) -> _Json:
    return vars(check) | {"valueText": check.value_text, "marginText": check.margin_text}


def _evidence(evidence: EvidenceReport, checks: Sequence[Check]) -> _Json:
    """Return a piece of evidence, with the worst of its values that the verdict rests on."""
    own = [check for check in checks if check.evidence == evidence.id and check.in_force]
    worst = min(own, key=_severity, default=None)
    values = worst and {"outcome": worst.outcome, "basis": worst.basis}
    return vars(evidence) | {"values": values}


def _severity(check: Check) -> tuple[bool, int, bool, float]:
    """Order the values that a verdict rests on first: the worst outcome, then the firmest."""
    outcome = _WORST_FIRST.index(check.outcome)
    return not check.in_force, outcome, not is_firm(check.basis), check.margin or 0.0


def _entry(entry: PlanEntry, mission: Mission) -> _Json:
    equipment = [mission.equipment[key] for key in entry.equipment if key in mission.equipment]
    return {
        "id": entry.id,
        "title": entry.title,
        "method": entry.method,
        "model": entry.model,
        "status": entry.status,
        "result": None if isinstance(entry.result, dict) else entry.result,
        "basis": entry.basis,
        "date": entry.date,
        "verifies": entry.verifies,
        "goal": entry.goal,
        "findings": _facts(
            Outcome=entry.outcome, Anomalies=entry.anomalies, Further_work=entry.further_work
        ),
        "related": _facts(
            Superseded_by=entry.superseded_by, Skipped_for=entry.skipped_for, Repeats=entry.repeats
        ),
        "measured": [
            (name, measured_value(it), str(it.uncertainty or "not stated"))
            for name, it in entry.measured.items()
        ],
        "procedure": [(step.action, step.expected) for step in entry.procedure],
        "equipment": [
            (it.id, listed((it.title, it.make)), it.calibration_due or "not recorded")
            for it in equipment
        ],
        "facts": _facts(
            Level=entry.level,
            Stage=entry.stage,
            Model=entry.model,
            Date=entry.date,
            Item=entry.item,
            Location=entry.location,
            Engineer=entry.engineer,
            Report=entry.report,
            Data=listed(entry.files),
            Source=entry.source,
            Written_in=entry.place,
        ),
    }


def _scenario(scenario: ScenarioReport, folder: Path) -> _Json:
    as_they_are = {"id", "feature", "steps", "verifies", "entry", "model", "status", "error"}
    as_they_are |= {"confirmations", "methods", "assumptions", "tables"}
    return scenario.model_dump(include=as_they_are) | {
        "title": scenario.name,
        "description": reflowed(f"{scenario.feature_description}\n\n{scenario.description}"),
        "inputs": [reading.model_dump(exclude={"digest"}) for reading in scenario.inputs],
        "values": [
            {
                "name": it.name,
                "value": result_value(it),
                "uncertainty": f"{it.uncertainty:.2g} {it.unit}" if it.uncertainty else "",
                "basis": it.basis,
            }
            for it in scenario.results
        ],
        "figures": [
            {"title": it.title, "url": data_url("image/png", read_bytes(folder / it.file))}
            for it in scenario.figures
        ],
        "facts": _facts(
            Feature=scenario.feature,
            Level=scenario.level,
            Stage=scenario.stage,
            Model=scenario.model,
            Written_in=scenario.id,
        ),
    }


def _departure(record: Nonconformance | Waiver, kind: str, **facts: object) -> _Json:
    limit = record.limit and f"{record.limit_name} up to {record.up_to}"
    return {
        "id": record.id,
        "kind": kind,
        "title": record.title,
        "requirement": record.requirement,
        "status": record.status,
        "covers": listed((limit, record.test and f"test {record.test}")),
        "facts": _facts(
            Description=record.description,
            **facts,
            Classification=record.classification,
            Item=record.item,
            Raised=record.date,
        ),
    }


def _nonconformance(record: Nonconformance) -> _Json:
    return _departure(
        record,
        "nonconformance",
        Cause=record.cause,
        Disposition=record.disposition,
        Actions="\n".join(record.actions),
    )


def _waiver(record: Waiver) -> _Json:
    return _departure(
        record,
        record.kind,
        Reason=record.reason,
        Adverse_effects=record.adverse_effects,
        Effectivity=record.effectivity,
        Limitation_of_use=record.limitation_of_use,
        Nonconformance=record.nonconformance,
        Minutes=record.minutes,
        Decided=listed((record.decided_by, record.decided_on)),
    )
