"""Gets the runs of a mission's scenarios: from the cache where nothing has changed, else afresh."""

from __future__ import annotations

import contextlib
from collections.abc import Collection
from dataclasses import dataclass, field

from pydantic import ValidationError

from closeout.records.errors import CloseoutError, Finding, InputError, Place
from closeout.records.files import write_atomically
from closeout.records.mission import Mission
from closeout.records.runs import Output, ScenarioRun
from closeout.studies.ledger import Ledger
from closeout.trace.graph import TraceGraph
from closeout.workflows.inputs import require_unchanged, scenario_inputs


class _Cache(Output):
    inputs: str
    runs: tuple[ScenarioRun, ...]


@dataclass
class Runs:
    """Runs by scenario ID. Their figures are under the mission's cache folder."""

    by_id: dict[str, ScenarioRun] = field(default_factory=dict)
    errors: list[Finding] = field(default_factory=list)
    reused: int = 0


def cached_runs(graph: TraceGraph) -> dict[str, ScenarioRun]:
    """Return the earlier runs whose records, code and data have not changed."""
    mission = graph.mission
    try:
        cache = _Cache.model_validate_json((mission.cache_folder / "scenarios.json").read_bytes())
    except (OSError, ValidationError):
        return {}
    if cache.inputs != scenario_inputs(mission):
        return {}
    ledger = Ledger(mission)
    return {
        run.id: run
        for run in cache.runs
        if _changed_file(run, ledger) is None
        and all((mission.cache_folder / figure.file).is_file() for figure in run.figures)
    }


def runs_of(graph: TraceGraph, wanted: Collection[str], *, fresh: bool = False) -> Runs:
    """Return the runs of the scenarios with these IDs. `fresh` reruns them all."""
    if not wanted:
        return Runs()
    mission, inputs = graph.mission, scenario_inputs(graph.mission)
    known = {} if fresh else cached_runs(graph)
    missing = {key for key in wanted if key not in known or _runs_team_code(known[key])}
    errors: list[Finding] = []
    if missing:
        from closeout.scenarios.runner import run_scenarios

        for execution in run_scenarios(graph, missing):
            known[execution.scenario.id] = execution.run()
            errors += filter(None, [execution.fault])
            for file, image in execution.log.images.items():
                write_atomically(mission.cache_folder / file, image)
        require_unchanged(mission)
        _require_data_unchanged(mission, [known[key] for key in missing])
        _store(mission, inputs, list(known.values()))
    return Runs({key: known[key] for key in wanted}, errors, len(wanted) - len(missing))


def _runs_team_code(run: ScenarioRun) -> bool:
    """A team's step or control law can depend on anything, so what uses one runs every time."""
    files = (reading.name for reading in run.inputs if reading.kind == "file")
    return run.uses_team_steps or any(file.lower().endswith(".py") for file in files)


def _changed_file(run: ScenarioRun, ledger: Ledger) -> str | None:
    for reading in (reading for reading in run.inputs if reading.kind == "file"):
        with contextlib.suppress(InputError):
            ledger.data_file(f"./{reading.name}")
        if reading not in ledger.readings:
            return reading.name
    return None


def _require_data_unchanged(mission: Mission, runs: list[ScenarioRun]) -> None:
    ledger = Ledger(mission)
    if file := next(filter(None, (_changed_file(run, ledger) for run in runs)), None):
        raise CloseoutError("the file changed during the run", "Run again.", Place(file))


def _store(mission: Mission, inputs: str, runs: list[ScenarioRun]) -> None:
    cache = _Cache(inputs=inputs, runs=tuple(run for run in runs if run.status != "error"))
    write_atomically(mission.cache_folder / "scenarios.json", cache.model_dump_json())


def prune_figures(mission: Mission, runs: Runs) -> None:
    """Remove the cached figures that none of a mission's runs shows any more."""
    shown = {mission.cache_folder / f.file for run in runs.by_id.values() for f in run.figures}
    for path in set((mission.cache_folder / "figures").glob("*.png")) - shown:
        path.unlink(missing_ok=True)
