"""Parts of a record whose figures share one unit, one basis and one source."""

from __future__ import annotations

from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from closeout.records.base import Basis, Model, parse_quantity
from closeout.records.parameters import PARAMETER_NAME
from closeout.records.units import parse_unit


def _known_unit(text: Any) -> Any:
    if isinstance(text, str):
        parse_unit(text)
    return text


UnitText = Annotated[str, BeforeValidator(_known_unit)]
Probability = Annotated[
    float,
    Field(gt=0, lt=1),
    BeforeValidator(lambda typed: round(parse_quantity(typed).to(""), 12)),
    WithJsonSchema({"type": ["string", "number"], "examples": ["95 %"]}),
]


class Sourced(Model):
    """Each field named in `FIGURES` is a parameter's name, or a figure that rests on `basis`."""

    FIGURES: ClassVar[tuple[str, ...]] = ()
    OTHER_FIGURES: ClassVar[tuple[str, ...]] = ()
    """Figures of another dimension, to which `unit` does not apply."""

    unit: UnitText = Field(default="", description="One unit for the bare numbers here.")
    basis: Basis = Field(default="assumed", description="What the figures written here rest on.")
    source: str = Field(default="", description="Where they come from.")
    description: str = Field(default="", description="What this is.")

    @model_validator(mode="before")
    @classmethod
    def _hand_down(cls, data: Any) -> Any:
        if cls is Sourced or not isinstance(data, dict):
            return data
        # Checked first, so that a fault in these is reported once and not for every figure.
        shared = Sourced.model_validate({k: data[k] for k in Sourced.model_fields if k in data})
        figures = {
            key: {"value": typed, "basis": shared.basis, "source": shared.source}
            | ({"unit": shared.unit} if key in cls.FIGURES else {})
            for key, typed in data.items()
            if key in cls.FIGURES + cls.OTHER_FIGURES and _is_figure(typed)
        }
        return {**data, **figures}

    def stated(self, *names: str) -> list[str]:
        """Return those of the fields that have a value."""
        return [name for name in names if getattr(self, name) is not None]


def _is_figure(typed: Any) -> bool:
    if isinstance(typed, str):
        return not PARAMETER_NAME.fullmatch(typed)
    return isinstance(typed, list | int | float)
