"""Simulation cases: a spacecraft in an orbit, its modes, what varies, and what is measured."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from closeout.records.base import Many, Model, Record, RecordError, Text, any_case
from closeout.records.errors import did_you_mean
from closeout.records.models._attitude import (
    ONE_OR_THREE,
    Angles,
    AnyValue,
    Frequency,
    Rate,
    RateNoise,
    Rates,
    RateWalk,
    Span,
    Time,
)
from closeout.records.models._modes import Mode
from closeout.records.models._results import WITH_AXIS, Dispersion, Result
from closeout.records.models.orbits import Instant
from closeout.records.parameters import Input, InUnit, NameIn

__all__ = ["Simulation"]

_Kind = Literal["mekf", "ukf", "none"]
_Disturbance = Literal["gravity gradient", "air", "sunlight", "residual dipole"]
_Quaternion = Annotated[Input, InUnit("", shapes=((4,),))]
_Lengths = Annotated[Input, InUnit("m", shapes=ONE_OR_THREE)]

_AGAINST_TARGET = ("pointing error", "attitude error", "spin axis error")


class Filter(Model):
    """The estimator. What is left out is taken from the gyros' own figures."""

    kind: Annotated[_Kind, any_case(_Kind)] = Field(default="mekf", description="Which one.")
    gyro_noise: RateNoise | None = Field(default=None, description="What it assumes.")
    bias_walk: RateWalk | None = Field(default=None, description="What it assumes.")
    bias: Rate | None = Field(default=None, description="Its first deviation of the bias.")


class Initial(Model):
    """How a run starts."""

    attitude: Literal["random", "on target"] | None = Field(
        default=None, description="`on target` also moves with the first mode's target."
    )
    quaternion: _Quaternion | None = Field(
        default=None, description="In place of `attitude`: scalar last, body to GCRS."
    )
    offset: Angles | None = Field(
        default=None, description="A further turn: a rotation vector, or an angle about any axis."
    )
    rate: Rates | None = Field(
        default=None, description="Three body rates, or one rate about a random axis."
    )

    @model_validator(mode="after")
    def _has_one_attitude(self) -> Self:
        if bool(self.attitude) == bool(self.quaternion):
            raise RecordError(
                "the first attitude must be given in exactly one way",
                "Give `attitude: random`, `attitude: on target`, or a `quaternion`.",
            )
        return self


class Failure(Model):
    """A unit's failure."""

    kind: Literal["dead", "stuck"] = Field(
        default="dead",
        description="A dead unit gives nothing, and the software knows. A stuck one repeats its "
        "last reading or command, and the software does not know.",
    )
    at: Time | None = Field(default=None, description="The default is from the start.")
    until: Time | None = Field(default=None, description="When it works again, if ever.")


def _short_for(key: str) -> BeforeValidator:
    def expand(typed: Any) -> Any:
        return {key: typed} if isinstance(typed, str) else typed

    return BeforeValidator(expand)


class Simulation(Record):
    """A closed-loop attitude simulation, flown once or as a Monte Carlo campaign."""

    spacecraft: Annotated[str, NameIn("spacecraft")] = Field(description="Its name.")
    orbit: Annotated[str, NameIn("orbits")] = Field(description="Its name.")
    start: Instant | None = Field(default=None, description="The default is the orbit's epoch.")
    start_within: Span | None = Field(
        default=None, description="Each run starts at a random time, up to this much later."
    )
    duration: Span | None = Field(default=None, description="The length of a run.")
    orbits: float | None = Field(default=None, gt=0, description="In place of `duration`.")
    control_rate: Frequency = Field(description="How often the flight software runs.")
    step: Span | None = Field(
        default=None,
        description="The longest integration step. By default the body turns up to 10 deg in one.",
    )
    sample_interval: Span | None = Field(
        default=None, description="Between the samples that are judged. The default is each cycle."
    )
    filter: Annotated[Filter, _short_for("kind")] = Field(
        default=Filter(), description="`mekf`, `ukf` or `none`; or that as `kind`, with tuning."
    )
    disturbances: Many[Annotated[_Disturbance, any_case(_Disturbance)]] | None = Field(
        default=None, description="The torques that act. The default is all."
    )
    clock_error: Time | None = Field(
        default=None, description="By how much the onboard clock is ahead."
    )
    orbit_error: _Lengths | None = Field(
        default=None,
        description="Of the onboard position: along the track, across it and up; or one standard "
        "deviation from which each run draws them.",
    )
    initial: Initial = Field(description="How a run starts.")
    modes: dict[Text, Mode] = Field(min_length=1, description="By name, in the order flown.")
    failures: dict[Text, Annotated[Failure, _short_for("kind")]] = Field(
        default={}, description="By the name of the sensor or actuator."
    )
    set: dict[Text, AnyValue] = Field(
        default={}, description="Other values for this case, by a parameter's name or by path."
    )
    dispersions: dict[Text, Dispersion] = Field(
        default={},
        description="By a parameter's name, or by a path such as `wheels.x.max_torque`. "
        "A value with an `uncertainty` is dispersed by it without being listed.",
    )
    runs: int = Field(default=59, ge=1, description="59 can show 95 % at 95 % confidence.")
    seed: int = Field(default=0, description="Another seed gives other noise and other draws.")
    results: dict[Text, Annotated[Result, _short_for("of")]] = Field(
        default={}, description="By the name that limits and scenarios use."
    )
    description: str = Field(default="", description="What the case stands for.")

    @model_validator(mode="after")
    def _can_be_flown(self) -> Self:
        if (self.duration is None) == (self.orbits is None):
            raise RecordError(
                "the length of a run must be given in exactly one way",
                "Give `duration` or `orbits`.",
            )
        *earlier, last = self.modes
        for name in earlier:
            until = self.modes[name].until
            if not (until and (until.time or until.rate_below or until.error_below)):
                message = f"the mode `{name}` never ends, so the next is never flown"
                raise RecordError(message, "Add `until`.", ("modes", name))
        if self.modes[last].until:
            message = "the last mode lasts to the end of the run"
            raise RecordError(message, "Remove `until`, or add a mode.", ("modes", last, "until"))
        if self.initial.attitude == "on target" and not next(iter(self.modes.values())).point:
            message = "the first mode has no target to start on"
            raise RecordError(message, "Give it `point`.", ("initial", "attitude"))
        for name, result in self.results.items():
            self._check_result(result, ("results", name))
        return self

    def _check_result(self, result: Result, at: tuple[str, ...]) -> None:
        if result.mode and result.mode not in self.modes:
            remedy = did_you_mean(result.mode, self.modes) + "Name one under `modes`."
            raise RecordError(f"there is no mode `{result.mode}`", remedy, (*at, "mode"))
        if result.of == "knowledge error" and self.filter.kind == "none":
            raise RecordError("with no filter there is no knowledge error", "Choose one.", at)
        # A mode with no target has no error, and must not pass for one that points perfectly.
        if result.of in _AGAINST_TARGET and not all(mode.point for mode in self.modes_of(result)):
            message = f"a mode with no target has no {result.of}"
            raise RecordError(message, "Give the result a `mode` that has `point`.", at)
        if result.of in WITH_AXIS and not (result.axis or result.mode or len(self.modes) == 1):
            raise RecordError(f"the {result.of} needs an axis", "Add `axis` or `mode`.", at)
        if result.of in WITH_AXIS and not (result.axis or self.modes_of(result)[0].point):
            raise RecordError(f"the {result.of} needs an axis", "Add `axis`.", at)

    def modes_of(self, result: Result) -> list[Mode]:
        """Return the modes over which a result is taken."""
        return [self.modes[result.mode]] if result.mode else list(self.modes.values())


RECORD = Simulation
