"""Parameters and data files: what analyses read, each with its basis and source."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    Field,
    GetCoreSchemaHandler,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import CoreSchema

from closeout.records.base import Basis, Record, RecordError, Text, parse_quantity
from closeout.records.errors import InputError
from closeout.records.limits import spread_si
from closeout.records.units import Quantity, QuantityArray, parse_unit

PARAMETER_NAME = re.compile(r"[^\W\d][\w.]*")


def _parse_values(value: Any) -> Quantity | QuantityArray:
    if isinstance(value, list | tuple):
        return QuantityArray.parse(value)
    return value if isinstance(value, QuantityArray) else parse_quantity(value)


def _as_typed(value: Quantity | QuantityArray) -> Any:
    if isinstance(value, Quantity):
        return str(value)
    return value.nested([str(element) for element in value.elements])


Values = Annotated[
    Quantity | QuantityArray,
    PlainValidator(_parse_values),
    PlainSerializer(_as_typed),
    WithJsonSchema({"type": ["string", "number", "array"]}),
]


class Parameter(Record):
    """A number, vector or matrix that analyses read."""

    value: Values = Field(description="A number with its unit, a list of them, or a list of rows.")
    unit: str = Field(default="", description="One unit for bare numbers in the other fields.")
    uncertainty: Values | None = Field(
        default=None, description="The standard uncertainty, as a quantity or in percent."
    )
    basis: Basis = Field(description="What the value rests on. The last two are not firm.")
    source: str = Field(default="", description="Where it comes from: a log, a page, a decision.")
    description: str = Field(default="", description="What it is.")

    @model_validator(mode="before")
    @classmethod
    def _apply_unit(cls, data: Any) -> Any:
        if not isinstance(data, dict) or not isinstance(unit := data.get("unit"), str):
            return data
        parse_unit(unit)
        return data | {
            key: _with_unit(data[key], unit) for key in ("value", "uncertainty") if key in data
        }

    @model_validator(mode="after")
    def _uncertainty_fits(self) -> Self:
        if isinstance(self.uncertainty, QuantityArray) and self.uncertainty.shape != self.shape:
            raise RecordError(
                "the uncertainty and the value differ in shape",
                "Give one uncertainty for all elements, or one for each.",
                ("uncertainty",),
            )
        if any(uncertainty < 0 for uncertainty in self.uncertainties_si):
            raise RecordError("the uncertainty is negative", "Remove the sign.", ("uncertainty",))
        return self

    @property
    def shape(self) -> tuple[int, ...]:
        return self.value.shape if isinstance(self.value, QuantityArray) else ()

    @property
    def elements(self) -> tuple[Quantity, ...]:
        return _elements(self.value)

    @property
    def uncertainties_si(self) -> list[float]:
        """One for each element; zero where none is stated."""
        if self.uncertainty is None:
            return [0.0] * len(self.elements)
        spreads = _elements(self.uncertainty)
        return [spread_si(spreads[i % len(spreads)], e) for i, e in enumerate(self.elements)]


def _elements(value: Quantity | QuantityArray) -> tuple[Quantity, ...]:
    return value.elements if isinstance(value, QuantityArray) else (value,)


def _with_unit(value: Any, unit: str) -> Any:
    if isinstance(value, list | tuple):
        return [_with_unit(item, unit) for item in value]
    try:
        float(value)
    except (TypeError, ValueError):
        return value
    return f"{value} {unit}"


class DataFile(Record):
    """A log, table or image that analyses read. One that is not declared counts as assumed."""

    path: Text = Field(description="The file, from this YAML file's folder or the project's root.")
    basis: Basis = Field(description="What the data rests on.")
    source: str = Field(default="", description="Where it comes from.")
    description: str = Field(default="", description="What it holds.")


@dataclass(frozen=True, slots=True)
class Input:
    """A physical value in a model record: a parameter by name, or one written in place.

    A value written in place with no `basis` is assumed.
    """

    name: str | None
    inline: Parameter | None = None
    expected: InUnit | None = None

    @classmethod
    def parse(cls, typed: Any) -> Input:
        if isinstance(typed, Input):
            return typed
        if isinstance(typed, str) and PARAMETER_NAME.fullmatch(typed):
            return cls(typed)
        fields = typed if isinstance(typed, dict) else {"value": typed}
        return cls(None, Parameter.model_validate({"basis": "assumed"} | fields))

    def _as_typed(self) -> Any:
        if self.inline is None:
            return self.name
        return self.inline.model_dump(mode="json", exclude_defaults=True)

    @classmethod
    def __get_pydantic_core_schema__(cls, _: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return handler.generate_schema(
            Annotated[
                Any,
                PlainValidator(cls.parse),
                PlainSerializer(cls._as_typed),
                WithJsonSchema({"type": ["string", "number", "array", "object"]}),
            ]
        )


@dataclass(frozen=True, slots=True)
class InUnit:
    """Marks an input's dimension and shapes: `Annotated[Input, InUnit("m", shapes=((3,),))]`.

    The default shape is a single number. `shapes=None` allows any. `if_bare` is the remedy for a
    value that has no dimension.
    """

    unit: str
    shapes: tuple[tuple[int, ...], ...] | None = ((),)
    if_bare: str = ""

    def require_fit(self, parameter: Parameter) -> None:
        try:
            parameter.value.unit.require_convertible(parse_unit(self.unit))
        except InputError as error:
            if self.if_bare and not any(parameter.value.unit.dimension):
                raise RecordError(error.message, self.if_bare) from None
            raise
        if self.shapes is not None and parameter.shape not in self.shapes:
            wanted = " or ".join(map(_shape_in_words, self.shapes))
            raise RecordError(f"this is {_shape_in_words(parameter.shape)}", f"Give {wanted}.")

    def _marked(self, value: Input) -> Input:
        if value.inline:
            self.require_fit(value.inline)
        return Input(value.name, value.inline, self)

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return AfterValidator(self._marked).__get_pydantic_core_schema__(kind, handler)


def _shape_in_words(shape: tuple[int, ...]) -> str:
    return " × ".join(map(str, shape)) + " numbers" if shape else "one number"


@dataclass(frozen=True, slots=True)
class NameIn:
    """Marks a text field as the name of another record: `Annotated[str, NameIn("orbits")]`."""

    section: str

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        marked = AfterValidator(lambda name: Reference.to(self.section, name))
        return marked.__get_pydantic_core_schema__(kind, handler)


class Reference(str):
    """A name that knows its section, so that `check` can follow it."""

    section: str

    @classmethod
    def to(cls, section: str, name: str) -> Reference:
        reference = cls(name)
        reference.section = section
        return reference


def links_in(
    value: Any, path: tuple[str | int, ...] = ()
) -> Iterator[tuple[tuple[str | int, ...], Input | Reference]]:
    """Yield every input and reference under a model record, with the path to it."""
    return (each for each in leaves_of(value, path) if isinstance(each[1], Input | Reference))


def leaves_of(
    value: Any, path: tuple[str | int, ...] = ()
) -> Iterator[tuple[tuple[str | int, ...], Any]]:
    """Yield every single value under a model record, with the path to it."""
    if isinstance(value, BaseModel | dict):
        for key, item in value.items() if isinstance(value, dict) else value:
            if isinstance(key, Reference):
                yield (*path, key), key
            yield from leaves_of(item, (*path, key))
    elif isinstance(value, list | tuple):
        for index, item in enumerate(value):
            yield from leaves_of(item, (*path, index))
    else:
        yield path, value
