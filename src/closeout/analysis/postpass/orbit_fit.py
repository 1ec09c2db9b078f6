"""A short arc of orbit fitted to GNSS fixes, in the Earth-fixed frame that receivers report."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.integrate import solve_ivp

from closeout.analysis.arrays import Array, Mask, Vectors
from closeout.analysis.environment import EARTH_J2, EARTH_RADIUS_M, EARTH_RATE_RAD_S
from closeout.analysis.environment.propagation import acceleration
from closeout.analysis.errors import AnalysisError

LONGEST_ARC_S = 3600.0
_FEWEST_FIXES = 6
_OUTLIER_SIGMAS = 5.0
_WORST_RMS_M = 300.0
# Position, velocity, and a constant acceleration that stands for the rest of the gravity field.
_NUDGES = np.repeat([1.0, 1e-3, 1e-6], 3)
_OTHER_FORCES_M_S2 = 2e-4
_SPIN = np.array([0.0, 0.0, EARTH_RATE_RAD_S])


@dataclass(frozen=True)
class OrbitFit:
    """An arc under the Earth's gravity and oblateness, and a small constant acceleration."""

    start_utc_s: float
    end_utc_s: float
    residuals_m: Vectors
    """Each fix less the arc."""
    kept: Mask
    """False for the fixes left out as outliers."""
    _arc: Callable[[Array], Array]

    @property
    def rms_m(self) -> float:
        """Of the kept fixes' distances from the arc."""
        return float(np.sqrt(np.mean(np.sum(self.residuals_m[self.kept] ** 2, axis=-1))))

    def states(self, utc_s: Array) -> tuple[Vectors, Vectors]:
        """Return the Earth-fixed position (m) and velocity (m/s) at times within the arc."""
        if np.any((utc_s < self.start_utc_s - 1e-3) | (utc_s > self.end_utc_s + 1e-3)):
            raise AnalysisError("a fitted arc holds only from its first fix to its last.")
        states = self._arc(utc_s - self.start_utc_s).T
        return states[:, :3], states[:, 3:6]


def fit_orbit(utc_s: Array, position_m: Vectors) -> OrbitFit:
    """Fit up to an hour of Earth-fixed fixes, at rising times, and leave out the wild ones."""
    elapsed = utc_s - utc_s[:1]
    if len(utc_s) < _FEWEST_FIXES or not 0 < elapsed[-1] <= LONGEST_ARC_S:
        raise AnalysisError(
            f"an orbit fit needs at least {_FEWEST_FIXES} GNSS fixes, within an hour."
        )
    radii = np.linalg.norm(position_m, axis=-1)
    kept = (radii > EARTH_RADIUS_M) & (np.abs(radii / np.median(radii) - 1) < 0.5)
    if np.count_nonzero(kept) < max(_FEWEST_FIXES, len(kept) / 2):
        raise AnalysisError(
            f"the GNSS fixes are {np.median(radii):,.0f} m from the Earth's centre, which is no "
            "orbit. State their unit in the header, as in `x [km]`."
        )
    state, deviation = _first_guess(elapsed[kept], position_m[kept]), 10.0
    for _ in range(12):
        nudged = _integrate(state + np.vstack([np.zeros(9), np.diag(_NUDGES)]), elapsed[-1])
        arcs = nudged(elapsed).T.reshape(-1, 10, 6)[..., :3]
        residuals = position_m - arcs[:, 0]
        distances = np.linalg.norm(residuals, axis=-1)
        deviation = max(float(np.median(distances)) / 1.538, 0.05)  # The median of χ with 3 axes.
        kept = distances < _OUTLIER_SIGMAS * deviation
        slopes = (arcs[kept, 1:] - arcs[kept, :1]).transpose(0, 2, 1).reshape(-1, 9)
        prior = np.eye(9)[6:] * _NUDGES * deviation / _OTHER_FORCES_M_S2
        misses = np.append(residuals[kept], -prior @ (state / _NUDGES))
        step = np.linalg.lstsq(np.vstack([slopes, prior]), misses)[0]
        if np.abs(slopes @ step).max() < 1e-3:
            break
        state = state + step * _NUDGES
    fit = OrbitFit(float(utc_s[0]), float(utc_s[-1]), residuals, kept, nudged)
    if not fit.rms_m < _WORST_RMS_M:
        raise AnalysisError(
            f"no orbit fits the GNSS fixes: they are {fit.rms_m:,.0f} m RMS from the best one. "
            "They must be Earth-fixed (ECEF), and their times good to a millisecond."
        )
    return fit


def _first_guess(elapsed_s: Array, position_m: Vectors) -> Array:
    """Return a state at time zero from medians of the first fixes, which shrug off a wild one."""
    times, points = elapsed_s[:7], position_m[:7]
    velocity = np.median(np.diff(points, axis=0) / np.diff(times)[:, None], axis=0)
    pull = _rates(np.concatenate([np.median(points, axis=0), velocity]), np.zeros((1, 3)))[3:]
    straight = points - pull * times[:, None] ** 2 / 2
    velocity = np.median(np.diff(straight, axis=0) / np.diff(times)[:, None], axis=0)
    position = np.median(straight - velocity * times[:, None], axis=0)
    return np.concatenate([position, velocity, np.zeros(3)])


def _rates(states: Array, other_forces: Vectors) -> Array:
    position, velocity = states.reshape(-1, 2, 3).transpose(1, 0, 2)
    still = (0.0, 0.0, 0.0)
    gravity = np.array([acceleration((x, y, z), still, EARTH_J2, 0.0) for x, y, z in position])
    turning = np.cross(_SPIN, 2 * velocity + np.cross(_SPIN, position))
    return np.hstack([velocity, gravity - turning + other_forces]).ravel()


def _integrate(starts: Array, duration_s: float) -> Callable[[Array], Array]:
    """Integrate neighbouring arcs in the same steps, so that their differences are smooth."""
    solution = solve_ivp(
        lambda _, states: _rates(states, starts[:, 6:]),
        (0.0, duration_s),
        starts[:, :6].ravel(),
        method="DOP853",
        rtol=1e-11,
        atol=1e-6,
        dense_output=True,
    )
    arcs: Callable[[Array], Array] = solution.sol
    return arcs
