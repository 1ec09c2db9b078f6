"""A study's findings in the two forms that commands and steps pass on: tables, and JSON."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from closeout.analysis.mounting import ARCSEC
from closeout.records.runs import Table


@dataclass
class Summary:
    tables: list[Table] = field(default_factory=list)
    json: dict[str, Any] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def table(self, title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        """Add a table, unless it has no rows."""
        if cells := tuple(map(tuple, rows)):
            self.tables.append(Table(title=title, header=tuple(header), rows=cells))

    def figures(self, title: str, values: dict[str, str]) -> None:
        """Add a table of single figures."""
        self.table(title, ("Quantity", "Value"), values.items())


def degrees(angle_rad: float, digits: int = 4) -> str:
    return f"{math.degrees(angle_rad):z.{digits}f}°"


def arcseconds(angle_rad: float) -> str:
    return f"{angle_rad / ARCSEC:z.1f}″"


def listed(values: Iterable[float], digits: int = 6) -> str:
    return ", ".join(f"{value:z.{digits}f}" for value in values)
