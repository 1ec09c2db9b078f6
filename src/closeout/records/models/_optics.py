"""The kinds of value that the records of an optical mission share."""

from __future__ import annotations

import math
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from closeout.records.angles import parse_coordinate, sexagesimal_degrees
from closeout.records.parameters import PARAMETER_NAME, Input, InUnit


def _in_degrees(typed: Any) -> Any:
    if isinstance(typed, list):
        return [_in_degrees(each) for each in typed]
    if isinstance(typed, dict):
        return typed | {key: _in_degrees(typed[key]) for key in typed.keys() & {"value"}}
    degrees = sexagesimal_degrees(typed) if isinstance(typed, str) else None
    return typed if degrees is None else f"{degrees:.13g} deg"


def _coordinate(hemispheres: Literal["NS", "EW"]) -> BeforeValidator:
    def in_degrees(typed: Any) -> Any:
        if isinstance(typed, dict) and "value" in typed:
            return typed | {"value": in_degrees(typed["value"])}
        if isinstance(typed, str) and typed[-1:] in "NSEW" and not PARAMETER_NAME.fullmatch(typed):
            return f"{math.degrees(parse_coordinate(typed, hemispheres)):.13g} deg"
        return _in_degrees(typed)

    return BeforeValidator(in_degrees)


Angle = Annotated[Input, InUnit("rad"), BeforeValidator(_in_degrees)]
Latitude = Annotated[Input, InUnit("rad"), _coordinate("NS")]
Longitude = Annotated[Input, InUnit("rad"), _coordinate("EW")]
Mounting = Annotated[Input, InUnit("rad", shapes=((3,),)), BeforeValidator(_in_degrees)]
"""Intrinsic 3-2-1 yaw, pitch and roll, which turn a unit's vectors into its carrier's frame."""
Direction = Annotated[Input, InUnit("", shapes=((3,),))]
Pixel = Annotated[Input, InUnit("", shapes=((2,),))]
Length = Annotated[Input, InUnit("m")]
Duration = Annotated[Input, InUnit("s")]
Ratio = Annotated[Input, InUnit("")]
