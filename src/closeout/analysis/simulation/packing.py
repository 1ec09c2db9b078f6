"""Dataclasses as numpy records, which compiled loops read and change in place.

A kernel is annotated with the dataclass and given the record, whose fields have the same names.
Fields that are not numbers, such as names, stay behind.
"""

import dataclasses
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, TypeAlias, TypeVar, cast, get_origin, get_type_hints

import numpy as np

from closeout.analysis.errors import AnalysisError

T = TypeVar("T")

Vector3: TypeAlias = Annotated[Any, (3,)]
Vector4: TypeAlias = Annotated[Any, (4,)]
Matrix3: TypeAlias = Annotated[Any, (3, 3)]

ZERO = (0.0, 0.0, 0.0)


@cache
def layout(kind: type) -> np.dtype[np.void]:
    """Return the record type that holds a dataclass's numbers."""
    fields: list[Any] = []
    for name, hint in get_type_hints(kind, include_extras=True).items():
        if get_origin(hint) is Annotated:
            fields.append((name, "f8", hint.__metadata__[0]))
        elif hint in (float, bool):
            fields.append((name, hint))
        elif isinstance(hint, type) and issubclass(hint, int):
            fields.append((name, "i8"))
        elif isinstance(hint, type) and dataclasses.is_dataclass(hint):
            fields.append((name, layout(hint)))
    return np.dtype((np.record, np.dtype(fields, align=True)))


def pack(kind: type[T], items: Sequence[T]) -> Sequence[T]:
    """Return an array with a record for each item."""
    records = np.zeros(len(items), layout(cast(type, kind)))
    for record, item in zip(records, items, strict=True):
        _fill(record, item)
    return cast(Sequence[T], records)


def pack_one(item: T) -> T:
    return pack(type(item), [item])[0]


def _fill(record: Any, item: object) -> None:
    for name in record.dtype.names:
        if record.dtype[name].names:
            _fill(record[name], getattr(item, name))
        else:
            record[name] = getattr(item, name)


def direction(vector: Any, what: str) -> Any:
    """Return a unit vector, or refuse a vector that has no direction."""
    length = np.linalg.norm(vector)
    if np.shape(vector) != (3,) or not 0 < length < np.inf:
        raise AnalysisError(f"{what} has no direction: give three numbers that are not all zero")
    return np.asarray(vector) / length


def require_positive(item: object, owner: str, *names: str, or_zero: bool = False) -> None:
    """Refuse a field that is negative or NaN, or zero unless that is allowed."""
    for name in names:
        value = np.min(getattr(item, name))
        if not (value >= 0 if or_zero else value > 0):
            wanted = "cannot be negative" if or_zero else "must be above zero"
            raise AnalysisError(f"{name} of {owner} is {value:g}, and {wanted}")
