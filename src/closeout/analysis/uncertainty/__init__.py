"""Measurement uncertainty by the GUM (JCGM 100), checked by Monte Carlo (JCGM 101)."""

from closeout.analysis.uncertainty.first_order import Combined, Contribution, combine, propagate
from closeout.analysis.uncertainty.inputs import Estimate, Inputs, Shape
from closeout.analysis.uncertainty.monte_carlo import Validation, draw, validate
from closeout.analysis.uncertainty.type_a import Line, Mean, fit_line, mean_of

__all__ = [
    "Combined",
    "Contribution",
    "Estimate",
    "Inputs",
    "Line",
    "Mean",
    "Shape",
    "Validation",
    "combine",
    "draw",
    "fit_line",
    "mean_of",
    "propagate",
    "validate",
]
