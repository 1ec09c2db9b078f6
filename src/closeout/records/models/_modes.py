"""The modes of a simulation case: a control law, where to point, and when to move on."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import Many, Model, RecordError, Text, any_case
from closeout.records.models._attitude import Angle, AnyValue, Axis, Rate, Ratio, Time
from closeout.records.parameters import Input, InUnit, NameIn

_Target = Literal["sun", "nadir", "zenith", "velocity", "orbit normal", "perigee", "north", "field"]
_Law = Literal["idle", "bdot", "pd", "spin", "custom"]
_Actuators = Literal["magnetorquers", "wheels", "thrusters"]
_BdotGain = Annotated[Input, InUnit("A m^2 s/T")]
_Acceleration = Annotated[Input, InUnit("rad/s^2")]

# For each law: the keys that it needs, and those that it may have.
_KEYS = {
    "idle": ((), ("point", "align")),
    "bdot": (("gain",), ("average",)),
    "pd": (
        ("bandwidth",),
        ("damping", "max_rate", "point", "align", "actuators", "unloading_time"),
    ),
    "spin": (
        ("bandwidth", "spin_rate", "point"),
        ("max_acceleration", "actuators", "unloading_time"),
    ),
    "custom": (("function",), ("parameters", "point", "align", "actuators", "unloading_time")),
}


class Aim(Model):
    """A body axis and its one target."""

    axis: Axis = Field(description="In body axes, such as `+z`.")
    at: Annotated[_Target, any_case(_Target)] | None = Field(
        default=None, description="`north` is the Earth's axis, `perigee` the eccentricity vector."
    )
    station: Annotated[str, NameIn("stations")] | None = Field(
        default=None, description="A place on the ground, under `stations`."
    )
    inertial: Axis | None = Field(default=None, description="A fixed direction, in the GCRS.")

    @model_validator(mode="after")
    def _has_one_target(self) -> Self:
        if sum(map(bool, (self.at, self.station, self.inertial))) != 1:
            raise RecordError(
                "an axis has exactly one target", "Give `at`, `station` or `inertial`."
            )
        return self


class Until(Model):
    """When a mode ends: after `time`, or once the estimates are below all the bounds given."""

    time: Time | None = Field(default=None, description="From the start of the mode.")
    rate_below: Rate | None = Field(default=None, description="Relative to the target's rate.")
    error_below: Angle | None = Field(default=None, description="From the target attitude.")


class Mode(Model):
    """One phase of a case."""

    law: Annotated[_Law, any_case(_Law, {"b-dot": "bdot"})] = Field(description="The control law.")
    point: Aim | None = Field(default=None, description="Without it, `pd` only damps the rate.")
    align: Aim | None = Field(
        default=None, description="A second axis, kept as near to its target as `point` allows."
    )
    actuators: Many[Annotated[_Actuators, any_case(_Actuators)]] | None = Field(
        default=None, description="Those that it may use. The default is all."
    )
    gain: _BdotGain | None = Field(default=None, description="B-dot's dipole for each T/s.")
    average: int = Field(default=1, ge=1, description="How many readings B-dot averages.")
    bandwidth: Rate | None = Field(default=None, description="The natural frequency, in rad/s.")
    damping: Ratio | None = Field(default=None, description="The damping ratio. The default is 1.")
    max_rate: Rate | None = Field(default=None, description="The fastest slew.")
    spin_rate: Rate | None = Field(default=None, description="About the axis of `point`.")
    max_acceleration: _Acceleration | None = Field(default=None, description="Of the spin-up.")
    unloading_time: Time | None = Field(
        default=None, description="The time constant of wheel desaturation. Without it, none."
    )
    function: Text | None = Field(
        default=None, description="A team's own law, as `laws.py:name`. The file is read as data."
    )
    parameters: dict[Text, AnyValue] = Field(
        default={}, description="Keyword arguments for `function`, which gets them in SI units."
    )
    until: Until | None = Field(default=None, description="Every mode but the last needs it.")

    @model_validator(mode="after")
    def _suits_its_law(self) -> Self:
        needed, allowed = _KEYS[self.law]
        for key in needed:
            if getattr(self, key) is None:
                raise RecordError(f"the law `{self.law}` needs `{key}`", "Add it.")
        for key in sorted(self.model_fields_set - {"law", "until", *needed, *allowed}):
            remedy = f"Remove it. This law takes: {', '.join((*needed, *allowed))}."
            raise RecordError(f"`{key}` has no effect on the law `{self.law}`", remedy, (key,))
        if not self.point and (self.align or (self.until and self.until.error_below)):
            raise RecordError("the mode has no target", "Add `point`.")
        if self.function and not self.function.rpartition(":")[0]:
            raise RecordError(
                "a function is given with its file", "Write it like `laws.py:name`.", ("function",)
            )
        return self
