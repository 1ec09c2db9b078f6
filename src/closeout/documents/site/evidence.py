"""Plan entries, scenarios, nonconformances and waivers, as the site shows them."""

from __future__ import annotations

from pathlib import Path

from closeout.documents.phrases import measured_value, reflowed, result_value
from closeout.documents.rows import listed
from closeout.documents.site.embedding import Content, data_url, facts
from closeout.records.departures import Nonconformance, Waiver
from closeout.records.files import read_bytes
from closeout.records.mission import Mission
from closeout.records.plan import PlanEntry
from closeout.records.runs import ScenarioReport


def entry_content(entry: PlanEntry, mission: Mission) -> Content:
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
        "findings": facts(
            Outcome=entry.outcome, Anomalies=entry.anomalies, Further_work=entry.further_work
        ),
        "related": facts(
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
        "facts": facts(
            Level=entry.level,
            Stage=entry.stage,
            Model=entry.model,
            Date=entry.date,
            Item=entry.item,
            Location=entry.location,
            Engineer=entry.engineer,
            Report=entry.report,
            Data=listed((*entry.files, *(report.file for report in entry.junit))),
            Source=entry.source,
            Written_in=entry.place,
        ),
    }


def scenario_content(scenario: ScenarioReport, folder: Path) -> Content:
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
        "facts": facts(
            Feature=scenario.feature,
            Level=scenario.level,
            Stage=scenario.stage,
            Model=scenario.model,
            Written_in=scenario.id,
        ),
    }


def _departure(record: Nonconformance | Waiver, kind: str, **details: object) -> Content:
    limit = record.limit and f"{record.limit_name} up to {record.up_to}"
    return {
        "id": record.id,
        "kind": kind,
        "title": record.title,
        "requirement": record.requirement,
        "status": record.status,
        "covers": listed((limit, record.test and f"test {record.test}")),
        "facts": facts(
            Description=record.description,
            **details,
            Classification=record.classification,
            Item=record.item,
            Raised=record.date,
        ),
    }


def nonconformance_content(record: Nonconformance) -> Content:
    return _departure(
        record,
        "nonconformance",
        Cause=record.cause,
        Disposition=record.disposition,
        Actions="\n".join(record.actions),
    )


def waiver_content(record: Waiver) -> Content:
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
