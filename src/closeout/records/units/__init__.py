"""Units, and quantities that carry their uncertainty."""

from closeout.records.units.array import QuantityArray
from closeout.records.units.parsing import parse_unit
from closeout.records.units.quantity import Quantity
from closeout.records.units.unit import Unit, UnitError

__all__ = ["Quantity", "QuantityArray", "Unit", "UnitError", "parse_unit"]
