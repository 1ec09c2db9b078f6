"""The kinds of value that spacecraft and simulation cases share."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from closeout.records.base import Amount, RecordError
from closeout.records.parameters import Input, InUnit
from closeout.records.units import Quantity, parse_unit

Face = Literal["+x", "-x", "+y", "-y", "+z", "-z"]

FACES: dict[str, tuple[int, ...]] = {
    f"{sign}{letter}": tuple(int(f"{sign}1") * (letter == each) for each in "xyz")
    for letter in "xyz"
    for sign in "+-"
}

ONE_OR_THREE = ((), (3,))


def _spelt_out(typed: Any) -> Any:
    if not isinstance(typed, str):
        return typed
    face = typed.strip().lower().replace("−", "-")
    if f"+{face}" in FACES:
        raise RecordError(f"the axis `{typed}` has no sign", f"Write `+{face}` or `-{face}`.")
    return {"value": list(map(str, FACES[face])), "basis": "design"} if face in FACES else typed


def _time(quantity: Quantity) -> Quantity:
    quantity.unit.require_convertible(parse_unit("s"))
    if quantity.si < 0:
        raise RecordError("this time is negative", "Remove the sign.")
    return quantity


Axis = Annotated[Input, InUnit("", shapes=((3,),)), BeforeValidator(_spelt_out)]
"""A direction in body axes: `+z`, or three numbers."""
Span = Annotated[Amount, AfterValidator(_time)]
"""A time that says how to compute or what to judge. It is a choice, so it has no basis."""

Angle = Annotated[Input, InUnit("rad")]
Angles = Annotated[Input, InUnit("rad", shapes=ONE_OR_THREE)]
Frequency = Annotated[Input, InUnit("Hz")]
Rate = Annotated[Input, InUnit("rad/s")]
Rates = Annotated[Input, InUnit("rad/s", shapes=ONE_OR_THREE)]
Ratio = Annotated[Input, InUnit("")]
Ratios = Annotated[Input, InUnit("", shapes=ONE_OR_THREE)]
Time = Annotated[Input, InUnit("s")]
RateNoise = Annotated[Input, InUnit("rad/s/Hz**0.5")]
RateWalk = Annotated[Input, InUnit("rad/s**1.5")]
AnyValue = Annotated[Input, BeforeValidator(_spelt_out)]
