"""Filters that put numbers and records into words, for templates."""

from __future__ import annotations

import re
from collections.abc import Callable

from closeout.documents.rows import check_remarks, evidence_remarks, listed
from closeout.documents.subjects import feature_key
from closeout.records.base import is_firm
from closeout.records.errors import counted
from closeout.records.mission import Mission
from closeout.records.plan import Equipment, Measurement
from closeout.records.runs import Result, ScenarioReport


def result_value(result: Result) -> str:
    if result.low is None or result.high is None:
        return "every run diverged"
    ends = dict.fromkeys(f"{end:.5g}" for end in (result.low, result.high))
    value = f"{' to '.join(ends)} {result.unit}".strip()
    return f"{value}, over {counted(result.runs, 'run')}" if result.runs else value


def measured_value(measurement: Measurement) -> str:
    if measurement.value is not None:
        return str(measurement.value)
    if measurement.min is not None and measurement.max is not None:
        return f"{measurement.min} to {measurement.max}"
    return f"lowest {measurement.min}" if measurement.max is None else f"highest {measurement.max}"


def is_overdue(equipment: Equipment, date: str | None) -> bool:
    """Whether a calibration ran out before a date. Either may be only a month."""
    due = equipment.calibration_due
    return bool(due and date and due[: len(date)] < date[: len(due)])


def method_of(scenario: ScenarioReport, mission: Mission) -> str:
    """A scenario is an analysis, unless it processes the data of a plan entry."""
    entry = mission.tests.get(scenario.entry or "")
    return entry.method if entry and scenario.processes_entry else "analysis"


def reflowed(text: str) -> str:
    """Join the lines of a paragraph that was wrapped by hand."""
    return re.sub(r"(?<=\S)[ \t]*\n[ \t]*(?=[^\s*-])", " ", text.strip())


FILTERS: dict[str, Callable[..., object]] = {
    function.__name__: function
    for function in (
        *(check_remarks, counted, evidence_remarks, feature_key, is_firm, is_overdue),
        *(listed, measured_value, method_of, reflowed, result_value),
    )
}
