"""The rigid body, and the torques that its surroundings put on it."""

from dataclasses import dataclass, field

import numpy as np

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import (
    Surroundings,
    aerodynamic_torque,
    airspeed,
    gravity_gradient_torque,
    magnetic_torque,
    solar_torque,
)
from closeout.analysis.errors import AnalysisError
from closeout.analysis.quaternions import Quat, conjugate, to_matrix
from closeout.analysis.simulation.packing import ZERO, Matrix3, Vector3, require_positive
from closeout.analysis.vectors import Vec3, add, mat3, matvec, scale, vec3


@dataclass(kw_only=True)
class Body:
    """A rigid body. To the air and to sunlight it is a box along the body axes."""

    inertia_kg_m2: Matrix3
    """About the centre of mass: the tensor, or three principal moments."""
    size_m: Vector3 = ZERO
    centre_of_mass_m: Vector3 = ZERO
    """From the centre of the box."""
    drag_coefficient: float = 2.2
    reflectivity: float = 0.0
    """The share of sunlight that is mirrored. The rest is absorbed."""
    residual_dipole_am2: Vector3 = ZERO
    gravity_gradient: bool = True
    air: bool = True
    sunlight: bool = True
    inverse_inertia: Matrix3 = field(init=False)

    def __post_init__(self) -> None:
        self.inertia_kg_m2 = inertia_tensor(self.inertia_kg_m2)
        self.inverse_inertia = np.linalg.inv(self.inertia_kg_m2)
        require_positive(self, "the body", "size_m", "drag_coefficient", or_zero=True)
        if not 0 <= self.reflectivity <= 1:
            raise AnalysisError(f"a reflectivity lies between 0 and 1, not {self.reflectivity:g}")


def inertia_tensor(inertia_kg_m2: Matrix3) -> Matrix3:
    """Return the 3 × 3 tensor, or refuse one that no body can have."""
    tensor = np.array(inertia_kg_m2, float)
    tensor = np.diag(tensor) if tensor.shape == (3,) else tensor
    if tensor.shape != (3, 3) or not np.isfinite(tensor).all():
        raise AnalysisError("an inertia is three principal moments, or a 3 × 3 tensor")
    if np.abs(tensor - tensor.T).max() > 1e-6 * np.abs(tensor).max():
        raise AnalysisError("the inertia is impossible: the tensor is not symmetric")
    tensor = (tensor + tensor.T) / 2
    least, middle, greatest = np.linalg.eigvalsh(tensor)
    moments = f"its principal moments are {least:.4g}, {middle:.4g} and {greatest:.4g} kg·m²"
    if not least > 1e-9 * greatest:
        raise AnalysisError(f"the inertia is impossible: {moments}, and each must be above zero")
    if greatest > (least + middle) * (1 + 1e-9):
        raise AnalysisError(
            f"the inertia is impossible: {moments}, and none can exceed the sum of the other two"
        )
    return tensor


@compiled
def external_torque(body: Body, attitude: Quat, dipole_am2: Vec3, around: Surroundings) -> Vec3:
    """Return the torque of the surroundings in body axes, with that on the coils' dipole."""
    to_body, (x, y, z) = to_matrix(conjugate(attitude)), vec3(body.size_m)
    areas, middle = (y * z, z * x, x * y), scale(vec3(body.centre_of_mass_m), -1.0)
    dipole = add(dipole_am2, vec3(body.residual_dipole_am2))
    torque = magnetic_torque(dipole, matvec(to_body, around.field_t))
    if body.gravity_gradient:
        position = matvec(to_body, around.position_m)
        torque = add(torque, gravity_gradient_torque(position, mat3(body.inertia_kg_m2)))
    if body.air:
        wind = matvec(to_body, airspeed(around.position_m, around.velocity_m_s))
        drag = aerodynamic_torque(wind, around.density_kg_m3, areas, middle, body.drag_coefficient)
        torque = add(torque, drag)
    if body.sunlight:
        sun, sunlit = matvec(to_body, around.sun_direction), around.sunlit
        light = solar_torque(sun, sunlit, around.sun_distance_m, areas, middle, body.reflectivity)
        torque = add(torque, light)
    return torque
