"""Runs every rule over a mission, and gives each finding the severity that the project wants."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from closeout.records.errors import Finding, Severity, did_you_mean
from closeout.records.mission import Mission
from closeout.trace.graph import TraceGraph
from closeout.trace.rules import coverage, ecss, files, links, scenarios, values, wording

Rule = Callable[[TraceGraph], Iterable[Finding]]

CODES: dict[str, tuple[Severity, str]] = {
    "invalid": ("error", "A file, record, value or scenario cannot be used as it is written."),
    "duplicate-id": ("error", "Two records, or two scenarios of a feature, share an ID or name."),
    "unknown-reference": ("error", "A link, tag or name points to nothing."),
    "cycle": ("error", "Parents, or superseding entries, go round in a circle."),
    "missing-file": ("error", "A data file, or a file of an entry that was run, is not there."),
    "scenario-error": ("error", "A scenario raised an error, gave NaN or checked nothing."),
    "limit-text-mismatch": ("warning", "A bound is not among the figures in the text."),
    "unverified": ("warning", "A requirement or a limit has no verification planned."),
    "verifies-nothing": ("warning", "A plan entry or a scenario names no requirement."),
    "wording": ("warning", "The text uses a vague term, or the wrong verb, or several."),
    "not-done": ("warning", "An entry has a result or values, but is planned or skipped."),
    "junit-skipped": ("warning", "Cases that an entry rests on were skipped, so it cannot pass."),
    "unread-file": ("warning", "A file or folder looks like records, but is not read."),
    "stray-approval": ("warning", "An approval names a requirement that is not there."),
    "ecss-mitigation": ("warning", "A major risk has no mitigation (10-02C 5.2.2.1e)."),
    "ecss-similarity": ("warning", "A similarity is not allowed (10-02C 5.2.2.3c)."),
    "ecss-stage": ("warning", "A method does not suit its stage (10-02C 5.2.2.3f, 5.2.2.4c)."),
    "ecss-before-launch": ("warning", "Ground verification is missing or late (10-02C 5.2.4.1)."),
    "ecss-nonconformance": ("warning", "A failed entry has no nonconformance (10-02C 5.3.1c)."),
    "ecss-calibration": ("warning", "Equipment was out of calibration on a test's date."),
    "ecss-scope": ("note", "A verification has no level or stage (10-02C 5.2.1e)."),
    "ecss-risk": ("note", "Analysis or review alone has no risk assessment (10-02C 5.2.2.1d)."),
    "ecss-order": ("note", "A higher level was verified before a lower one (10-02C 5.2.3c)."),
    "ecss-report": ("note", "A done entry has no report (10-02C 5.3.2)."),
    "ecss-owner": ("note", "A requirement has no owner (10-06C 8.2.2)."),
    "ecss-trace": ("note", "A requirement has no parent and no source (10-06C 8.2.3)."),
    "ecss-tolerance": ("note", "A figure has no limit, or no tolerance (10-06C 8.2.1, 8.2.10)."),
}
"""Each finding's code, its usual severity, and what it means."""

_RULES: tuple[Rule, ...] = (
    *(links.unknown_links, links.unknown_model_links, links.cycles, links.stray_approvals),
    *(values.measured_values, values.departure_limits, values.limits_against_text),
    *(coverage.unverified, coverage.verifying_nothing, coverage.results_not_done),
    *(scenarios.tags, scenarios.general_steps, files.missing_files, files.unread_files),
    *(wording.wording, ecss.planning, ecss.carrying_out),
)
_NOTE_RULES: tuple[Rule, ...] = (ecss.requirement_notes, ecss.entry_notes)


def check(graph: TraceGraph, *, notes: bool = False) -> list[Finding]:
    """Return all that is wrong with a mission, by file and line. Notes come only if asked for."""
    mission = graph.mission
    raised = any(CODES.get(code, ("",))[0] == "note" for code in mission.settings.severity)
    rules = _RULES + (_NOTE_RULES if notes or raised else ())
    found = [*mission.findings, *_unknown_codes(mission)]
    found += (finding for rule in rules for finding in rule(graph))
    rated = (_rated(finding, mission) for finding in dict.fromkeys(found))
    kept = (finding for finding in rated if finding and (notes or finding.severity != "note"))
    return sorted(kept, key=lambda finding: finding.place)


def _rated(finding: Finding, mission: Mission) -> Finding | None:
    usual = CODES[finding.code][0]
    if usual == "error":
        return finding
    record = mission.record(finding.id) if finding.id else None
    severity = mission.settings.severity.get(finding.code, usual)
    if severity == "off" or (record and finding.code in record.silence):
        return None
    return replace(finding, severity=severity)


def _unknown_codes(mission: Mission) -> Iterable[Finding]:
    adjustable = [code for code, (severity, _) in CODES.items() if severity != "error"]
    named = [(mission.settings, "severity", code) for code in mission.settings.severity]
    silenced = [(r, "silence", code) for _, r in mission.records() for code in r.silence]
    for record, key, code in (*named, *silenced):
        if code not in adjustable:
            fault = "is an error, which stays one" if code in CODES else "is not a finding's code"
            remedy = did_you_mean(code, adjustable) + "Name a warning or a note."
            yield Finding("invalid", record.place_of(key, code), f"`{code}` {fault}", remedy)
