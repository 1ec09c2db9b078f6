"""What any kind of calibration hands to the terminal, to a scenario and to saved files."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any, NamedTuple

from closeout.analysis.arrays import Array
from closeout.analysis.calibration import Calibration, SensorAlignment, ThermalCalibration
from closeout.analysis.sun_sensors import Scan
from closeout.records.tables.log import Log

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Result(NamedTuple):
    """A number that a limit can be held against. With `high` it is a range."""

    value: float
    unit: str = ""
    uncertainty: float = 0.0
    high: float | None = None

    def __str__(self) -> str:
        if self.high is not None:
            return f"{self.value:.4g} to {self.high:.4g} {self.unit}".strip()
        return f"{with_uncertainty(self.value, self.uncertainty)} {self.unit}".strip()


class Table(NamedTuple):
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


class Saved(NamedTuple):
    """A parameter that can be written to a model file."""

    value: Array | float
    unit: str
    description: str
    uncertainty: Array | float | None = None


@dataclass
class Outcome:
    """`facts` is what `--json` prints. `product` is what flight software would apply."""

    title: str
    method: str
    logs: Sequence[Log]
    results: dict[str, Result]
    tables: list[Table]
    facts: dict[str, Any]
    parameters: dict[str, Saved]
    figure: Callable[[], Figure]
    product: Calibration | ThermalCalibration | SensorAlignment | Scan | None = None
    reading_unit: str = ""
    output_unit: str = ""
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def notes(self) -> list[str]:
        """Which rows of each log were left out, and why."""
        return [f"{log.place}: {note}" for log in self.logs for note in log.notes()]

    @property
    def source(self) -> str:
        """Each log's name and checksum."""
        return "; ".join(
            f"{PurePosixPath(log.place.file).name}, sha256 {log.sha256}" for log in self.logs
        )

    def as_json(self) -> dict[str, Any]:
        logs = [
            {
                "file": log.place.file,
                "sha256": log.sha256,
                "rows": len(log),
                "left_out": {reason: len(lines) for reason, lines in log.left_out.items()},
            }
            for log in self.logs
        ]
        return {**self.facts, "logs": logs, "warnings": self.warnings}


def with_uncertainty(value: float, uncertainty: float) -> str:
    """Return "3.797 ± 0.012", with the value rounded where the uncertainty's two digits end."""
    if not uncertainty > 1e-12 * abs(value):
        return f"{value:.4g}" if not uncertainty and value % 1 else f"{value:.10g}"
    place = math.floor(math.log10(uncertainty)) - 1
    power = math.floor(math.log10(max(abs(value), uncertainty)))
    if power and (place < -6 or power > 8):
        return f"({with_uncertainty(value / 10.0**power, uncertainty / 10.0**power)})e{power}"
    return " ± ".join(f"{round(x, -place) + 0:.{max(-place, 0)}f}" for x in (value, uncertainty))


def labelled(text: str, unit: str) -> str:
    return f"{text} ({unit})" if unit else text
