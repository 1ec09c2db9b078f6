"""How well a rotating bench knows its own rate, from the time that each cog takes to pass."""

from closeout.analysis.errors import AnalysisError
from closeout.analysis.uncertainty import Combined, Estimate, Inputs, combine

__all__ = ["bench_rate"]


def bench_rate(rate: float, scatter: float, pitch_tolerance: float) -> Combined:
    """Return a rate with its uncertainty at 95 %, from the inputs `scatter` and `pitch`.

    `scatter` is the type A standard uncertainty of the mean reading, in the rate's unit.
    `pitch_tolerance` bounds the relative error of a cog's angle: type B, and rectangular. It is
    taken as the same for every cog, so averaging does not reduce it.
    """
    if not 0 <= pitch_tolerance < 1:
        raise AnalysisError("a gear's tolerance is a share of its pitch, from 0 to under 100 %")
    inputs = {"scatter": Estimate(rate, scatter), "pitch": Estimate.within(1, pitch_tolerance)}
    return combine(rate, {"scatter": 1, "pitch": rate}, Inputs(inputs))
