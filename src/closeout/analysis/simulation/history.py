"""What is kept of a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import EnvironmentTable, Surroundings, surroundings
from closeout.analysis.estimation import FilterState, attitude_sd
from closeout.analysis.quaternions import Quat, attitude_error, quat, rotate, rotate_back
from closeout.analysis.simulation.bus import Drive, Reading, Senses
from closeout.analysis.simulation.dynamics import Motion
from closeout.analysis.simulation.guidance import target_attitude, target_turn
from closeout.analysis.simulation.modes import Mode
from closeout.analysis.simulation.packing import Vector3, Vector4
from closeout.analysis.simulation.software import Software
from closeout.analysis.vectors import Vec3, add, add_scaled, scale, store, subtract, vec3

Scalar: TypeAlias = Annotated[Any, ()]

_DIFFERENCE_S = 0.01


@dataclass
class History:
    """A run's samples. Each field is an array with one row a sample; vectors are in body axes."""

    time_s: Scalar
    mode: Scalar
    """The place of the mode in the case's list."""
    attitude: Vector4
    rate_rad_s: Vector3
    attitude_error_rad: Vector3
    """The rotation vector from the true target attitude to the true attitude."""
    rate_error_rad_s: Vector3
    target: Vector3
    """The inertial direction in which the mode's first axis should truly point."""
    knowledge_error_rad: Vector3
    """The rotation vector from the estimated attitude to the true one."""
    knowledge_sd_rad: Vector3
    """What the filter takes the deviation of that error to be."""
    estimated_rate_rad_s: Vector3
    wheel_momentum_nms: Vector3
    wheel_load: Scalar
    """The share of its capacity that the fullest wheel holds."""
    dipole_am2: Vector3
    control_torque_nm: Vector3
    """Of the wheels and the thrusters."""
    propellant_kg: Scalar
    position_m: Vector3
    """Inertial, as are the Sun and the field."""
    sun: Vector3
    field_t: Vector3
    sunlit: Scalar
    sun_seen: Scalar
    """1 if a Sun sensor gave a reading in this cycle."""
    stars_seen: Scalar


@compiled
def true_target(
    mode: Mode, attitude: Quat, table: EnvironmentTable, pole: Vec3, time_s: float, lead_s: float
) -> tuple[Quat, Vec3]:
    """Return the attitude and the inertial rate that a mode would want if it knew the truth.

    `lead_s` is by how much the table starts before the run.
    """
    before, now = attitude, attitude
    for at_s in (time_s - _DIFFERENCE_S, time_s):
        around = surroundings(table, at_s + lead_s)
        before, now = now, target_attitude(mode.guidance, attitude, around, pole, at_s)
    rate = scale(target_turn(mode.guidance, before, now), 1.0 / _DIFFERENCE_S)
    return now, add_scaled(rate, rotate(now, vec3(mode.guidance.point.axis)), mode.spin_rad_s)


@compiled
def keep_truth(
    sample: History, motion: Motion, around: Surroundings, mode: Mode, target: tuple[Quat, Vec3]
) -> None:
    attitude, rate = quat(motion.attitude), vec3(motion.rate_rad_s)
    store(sample.attitude, attitude)
    store(sample.rate_rad_s, rate)
    store(sample.attitude_error_rad, attitude_error(attitude, target[0]))
    store(sample.rate_error_rad_s, subtract(rate, rotate_back(attitude, target[1])))
    store(sample.target, rotate(target[0], vec3(mode.guidance.point.axis)))
    store(sample.wheel_momentum_nms, vec3(motion.wheel_momentum_nms))
    store(sample.dipole_am2, vec3(motion.dipole_am2))
    torque = add(vec3(motion.wheel_torque_nm), vec3(motion.thruster_torque_nm))
    store(sample.control_torque_nm, torque)
    store(sample.position_m, around.position_m)
    store(sample.sun, around.sun_direction)
    store(sample.field_t, around.field_t)
    sample.propellant_kg, sample.sunlit = motion.propellant_kg, around.sunlit


@compiled
def keep_beliefs(
    sample: History,
    software: Software,
    state: FilterState,
    readings: Sequence[Reading],
    wheels: Sequence[Drive],
) -> None:
    """Complete a sample that already holds the truth."""
    sample.mode = software.mode
    error = attitude_error(quat(sample.attitude), quat(software.attitude))
    store(sample.knowledge_error_rad, error)
    store(sample.knowledge_sd_rad, attitude_sd(state))
    store(sample.estimated_rate_rad_s, vec3(software.rate_rad_s))
    for wheel in wheels:
        sample.wheel_load = max(sample.wheel_load, abs(wheel.momentum_nms) / wheel.capacity_nms)
    for reading in readings:
        if reading.fresh and reading.senses == Senses.SUN:
            sample.sun_seen = 1.0
        elif reading.fresh and reading.senses == Senses.ATTITUDE:
            sample.stars_seen = 1.0
