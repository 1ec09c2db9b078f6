"""The motion of a rigid body with wheels.

The angular momentum takes a two-stage Gauss-Legendre step, and the attitude a Magnus step through
the same two points. Both are of fourth order. Unlike Runge-Kutta's, this step keeps a free body's
energy and the size of its momentum to rounding, so no nutation dies away by itself.
"""

import math
from dataclasses import dataclass

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import EnvironmentTable, surroundings
from closeout.analysis.quaternions import IDENTITY, from_rotvec, multiply, normalize, quat
from closeout.analysis.simulation.body import Body, external_torque
from closeout.analysis.simulation.packing import ZERO, Vector3, Vector4
from closeout.analysis.vectors import (
    Mat3,
    Vec3,
    add,
    add_scaled,
    cross,
    dot,
    mat3,
    matvec,
    scale,
    store,
    subtract,
    vec3,
)

_SPREAD = math.sqrt(3.0) / 6
_MAX_ITERATIONS = 40


@dataclass(kw_only=True)
class Motion:
    """The truth. Vectors are in body axes."""

    attitude: Vector4 = IDENTITY
    rate_rad_s: Vector3 = ZERO
    wheel_momentum_nms: Vector3 = ZERO
    turned_rad: Vector3 = ZERO
    """The integral of the rate, which is what a gyro senses."""
    external_torque_nm: Vector3 = ZERO
    """The mean over the last step."""
    # What the actuators hold over a control cycle. Both torques are those on the body.
    wheel_torque_nm: Vector3 = ZERO
    thruster_torque_nm: Vector3 = ZERO
    dipole_am2: Vector3 = ZERO
    stray_dipole_am2: Vector3 = ZERO
    """That of the coils which stay on while the magnetometers read."""
    propellant_kg: float = 0.0
    """Used so far."""


@compiled
def collocate(
    inverse_inertia: Mat3,
    momentum: Vec3,
    wheels: tuple[Vec3, Vec3],
    torques: tuple[Vec3, Vec3],
    dt_s: float,
) -> tuple[Vec3, Vec3, Vec3]:
    """Return the total momentum after a step, and the body's rates at the two Gauss points.

    `wheels` and `torques` are the wheels' momentum and the external torque at those points.
    """
    early, late = momentum, momentum
    for _ in range(_MAX_ITERATIONS):
        early_rate = matvec(inverse_inertia, subtract(early, wheels[0]))
        late_rate = matvec(inverse_inertia, subtract(late, wheels[1]))
        first = scale(add(cross(early, early_rate), torques[0]), dt_s)
        second = scale(add(cross(late, late_rate), torques[1]), dt_s)
        before = late
        early = add_scaled(add_scaled(momentum, first, 0.25), second, 0.25 - _SPREAD)
        late = add_scaled(add_scaled(momentum, second, 0.25), first, 0.25 + _SPREAD)
        change = subtract(late, before)
        if dot(change, change) <= 1e-29 * dot(late, late):
            break
    return add_scaled(momentum, add(first, second), 0.5), early_rate, late_rate


@compiled
def integrate(
    motion: Motion, body: Body, table: EnvironmentTable, time_s: float, dt_s: float
) -> None:
    """Advance the motion by one step from `time_s`."""
    attitude, rate, inverse = quat(motion.attitude), vec3(motion.rate_rad_s), body.inverse_inertia
    wheels, wheel_torque = vec3(motion.wheel_momentum_nms), vec3(motion.wheel_torque_nm)
    momentum = add(matvec(mat3(body.inertia_kg_m2), rate), wheels)
    net_torque = add(add(cross(momentum, rate), wheel_torque), vec3(motion.external_torque_nm))
    acceleration = matvec(mat3(inverse), net_torque)

    # External torques are weak, so an attitude extrapolated to each point serves for them.
    early_s, late_s = (0.5 - _SPREAD) * dt_s, (0.5 + _SPREAD) * dt_s
    torques = (ZERO, ZERO)
    for ahead_s in (early_s, late_s):
        turn = scale(add_scaled(rate, acceleration, ahead_s / 2), ahead_s)
        there, around = multiply(attitude, from_rotvec(turn)), surroundings(table, time_s + ahead_s)
        torque = external_torque(body, there, vec3(motion.dipole_am2), around)
        torques = (torques[1], add(torque, vec3(motion.thruster_torque_nm)))

    stored = (add_scaled(wheels, wheel_torque, -early_s), add_scaled(wheels, wheel_torque, -late_s))
    momentum, early, late = collocate(mat3(inverse), momentum, stored, torques, dt_s)
    wheels = add_scaled(wheels, wheel_torque, -dt_s)
    swept = scale(add(early, late), dt_s / 2)
    turn = add_scaled(swept, cross(early, late), _SPREAD / 2 * dt_s * dt_s)
    store(motion.attitude, normalize(multiply(attitude, from_rotvec(turn))))
    store(motion.rate_rad_s, matvec(mat3(inverse), subtract(momentum, wheels)))
    store(motion.wheel_momentum_nms, wheels)
    store(motion.turned_rad, add(vec3(motion.turned_rad), swept))
    store(motion.external_torque_nm, scale(add(torques[0], torques[1]), 0.5))
