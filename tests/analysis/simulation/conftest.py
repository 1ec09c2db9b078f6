import math

import numpy as np
import pytest

from closeout.analysis import simulation as sim
from closeout.analysis.environment import ElementsOrbit
from closeout.analysis.estimation import FilterSettings

EPOCH_S = 1_774_051_200.0  # 21 March 2026
INERTIA = np.array([[0.045, 0.0004, -0.0003], [0.0004, 0.038, 0.0002], [-0.0003, 0.0002, 0.012]])
AXES = np.eye(3)


class Workshop:
    """Builds small cases. The spacecraft starts in sunlight, over the equator."""

    inertia = INERTIA
    orbit = ElementsOrbit(EPOCH_S, 6_878_137.0, 0.0, math.radians(97.4), j2=False)
    filter = FilterSettings(gyro_noise=1e-6, gyro_walk=1e-9, bias_sd=1e-6)

    def bare(self, inertia=INERTIA, **hardware):
        """Return a spacecraft on which nothing acts from outside."""
        body = sim.Body(inertia_kg_m2=inertia, gravity_gradient=False)
        return sim.Spacecraft(body=body, **hardware)

    def wheels(self, torque=1e-3, momentum=1e-2, **more):
        return [
            sim.Wheel(axis=axis, max_torque_nm=torque, max_momentum_nms=momentum, **more)
            for axis in AXES
        ]

    def coils(self, dipole=0.5, **more):
        return [sim.Magnetorquer(axis=axis, max_dipole_am2=dipole, **more) for axis in AXES]

    def thrusters(self, **more):
        """Return six, each of which gives 0.1 mN·m one way about one axis."""
        return [
            sim.Thruster(
                position_m=0.1 * AXES[i - 2], axis=sign * AXES[i - 1], thrust_n=1e-3, **more
            )
            for i in range(3)
            for sign in (1, -1)
        ]

    def equipped(self, inertia=INERTIA, **hardware):
        """Return one with perfect sensors, so that what is left is the controller's doing."""
        sensors = {
            "gyros": [sim.Gyro(rate_hz=10)],
            "magnetometers": [sim.Magnetometer(rate_hz=10, allowance_rad=1e-3)],
            "star_trackers": [
                sim.StarTracker(
                    rate_hz=10, boresight=(0, 0, 1), earth_exclusion_rad=-4, allowance_rad=1e-6
                )
            ],
        }
        return self.bare(inertia, **(sensors | hardware))

    def case(self, spacecraft, *modes, **settings):
        defaults = {
            "orbit": self.orbit,
            "start_utc_s": EPOCH_S,
            "duration_s": 100.0,
            "attitude": (0, 0, 0, 1),
            "filter": self.filter if spacecraft.gyros else None,
        }
        return sim.Case(spacecraft=spacecraft, modes=modes or [sim.Mode()], **(defaults | settings))

    def fly(self, spacecraft, *modes, seed=0, **settings):
        return sim.fly(self.case(spacecraft, *modes, **settings), np.random.default_rng(seed))

    def pointing(self, towards=sim.Towards.INERTIAL, vector=(0, 0, 1), align=True, **settings):
        second = sim.Aim(axis=(1, 0, 0), towards=sim.Towards.INERTIAL, vector=(1, 0, 0))
        if towards != sim.Towards.INERTIAL:
            second = sim.Aim(axis=(1, 0, 0), towards=sim.Towards.ORBIT_NORMAL)
        guidance = sim.Guidance(
            point=sim.Aim(towards=towards, vector=vector), align=second if align else sim.Aim()
        )
        defaults = {"law": sim.Law.PD, "guidance": guidance, "bandwidth_rad_s": 0.2}
        return sim.Mode(**(defaults | settings))

    def constant(self, **command):
        return sim.Mode(law=sim.Law.CUSTOM, function=lambda _: sim.Command(**command))


@pytest.fixture
def shop():
    return Workshop()
