"""The overlapping Allan deviation of a sensor at rest, and the noise terms that it shows."""

from closeout.analysis.allan.deviation import octaves, overlapping_deviation
from closeout.analysis.allan.noise import NoiseAnalysis, NoiseTerm, analyse_noise
from closeout.analysis.allan.stillness import longest_still

__all__ = [
    "NoiseAnalysis",
    "NoiseTerm",
    "analyse_noise",
    "longest_still",
    "octaves",
    "overlapping_deviation",
]
