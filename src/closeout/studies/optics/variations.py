"""Carries the stated uncertainties of a study's inputs to its results, by running it again."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.records.errors import InputError
from closeout.records.mission import Mission
from closeout.records.parameters import Input
from closeout.records.units import Quantity, parse_unit
from closeout.studies.ledger import Ledger
from closeout.studies.progress import progress

Found = TypeVar("Found")


@dataclass(frozen=True)
class Varied(Generic[Found]):
    """What a study found, and what it found with each uncertain input moved by one deviation."""

    nominal: Found
    moved: dict[Hashable, dict[int, Found]]
    """By input, then by the sign of its move."""

    def quantity(self, figure: Callable[[Found], float], unit: str = "") -> Quantity:
        """Return one figure of the study, in `unit`, still correlated with its inputs.

        Each input counts with the larger of its two effects, since an angle's size or a count
        may change on one side only.
        """
        value, parsed = float(figure(self.nominal)), parse_unit(unit)
        effects = {
            key: max((sign * (figure(found) - value) for sign, found in sides.items()), key=abs)
            for key, sides in self.moved.items()
        }
        shares = {key: float(effect) * parsed.scale for key, effect in effects.items() if effect}
        return Quantity(value, parsed, shares)


def vary(ledger: Ledger, study: Callable[[Ledger], Found]) -> Varied[Found]:
    """Run a study, and twice more for each number that it reads with an uncertainty."""
    varied = Varied(study(ledger), {})
    if not any(reading.uncertainty for reading in ledger.readings):
        return varied
    study(watcher := _MovingLedger(ledger.mission))
    with progress("Uncertain inputs", len(watcher.uncertain)) as advance:
        for key, name in watcher.uncertain.items():
            sides = varied.moved[key] = {}
            for sign in (1, -1):
                try:
                    sides[sign] = study(_MovingLedger(ledger.mission, key, sign))
                except (AnalysisError, InputError):
                    continue  # A value at the end of its range can move one way only.
            if not sides:
                raise InputError(
                    f"there is no result once `{name}` moves by its uncertainty, either way",
                    "Check that uncertainty and its unit.",
                )
            advance(1)
    return varied


class _MovingLedger(Ledger):
    """Lists the uncertain numbers that are read, and moves one of them."""

    def __init__(self, mission: Mission, key: Hashable = None, sign: int = 0) -> None:
        super().__init__(mission)
        self.uncertain: dict[Hashable, str] = {}
        self._key, self._sign = key, sign

    def parameter(self, source: str | Input) -> Quantity:
        stated = super().parameter(source)
        move = float(self._moves_si(source)) / stated.unit.scale
        return Quantity(stated.magnitude + move, stated.unit, stated.shares)

    quantity = parameter

    def array(self, source: str | Input, unit: str | None = None) -> Array:
        return super().array(source, unit) + self._moves_si(source) / parse_unit(unit or "").scale

    def _moves_si(self, source: str | Input) -> Array:
        name, spreads = self._read(source)[0], self.uncertainty_si(source)
        moves = np.zeros_like(spreads)
        for index in np.flatnonzero(spreads):
            # A single number goes by its bare name, as in an expression, so that the two correlate.
            key = (name, int(index)) if spreads.ndim else name
            self.uncertain[key] = name
            moves.flat[index] = self._sign * spreads.flat[index] * (key == self._key)
        return moves
