"""What a team needs for its own steps, in any `.py` file beside its features."""

from closeout.records.units import Quantity
from closeout.scenarios.steps import Worksheet, given, then, when

__all__ = ["Quantity", "Worksheet", "given", "then", "when"]
