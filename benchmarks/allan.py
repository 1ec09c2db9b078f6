"""The Allan deviation beside allantools, and `closeout allan` on a log of a million rows."""

import tempfile
from pathlib import Path

import allantools
import numpy as np
from harness import CLOSEOUT, best_seconds, report, run_process

from closeout.analysis.allan import analyse_noise, octaves, overlapping_deviation


def main() -> None:
    rng = np.random.default_rng(0)
    rates = rng.normal(size=10_000_000) + 1e-3 * rng.normal(size=10_000_000).cumsum()
    factors = octaves(len(rates))

    def peer() -> np.ndarray:
        return allantools.oadev(rates, data_type="freq", taus=factors)[1]

    difference = np.abs(overlapping_deviation(rates, factors) / peer() - 1).max()
    theirs, ours = best_seconds(peer), best_seconds(lambda: analyse_noise(rates, 1.0))
    report("10 million samples: allantools, the deviation alone", theirs, "s")
    report("10 million samples: closeout, with bounds and noise terms", ours, "s")
    report("  times as fast as allantools", theirs / ours, at_least=1)
    report("  largest relative difference", difference, at_most=1e-8)

    with tempfile.TemporaryDirectory() as folder:
        rows = np.column_stack([np.arange(1_000_000) / 100, rng.normal(size=(1_000_000, 3))])
        np.savetxt(Path(folder, "rest.csv"), rows, "%.4f", ",", header="time,x,y,z", comments="")
        usage = run_process([*CLOSEOUT, "allan", "rest.csv", "--json"], Path(folder), repeats=2)
    report("`closeout allan` on a million rows of three axes", usage.seconds, "s", at_most=5)
    report("  peak memory", usage.megabytes, "MB", at_most=500)


if __name__ == "__main__":
    main()
