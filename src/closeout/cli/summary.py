"""One screen on a mission: what is closed, what fails, what is thin, and what to do next."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from closeout.cli.common import echo
from closeout.records.errors import counted, shortened
from closeout.verdicts.report import ComplianceReport, RequirementReport
from closeout.workflows.verify import Verification

_ROWS = 4
_MARGINS = 3
_WIDTH = 150


def print_summary(verification: Verification, report: ComplianceReport) -> None:
    rows = report.requirements
    counts = ", ".join(f"{count} {verdict}" for verdict, count in report.counts.items() if count)
    echo(f"{report.mission}: {report.title}")
    echo(f"  {report.closed} of {counted(len(rows), 'requirement')} closed")
    if counts:
        echo(f"  {counts}")
    bad = [r for verdict in ("non-compliant", "at-risk") for r in rows if r.compliance == verdict]
    _section("Failing or at risk", [_failing(row) for row in sorted(bad, key=lambda r: r.covered)])
    reopened = [row for row in rows if row.approval and not row.approval.matches]
    _section(
        "Reopened", [f"{r.id}  {'; '.join(r.approval.changes)}" for r in reopened if r.approval]
    )
    _section(
        "Thinnest margins",
        [
            f"{row.id}  {check.limit} {check.value_text}, {check.bound}: {check.margin_text}"
            for row, check in report.thinnest_margins(_MARGINS)
        ],
    )
    _section("Next", list(_next_steps(verification, report)))
    folder = verification.mission.output_folder
    echo(f"  Matrix: {_from_here(folder / 'compliance-matrix.html')}")
    echo(f"  Site:   {_from_here(folder / 'site' / 'index.html')}")


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        echo(f"  {title}")
        for line in lines[:_ROWS]:
            echo(f"    {shortened(' '.join(line.splitlines()), _WIDTH)}")
        if lines[_ROWS:]:
            echo(f"    and {len(lines) - _ROWS:,} more")


def _failing(row: RequirementReport) -> str:
    records = ", ".join((*row.nonconformances, *row.waivers))
    state = f"{row.compliance} ({records})" if records and row.covered else row.compliance
    return f"{row.id}  {state}: {row.reasons[0] if row.reasons else 'closed on a waiver'}"


def _next_steps(verification: Verification, report: ComplianceReport) -> Iterator[str]:
    rows = report.requirements
    if uncovered := [row.id for row in rows if not row.covered]:
        yield f"Mend {_some(uncovered)}, or record a nonconformance"
    if ready := [row.id for row in rows if row.closable and row.status == "open"]:
        yield f"Review {_some(ready)}, then: closeout approve {ready[0]} --by NAME"
    if waiting := [row.id for row in rows if not row.closable]:
        need = "needs" if len(waiting) == 1 else "need"
        yield f"See what {_some(waiting)} still {need}: closeout show {waiting[0]}"
    if warnings := len(verification.findings) - len(verification.errors):
        yield f"Read {counted(warnings, 'warning')}: closeout check"
    if not rows:
        yield "Add a requirement with `closeout new`, or a spreadsheet with `closeout import`"


def _some(keys: Sequence[str]) -> str:
    return " and ".join(keys) if len(keys) <= 2 else f"{keys[0]} and {len(keys) - 1:,} others"


def _from_here(path: Path) -> str:
    try:
        return os.path.relpath(path)
    except ValueError:  # Another drive, on Windows.
        return str(path)
