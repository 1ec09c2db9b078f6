"""Tethers that a spinning spacecraft pays out."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from closeout.records.base import Record
from closeout.records.models._attitude import Axis
from closeout.records.parameters import Input, InUnit, NameIn

__all__ = ["Tether"]


class Tether(Record):
    """A tether with an end mass, which the spin alone pulls out."""

    spacecraft: Annotated[str, NameIn("spacecraft")] = Field(description="Its name.")
    spin_axis: Axis = Field(description="In body axes, such as `+x`.")
    root_radius: Annotated[Input, InUnit("m")] = Field(
        description="From the spin axis to where the tether leaves the body."
    )
    end_mass: Annotated[Input, InUnit("kg")] = Field(description="At its tip.")
    linear_density: Annotated[Input, InUnit("kg/m")] = Field(description="Its own mass.")
    length: Annotated[Input, InUnit("m")] = Field(description="How much is to be paid out.")
    least_tension: Annotated[Input, InUnit("N")] = Field(description="What pulls it off the reel.")
    description: str = Field(default="", description="What it is for.")


RECORD = Tether
