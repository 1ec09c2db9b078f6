"""One run, described in full: a spacecraft, its orbit, its modes and how it starts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from closeout.analysis.environment import Orbit
from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation import CHANNELS, FilterSettings
from closeout.analysis.simulation.actuators import Actuator, Magnetorquer, Thruster, Wheel
from closeout.analysis.simulation.body import Body, inertia_tensor
from closeout.analysis.simulation.modes import Law, Mode
from closeout.analysis.simulation.packing import ZERO, Matrix3, Vector3, Vector4, require_positive
from closeout.analysis.simulation.sensors import (
    DirectionSensor,
    Gyro,
    Magnetometer,
    Sensor,
    StarTracker,
)

USUAL_TURN_RAD = math.radians(10)
"""How far the body turns in a step that is left to be chosen."""
MAX_TURN_RAD = math.radians(20)
MAX_STEPS = 2_000_000_000
MAX_SAMPLES = 500_000
MAX_CLOCK_ERROR_S = 3600.0


@dataclass(kw_only=True)
class Spacecraft:
    """The hardware as it really is."""

    body: Body
    gyros: Sequence[Gyro] = ()
    magnetometers: Sequence[Magnetometer] = ()
    direction_sensors: Sequence[DirectionSensor] = ()
    star_trackers: Sequence[StarTracker] = ()
    magnetorquers: Sequence[Magnetorquer] = ()
    wheels: Sequence[Wheel] = ()
    thrusters: Sequence[Thruster] = ()
    propellant_kg: float = math.inf

    @property
    def sensors(self) -> list[Sensor]:
        return [*self.gyros, *self.magnetometers, *self.direction_sensors, *self.star_trackers]

    @property
    def actuators(self) -> list[Actuator]:
        return [*self.magnetorquers, *self.wheels, *self.thrusters]

    @property
    def channels(self) -> list[int]:
        """The filter's channel for each magnetometer, and then for each Sun or Earth sensor."""
        groups = [""] * len(self.magnetometers) + [each.group for each in self.direction_sensors]
        numbers: dict[object, int] = {}
        return [numbers.setdefault(group or i, len(numbers)) for i, group in enumerate(groups)]


@dataclass(kw_only=True)
class Case:
    """All that decides a run but its noise. It refuses what cannot be flown."""

    spacecraft: Spacecraft
    orbit: Orbit
    start_utc_s: float
    duration_s: float
    modes: Sequence[Mode]
    control_rate_hz: float = 10.0
    step_s: float | None = None
    """The longest integration step. By default the body turns at most 10° in one."""
    sample_interval_s: float = 0.0
    """The time between the samples that are kept. By default there is one for each cycle."""
    filter: FilterSettings | None = None
    attitude: Vector4 | None = None
    """At the start. With none, the body starts on the first mode's target, moving with it."""
    attitude_offset_rad: Vector3 = ZERO
    """A rotation vector in body axes, which is added to that."""
    rate_rad_s: Vector3 = ZERO
    believed_inertia_kg_m2: Matrix3 | None = None
    """What the controller is told. By default it is the truth."""
    believed_actuators: Sequence[Actuator] | None = None
    """The axes, levers and thrusts that it is told, in the order of `Spacecraft.actuators`."""
    clock_error_s: float = 0.0
    """By how much the software's clock is ahead."""
    orbit_error_m: Vector3 = ZERO
    """Where the software believes itself, from the truth: along the track, across it, and up."""

    def __post_init__(self) -> None:
        require_positive(self, "the case", "duration_s", "control_rate_hz")
        require_positive(self, "the case", "sample_interval_s", or_zero=True)
        require_positive(self.spacecraft, "the spacecraft", "propellant_kg", or_zero=True)
        if self.step_s is not None:
            require_positive(self, "the case", "step_s")
        if not self.modes:
            raise AnalysisError("a case needs at least one mode")
        if self.attitude is not None and not 0 < np.linalg.norm(self.attitude) < math.inf:
            raise AnalysisError("the first attitude must be a quaternion that is not zero")
        if not abs(self.clock_error_s) <= MAX_CLOCK_ERROR_S:
            raise AnalysisError(f"a clock error can be at most {MAX_CLOCK_ERROR_S:g} s")
        if self.believed_inertia_kg_m2 is not None:
            self.believed_inertia_kg_m2 = inertia_tensor(self.believed_inertia_kg_m2)
        kinds = list(map(type, self.spacecraft.actuators))
        if self.believed_actuators and list(map(type, self.believed_actuators)) != kinds:
            raise AnalysisError("the believed actuators must be the spacecraft's, in its order")
        if self.filter and CHANNELS in self.spacecraft.channels:
            raise AnalysisError(
                f"the filter takes at most {CHANNELS} magnetometers, Sun and Earth sensors: "
                "list Sun sensors as the faces of one"
            )
        self._check_size()
        self._check_step()
        for mode in self.modes:
            self._check_hardware(mode)

    @property
    def cycle_s(self) -> float:
        return 1.0 / self.control_rate_hz

    @property
    def cycles_per_sample(self) -> int:
        interval_s = min(self.sample_interval_s, self.duration_s)
        return max(1, math.floor(interval_s / self.cycle_s + 1e-6))

    @property
    def samples(self) -> int:
        """The first is at the start, and the last at the end or just after it."""
        return math.ceil(self.duration_s / (self.cycle_s * self.cycles_per_sample) - 1e-6) + 1

    @property
    def cycles(self) -> int:
        return (self.samples - 1) * self.cycles_per_sample + 1

    @property
    def fastest_rad_s(self) -> float:
        """The fastest motion foreseen: the first tumble, a spin, or the wheels' nutation."""
        spin = max(abs(mode.spin_rad_s) for mode in self.modes)
        least, middle, _ = np.linalg.eigvalsh(self.spacecraft.body.inertia_kg_m2)
        stored = math.hypot(*(wheel.momentum_nms for wheel in self.spacecraft.wheels))
        return max(math.hypot(*self.rate_rad_s), spin, stored / math.sqrt(least * middle))

    @property
    def steps_per_cycle(self) -> int:
        if self.step_s is None:
            return max(1, math.ceil(self.fastest_rad_s * self.cycle_s / USUAL_TURN_RAD - 1e-6))
        return max(1, math.ceil(self.cycle_s / self.step_s - 1e-6))

    @property
    def integration_step_s(self) -> float:
        """The step that is taken: a whole number of them makes a cycle."""
        return self.cycle_s / self.steps_per_cycle

    def _check_size(self) -> None:
        shortest_s = self.step_s or USUAL_TURN_RAD / (self.fastest_rad_s or 1e-9)
        if not self.duration_s <= MAX_STEPS * min(self.cycle_s, shortest_s):
            raise AnalysisError(
                f"the run would take over {MAX_STEPS:,} steps: shorten it, or lengthen the step"
            )
        if self.cycle_s > self.duration_s:
            raise AnalysisError(
                f"the run lasts {self.duration_s:g} s, less than a control cycle of "
                f"{self.cycle_s:g} s"
            )
        if self.samples > MAX_SAMPLES:
            raise AnalysisError(
                f"the run would keep {self.samples:,} samples, and the most is {MAX_SAMPLES:,}: "
                f"give a sample interval above {self.duration_s / MAX_SAMPLES + self.cycle_s:.2g} s"
            )

    def _check_step(self) -> None:
        step_s, rate = self.integration_step_s, self.fastest_rad_s
        if rate * step_s > MAX_TURN_RAD * (1 + 1e-9):
            raise AnalysisError(
                f"a step of {step_s:g} s is too long for a spin of {math.degrees(rate):.4g} °/s: "
                f"the body would turn {math.degrees(rate * step_s):.3g}° in it, and the most is "
                f"{math.degrees(MAX_TURN_RAD):g}°. Give a step of {USUAL_TURN_RAD / rate:.2g} s, "
                "or leave it out."
            )
        for thruster in self.spacecraft.thrusters:
            if thruster.min_pulse_s > self.cycle_s:
                raise AnalysisError(
                    f"the least pulse of {thruster.name or 'a thruster'} is longer than a control "
                    f"cycle of {self.cycle_s:g} s: lower the control rate"
                )

    def _check_hardware(self, mode: Mode) -> None:
        craft, steers = self.spacecraft, mode.law in (Law.PD, Law.SPIN)
        coils = mode.magnetorquers and craft.magnetorquers
        others = (mode.wheels and craft.wheels) or (mode.thrusters and craft.thrusters)
        needs_attitude = (steers and mode.has_target) or mode.until_error_rad
        needs = {
            "a magnetorquer": mode.law == Law.BDOT and not coils,
            "a magnetometer": (mode.law == Law.BDOT or (steers and coils))
            and not craft.magnetometers,
            "an actuator": steers and not (coils or others),
            "a gyro": (steers or mode.until_rate_rad_s or self.filter) and not craft.gyros,
            "a filter": needs_attitude and not self.filter,
            "a sensor of attitude": needs_attitude and len(craft.sensors) == len(craft.gyros),
        }
        for what, missing in needs.items():
            if missing:
                raise AnalysisError(f"the mode {mode.name or mode.law.name} needs {what}: add one")
