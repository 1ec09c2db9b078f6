"""A case's numbers, apart from its records, so that each run can have its own.

Each value has a path, such as `gyros.main.bias` or `orbit.altitude`. In a detached record an
`Input` holds only that path.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import BaseModel

from closeout.analysis.arrays import Array
from closeout.records.base import Record
from closeout.records.errors import InputError, Place, did_you_mean, shortened
from closeout.records.parameters import Input, Parameter
from closeout.studies.ledger import Ledger

T = TypeVar("T")

DRAWN = ".drawn"
"""The suffix of the vector that a run draws for a value that is given as one size."""

_LEFT_BEHIND = {*Record.model_fields, "description", "set", "dispersions", "runs"}


class Inventory:
    """Every value that a case reads, by path."""

    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.inputs: dict[str, Input] = {}

    def detach(self, value: T, *path: str) -> T:
        """Return a copy of a record with paths for its values, and no trace of its file."""
        item: Any = value
        if isinstance(value, Input):
            self.inputs[".".join(path)] = value
            item = Input(".".join(path))
        elif isinstance(value, BaseModel):
            kept = {k: self.detach(v, *path, k) for k, v in value if k not in _LEFT_BEHIND}
            item = type(value).model_construct(**kept)
        elif isinstance(value, dict):
            item = {key: self.detach(each, *path, key) for key, each in value.items()}
        detached: T = item
        return detached

    def paths(self, key: str, place: Place | None) -> list[str]:
        """Return the paths that a path or a parameter's name stands for."""
        found = [path for path, value in self.inputs.items() if key in (path, value.name)]
        if not found:
            known = [*self.inputs, *(value.name for value in self.inputs.values() if value.name)]
            raise InputError(
                f"the case reads no value `{shortened(key)}`, so every run would ignore this",
                did_you_mean(key, known)
                + "Give the name of a parameter that it uses, or the path of a value that is "
                "written down, such as `gyros.main.bias` or `orbit.altitude`.",
                place,
            )
        return found

    def parameter(self, value: Input) -> Parameter:
        self.ledger.array(value)
        parameter: Parameter = value.inline or self.ledger.mission.named(
            "parameters", value.name or ""
        )
        return parameter

    def replace(self, key: str, value: Input, place: Place | None) -> None:
        """Put another value in the place of one, which it must suit."""
        for path in self.paths(key, place):
            old, new = self.inputs[path], self.parameter(value)
            try:
                new.value.unit.require_convertible(self.parameter(old).value.unit)
                if old.expected:
                    old.expected.require_fit(new)
            except InputError as error:
                raise InputError(f"for `{key}`, {error.message}", error.remedy, place) from None
            self.inputs[path] = Input(value.name, value.inline, old.expected)


@dataclass(frozen=True)
class Values:
    """The SI numbers of one run. A value that a record leaves out takes the default given."""

    nominal: Mapping[str, Array]
    typical: Mapping[str, float]
    """The root mean square of each value over the runs: what a filter would be tuned to."""
    scatter: Mapping[str, float]
    """The root mean square of each value's distance from its nominal one."""
    drawn: Mapping[str, Array] = field(default_factory=dict)

    def __getitem__(self, path: str) -> Array:
        return self.drawn.get(path, self.nominal[path])

    def number(self, value: Input | None, default: float = 0.0) -> float:
        return float(self[_path(value)]) if value else default

    def array(self, value: Input | None, default: ArrayLike = (0.0, 0.0, 0.0)) -> Array:
        return self[_path(value)] if value else np.array(default)

    def vector(self, value: Input | None, part: str = "") -> Array:
        """Return three numbers as they are given, or as this run drew them from one size."""
        given = self.array(value)
        if given.shape:
            return given
        drawn = self.drawn.get(f"{_path(value)}{part}{DRAWN}")
        if drawn is None:
            return np.array([float(given), 0.0, 0.0])
        return drawn * (given / (float(self.designed(value)) or 1.0))

    def designed(self, value: Input | None) -> Array:
        """Return a value as the flight software was told it, whatever this run drew."""
        return self.nominal[_path(value)]

    def size(self, value: Input | None) -> float:
        return self.typical[_path(value)] if value else 0.0

    def residual(self, value: Input | None) -> Array:
        """Return what is left of a vector once the software has taken out its nominal value."""
        return self[_path(value)] - self.designed(value) if value else np.zeros(3)

    def residual_size(self, value: Input | None) -> float:
        return self.scatter[_path(value)] if value else 0.0

    def correction(self, told: Input | None, error: Input | None) -> Array:
        """Return what the software takes out of an error. It never learns the error's own draw."""
        if told and error and self[_path(told)] is self[_path(error)]:
            return self.designed(told)
        return self.array(told)


def _path(value: Input | None) -> str:
    assert value and value.name
    return value.name
