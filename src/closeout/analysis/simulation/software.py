"""The flight software: from readings to an estimate, a mode, a target and a demand."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import Surroundings
from closeout.analysis.estimation import (
    FilterState,
    estimated_attitude,
    estimated_bias,
    has_started,
    observe_attitude,
    observe_direction,
    predict,
)
from closeout.analysis.quaternions import (
    IDENTITY,
    conjugate,
    from_rotvec,
    multiply,
    quat,
    rotate_back,
    to_rotvec,
)
from closeout.analysis.simulation import laws
from closeout.analysis.simulation.bus import Reading, Senses
from closeout.analysis.simulation.guidance import Towards, target_attitude, target_turn
from closeout.analysis.simulation.modes import MAX_AVERAGE, Law, Mode
from closeout.analysis.simulation.packing import ZERO, Matrix3, Vector3, Vector4
from closeout.analysis.vectors import (
    Vec3,
    add,
    add_scaled,
    cross,
    mat3,
    norm,
    scale,
    store,
    subtract,
    unit,
    vec3,
)

_KEPT = MAX_AVERAGE + 1
# Far from the Earth the field is lost in the noise, and its direction means nothing.
_USELESS_SD_RAD = 0.3
# A target that moves further in one cycle has jumped, and no rate is fed forward.
_JUMP_RAD = 0.5


@dataclass(kw_only=True)
class Software:
    """What the flight software was told, and what it believes. Vectors are in body axes."""

    cycle_s: float
    inertia_kg_m2: Matrix3
    pole: Vector3
    """The Earth's, in inertial axes."""
    filtering: bool
    blind_axis: Vector3 = ZERO
    """The axis about which the working wheels give no torque, if there is just one."""

    attitude: Vector4 = IDENTITY
    attitude_known: bool = False
    gyro_rad_s: Vector3 = ZERO
    rate_rad_s: Vector3 = ZERO
    field_t: Vector3 = ZERO
    fields: Annotated[Any, (_KEPT, 4)] = 0.0
    """The latest readings of the field, each with its time, in a ring."""
    fields_read: int = 0
    sun: Vector3 = ZERO
    wheel_momentum_nms: Vector3 = ZERO

    mode: int = 0
    mode_start_s: float = 0.0
    target: Vector4 = IDENTITY
    target_rate: Vector3 = ZERO
    """In inertial axes, as is the acceleration."""
    target_acceleration: Vector3 = ZERO
    cycles_on_target: int = 0

    torque_nm: Vector3 = ZERO
    dipole_am2: Vector3 = ZERO
    commands_dipole: bool = False
    unloading: bool = False
    """Whether the thrusters are emptying the wheels."""


@compiled
def average_readings(software: Software, readings: Sequence[Reading], time_s: float) -> None:
    """Take the mean of the gyros, weighted by noise, of the magnetometers and of the Sun."""
    rate, weights, field, magnetometers, new_field = ZERO, 0.0, ZERO, 0, False
    sun = ZERO
    for reading in readings:
        if reading.alive and reading.senses == Senses.RATE:
            weight = 1.0 / (reading.sd * reading.sd + 1e-30)
            rate, weights = add_scaled(rate, vec3(reading.vector), weight), weights + weight
        elif reading.alive and reading.senses == Senses.FIELD:
            field, magnetometers = add(field, vec3(reading.vector)), magnetometers + 1
            new_field |= reading.fresh
        elif reading.fresh and reading.senses == Senses.SUN:
            sun = add(sun, vec3(reading.vector))
    store(software.sun, unit(sun))
    if weights:
        store(software.gyro_rad_s, scale(rate, 1.0 / weights))
    store(software.rate_rad_s, vec3(software.gyro_rad_s))
    field = scale(field, 1.0 / max(magnetometers, 1))
    store(software.field_t, field)
    if new_field or not magnetometers:
        store(software.fields[software.fields_read % _KEPT], (*field, time_s))
        software.fields_read += 1


@compiled(inline=True)
def estimate(
    software: Software,
    state: FilterState,
    readings: Sequence[Reading],
    believed: Surroundings,
    time_s: float,
) -> None:
    """Run the filter over one cycle."""
    if time_s > 0.0:
        predict(state, vec3(software.gyro_rad_s), software.cycle_s)
    for reading in readings:
        if not reading.fresh or reading.senses == Senses.RATE:
            continue
        measured, sd = vec3(reading.vector), reading.sd
        if reading.senses == Senses.ATTITUDE:
            observe_attitude(state, quat(reading.attitude), measured, sd, reading.angle_sd_rad)
            continue
        if reading.senses == Senses.FIELD:
            reference = believed.field_t
            sd = math.sqrt((sd / norm(reference)) ** 2 + reading.angle_sd_rad**2)
        elif reading.senses == Senses.SUN:
            reference = believed.sun_direction
        else:
            reference = scale(believed.position_m, -1.0)
        if sd < _USELESS_SD_RAD:
            observe_direction(state, reading.channel, measured, reference, sd)
    software.attitude_known = has_started(state)
    store(software.attitude, estimated_attitude(state))
    store(software.rate_rad_s, subtract(vec3(software.gyro_rad_s), estimated_bias(state)))


@compiled
def misplaced(around: Surroundings, error_m: Vec3) -> Surroundings:
    """Return surroundings whose position is off along the track, across it and radially."""
    up = unit(around.position_m)
    across = unit(cross(up, around.velocity_m_s))
    position = add_scaled(around.position_m, cross(across, up), error_m[0])
    position = add_scaled(add_scaled(position, across, error_m[1]), up, error_m[2])
    return Surroundings(position, *around[1:])


@compiled
def guide(software: Software, mode: Mode, believed: Surroundings, clock_s: float) -> None:
    """Update the target. Its rate is its mean over the last cycle, as the gyro's reading is."""
    attitude, pole = quat(software.attitude), vec3(software.pole)
    target = target_attitude(mode.guidance, attitude, believed, pole, clock_s)
    turn = target_turn(mode.guidance, quat(software.target), target)
    if norm(turn) > _JUMP_RAD:
        software.cycles_on_target = 0
    rate = scale(turn, 1.0 / software.cycle_s) if software.cycles_on_target > 0 else ZERO
    change = subtract(rate, vec3(software.target_rate)) if software.cycles_on_target > 1 else ZERO
    store(software.target, target)
    store(software.target_rate, rate)
    store(software.target_acceleration, scale(change, 1.0 / software.cycle_s))
    software.cycles_on_target += 1


@compiled
def _rate_error(software: Software, mode: Mode) -> Vec3:
    wanted = rotate_back(quat(software.attitude), vec3(software.target_rate))
    wanted = add_scaled(wanted, vec3(mode.guidance.point.axis), mode.spin_rad_s)
    return subtract(vec3(software.rate_rad_s), wanted)


@compiled
def is_over(software: Software, mode: Mode, time_s: float) -> bool:
    """Return whether a mode has met a condition that ends it."""
    if time_s - software.mode_start_s >= mode.duration_s - 1e-6 * software.cycle_s:
        return True
    if mode.until_rate_rad_s and not norm(_rate_error(software, mode)) < mode.until_rate_rad_s:
        return False
    if mode.until_error_rad:
        error = to_rotvec(multiply(conjugate(quat(software.target)), quat(software.attitude)))
        return software.attitude_known and norm(error) < mode.until_error_rad
    return mode.until_rate_rad_s > 0.0


@compiled
def _detumble(software: Software, mode: Mode) -> Vec3:
    newest = software.fields_read - 1
    back = min(mode.average, newest)
    if back < 1:
        return ZERO
    now, then = software.fields[newest % _KEPT], software.fields[(newest - back) % _KEPT]
    return laws.bdot_dipole(vec3(now), vec3(then), now[3] - then[3], mode.bdot_gain)


@compiled
def _point(software: Software, mode: Mode) -> Vec3:
    attitude, rate = quat(software.attitude), vec3(software.rate_rad_s)
    error, rate_error = (
        multiply(conjugate(quat(software.target)), attitude),
        _rate_error(software, mode),
    )
    feedback = laws.pd_acceleration(
        error, rate_error, mode.bandwidth_rad_s, mode.damping, mode.max_rate_rad_s
    )
    # The second term is how the target's rate changes in body axes as the body turns.
    ahead = add(rotate_back(attitude, vec3(software.target_acceleration)), cross(rate, rate_error))
    return laws.torque_for_acceleration(
        mat3(software.inertia_kg_m2), add(feedback, ahead), rate, vec3(software.wheel_momentum_nms)
    )


@compiled
def at_mid_cycle(software: Software, vector: Vec3) -> Vec3:
    """Return a vector that is fixed in space as the body will see it half a cycle from now."""
    return rotate_back(from_rotvec(scale(vec3(software.rate_rad_s), software.cycle_s / 2)), vector)


@compiled
def _spin(software: Software, mode: Mode) -> Vec3:
    axis, rate = vec3(mode.guidance.point.axis), vec3(software.rate_rad_s)
    target = rotate_back(multiply(conjugate(quat(software.target)), quat(software.attitude)), axis)
    # Wheels at work have their gyroscopic torque cancelled. Idle ones are part of what spins.
    wheels = vec3(software.wheel_momentum_nms)
    torque = laws.spin_torque(
        mat3(software.inertia_kg_m2),
        rate,
        ZERO if mode.wheels else wheels,
        axis,
        at_mid_cycle(software, target),
        mode.spin_rad_s,
        mode.bandwidth_rad_s,
        mode.max_acceleration_rad_s2,
    )
    return add(torque, cross(rate, wheels)) if mode.wheels else torque


@compiled
def control(software: Software, mode: Mode) -> None:
    """Set the demand of a built-in law. One that needs an attitude waits for the filter."""
    torque, only_damps = ZERO, mode.guidance.point.towards == Towards.NOTHING
    software.commands_dipole = mode.law == Law.BDOT
    if mode.law == Law.BDOT:
        store(software.dipole_am2, _detumble(software, mode))
    elif mode.law == Law.PD and (software.attitude_known or only_damps):
        torque = _point(software, mode)
    elif mode.law == Law.SPIN and software.attitude_known:
        torque = _spin(software, mode)
    store(software.torque_nm, torque)
