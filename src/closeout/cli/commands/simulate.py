"""`closeout simulate`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from closeout.cli.common import JsonOption, MissionOption, echo, note, print_json, print_table, warn

if TYPE_CHECKING:
    from closeout.studies.simulation import Flights, Replay

PANEL = "Analysis"


def command(
    case: Annotated[str, typer.Argument(metavar="CASE", help="A name under `simulations`.")],
    runs: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Fly a campaign of this many runs.")
    ] = None,
    run: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Replay this run of the campaign, counting from 0."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="In place of the case's own seed.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(metavar="J", min=1, help="How many cores. The default is all.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Fly the campaign on a dask cluster.")
    ] = None,
    half_step: Annotated[
        bool, typer.Option("--half-step", help="Halve the step, to see whether it matters.")
    ] = False,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The default is generated/MISSION/simulations/CASE."),
    ] = None,
    mission_name: MissionOption = None,
    as_json: JsonOption = False,
) -> None:
    """Fly an attitude simulation in closed loop: one run, or a Monte Carlo campaign.

    It writes plots and a CSV table. An interrupted campaign goes on where it stopped. It judges
    nothing: `closeout verify` holds results against limits.
    """
    from closeout.records.errors import InputError
    from closeout.records.project import Project
    from closeout.workflows.simulate import mission_with_case, output_folder

    if run is not None and runs is not None:
        raise InputError("--run replays one run, and --runs flies many", "Give one of them.")
    if scheduler and runs is None:
        raise InputError("--scheduler is for a campaign", "Add --runs N.")
    mission = mission_with_case(Project.find(), case, mission_name)

    from closeout.studies.compiling import compiling_notice
    from closeout.studies.ledger import Ledger
    from closeout.studies.simulation import fly_campaign, load_simulation, outputs, replay

    ledger = Ledger(mission)
    folder = out or output_folder(mission, case)
    with compiling_notice():
        simulation = load_simulation(ledger, case)
        simulation = simulation.with_half_the_step() if half_step else simulation
        if runs is None:
            flown = replay(simulation, run or 0, seed)
            files, content = outputs.write_run(flown, mission, folder), outputs.run_json(flown)
        else:
            cache = mission.cache_folder / "campaigns"
            flights = fly_campaign(
                simulation, runs, seed=seed, jobs=jobs, scheduler=scheduler, cache=cache
            )
            files = outputs.write_campaign(flights, mission, folder)
            content = outputs.campaign_json(flights)
    if as_json:
        print_json(content | {"basis": ledger.basis, "files": [file.as_posix() for file in files]})
        return
    if runs is None:
        _print_run(flown)
    else:
        _print_campaign(flights)
    echo(f"\nThe weakest basis among the inputs is {ledger.basis}.")
    if files:
        echo(f"Wrote {', '.join(file.name for file in files)} in {folder}")


def _print_run(flown: Replay) -> None:
    from closeout.studies.simulation import wording

    echo(wording.method(flown.simulation, f"run {flown.number}", flown.campaign.seed) + "\n")
    units = flown.simulation.units
    rows = [(name, wording.figure(value), units[name]) for name, value in flown.results.items()]
    print_table(("Result", "Value", "Unit"), rows)
    if flown.failure:
        warn(f"run {flown.number} counts as failed: {flown.failure}")
    for name, reason in flown.reasons.items():
        warn(f'"{name}" counts as failed: {reason}')


def _print_campaign(flights: Flights) -> None:
    from closeout.records.errors import counted
    from closeout.studies.simulation import wording

    outcome = flights.outcome
    if outcome.reused:
        note(f"{counted(outcome.reused, 'run')} had been flown before.")
    echo(
        wording.method(flights.simulation, counted(outcome.runs, "run"), flights.campaign.seed)
        + "\n"
    )
    print_table(wording.SUMMARY_HEADER, wording.summary(flights))
    for failure in wording.failures(flights):
        warn(failure)
