"""Where to point: one body axis at a target, and a second as near as it can be to another."""

from dataclasses import dataclass, field
from enum import IntEnum

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import EARTH_MU, EARTH_RATE_RAD_S, Surroundings
from closeout.analysis.errors import AnalysisError
from closeout.analysis.quaternions import (
    Quat,
    between,
    conjugate,
    from_axes,
    from_rotvec,
    multiply,
    quat,
    rotate,
    to_rotvec,
)
from closeout.analysis.simulation.packing import ZERO, Vector3, Vector4, direction
from closeout.analysis.vectors import (
    Vec3,
    add_scaled,
    cross,
    dot,
    perpendicular,
    scale,
    subtract,
    unit,
    vec3,
)

_PARALLEL = 1e-12


class Towards(IntEnum):
    """What an axis can be pointed at."""

    NOTHING = 0
    INERTIAL = 1
    GROUND = 2
    SUN = 3
    NADIR = 4
    ZENITH = 5
    VELOCITY = 6
    ORBIT_NORMAL = 7
    PERIGEE = 8
    NORTH = 9
    FIELD = 10


@dataclass(kw_only=True)
class Aim:
    """A body axis and its target."""

    axis: Vector3 = (0.0, 0.0, 1.0)
    towards: Towards = Towards.NOTHING
    vector: Vector3 = ZERO
    """An inertial direction; or a place on the ground, inertial and in metres, at the start."""

    def __post_init__(self) -> None:
        self.axis = direction(self.axis, "an axis to point")
        if self.towards == Towards.INERTIAL:
            self.vector = direction(self.vector, "an inertial target")


@dataclass(kw_only=True)
class Guidance:
    """With no second aim, the turn about the first is left free."""

    point: Aim = field(default_factory=Aim)
    align: Aim = field(default_factory=Aim)
    from_triad: Vector4 = field(init=False)

    def __post_init__(self) -> None:
        first, second = tuple(self.point.axis), tuple(self.align.axis)
        if self.align.towards != Towards.NOTHING:
            if abs(self.point.axis @ self.align.axis) > 1 - 1e-6:
                raise AnalysisError("the axis to point and the axis to align must not be parallel")
            if self.point.towards == self.align.towards > Towards.GROUND:
                raise AnalysisError(
                    "the two axes have the same target, so the second fixes nothing"
                )
        self.from_triad = conjugate(triad(first, second))


@compiled
def triad(first: Vec3, second: Vec3) -> Quat:
    """Return the frame whose x is `first` and whose y is towards `second`: both unit vectors."""
    normal = cross(first, second)
    normal = unit(normal) if dot(normal, normal) > _PARALLEL else perpendicular(first)
    return from_axes(first, cross(normal, first), normal)


@compiled
def ground_position(at_start_m: Vec3, pole: Vec3, time_s: float) -> Vec3:
    """Return where the Earth's turning has taken a place."""
    return rotate(from_rotvec(scale(pole, EARTH_RATE_RAD_S * time_s)), at_start_m)


@compiled
def target_direction(aim: Aim, around: Surroundings, pole: Vec3, time_s: float) -> Vec3:
    """Return the inertial unit vector to an aim's target."""
    position, velocity, towards = around.position_m, around.velocity_m_s, aim.towards
    if towards == Towards.GROUND:
        vector = subtract(ground_position(vec3(aim.vector), pole, time_s), position)
    elif towards == Towards.SUN:
        vector = around.sun_direction
    elif towards == Towards.NADIR:
        vector = scale(position, -1.0)
    elif towards == Towards.ZENITH:
        vector = position
    elif towards == Towards.VELOCITY:
        vector = velocity
    elif towards == Towards.ORBIT_NORMAL:
        vector = cross(position, velocity)
    elif towards == Towards.PERIGEE:
        vector = add_scaled(cross(velocity, cross(position, velocity)), unit(position), -EARTH_MU)
    elif towards == Towards.NORTH:
        vector = pole
    elif towards == Towards.FIELD:
        vector = around.field_t
    else:
        vector = vec3(aim.vector)
    return unit(vector)


@compiled
def target_attitude(
    guidance: Guidance, attitude: Quat, around: Surroundings, pole: Vec3, time_s: float
) -> Quat:
    """Return the attitude that is wanted. Where a turn is free, it is the nearest to `attitude`."""
    if guidance.point.towards == Towards.NOTHING:
        return attitude
    first = target_direction(guidance.point, around, pole, time_s)
    if guidance.align.towards == Towards.NOTHING:
        return multiply(between(rotate(attitude, vec3(guidance.point.axis)), first), attitude)
    second = target_direction(guidance.align, around, pole, time_s)
    return multiply(triad(first, second), quat(guidance.from_triad))


@compiled
def target_turn(guidance: Guidance, before: Quat, after: Quat) -> Vec3:
    """Return the inertial rotation vector between two target attitudes, less any free turn."""
    if guidance.point.towards == Towards.NOTHING:
        return ZERO
    if guidance.align.towards == Towards.NOTHING:
        axis = vec3(guidance.point.axis)
        return to_rotvec(between(rotate(before, axis), rotate(after, axis)))
    return to_rotvec(multiply(after, conjugate(before)))
