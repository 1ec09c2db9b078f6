"""Detumbling trials on an air bearing."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from closeout.records.base import Record, RecordError, Text
from closeout.records.parameters import Input, InUnit


class BearingTrial(Record):
    """A spin braked by the coils, beside a free one. Give its result, or the logs of both."""

    description: str = Field(default="", description="Which trial it is.")
    field: Annotated[Input, InUnit("T")] = Field(description="The mean strength of the field.")
    duty: Annotated[Input, InUnit("")] = Field(description="The coils' mean duty.")
    deceleration: Annotated[Input, InUnit("rad/s^2")] | None = Field(
        default=None, description="The braking that the coils added to that of the free spin."
    )
    driven_log: Text | None = Field(default=None, description="Times and rates, with the coils on.")
    free_log: Text | None = Field(default=None, description="The same, with the coils off.")
    column: Text | None = Field(
        default=None, description="The rate about the bearing's axis, with its unit in the header."
    )

    @model_validator(mode="after")
    def _has_result_or_logs(self) -> Self:
        if {bool(each) for each in (self.driven_log, self.free_log, self.column)} != {
            self.deceleration is None
        }:
            raise RecordError(
                "give either `deceleration`, or `driven_log`, `free_log` and `column`"
            )
        return self


RECORD = BearingTrial
