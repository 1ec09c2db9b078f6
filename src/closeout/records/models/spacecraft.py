"""A spacecraft, as its attitude simulation sees it: a rigid body, sensors and actuators."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from closeout.records.base import Many, Model, Record, RecordError, Text, any_case
from closeout.records.models._attitude import (
    ONE_OR_THREE,
    Angle,
    Angles,
    Axis,
    Face,
    Frequency,
    Rate,
    RateNoise,
    Rates,
    RateWalk,
    Ratio,
    Ratios,
    Time,
)
from closeout.records.parameters import Input, InUnit

__all__ = ["Spacecraft"]

SENSORS = ("gyros", "magnetometers", "sun_sensors", "earth_sensors", "star_trackers")
ACTUATORS = ("magnetorquers", "wheels", "thrusters")
MAX_UNITS = 200

_Position = Annotated[Input, InUnit("m", shapes=((3,),))]
_Field = Annotated[Input, InUnit("T")]
_Fields = Annotated[Input, InUnit("T", shapes=ONE_OR_THREE)]
_IF_COUNTS = (
    "Give it a unit. For a log in counts, name the `NAME_output_bias` that `closeout calibrate` "
    "saves when the reference has a unit."
)
_FieldBias = Annotated[Input, InUnit("T", shapes=((3,),), if_bare=_IF_COUNTS)]
_RateBias = Annotated[Input, InUnit("rad/s", shapes=((3,),), if_bare=_IF_COUNTS)]
_Interference = Annotated[Input, InUnit("T/(A m^2)", shapes=((), (3, 3)))]
_Dipoles = Annotated[Input, InUnit("A m^2", shapes=ONE_OR_THREE)]
_Momentum = Annotated[Input, InUnit("N m s")]
_Mass = Annotated[Input, InUnit("kg")]

_DRAWN = "Three numbers, or one standard deviation from which each run draws them."
_TAKEN_OUT = (
    "A bias that `closeout calibrate` saved. The software takes it out, so each run is left with "
    "a draw of its `uncertainty`, on top of `bias`."
)


class Unit(Model):
    """A sensor or an actuator."""

    misalignment: Angles | None = Field(
        default=None, description=f"The mounting error, as a rotation in body axes. {_DRAWN}"
    )


class Sensor(Unit):
    rate: Frequency = Field(description="How often it samples.")


class Gyro(Sensor):
    """A three-axis gyro."""

    noise: RateNoise = Field(description="The density of its rate noise: angle random walk.")
    bias_walk: RateWalk | None = Field(default=None, description="Its rate random walk.")
    bias: Rates | None = Field(default=None, description=f"At the start. {_DRAWN}")
    calibrated_bias: _RateBias | None = Field(default=None, description=_TAKEN_OUT)
    scale_error: Ratios | None = Field(default=None, description=_DRAWN)
    range: Rate | None = Field(default=None, description="The most that an axis can read.")


class Magnetometer(Sensor):
    """A three-axis magnetometer."""

    noise: _Field = Field(description="The standard deviation of one sample, on each axis.")
    bias: _Fields | None = Field(default=None, description=f"Not taken out. {_DRAWN}")
    calibrated_bias: _FieldBias | None = Field(default=None, description=_TAKEN_OUT)
    scale_error: Ratios | None = Field(default=None, description=_DRAWN)
    coil_interference: _Interference | None = Field(
        default=None,
        description="The field that it reads for each A m^2 of coils with no `duty`: "
        "one number, or a 3 × 3 matrix.",
    )


class DirectionSensor(Sensor):
    """A Sun sensor or an Earth sensor."""

    boresight: Axis | None = Field(default=None, description="Where it looks, such as `+z`.")
    faces: Many[Annotated[Face, any_case(Face)]] = Field(
        default=(), description="In place of `boresight`: one such sensor on each of these faces."
    )
    half_angle: Angle = Field(description="That of the cone in which it sees.")
    noise: Angle = Field(description="The standard deviation of one sample, about each axis.")

    @model_validator(mode="after")
    def _looks_somewhere(self) -> Self:
        if bool(self.boresight) == bool(self.faces):
            raise RecordError(
                "where the sensor looks must be given in exactly one way",
                "Give `boresight`, or `faces`.",
            )
        if len(set(self.faces)) < len(self.faces):
            raise RecordError("a face is listed twice", "Make it a second sensor.", ("faces",))
        return self


class StarTracker(Sensor):
    """A star tracker."""

    boresight: Axis = Field(description="Where it looks.")
    cross_noise: Angle = Field(description="The deviation of one sample across the boresight.")
    roll_noise: Angle = Field(description="The deviation of one sample about the boresight.")
    max_rate: Rate | None = Field(default=None, description="Above this it gives nothing.")
    sun_exclusion: Angle | None = Field(default=None, description="How near the Sun may come.")
    earth_exclusion: Angle | None = Field(
        default=None, description="How near the Earth's limb may come. The default is 0."
    )
    correction: Annotated[Input, InUnit("rad", shapes=((3,),))] | None = Field(
        default=None, description="The misalignment that the flight software takes out."
    )
    filter_allowance: Angle | None = Field(
        default=None, description="What the filter allows beyond the noise. The default is 0."
    )


class Magnetorquer(Unit):
    """A coil or a rod."""

    axis: Axis = Field(description="That of its dipole.")
    max_dipole: Annotated[Input, InUnit("A m^2")] = Field(description="While it is on.")
    duty: Ratio | None = Field(
        default=None,
        description="The share of a cycle for which it may be on. "
        "Below 100 % it is off while the magnetometers read.",
    )


class Wheel(Unit):
    """A reaction wheel."""

    axis: Axis = Field(description="That of its spin.")
    max_torque: Annotated[Input, InUnit("N m")] = Field(description="Either way.")
    max_momentum: _Momentum = Field(description="Either way.")
    momentum: _Momentum | None = Field(default=None, description="At the start.")


class Thruster(Unit):
    """A cold-gas thruster."""

    position: _Position = Field(description="From the middle of the body.")
    direction: Axis = Field(description="That of the force on the body.")
    thrust: Annotated[Input, InUnit("N")] = Field(description="While it is open.")
    specific_impulse: Time = Field(description="In seconds.")
    min_pulse: Time | None = Field(default=None, description="The shortest time it can be open.")


class Spacecraft(Record):
    """A rigid body with its sensors and actuators, each by name. What is left out is ideal."""

    inertia: Annotated[Input, InUnit("kg m^2", shapes=((3,), (3, 3)))] = Field(
        description="About the centre of mass: three principal moments, or the tensor."
    )
    size: _Position | None = Field(
        default=None, description="The edges of the box on which air and sunlight act."
    )
    centre_of_mass: _Position | None = Field(default=None, description="From the box's middle.")
    drag_coefficient: Ratio | None = Field(default=None, description="The default is 2.2.")
    reflectivity: Ratio | None = Field(
        default=None, description="The share of sunlight that is mirrored. The default is 0."
    )
    residual_dipole: _Dipoles | None = Field(default=None, description=_DRAWN)
    propellant: _Mass | None = Field(default=None, description="What the thrusters share.")
    gyros: dict[Text, Gyro] = Field(default={}, description="Their readings are averaged.")
    magnetometers: dict[Text, Magnetometer] = Field(default={}, description="By name.")
    sun_sensors: dict[Text, DirectionSensor] = Field(default={}, description="By name.")
    earth_sensors: dict[Text, DirectionSensor] = Field(default={}, description="By name.")
    star_trackers: dict[Text, StarTracker] = Field(default={}, description="By name.")
    magnetorquers: dict[Text, Magnetorquer] = Field(default={}, description="By name.")
    wheels: dict[Text, Wheel] = Field(default={}, description="By name.")
    thrusters: dict[Text, Thruster] = Field(default={}, description="By name.")
    description: str = Field(default="", description="What it stands for.")

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        seen: dict[str, str] = {}
        for kind in (*SENSORS, *ACTUATORS):
            for name in getattr(self, kind):
                if seen.setdefault(name, kind) != kind:
                    raise RecordError(
                        f"`{name}` names one of the {seen[name]} too",
                        "Rename one.",
                        (kind, name),
                    )
        if len(seen) > MAX_UNITS:
            raise RecordError(f"a spacecraft has at most {MAX_UNITS} sensors and actuators")
        if self.thrusters and not self.propellant:
            raise RecordError("the thrusters have no `propellant`", "Add it.", ("thrusters",))
        return self

    def unit_names(self, *kinds: str) -> list[str]:
        """Return the names of the units that can fail alone. A face is named as `sensor+x`."""
        return [
            f"{name}{face}"
            for kind in kinds or (*SENSORS, *ACTUATORS)
            for name, unit in getattr(self, kind).items()
            for face in getattr(unit, "faces", None) or [""]
        ]


RECORD = Spacecraft
