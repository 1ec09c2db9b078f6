"""A campaign that has been flown, in the units in which people read it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.dispersions import Driver, drivers
from closeout.analysis.errors import AnalysisError
from closeout.analysis.simulation import History
from closeout.records.limits import Limit
from closeout.records.units import parse_unit
from closeout.studies.campaign import Campaign, Outcome, run_campaign
from closeout.studies.progress import progress
from closeout.studies.simulation.study import Simulation

RUNS_FOR_DRIVERS = 20
"""With fewer, one of dozens of inputs ranks the runs perfectly by chance."""
_SHOWN_DRIVERS = 3


@dataclass(frozen=True)
class Replay:
    """One run, flown alone."""

    simulation: Simulation
    campaign: Campaign
    number: int
    history: History | None
    """None if the run broke down."""
    results: dict[str, float]
    """Each in its own unit; NaN where the run gives none."""
    reasons: dict[str, str]
    """Why each result that is NaN is so."""
    failure: str = ""

    @property
    def draws(self) -> dict[str, Array]:
        return _shown_draws(self.simulation, dict(self.campaign.run(self.number).draws))


@dataclass(frozen=True)
class Flights:
    """Every run of a campaign."""

    simulation: Simulation
    campaign: Campaign
    outcome: Outcome

    @property
    def results(self) -> dict[str, Array]:
        """One value a run, in the result's own unit; NaN for a run that failed."""
        units = self.simulation.units
        return {name: self.outcome.result(name) / parse_unit(units[name]).scale for name in units}

    @property
    def draws(self) -> dict[str, Array]:
        return _shown_draws(self.simulation, dict(self.outcome.draws))

    def worst_run(self, name: str, limit: Limit | None = None) -> int:
        """Return a run with no value, or else the one nearest to a limit, or else the greatest."""
        values = self.outcome.result(name)
        if limit is None:
            return int(np.argmax(values))
        margins = [(values - bound.si) * bound.inside for bound in limit.bounds]
        return int(np.argmin(np.min(margins, axis=0)))

    def drivers(self, name: str) -> list[Driver]:
        """Return the inputs that explain most of a result's spread, beyond what chance would."""
        if self.outcome.runs < RUNS_FOR_DRIVERS:
            return []
        ranked = drivers(self.outcome.draws, self.outcome.result(name))
        return [driver for driver in ranked if driver.significant][:_SHOWN_DRIVERS]


def fly_campaign(
    simulation: Simulation,
    runs: int,
    *,
    seed: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Path | None = None,
) -> Flights:
    """Fly runs 0 to `runs - 1`. Those that are in the `cache` folder are not flown again."""
    campaign = simulation.campaign(seed)
    if cache and simulation.team_laws:
        # What a team's law imports or reads is in no fingerprint, but it shows in a run.
        first = campaign.fly(0)
        results = [value.tolist() for value in first.results.values()]
        campaign = replace(campaign, depends_on=repr((results, first.failure)))
    outcome = run_campaign(campaign, runs, jobs=jobs, scheduler=scheduler, cache=cache)
    return Flights(simulation, campaign, outcome)


def replay(simulation: Simulation, number: int, seed: int | None = None) -> Replay:
    """Fly one run exactly as a campaign with that seed does, and keep its history."""
    campaign = simulation.campaign(seed)
    run, units = campaign.run(number), simulation.units
    try:
        with progress(f"Cycles of {simulation.name}", simulation.case(run).cycles) as advance:
            history = simulation.fly(run, advance)
    except AnalysisError as error:
        return Replay(
            simulation, campaign, number, None, dict.fromkeys(units, np.nan), {}, str(error)
        )
    results, reasons = simulation.measure(run, history)
    shown = {name: value / parse_unit(units[name]).scale for name, value in results.items()}
    return Replay(simulation, campaign, number, history, shown, reasons)


def _shown_draws(simulation: Simulation, draws: dict[str, Array]) -> dict[str, Array]:
    return {
        name: values / parse_unit(simulation.spreads[name].unit).scale
        for name, values in draws.items()
    }
