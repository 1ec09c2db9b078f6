"""`check` and `verify`, for scripts and notebooks."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from closeout.records.errors import CloseoutError, Finding
from closeout.records.project import Project
from closeout.verdicts.report import Check, ComplianceReport, RequirementReport
from closeout.workflows.checking import project_findings
from closeout.workflows.verify import current_report

__all__ = [
    "Check",
    "CloseoutError",
    "ComplianceReport",
    "Finding",
    "RequirementReport",
    "check",
    "verify",
]


def check(folder: str | PathLike[str] = ".", mission: str | None = None) -> list[Finding]:
    """Return the errors and warnings of the project that holds `folder`, or of one mission."""
    return project_findings(Path(folder), mission)


def verify(folder: str | PathLike[str] = ".", mission: str | None = None) -> ComplianceReport:
    """Bring a mission's outputs up to date, and return its verdicts.

    A requirement that is not met is a verdict like any other. An error in the records or in a
    scenario raises `CloseoutError`.
    """
    return current_report(Project.find(Path(folder)).mission(mission))
