"""Vectors and matrices with a unit, held without numpy so that reading records stays quick."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from closeout.records.units.quantity import Quantity
from closeout.records.units.unit import Unit, UnitError


@dataclass(frozen=True, slots=True)
class QuantityArray:
    """Quantities of one dimension, row by row."""

    elements: tuple[Quantity, ...]
    shape: tuple[int, ...]

    @classmethod
    def parse(cls, rows: Sequence[Any], unit: str = "") -> QuantityArray:
        """Read a list, or a list of lists. `unit` is for the numbers that have none."""
        if not rows:
            raise UnitError("the list is empty", "Give at least one number.")
        if not any(isinstance(row, list | tuple) for row in rows):
            array = cls(tuple(Quantity.parse(f"{row} {unit}") for row in rows), (len(rows),))
        else:
            parts = [cls.parse(row, unit) for row in rows if isinstance(row, list | tuple)]
            if len(parts) < len(rows) or len({part.shape for part in parts}) > 1:
                raise UnitError("the rows differ in length", "Give each the same count of numbers.")
            elements = tuple(element for part in parts for element in part.elements)
            array = cls(elements, (len(rows), *parts[0].shape))
        for element in array.elements:
            element.unit.require_convertible(array.unit)
        return array

    @property
    def unit(self) -> Unit:
        return self.elements[0].unit

    def __str__(self) -> str:
        numbers = self.nested([float(f"{element.to(self.unit):.12g}") for element in self.elements])
        return f"{numbers} {self.unit}".strip()

    def to(self, unit: str | Unit) -> list[Any]:
        """Return the magnitudes in another unit, as nested lists."""
        return self.nested([element.to(unit) for element in self.elements])

    def nested(self, flat: list[Any]) -> list[Any]:
        """Arrange one item for each element in this array's shape."""
        for size in reversed(self.shape[1:]):
            flat = [flat[start : start + size] for start in range(0, len(flat), size)]
        return flat
