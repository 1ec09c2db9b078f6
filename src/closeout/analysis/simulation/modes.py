"""The modes that the flight software goes through, and the interface of a team's own law."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

from numpy.typing import ArrayLike

from closeout.analysis.arrays import Matrix, Quaternion, Vector
from closeout.analysis.errors import AnalysisError
from closeout.analysis.simulation.guidance import Guidance, Towards
from closeout.analysis.simulation.packing import ZERO, require_positive

MAX_AVERAGE = 63


class Knowledge(NamedTuple):
    """What a team's own law is given at each cycle: estimates, in SI and in body axes."""

    time_s: float
    cycle_s: float
    attitude: Quaternion
    attitude_known: bool
    """False until the filter has had a measurement, and always where there is none."""
    rate_rad_s: Vector
    field_t: Vector
    """The magnetometers' latest mean."""
    sun: Vector
    """The direction that the Sun sensors read in this cycle; zero if they read none."""
    wheel_momentum_nms: Vector
    attitude_error_rad: Vector
    """The rotation vector from the mode's target attitude to the estimated one."""
    target_rate_rad_s: Vector
    inertia_kg_m2: Matrix
    memory: dict[str, Any]
    """Empty at the start of a run, and the law's to keep things in."""


class Command(NamedTuple):
    """What a team's own law returns."""

    torque_nm: ArrayLike = ZERO
    """It is shared among the mode's actuators."""
    dipole_am2: ArrayLike | None = None
    """If given, it goes straight to the magnetorquers, and the torque to the others."""


ControlLaw: TypeAlias = Callable[[Knowledge], Command]


class Law(IntEnum):
    IDLE = 0
    BDOT = 1
    PD = 2
    SPIN = 3
    CUSTOM = 4


@dataclass(kw_only=True)
class Mode:
    """A control law with its target and actuators. The first condition that is met ends it."""

    name: str = ""
    law: Law = Law.IDLE
    function: ControlLaw | None = None
    """The law, if it is `Law.CUSTOM`."""
    guidance: Guidance = field(default_factory=Guidance)
    magnetorquers: bool = True
    wheels: bool = True
    thrusters: bool = True

    bdot_gain: float = 0.0
    """A·m² for each T/s."""
    average: int = 1
    """How many readings of the field B-dot averages."""
    bandwidth_rad_s: float = 0.0
    damping: float = 1.0
    max_rate_rad_s: float = math.inf
    spin_rad_s: float = 0.0
    max_acceleration_rad_s2: float = math.inf
    unloading_per_s: float = 0.0
    """The torque that unloads the wheels, for each N·m·s that they hold."""

    duration_s: float = math.inf
    until_rate_rad_s: float = 0.0
    """It ends when the estimated rate, less the target's, is below this."""
    until_error_rad: float = 0.0
    """It ends when the estimated attitude error is below this. With both, both must be."""

    def __post_init__(self) -> None:
        owner = f"the mode {self.name}".strip()
        require_positive(self, owner, "damping", "max_rate_rad_s", "max_acceleration_rad_s2")
        require_positive(self, owner, "duration_s", "average")
        require_positive(self, owner, "unloading_per_s", or_zero=True)
        require_positive(self, owner, "until_rate_rad_s", "until_error_rad", or_zero=True)
        if self.law == Law.BDOT:
            require_positive(self, owner, "bdot_gain")
        if self.law in (Law.PD, Law.SPIN):
            require_positive(self, owner, "bandwidth_rad_s")
        if self.average > MAX_AVERAGE:
            raise AnalysisError(f"{owner} can average at most {MAX_AVERAGE} readings")
        if self.law == Law.SPIN and self.guidance.align.towards != Towards.NOTHING:
            raise AnalysisError(f"{owner} spins, so it cannot keep a second axis aligned")
        if self.law == Law.SPIN and not self.has_target:
            raise AnalysisError(f"{owner} spins, so it needs an axis and a target for it")
        if (self.law == Law.CUSTOM) != (self.function is not None):
            raise AnalysisError(f"{owner} takes a function if, and only if, its law is custom")

    @property
    def has_target(self) -> bool:
        return self.guidance.point.towards != Towards.NOTHING
