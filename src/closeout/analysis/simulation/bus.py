"""All that passes between the hardware and the flight software: readings in, commands out.

The software is handed these and never the hardware, so it cannot see the truth.
"""

import math
from dataclasses import dataclass
from enum import IntEnum

from closeout.analysis.simulation.packing import ZERO, Vector3, Vector4


class Health(IntEnum):
    WORKING = 0
    DEAD = 1
    """It gives nothing, and the software knows."""
    STUCK = 2
    """It repeats its last reading or holds its last command, and the software does not know."""


@dataclass(kw_only=True)
class Unit:
    """What every sensor and actuator has."""

    name: str = ""
    misalignment_rad: Vector3 = ZERO
    """The rotation vector, in body axes, from its drawn mounting to its real one."""
    failure: Health = Health.DEAD
    fails_at_s: float = math.inf
    recovers_at_s: float = math.inf
    health: Health = Health.WORKING


class Senses(IntEnum):
    RATE = 0
    FIELD = 1
    SUN = 2
    EARTH = 3
    ATTITUDE = 4


@dataclass(kw_only=True)
class Reading:
    """A sensor's latest output, in body axes by its drawn mounting."""

    senses: Senses
    channel: int = 0
    """Which of the filter's sensors this is. The faces of one Sun sensor share a channel."""
    alive: bool = True
    fresh: bool = False
    vector: Vector3 = ZERO
    """A rate, a field or a direction; for a star tracker, its boresight."""
    attitude: Vector4 = (0.0, 0.0, 0.0, 0.0)
    sd: float = 0.0
    """What the software takes the noise to be, in the reading's unit."""
    angle_sd_rad: float = 0.0
    """A magnetometer's allowance for its mounting, or a star tracker's noise in roll."""


@dataclass(kw_only=True)
class Drive:
    """What the software knows of an actuator, and what it commands."""

    effect: Vector3
    """The torque, or a coil's dipole, that a command of 1 should give."""
    limit: float
    """The largest command."""
    share: Vector3 = ZERO
    """Its row of the pseudo-inverse of its working fellows' effects. Zero once it is dead."""
    alive: bool = True
    command: float = 0.0
    momentum_nms: float = 0.0
    """A wheel's, by its tachometer."""
    capacity_nms: float = math.inf
    min_pulse_s: float = 0.0
    owed_s: float = 0.0
    """Thrust that was asked for, and is so far too short for a pulse."""
