"""The files that a replay leaves: a table of estimates, and a plot."""

from __future__ import annotations

from itertools import combinations
from pathlib import Path

import numpy as np

from closeout.analysis.estimation import RESTARTED, USED
from closeout.records.errors import InputError, Place
from closeout.records.files import write_atomically
from closeout.studies.progress import progress
from closeout.studies.replay.reading import SENSORS
from closeout.studies.replay.results import Replay

_HEADER = (
    "time",
    *("qx", "qy", "qz", "qw"),
    *(f"{name}_{axis}" for name in ("bias", "attitude_sd", "bias_sd") for axis in "xyz"),
    *(f"{sensor}_used" for sensor in SENSORS),
)
_ROW = ",".join(["%r", *4 * ["%.12f"], *3 * ["%.8e"], *6 * ["%.5e"], *2 * ["%d"]]) + "\n"
_ROWS_AT_ONCE = 20_000


def check_outputs(log: Path, table: Path, plot: Path | None = None) -> None:
    """Refuse outputs that would replace the log or each other, or that promise another format."""
    for one, other in combinations(filter(None, (log, table, plot)), 2):
        exist = one.exists() and other.exists()
        if one.samefile(other) if exist else one.resolve() == other.resolve():
            what = "the log" if one is log else "the estimates"
            raise InputError(
                f"this would overwrite {what}", "Name another file.", Place(other.as_posix())
            )
    if table.is_dir() or table.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(
            "the estimates are a CSV file", "End its name in .csv.", Place(table.as_posix())
        )
    if plot and plot.suffix.lower() != ".png":
        raise InputError("the plot is a PNG file", "End its name in .png.", Place(plot.as_posix()))


def write_replay(replay: Replay, table: Path, plot: Path | None = None) -> None:
    """Write the estimates as CSV, in SI, and a plot of them if one is named."""
    write_atomically(table, _csv(replay))
    if plot:
        from closeout.studies.plots.estimation import replay_figure
        from closeout.studies.plots.style import png_bytes

        write_atomically(plot, png_bytes(replay_figure(replay)))


def _csv(replay: Replay) -> bytes:
    """Return one row for each of the log's. Cells before the filter starts are empty."""
    estimate = replay.estimate
    used = dict(
        zip(replay.log.sensors, np.isin(estimate.outcomes.T, (USED, RESTARTED)), strict=True)
    )
    table = np.column_stack(
        [
            *(replay.log.time_s, estimate.attitude, estimate.bias_rad_s),
            *(estimate.attitude_sd_rad, estimate.bias_sd_rad_s),
            *(used.get(sensor, np.zeros(len(replay.log.time_s))) for sensor in SENSORS),
        ]
    )
    parts = [",".join(_HEADER).encode() + b"\n"]
    with progress("writing rows", len(table)) as advance:
        for start in range(0, len(table), _ROWS_AT_ONCE):
            rows = table[start : start + _ROWS_AT_ONCE]
            text = _ROW * len(rows) % tuple(rows.ravel().tolist())
            parts.append(text.replace("nan", "").encode())
            advance(len(rows))
    return b"".join(parts)
