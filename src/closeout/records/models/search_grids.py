"""Grids of tracking vectors, tried one a pass until the beacon is seen."""

from __future__ import annotations

from typing import Annotated

from pydantic import Field

from closeout.records.base import Record
from closeout.records.models._optics import Angle, Ratio
from closeout.records.parameters import NameIn


class SearchGrid(Record):
    """A square grid about a camera's line of sight as drawn."""

    camera: Annotated[str, NameIn("cameras")] = Field(description="The camera that searches.")
    step: Angle = Field(description="Between neighbouring vectors.")
    rings: int = Field(ge=0, description="1 gives 3 × 3 vectors, and 2 gives 5 × 5.")
    misalignment: Angle = Field(description="Its standard deviation, about each axis.")
    pointing_error: Angle | None = Field(
        default=None, description="Narrows the field on every side. The default is 0."
    )
    usable_share: Ratio | None = Field(
        default=None, description="The share of passes that can give a detection. Default 1."
    )
    description: str = Field(default="", description="What it is for.")


RECORD = SearchGrid
