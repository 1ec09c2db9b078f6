"""What to fit, and to which files."""

from __future__ import annotations

from dataclasses import dataclass, fields
from pathlib import Path
from typing import NamedTuple

from closeout.analysis.calibration import GainModel, Samples
from closeout.analysis.sun_sensors.scan import Stages
from closeout.records.errors import InputError
from closeout.records.models.calibrations import FitKind
from closeout.records.tables.log import Log
from closeout.records.units import Quantity
from closeout.studies.logs import read_showing_progress

_ALWAYS = {"logs", "fit", "columns", "unit"}
_OPTIONS: dict[FitKind, set[str]] = {
    "gain": {
        *("time", "reference", "reference_columns", "reference_log", "reference_uncertainty"),
        *("clock_offset", "tle", "satellite", "model", "samples", "temperature", "temperatures"),
        "at",
    },
    "shift": {"time", "step"},
    "alignment": {"reference_columns"},
    "centripetal": {"time", "reference_columns", "lever_arm", "model"},
    "sun-scan": {"reference_columns", "threshold", "full_scale", "stages", "half_angle"},
}
_NEEDS = {
    "reference_log": ("reference_columns",),
    "clock_offset": ("reference_columns",),
    "satellite": ("tle",),
    "at": ("temperature", "temperatures"),
}
_EXCLUDES = {
    "tle": ("reference", "reference_columns"),
    "temperature": ("temperatures",),
    "samples": ("tle", "reference_columns"),
}


class Source(NamedTuple):
    """A file, and what messages call it."""

    path: Path
    name: str

    def read(self) -> Log:
        return read_showing_progress(self.path, self.name)


@dataclass(frozen=True)
class Request:
    """The fields are those of a record under `calibrations`. One with no effect is refused."""

    logs: tuple[Source, ...]
    fit: FitKind = "gain"
    columns: str | None = None
    unit: str | None = None
    time: str | None = None
    reference: Quantity | None = None
    reference_columns: str | None = None
    reference_log: Source | None = None
    reference_uncertainty: Quantity | None = None
    clock_offset: Quantity | None = None
    tle: Source | None = None
    satellite: str | None = None
    model: GainModel | None = None
    samples: Samples | None = None
    temperature: str | None = None
    temperatures: tuple[Quantity, ...] | None = None
    at: Quantity | None = None
    lever_arm: tuple[Quantity, ...] | None = None
    step: Quantity | None = None
    threshold: float | None = None
    full_scale: float | None = None
    stages: Stages | None = None
    half_angle: Quantity | None = None

    def __post_init__(self) -> None:
        given = [field.name for field in fields(self) if getattr(self, field.name) is not None]
        for name in given:
            if name not in _ALWAYS | _OPTIONS[self.fit]:
                kinds = " or ".join(kind for kind, names in _OPTIONS.items() if name in names)
                raise InputError(
                    f"the {_spoken(name)} has no effect on a fit of the kind {self.fit}",
                    f"Remove it, or choose the fit {kinds}.",
                )
            if name in _NEEDS and not set(_NEEDS[name]) & set(given):
                raise InputError(
                    f"the {_spoken(name)} needs the {_spoken(_NEEDS[name][0])}", "Add that."
                )
            for other in set(_EXCLUDES.get(name, ())) & set(given):
                raise InputError(
                    f"the {_spoken(name)} and the {_spoken(other)} conflict", "Keep one."
                )
        if self.reference_uncertainty and not 0 <= self.reference_uncertainty.to("") < 1:
            raise InputError(
                "the reference's uncertainty must be from 0 to 100 %", "Write it like `0.5 %`."
            )
        self._require_enough_logs()

    def _require_enough_logs(self) -> None:
        count = len(self.logs)
        if self.temperatures and len(self.temperatures) != count:
            raise InputError(
                f"there are {count} logs and {len(self.temperatures)} temperatures",
                "Give a temperature for each log, in the same order.",
            )
        if count > 1 and self.reference_log:
            raise InputError(
                "one reference log cannot serve several logs", "Join the logs into one."
            )
        most = count if self.temperature or self.temperatures else 2 if self.fit == "shift" else 1
        if count > most:
            raise InputError(
                f"this fit cannot take {count} logs",
                "Give one; or two for a shift; or one for each temperature, with the temperatures.",
            )


def _spoken(option: str) -> str:
    return {
        "at": "temperature to interpolate at",
        "tle": "TLE",
        "samples": "choice of samples",
    }.get(option, option.replace("_", " "))
