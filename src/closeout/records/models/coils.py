"""Air-cored magnetorquer coils."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from closeout.records.base import Record, RecordError
from closeout.records.parameters import Input, InUnit

_Length = Annotated[Input, InUnit("m")]
_SIZES = (["width", "length"], ["perimeter", "area"], ["resistance"], ["area", "resistance"])


class Coil(Record):
    """A winding and its supply. Give its size by its sides, its perimeter or its resistance."""

    description: str = Field(default="", description="Which coil it is.")
    turns: Annotated[Input, InUnit("")] = Field(description="The number of turns.")
    voltage: Annotated[Input, InUnit("V")] = Field(description="Across the coil, when it is on.")
    wire_resistance: Annotated[Input, InUnit("ohm/m")] | None = Field(
        default=None, description="The wire's resistance per length."
    )
    wire_diameter: _Length | None = Field(default=None, description="Or that of bare copper.")
    width: _Length | None = Field(default=None, description="One side of a rectangular mean turn.")
    length: _Length | None = Field(default=None, description="Its other side.")
    perimeter: _Length | None = Field(default=None, description="That of a mean turn of any shape.")
    area: Annotated[Input, InUnit("m^2")] | None = Field(
        default=None, description="What it encloses. If unknown, the dipole is only bounded."
    )
    resistance: Annotated[Input, InUnit("ohm")] | None = Field(
        default=None, description="That of the whole coil, from which the perimeter follows."
    )
    temperature: Annotated[Input, InUnit("degC")] | None = Field(
        default=None, description="That at which the resistances hold; by default 20 °C."
    )
    temperature_coefficient: Annotated[Input, InUnit("1/K")] | None = Field(
        default=None, description="That of the resistance; by default copper's."
    )
    current_rating: Annotated[Input, InUnit("A")] | None = Field(
        default=None, description="The most that the wire may carry. It gives the fewest turns."
    )
    inductance: Annotated[Input, InUnit("H")] | None = Field(
        default=None, description="For the decay of the current."
    )
    bundle_diameter: _Length | None = Field(
        default=None, description="Across all turns. With the sides, it gives the inductance."
    )
    clamp_voltage: Annotated[Input, InUnit("V")] | None = Field(
        default=None, description="What opposes the current once it is cut; by default nothing."
    )

    @model_validator(mode="after")
    def _is_determined(self) -> Self:
        keys = ("width", "length", "perimeter", "area", "resistance")
        if [key for key in keys if getattr(self, key)] not in _SIZES:
            raise RecordError(
                "the coil's size is not clear",
                "Give `width` and `length`; or `perimeter` and `area`; or `resistance`, with "
                "`area` if it is known.",
            )
        if (self.wire_resistance is None) == (self.wire_diameter is None):
            raise RecordError("give either `wire_resistance` or `wire_diameter`")
        if self.wire_diameter and (self.temperature or self.temperature_coefficient):
            raise RecordError(
                "`wire_diameter` stands for copper at 20 °C",
                "For another wire or temperature, give `wire_resistance`.",
            )
        if self.bundle_diameter and (self.inductance or not self.width):
            raise RecordError(
                "`bundle_diameter` needs `width` and `length`, and takes the place of `inductance`",
                at=("bundle_diameter",),
            )
        return self


RECORD = Coil
