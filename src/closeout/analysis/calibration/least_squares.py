"""Newton's method on Σ (|G (m - b)| - c)², and the bias that noise in m gives its minimum."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Matrix, Vector, Vectors
from closeout.analysis.calibration.model import Calibration, elements, rms
from closeout.analysis.calibration.quadric import UndeterminedError

_PART = 8192
_STRETCHES = 20
_MOST_STEPS = 60
_SAMPLES_OF_PULL = 100
_CONVERGED = 1e-5
"""The share of the cost that the last step gains. What it leaves is of the order of its square."""
_NO_MINIMUM = (
    "the fit does not settle, as the readings cover too little of the sphere for their noise. "
    "Turn the sensor through a full circle about each of x, y and z"
)


def parts_of(count: int) -> list[slice]:
    """Split samples into runs whose working arrays stay in the processor's cache."""
    return [slice(start, start + _PART) for start in range(0, count, _PART)]


@dataclass(frozen=True)
class Problem:
    """The samples in the frame of a first calibration, where n = G z - d is linear in G and d.

    Arrays have a column for each sample. The unknowns are the weights of `terms`, then d.
    """

    points: Array
    reference: Array
    terms: Array
    origin: Vector
    scale: float
    magnitude: float

    @classmethod
    def around(
        cls, start: Calibration, readings: Vectors, reference: Array, terms: Array
    ) -> tuple[Problem, Array]:
        """Return a new problem, and its unknowns at the calibration `start`."""
        magnitude = rms(reference)
        scale = 3 * magnitude / float(np.trace(start.gain))
        points = np.subtract(readings.T, start.bias[:, None], order="C")
        points /= scale
        problem = cls(points, reference / magnitude, terms, start.bias, scale, magnitude)
        weights = np.tensordot(terms, start.gain) / np.sum(terms**2, axis=(1, 2))
        return problem, np.concatenate([weights * scale / magnitude, np.zeros(3)])

    @cached_property
    def slopes(self) -> Array:
        """For each unknown, the 3 × 4 matrix that takes (z, 1) to the slope of n."""
        slopes = np.zeros((len(self.terms) + 3, 3, 4))
        slopes[:-3, :, :3], slopes[-3:, :, 3] = self.terms, -np.eye(3)
        return slopes

    def jacobian(self, directions: Array, points: Array) -> Matrix:
        jacobian = np.empty((len(self.terms) + 3, points.shape[1]))
        for part in parts_of(points.shape[1]):
            products = (directions[:, None, part] * points[:, part]).reshape(9, -1)
            jacobian[:-3, part] = self.terms.reshape(-1, 9) @ products
        np.negative(directions, out=jacobian[-3:])
        return jacobian


class State:
    """The residuals and their derivatives at one value of the unknowns."""

    def __init__(self, problem: Problem, unknowns: Array) -> None:
        self.problem, self.unknowns = problem, unknowns
        outputs = self.gain @ problem.points
        outputs -= unknowns[-3:, None]
        self.lengths: Array = np.sqrt(np.einsum("in,in->n", outputs, outputs)) + 1e-12
        self.directions: Array = np.divide(outputs, self.lengths, out=outputs)
        self.residuals: Array = self.lengths - problem.reference
        self.cost = float(self.residuals @ self.residuals)

    @property
    def gain(self) -> Matrix:
        return np.asarray(np.einsum("k,kij->ij", self.unknowns[:-3], self.problem.terms))

    @cached_property
    def jacobian(self) -> Matrix:
        return self.problem.jacobian(self.directions, self.problem.points)

    @cached_property
    def hessian(self) -> Matrix:
        """The exact curvature. Gauss-Newton's is a third of it for a gyro at rest."""
        if len(self.residuals) <= _PART:
            return self.hessian_of(slice(None))
        return np.asarray(sum(self.stretch_hessians))

    @property
    def stretches(self) -> list[slice]:
        """The twentieths of the log, which are held out in turn."""
        edges = np.unique(np.linspace(0, len(self.residuals), _STRETCHES + 1).astype(int))
        return [slice(*pair) for pair in pairwise(edges)]

    @cached_property
    def stretch_hessians(self) -> list[Matrix]:
        return [self.hessian_of(stretch) for stretch in self.stretches]

    @property
    def gradient(self) -> Array:
        """The Jacobian times the residuals, without the room that the Jacobian takes."""
        return self._slope(lambda part: self.directions[:, part] * self.residuals[part])

    def hessian_of(self, samples: slice | NDArray[np.intp]) -> Matrix:
        jacobian, points = self.jacobian[:, samples], self.problem.points[:, samples]
        stretch = self.residuals[samples] / self.lengths[samples]
        extended = np.vstack([points, np.ones(len(stretch))])
        moments = (extended * stretch) @ extended.T
        slopes = self.problem.slopes
        across = (slopes @ moments).reshape(-1, 12) @ slopes.reshape(-1, 12).T
        return np.asarray((jacobian * (1 - stretch)) @ jacobian.T + across)

    def white_variances(self) -> Vector:
        """Return the variance of each raw axis's white noise, from how neighbours differ."""
        shares = np.empty((3, len(self.residuals) - 1))
        for share, row in zip(shares, self.gain, strict=True):
            share[:] = np.convolve((row @ self.directions) ** 2, [0.5, 0.5], "valid")
        overlaps = shares @ shares.T
        jumps = np.diff(self.residuals) ** 2 / 2
        common = jumps.sum() / shares.sum()
        # A few samples cannot tell the axes apart, so each is drawn towards their mean.
        pull = _SAMPLES_OF_PULL * np.trace(overlaps) / shares.size
        each = np.linalg.solve(overlaps + pull * np.eye(3), shares @ jumps + pull * common)
        # A noisy reference shows in the residuals, but not in the readings.
        in_readings = [np.mean(np.diff(axis, 2) ** 2) / 6 for axis in self.problem.points]
        return np.asarray(np.clip(each, 0, in_readings))

    def noise_score(self, variances: Vector) -> Array:
        """Return the gradient that white noise on the raw axes adds, on average, at the truth.

        Noise lengthens a vector, and a smaller gain shrinks the noise. Both pull the fit.
        """
        spread = self.gain * variances @ self.gain

        def pulls(part: slice) -> Array:
            directions, reference = self.directions[:, part], self.problem.reference[part]
            # The expansion holds only where the vector is much longer than the noise.
            reach = (reference**2 > 25 * variances.mean()) / self.lengths[part]
            moved = spread @ directions
            along = np.einsum("in,in->n", directions, moved)
            return np.asarray((moved + directions * (np.trace(spread) / 2 - 1.5 * along)) * reach)

        shrinking = self.directions @ self.directions.T @ self.gain * variances
        return self._slope(pulls) + np.tensordot(self.problem.slopes[:, :, :3], shrinking)

    def _slope(self, pulls: Callable[[slice], Array]) -> Array:
        """Return the slope of Σ pull · n in the unknowns, given each part's pulls."""
        moments = np.zeros((3, 4))
        for part in parts_of(len(self.residuals)):
            each = pulls(part)
            moments[:, :3] += each @ self.problem.points[:, part].T
            moments[:, 3] += each.sum(axis=1)
        return np.asarray(np.tensordot(self.problem.slopes, moments))

    def calibration(self, covariance: Matrix | None = None, freedom: float = np.inf) -> Calibration:
        """Return the state in the readings' units, with a covariance given for the unknowns."""
        problem, count = self.problem, len(self.unknowns)
        inverse, ratio = np.linalg.inv(self.gain), problem.magnitude / problem.scale
        bias = inverse @ self.unknowns[-3:]
        slopes = np.zeros((9, count))
        slopes[:6, :-3] = ratio * elements(problem.terms).T
        slopes[6:] = problem.scale * inverse @ np.hstack([-(problem.terms @ bias).T, np.eye(3)])
        spread = np.zeros((9, 9)) if covariance is None else slopes @ covariance @ slopes.T
        return Calibration(
            ratio * self.gain, problem.origin + problem.scale * bias, spread, freedom
        )


def minimise(problem: Problem, start: Array) -> State:
    """Return the minimum of the cost that is nearest to the unknowns `start`."""
    state, damping = _after_a_rough_step(problem, start), 0.0
    for _ in range(_MOST_STEPS):
        gradient, hessian = state.jacobian @ state.residuals, state.hessian
        curvatures = np.linalg.eigvalsh(hessian)
        shift = max(-2 * curvatures[0], 0.0) + (damping + 1e-14) * curvatures[-1]
        step = np.linalg.solve(hessian + shift * np.eye(len(gradient)), -gradient)
        if -step @ gradient <= _CONVERGED * state.cost + 1e-26 * len(state.residuals):
            # The last step is too small to change the derivatives, so they are kept.
            state.unknowns = state.unknowns + step
            return _checked(state)
        trial = State(state.problem, state.unknowns + step)
        if trial.cost < state.cost:
            state, damping = trial, damping / 10
        else:
            damping = max(10 * damping, 1e-6)
    raise UndeterminedError(_NO_MINIMUM)


def _after_a_rough_step(problem: Problem, start: Array) -> State:
    """Step once with the curvature of a sample of a long log, and keep that if it helps."""
    state, count = State(problem, start), len(problem.reference)
    if count <= 2 * _PART:
        return state
    rows = np.random.default_rng(0).integers(count, size=_PART)
    sample = replace(problem, points=problem.points[:, rows], reference=problem.reference[rows])
    hessian = State(sample, start).hessian * count / _PART
    step, cost = np.linalg.lstsq(hessian, -state.gradient)[0], state.cost
    # A long step could cross into the false minimum.
    if np.abs(step).max() > 0.01:
        return state
    del state
    trial = State(problem, start + step)
    return trial if trial.cost < cost else State(problem, start)


def without_noise_bias(state: State) -> State:
    """Return the state at which the gradient is what noise alone would give."""
    for _ in range(_MOST_STEPS):
        gradient = state.gradient - state.noise_score(state.white_variances())
        step = np.linalg.solve(state.jacobian @ state.jacobian.T, -gradient)
        state = _checked(State(state.problem, state.unknowns + step))
        if np.abs(step).max() < 1e-5:
            return state
    raise UndeterminedError(_NO_MINIMUM)


def _checked(state: State) -> State:
    """Refuse the false minimum in which a tiny gain and a far bias make every length the same."""
    gains = np.linalg.eigvalsh(state.gain)
    if not (gains[0] > 1e-4 * gains[2] and np.linalg.norm(state.unknowns[-3:]) < 0.7):
        raise UndeterminedError(_NO_MINIMUM)
    return state
