"""Actuators: each turns a command into what the body feels over one control cycle."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from closeout.analysis.compiled import compiled
from closeout.analysis.errors import AnalysisError
from closeout.analysis.quaternions import from_rotvec, rotate
from closeout.analysis.simulation.bus import Drive, Health, Unit
from closeout.analysis.simulation.dynamics import Motion
from closeout.analysis.simulation.packing import Vector3, direction, require_positive
from closeout.analysis.vectors import Vec3, add_scaled, cross, store, vec3

STANDARD_GRAVITY_M_S2 = 9.80665


@dataclass(kw_only=True)
class Actuator(Unit, ABC):
    axis: Vector3
    held: float = field(init=False, default=0.0)
    """The command in force."""

    def __post_init__(self) -> None:
        self.axis = direction(self.axis, f"the axis of {self.name or 'an actuator'}")

    @property
    def effect(self) -> Vector3:
        """The torque, or a coil's dipole, that a command of 1 gives if it is mounted as drawn."""
        return self.axis

    @abstractmethod
    def drive(self) -> Drive:
        """Return its port on the bus."""


@dataclass(kw_only=True)
class Magnetorquer(Actuator):
    """A coil or a rod. Its command is its mean dipole over the cycle."""

    max_dipole_am2: float
    duty: float = 1.0
    """The share of each cycle for which it may be on. Below 1, it is off while sensors read."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, self.name or "a magnetorquer", "max_dipole_am2", "duty")
        if self.duty > 1:
            raise AnalysisError(f"the duty of {self.name} is {self.duty:.0%}: the most is 100%")

    def drive(self) -> Drive:
        return Drive(effect=self.effect, limit=self.max_dipole_am2 * self.duty)


@dataclass(kw_only=True)
class Wheel(Actuator):
    """A balanced reaction wheel without friction. Its command is its torque on the body."""

    max_torque_nm: float
    max_momentum_nms: float
    momentum_nms: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, self.name or "a wheel", "max_torque_nm", "max_momentum_nms")
        if abs(self.momentum_nms) > self.max_momentum_nms:
            raise AnalysisError(f"{self.name or 'a wheel'} starts with more momentum than it holds")

    def drive(self) -> Drive:
        return Drive(
            effect=self.effect,
            limit=self.max_torque_nm,
            momentum_nms=self.momentum_nms,
            capacity_nms=self.max_momentum_nms,
        )


@dataclass(kw_only=True)
class Thruster(Actuator):
    """A valve that is open or shut. Its command is the share of the cycle for which it is open.

    `axis` is the direction of the force on the body.
    """

    position_m: Vector3
    """From the centre of mass."""
    thrust_n: float
    min_pulse_s: float = 0.0
    specific_impulse_s: float = math.inf

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, self.name or "a thruster", "thrust_n", "specific_impulse_s")
        require_positive(self, self.name or "a thruster", "min_pulse_s", or_zero=True)

    @property
    def effect(self) -> Vector3:
        return self.thrust_n * np.cross(self.position_m, self.axis)

    def drive(self) -> Drive:
        return Drive(effect=self.effect, limit=1.0, min_pulse_s=self.min_pulse_s)


@compiled
def real_axis(actuator: Actuator) -> Vec3:
    return rotate(from_rotvec(vec3(actuator.misalignment_rad)), vec3(actuator.axis))


@compiled
def _obeyed(actuator: Actuator, command: float, low: float, high: float) -> float:
    if actuator.health != Health.STUCK:
        actuator.held = command if actuator.health == Health.WORKING else 0.0
    return min(max(actuator.held, low), high)


@compiled
def run_coil(coil: Magnetorquer, drive: Drive, motion: Motion) -> None:
    """Add a coil's dipole to those that the body holds."""
    most = coil.max_dipole_am2 * coil.duty
    dipole, axis = _obeyed(coil, drive.command, -most, most), real_axis(coil)
    store(motion.dipole_am2, add_scaled(vec3(motion.dipole_am2), axis, dipole))
    if coil.duty == 1.0:
        store(motion.stray_dipole_am2, add_scaled(vec3(motion.stray_dipole_am2), axis, dipole))


@compiled
def wheel_torque_range(
    momentum_nms: float, capacity_nms: float, max_torque_nm: float, cycle_s: float
) -> tuple[float, float]:
    """Return the least and greatest torque on the body that leave a wheel within its limits."""
    low, high = (momentum_nms - capacity_nms) / cycle_s, (momentum_nms + capacity_nms) / cycle_s
    return max(low, -max_torque_nm), min(high, max_torque_nm)


@compiled
def run_wheel(wheel: Wheel, drive: Drive, motion: Motion, cycle_s: float) -> None:
    """Add a wheel's torque, and leave it with the momentum that it has after the cycle."""
    low, high = wheel_torque_range(
        wheel.momentum_nms, wheel.max_momentum_nms, wheel.max_torque_nm, cycle_s
    )
    torque = _obeyed(wheel, drive.command, low, high)
    wheel.momentum_nms -= torque * cycle_s
    drive.momentum_nms = wheel.momentum_nms
    total = add_scaled(vec3(motion.wheel_torque_nm), real_axis(wheel), torque)
    store(motion.wheel_torque_nm, total)


@compiled
def run_thruster(
    thruster: Thruster, drive: Drive, motion: Motion, tank_kg: float, cycle_s: float
) -> None:
    """Add a thruster's torque, with its impulse spread over the cycle."""
    open_s = _obeyed(thruster, drive.command, 0.0, 1.0) * cycle_s
    if open_s == 0.0 or open_s < thruster.min_pulse_s * (1.0 - 1e-9):
        return
    flow_kg_s = thruster.thrust_n / (thruster.specific_impulse_s * STANDARD_GRAVITY_M_S2)
    open_s = max(min(open_s, (tank_kg - motion.propellant_kg) / flow_kg_s), 0.0)
    motion.propellant_kg += flow_kg_s * open_s
    lever, force = cross(vec3(thruster.position_m), real_axis(thruster)), thruster.thrust_n
    total = add_scaled(vec3(motion.thruster_torque_nm), lever, force * open_s / cycle_s)
    store(motion.thruster_torque_nm, total)
