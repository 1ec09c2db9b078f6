"""What `closeout simulate` writes: tables of runs and samples, plots, and JSON."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from closeout.analysis.arrays import Array
from closeout.records.files import write_atomically
from closeout.records.limits import Limit
from closeout.records.mission import Mission
from closeout.records.units import parse_unit
from closeout.studies.plots.simulation import histogram_figure, run_figures
from closeout.studies.plots.style import png_bytes
from closeout.studies.simulation.flights import Flights, Replay, replay
from closeout.studies.simulation.study import Simulation

_FILES = ("runs.csv", "history.csv", "histograms.png", "results.png", "motion.png", "knowledge.png")


def write_run(flown: Replay, mission: Mission, folder: Path) -> list[Path]:
    """Write a run's samples and plots, and return their paths."""
    files = _pictures(run_figures(flown, _limits(mission, flown.simulation)))
    if flown.history is not None:
        samples: Any = flown.history
        files["history.csv"] = _csv({name: samples[name] for name in samples.dtype.names})
    return _write(files, mission, folder)


def write_campaign(flights: Flights, mission: Mission, folder: Path) -> list[Path]:
    """Write each run's results and draws, the histograms, and the plots of the worst run."""
    simulation, outcome = flights.simulation, flights.outcome
    columns = {"run": np.arange(outcome.runs, dtype=float)}
    columns |= {_titled(name, simulation.units[name]): v for name, v in flights.results.items()}
    columns |= {
        _titled(name, simulation.spreads[name].unit): v for name, v in flights.draws.items()
    }
    figures = {}
    if simulation.units:
        limits = _limits(mission, simulation)
        judged = next(iter(limits or simulation.units))
        number = flights.worst_run(judged, limits.get(judged))
        worst = replay(simulation, number, flights.campaign.seed)
        figures = {"histograms": histogram_figure(flights, limits), **run_figures(worst, limits)}
    return _write({"runs.csv": _csv(columns), **_pictures(figures)}, mission, folder)


def run_json(flown: Replay) -> dict[str, Any]:
    simulation = flown.simulation
    return {
        "case": simulation.name,
        "seed": flown.campaign.seed,
        "run": flown.number,
        "failure": flown.failure or None,
        "results": {
            name: {"unit": simulation.units[name], "value": _number(value)}
            for name, value in flown.results.items()
        },
        "draws": {
            name: {"unit": simulation.spreads[name].unit, "value": value.tolist()}
            for name, value in flown.draws.items()
        },
    }


def campaign_json(flights: Flights) -> dict[str, Any]:
    simulation, outcome = flights.simulation, flights.outcome
    return {
        "case": simulation.name,
        "seed": flights.campaign.seed,
        "runs": outcome.runs,
        "failures": [{"run": run, "reason": reason} for run, reason in outcome.failures.items()],
        "results": {
            name: {
                "unit": simulation.units[name],
                "values": list(map(_number, values.tolist())),
                "drivers": list(map(asdict, flights.drivers(name))),
            }
            for name, values in flights.results.items()
        },
        "draws": {
            name: {"unit": simulation.spreads[name].unit, "values": values.tolist()}
            for name, values in flights.draws.items()
        },
    }


def _number(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _limits(mission: Mission, simulation: Simulation) -> dict[str, Limit]:
    """Return the limits that bear a result's name, where the mission's agree on one."""
    found: dict[str, list[Limit]] = {}
    for requirement in mission.requirements.values():
        for name, limit in requirement.limits.items():
            unit = simulation.units.get(name)
            if unit is not None and limit.unit.shares_dimension(parse_unit(unit)):
                found.setdefault(name, []).append(limit)
    return {
        name: first
        for name, (first, *others) in found.items()
        if all(other.bounds == first.bounds for other in others)
    }


def _titled(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def _columns(table: Mapping[str, Array]) -> Iterator[tuple[str, Array]]:
    for title, values in table.items():
        name, bracket, unit = title.rpartition(" [") if title.endswith("]") else (title, "", "")
        for element in np.ndindex(values.shape[1:]):
            suffix = "".join(f"_{'xyzw'[i] if max(values.shape[1:]) <= 4 else i}" for i in element)
            # A spreadsheet would take a name that starts like a formula for one.
            guard = "'" if name.startswith(("=", "+", "-", "@")) else ""
            yield f"{guard}{name}{suffix}{bracket}{unit}", values[(..., *element)]


def _csv(table: Mapping[str, Array]) -> bytes:
    titles, columns = zip(*_columns(table), strict=True)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(titles)
    np.savetxt(text, np.column_stack(columns), fmt="%.10g", delimiter=",")
    return text.getvalue().encode()


def _pictures(figures: Mapping[str, Figure]) -> dict[str, bytes]:
    return {f"{name}.png": png_bytes(figure) for name, figure in figures.items()}


def _write(files: Mapping[str, bytes], mission: Mission, folder: Path) -> list[Path]:
    for name, content in files.items():
        write_atomically(folder / name, content)
    # What an earlier run left must not pass for this one's; but a user's folder is not ours.
    if folder.is_relative_to(mission.output_folder):
        for name in set(_FILES) - set(files):
            (folder / name).unlink(missing_ok=True)
    return [folder / name for name in files]
