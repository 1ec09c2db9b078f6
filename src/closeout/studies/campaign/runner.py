"""Running a campaign: what is in the journal is reused, and the rest is flown."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from closeout.analysis.arrays import Array
from closeout.records.errors import InputError
from closeout.studies.campaign.cluster import fly_on_cluster
from closeout.studies.campaign.definition import Campaign, Flown
from closeout.studies.campaign.journal import Journal
from closeout.studies.campaign.local import available_cores, fly_locally
from closeout.studies.progress import progress

MAX_RUNS = 1_000_000


@dataclass(frozen=True)
class Outcome:
    """Every run of a campaign, in order: one row a run."""

    runs: int
    draws: Mapping[str, Array]
    results: Mapping[str, Array]
    """NaN where a run failed. Empty if all did."""
    failures: Mapping[int, str]
    """Why each run that broke down did so, by its number."""
    reused: int
    """How many runs came from the journal."""

    def result(self, name: str) -> Array:
        """Return one result of every run, even if no run got as far as giving it."""
        if len(self.failures) == self.runs:
            return np.full(self.runs, np.nan)
        return self.results[name]


def run_campaign(
    campaign: Campaign,
    runs: int,
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    cache: Path | None = None,
) -> Outcome:
    """Fly runs 0 to `runs - 1`, on `jobs` cores (by default all) or on a dask scheduler.

    With a `cache` folder each run is kept as it ends, so an interrupted campaign goes on where
    it stopped, a longer one adds only the new runs, and an unchanged one flies nothing.
    """
    if not 1 <= runs <= MAX_RUNS:
        raise InputError(f"a campaign has from 1 to {MAX_RUNS:,} runs, not {runs:,}")
    if jobs is not None and jobs < 1:
        raise InputError(f"a campaign needs at least one job, not {jobs}")
    table = _Table(runs)
    journal = Journal(cache, campaign) if cache else None
    for flown in journal.read() if journal else ():
        table.add(flown)
    missing = np.flatnonzero(~table.done).tolist()
    if missing:
        batches = (
            fly_on_cluster(campaign, missing, scheduler)
            if scheduler
            else fly_locally(campaign, missing, jobs or available_cores())
        )
        with closing(batches), progress(f"Runs of {campaign.name}", len(missing)) as advance:
            for batch in batches:
                new = [flown for flown in batch if table.add(flown)]
                if journal:
                    journal.append(new)
                advance(len(new))
    failures = dict(sorted(table.failures.items()))
    return Outcome(runs, _draws(campaign, runs), table.results, failures, runs - len(missing))


class _Table:
    def __init__(self, runs: int) -> None:
        self.done = np.zeros(runs, bool)
        self.results: dict[str, Array] = {}
        self.failures: dict[int, str] = {}

    def add(self, flown: Flown) -> bool:
        """Enter a run, and return whether it was wanted and new."""
        if flown.number >= len(self.done) or self.done[flown.number]:
            return False
        self.done[flown.number] = True
        if flown.failure:
            self.failures[flown.number] = flown.failure
        _enter(self.results, len(self.done), flown.number, flown.results)
        return True


def _draws(campaign: Campaign, runs: int) -> dict[str, Array]:
    draws: dict[str, Array] = {}
    for number in range(runs):
        _enter(draws, runs, number, campaign.run(number).draws)
    return draws


def _enter(columns: dict[str, Array], runs: int, number: int, row: Mapping[str, Array]) -> None:
    for name, value in row.items():
        if name not in columns:
            columns[name] = np.full((runs, *value.shape), np.nan)
        columns[name][number] = value
