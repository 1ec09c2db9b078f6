"""What the steps of an optical mission share."""

from __future__ import annotations

from typing import TYPE_CHECKING

from closeout.records.units import Quantity
from closeout.scenarios.steps import Worksheet

if TYPE_CHECKING:
    from closeout.studies.optics.summary import Summary

_MOST_ROWS = 40


def attach(sheet: Worksheet, summary: Summary) -> None:
    """Put a study's tables and warnings in the analysis report."""
    for table in summary.tables:
        cut = f" (the first {_MOST_ROWS} of {len(table.rows)})" * (len(table.rows) > _MOST_ROWS)
        sheet.table(table.title + cut, table.header, table.rows[:_MOST_ROWS])
    for warning in summary.warnings:
        sheet.assume(f"Warning: {warning}")


def record_angle(
    sheet: Worksheet, name: str, angle_rad: float, unit: str = "deg", uncertainty_rad: float = 0.0
) -> None:
    sheet.record(name, Quantity.of(angle_rad, "rad", uncertainty_rad), unit)
