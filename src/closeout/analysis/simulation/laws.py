"""Control laws, as functions of what the software believes. Vectors are in body axes."""

import math

from closeout.analysis.compiled import compiled
from closeout.analysis.quaternions import Quat
from closeout.analysis.vectors import (
    Mat3,
    Vec3,
    add,
    add_scaled,
    cross,
    dot,
    matvec,
    norm,
    scale,
    subtract,
)

_NUTATION_WEIGHT = 2.0


@compiled
def limited(vector: Vec3, length: float) -> Vec3:
    """Return a vector shortened, if need be, to a length."""
    size = norm(vector)
    return scale(vector, length / size) if size > length else vector


@compiled
def bdot_dipole(newest_t: Vec3, oldest_t: Vec3, span_s: float, gain: float) -> Vec3:
    """Return the dipole, in A·m², that opposes the change of the field.

    The change of a mean of n readings is that between two readings n apart, divided by n.
    """
    return scale(subtract(newest_t, oldest_t), -gain / span_s)


@compiled
def dipole_for_torque(torque_nm: Vec3, field_t: Vec3) -> Vec3:
    """Return the dipole whose torque is nearest to the one asked for: none is along the field."""
    square = dot(field_t, field_t)
    return scale(cross(field_t, torque_nm), 1.0 / square if square > 0.0 else 0.0)


@compiled
def pd_acceleration(
    error: Quat, rate_error: Vec3, bandwidth_rad_s: float, damping: float, max_rate_rad_s: float
) -> Vec3:
    """Return the rad/s² of quaternion feedback, the shorter way round and no faster than a rate.

    The quaternion holds half the angle, so the gain on it is 2 ω² and not ω².
    """
    gain = -math.copysign(bandwidth_rad_s / damping, error[3])
    approach = limited(scale((error[0], error[1], error[2]), gain), max_rate_rad_s)
    return scale(subtract(approach, rate_error), 2.0 * damping * bandwidth_rad_s)


@compiled
def torque_for_acceleration(inertia: Mat3, acceleration: Vec3, rate: Vec3, wheels: Vec3) -> Vec3:
    """Return the torque that gives an acceleration, with the gyroscopic torque cancelled."""
    return add(matvec(inertia, acceleration), cross(rate, add(matvec(inertia, rate), wheels)))


@compiled
def spin_torque(
    inertia: Mat3,
    rate: Vec3,
    wheels: Vec3,
    axis: Vec3,
    target: Vec3,
    spin_rad_s: float,
    gain_per_s: float,
    max_acceleration: float,
) -> Vec3:
    """Return the torque that spins a body about `axis`, and turns its momentum to `target`.

    One part is along the axis for the rate, and is limited to leave the actuators room. Two more
    descend the momentum's distance from the target and the energy of nutation: as a gradient, they
    still descend when a magnetorquer gives only their projection. The last pulls the axis to the
    target, and matters only while the spin is too slow to be stiff.
    """
    momentum, moment = add(matvec(inertia, rate), wheels), dot(axis, matvec(inertia, axis))
    acceleration = gain_per_s * (spin_rad_s - dot(rate, axis))
    spin_up = limited(scale(axis, moment * acceleration), moment * max_acceleration)
    wanted = scale(target, math.copysign(norm(momentum), spin_rad_s))
    # A pure spin has the least energy about the major axis, and the most about the minor one.
    sense = math.copysign(1.0, 3.0 * moment - inertia[0][0] - inertia[1][1] - inertia[2][2])
    nutation = add_scaled(momentum, rate, -moment)
    steering = add_scaled(subtract(wanted, momentum), nutation, sense * _NUTATION_WEIGHT)
    steering = add_scaled(steering, matvec(inertia, cross(axis, target)), gain_per_s)
    return add_scaled(spin_up, steering, gain_per_s)
