"""How many Monte Carlo runs show a probability, by Clopper and Pearson's one-sided bound."""

from __future__ import annotations

import math
from bisect import bisect_left
from functools import cache

_MOST_RUNS = 10**15


def shows_probability(runs: int, failures: int, probability: float, confidence: float) -> bool:
    """Tell whether so few failures would be unlikely, were the true probability any lower."""
    if failures >= runs:
        return False
    log_pass, log_fail = math.log(probability), math.log1p(-probability)
    chance = math.fsum(
        math.exp(_log_choose(runs, k) + k * log_fail + (runs - k) * log_pass)
        for k in range(failures + 1)
    )
    return chance <= 1 - confidence


@cache
def runs_needed(failures: int, probability: float, confidence: float) -> int:
    """Return the fewest runs that show the probability, with that many failures among them."""
    return bisect_left(
        range(_MOST_RUNS),
        True,
        key=lambda runs: shows_probability(runs, failures, probability, confidence),
    )


def _log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
