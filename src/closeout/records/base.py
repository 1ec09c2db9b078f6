"""What all records share: strict keys, a place in a file, and the types of their fields."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    StringConstraints,
    WithJsonSchema,
)
from pydantic.json_schema import SkipJsonSchema

from closeout.records.dates import iso_date
from closeout.records.errors import InputError, Place
from closeout.records.units import Quantity
from closeout.records.yaml_reading import line_of

T = TypeVar("T")

ORIGIN_KEY = "\0origin"
"""The key under which the loader hands a record its place. YAML text cannot hold it."""


class RecordError(InputError, ValueError):
    """Raised by a model's validator. `at` is the path to the field at fault, if there is one."""

    def __init__(self, message: str, remedy: str = "", at: tuple[str | int, ...] = ()) -> None:
        super().__init__(message, remedy)
        self.at = at


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a record was read, with the YAML that it was read from."""

    file: str
    line: int
    node: Any = None


class Model(BaseModel):
    """A part of a record. An unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        arbitrary_types_allowed=True,
        allow_inf_nan=False,
        defer_build=True,
    )


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return [_plain(item) for item in value] if isinstance(value, list) else value


Text = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


class Record(Model):
    """Something that a user writes down, and that knows where."""

    origin: SkipJsonSchema[Annotated[Origin, PlainValidator(lambda origin: origin)]] = Field(
        default=Origin("", 0), validation_alias=ORIGIN_KEY, exclude=True, repr=False
    )
    notes: str = Field(default="", description="Internal notes. No customer document shows them.")
    attributes: Annotated[dict[str, Any], AfterValidator(_plain)] = Field(
        default_factory=dict, description="The team's own fields. Values are kept as text."
    )
    silence: dict[str, Text] = Field(
        default_factory=dict, description="Warnings to silence on this record: code, then reason."
    )

    @property
    def place(self) -> Place:
        return Place(self.origin.file, self.origin.line)

    def place_of(self, *path: str | int) -> Place:
        """Return the place of a field, such as `place_of("parents", 0)`."""
        return Place(self.origin.file, line_of(self.origin.node, path, self.origin.line))


def any_case(choices: Any, synonyms: Mapping[str, str] | None = None) -> BeforeValidator:
    """Let a `Literal` field take its choices in any letter case."""
    spellings = {choice.lower(): choice for choice in get_args(choices)} | dict(synonyms or {})
    return BeforeValidator(
        lambda word: spellings.get(word.strip().lower(), word) if isinstance(word, str) else word
    )


def _listed(value: Any) -> Any:
    return [value] if isinstance(value, str | dict) else value


def parse_quantity(value: Any) -> Quantity:
    if isinstance(value, Quantity):
        return value
    if not isinstance(value, str | int | float):
        raise RecordError("this must be one number with its unit", "Write it like `0.5 W`.")
    return Quantity.parse(str(value))


Many = Annotated[tuple[T, ...], BeforeValidator(_listed)]
"""A list. One item may stand without brackets."""

Id = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=r"^[^\n\t]*$"),
    WithJsonSchema({"type": ["string", "number"]}),
]
Amount = Annotated[
    Quantity,
    PlainValidator(parse_quantity),
    PlainSerializer(str),
    WithJsonSchema({"type": ["string", "number"], "examples": ["0.5 W"]}),
]
Date = Annotated[
    str,
    AfterValidator(lambda text: iso_date(text)),
    WithJsonSchema({"type": "string", "examples": ["2020-08-05", "2020-08"]}),
]

_Basis = Literal["measured", "datasheet", "published", "design", "assumed", "synthetic"]
_Method = Literal["test", "analysis", "review", "inspection"]
_Level = Literal["equipment", "subsystem", "element", "segment", "system"]
_Stage = Literal["qualification", "acceptance", "pre-launch", "in-orbit", "post-landing"]
_HardwareModel = Literal["prototype", "EM", "QM", "PFM", "FM"]

Basis = Annotated[_Basis, any_case(_Basis)]
Method = Annotated[_Method, any_case(_Method, {"review of design": "review"})]
Level = Annotated[_Level, any_case(_Level)]
Stage = Annotated[_Stage, any_case(_Stage)]
HardwareModel = Annotated[_HardwareModel, any_case(_HardwareModel)]

BASES: tuple[Basis, ...] = get_args(_Basis)
"""Strongest first."""
METHODS: tuple[Method, ...] = get_args(_Method)
LEVELS: tuple[Level, ...] = get_args(_Level)
STAGES: tuple[Stage, ...] = get_args(_Stage)
HARDWARE_MODELS: tuple[HardwareModel, ...] = get_args(_HardwareModel)


def is_firm(basis: Basis) -> bool:
    return basis not in ("assumed", "synthetic")


def weakest(*bases: Basis) -> Basis:
    """Return the weakest basis. A result that rests on nothing is assumed."""
    return max(bases, key=BASES.index, default="assumed")
