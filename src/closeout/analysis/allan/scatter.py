"""How far Allan variances scatter, and together, for a given mixture of Gaussian noises.

Time is counted in samples. The three levels are N², B² and K²: white, flicker and random walk.
"""

from collections.abc import Sequence

import numpy as np
from scipy import special

from closeout.analysis.arrays import Array, Matrix, Vector

_SECOND_DIFFERENCE = np.outer([1, -2, 1], [1, -2, 1]).ravel()
_LAGS_BETWEEN_KINKS = 17


def unit_variances(factors: Array) -> Matrix:
    """Return the Allan variance of each noise at unit level: one row a factor."""
    return np.column_stack([1 / factors, np.full(len(factors), 2 * np.log(2) / np.pi), factors / 3])


class Scatter:
    """The covariance of the overlapping estimates from one record.

    Each estimate is a mean of squared Gaussian second differences, so the covariance of two is
    twice the mean squared covariance of those differences. That is smooth between nine kinks,
    so a few lags between each pair of kinks stand for all.
    """

    def __init__(self, samples: int, factors: Sequence[int]) -> None:
        self._factors = np.array(factors, float)
        first, second = (m[..., None] for m in np.meshgrid(factors, factors, indexing="ij"))
        kinks = (first * np.repeat(range(3), 3) - second * np.tile(range(3), 3)).astype(float)
        reach = 2.0 * np.maximum(first, second)
        edges = np.sort(np.dstack([kinks, -2 * second - reach, 2 * first + reach]))
        steps = np.linspace(edges[..., :-1], edges[..., 1:], _LAGS_BETWEEN_KINKS, axis=-1)
        self._lags = np.round(steps).reshape(*edges.shape[:2], -1)

        apart = np.abs(self._lags[..., None] - kinks[:, :, None])
        square = apart * apart
        # The generalised autocovariances of the three noises, once they are summed.
        summed = (-apart / 2, special.xlogy(square, apart) / (2 * np.pi), square * apart / 12)
        differenced = np.stack([each @ _SECOND_DIFFERENCE for each in summed], axis=-1)
        self._covariances = differenced / (2.0 * first * second)[..., None]

        firsts, seconds = samples + 1.0 - 2 * first, samples + 1.0 - 2 * second
        pairs = np.minimum(firsts, seconds - self._lags) - np.maximum(0, -self._lags)
        self._weights = 2 * np.maximum(pairs, 0) / (firsts * seconds)

    def covariance(self, levels: Vector) -> Matrix:
        """Return the covariance of the Allan variances."""
        return np.asarray(
            np.trapezoid(self._weights * (self._covariances @ levels) ** 2, self._lags)
        )

    def degrees_of_freedom(self, levels: Vector) -> Array:
        """Return those of the chi-squared distribution that each estimate nearly follows."""
        expected = unit_variances(self._factors) @ levels
        return 2 * expected**2 / np.diag(self.covariance(levels))
