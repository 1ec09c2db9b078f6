"""The quantities that can be read from a run's history."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array, Vector, Vectors
from closeout.analysis.environment import EARTH_RADIUS_M
from closeout.analysis.simulation.history import History


class Signal(NamedTuple):
    """A series with one value or one vector for each sample."""

    unit: str
    """Its SI unit."""
    series: Callable[[History, Vector], Array]
    """It is given a body axis too, which only some use."""
    signed: bool = False
    """Whether its sign matters. If not, its size is what is judged."""


def _length(vectors: Vectors) -> Array:
    lengths: Array = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
    return lengths


def _in_body(history: History, inertial: Vectors) -> Vectors:
    vectors: Vectors = Rotation.from_quat(history.attitude).apply(np.array(inertial), inverse=True)
    return vectors


def _turn(start: Vectors, end: Array) -> Vectors:
    """Return the shortest rotation vectors between directions."""
    normal = np.cross(start, end)
    sine = _length(normal)
    angle = np.arctan2(sine, np.sum(start * end, axis=1))
    # Opposite directions have no one normal, and their angle must not be lost for that.
    axis = np.divide(
        normal, sine[:, None], out=np.full_like(normal, 3**-0.5), where=sine[:, None] > 0
    )
    turns: Vectors = axis * angle[:, None]
    return turns


def _spin_axis_error(history: History, _: Vector) -> Array:
    """A spin either way counts, and a body at rest has no axis."""
    angle = _length(_turn(_in_body(history, history.target), history.rate_rad_s))
    return np.where(_length(history.rate_rad_s) > 0, np.minimum(angle, np.pi - angle), np.pi / 2)


def _elevation(history: History, axis: Vector) -> Array:
    return np.pi / 2 - _length(_turn(_in_body(history, history.position_m), axis))


SIGNALS = {
    "pointing error": Signal("rad", lambda h, axis: _turn(_in_body(h, h.target), axis)),
    "attitude error": Signal("rad", lambda h, _: h.attitude_error_rad),
    "knowledge error": Signal("rad", lambda h, _: h.knowledge_error_rad),
    "sun angle": Signal("rad", lambda h, axis: _turn(_in_body(h, h.sun), axis)),
    "elevation": Signal("rad", _elevation, signed=True),
    "spin axis error": Signal("rad", _spin_axis_error),
    "rate": Signal("rad/s", lambda h, _: h.rate_rad_s),
    "rate error": Signal("rad/s", lambda h, _: h.rate_error_rad_s),
    "rate knowledge error": Signal("rad/s", lambda h, _: h.estimated_rate_rad_s - h.rate_rad_s),
    "spin knowledge error": Signal(
        "rad/s", lambda h, _: _length(h.estimated_rate_rad_s) - _length(h.rate_rad_s)
    ),
    "wheel momentum": Signal("N m s", lambda h, _: h.wheel_momentum_nms),
    "wheel load": Signal("", lambda h, _: h.wheel_load),
    "dipole": Signal("A m^2", lambda h, _: h.dipole_am2),
    "torque": Signal("N m", lambda h, _: h.control_torque_nm),
    "propellant": Signal("kg", lambda h, _: h.propellant_kg),
    "field": Signal("T", lambda h, _: _in_body(h, h.field_t)),
    "altitude": Signal("m", lambda h, _: _length(h.position_m) - EARTH_RADIUS_M, signed=True),
    "sun seen": Signal("", lambda h, _: h.sun_seen),
    "stars seen": Signal("", lambda h, _: h.stars_seen),
}
