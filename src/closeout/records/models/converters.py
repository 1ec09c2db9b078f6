"""Analogue magnetometers, with their amplifiers and converters."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from closeout.records.base import Record
from closeout.records.parameters import Input, InUnit

_Voltage = Annotated[Input, InUnit("V")]


class Converter(Record):
    """A bridge whose field is (volts - zero) / (sensitivity × supply × gain)."""

    description: str = Field(default="", description="Which sensor it reads.")
    sensitivity: Annotated[Input, InUnit("1/T")] = Field(
        description="The bridge's output per supply and field, as in `1 mV/V/G`."
    )
    supply: _Voltage = Field(description="The bridge's supply.")
    gain: Annotated[Input, InUnit("")] = Field(description="The amplifier's gain.")
    zero: _Voltage = Field(description="What the converter reads in no field.")
    reference: _Voltage = Field(description="The top of the converter's range, from 0 V.")
    bits: int | None = Field(default=None, ge=1, le=32, description="The converter's resolution.")


RECORD = Converter
