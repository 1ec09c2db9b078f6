"""Carries the stated uncertainties of a study's inputs to its results, by running it again."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.errors import AnalysisError
from closeout.records.errors import InputError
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


def vary(ledger: Ledger, study: Callable[..., Found], *given: Quantity) -> Varied[Found]:
    """Run `study(ledger, *given)`, and twice more for each source of uncertainty in those."""
    nominal, sources = study(ledger, *given), _sources(given)
    if any(reading.uncertainty for reading in ledger.readings):
        study(watcher := _MovingLedger(ledger), *given)
        sources |= watcher.uncertain

    def moved(key: Hashable, sign: int) -> Found:
        return study(_MovingLedger(ledger, key, sign), *_moved(given, key, sign))

    return _varied(nominal, sources, moved)


def vary_quantities(study: Callable[..., Found], *given: Quantity) -> Varied[Found]:
    """The same, for a study that reads nothing but `given`."""
    return _varied(study(*given), _sources(given), lambda *move: study(*_moved(given, *move)))


def _sources(given: Sequence[Quantity]) -> dict[Hashable, str]:
    return {key: str(quantity) for quantity in given for key in quantity.shares}


def _moved(given: Sequence[Quantity], key: Hashable, sign: int) -> list[Quantity]:
    return [
        Quantity(q.magnitude + sign * q.shares.get(key, 0.0) / q.unit.scale, q.unit, q.shares)
        for q in given
    ]


def _varied(
    nominal: Found, sources: Mapping[Hashable, str], moved: Callable[[Hashable, int], Found]
) -> Varied[Found]:
    varied = Varied(nominal, {})
    if not sources:
        return varied
    with progress("Uncertain inputs", len(sources)) as advance:
        for key, name in sources.items():
            sides = varied.moved[key] = {}
            for sign in (1, -1):
                try:
                    sides[sign] = moved(key, sign)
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

    def __init__(self, ledger: Ledger, key: Hashable = None, sign: int = 0) -> None:
        super().__init__(ledger.mission)
        self.errors, self._inline_names = ledger.errors, ledger._inline_names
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
        name, spreads = self.name_of(source), self.uncertainty_si(source)
        moves = np.zeros_like(spreads)
        for index in np.flatnonzero(spreads):
            # A single number goes by its bare name, as in an expression, so that the two correlate.
            error = self.error_of((name, int(index)) if spreads.ndim else name)
            self.uncertain |= dict.fromkeys(error, name)
            moves.flat[index] = self._sign * spreads.flat[index] * error.get(self._key, 0.0)
        return moves
