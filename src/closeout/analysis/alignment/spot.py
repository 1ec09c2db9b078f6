"""The centre of a laser spot, by a 2-D Gaussian fit that leaves out hot and saturated pixels."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import ndimage
from scipy.optimize import least_squares

from closeout.analysis.arrays import Array, Mask, Matrix
from closeout.analysis.errors import AnalysisError

_DETECTION_SIGMAS = 7.0
_OUTLIER_SIGMAS = 4.5
_MAD_TO_SIGMA = 1.4826
_MOST_FITTED_PIXELS = 40_000
_ROWS_AT_A_TIME = 256
_NO_GAUSSIAN = (
    "the image has no spot: its brightest patch does not fit a Gaussian on the sensor. "
    "Check that the whole spot is in the frame, and shade any stray light."
)


@dataclass(frozen=True)
class Spot:
    """A fitted spot. Pixel (0, 0) is the middle of the first pixel; x counts columns."""

    centre_px: Array
    uncertainty_px: Array
    """The standard uncertainty of x and of y."""
    widths_px: tuple[float, float]
    """The Gaussian's standard deviation along its long and its short axis."""
    shape: tuple[float, float, float]
    """The upper Cholesky factor, by rows, of the inverse of the Gaussian's covariance."""
    peak: float
    """Above the background, in the image's counts. It may exceed saturation."""
    background: float
    noise: float
    hot_pixels: int
    saturated_pixels: int
    rivals: int
    """Other spots at least half as bright. The brightest is the one fitted."""

    @property
    def signal_to_noise(self) -> float:
        return self.peak / self.noise

    def counts(self, x: Array, y: Array) -> Array:
        """Return what the fit gives at pixel positions."""
        fitted = np.array([*self.centre_px, self.peak, self.background, *self.shape])
        return _gaussian(fitted, x, y)[0]


def find_spot(
    image: Matrix, saturation: float | None = None, advance: Callable[[int], None] = lambda _: None
) -> Spot:
    """Return the brightest spot in an image of shape (rows, columns).

    Pixels at or above `saturation` are left out. By default that is the image's highest value, if
    several pixels have it. `advance` is called with each count of rows searched.
    """
    image = np.asarray(image, dtype=float)
    if image.ndim != 2 or min(image.shape) < 8 or not np.isfinite(image).all():
        raise AnalysisError("an image needs one finite value a pixel, and at least 8 × 8 pixels.")
    if saturation is None:
        saturation = image.max() if np.count_nonzero(image == image.max()) > 2 else np.inf
    start, noise, rivals = _detect(image, _without_hot_pixels(image, advance))

    reach = 4 * start[4] ** -1 + 4
    window = tuple(
        slice(max(round(middle - reach), 0), round(middle + reach) + 1)
        for middle in (start[1], start[0])
    )
    y, x = (
        grid[window].ravel() for grid in np.broadcast_arrays(*np.indices(image.shape, sparse=True))
    )
    counts = image[window].ravel()
    saturated = counts >= saturation
    usable = np.flatnonzero(~saturated)
    if len(usable) < 30:
        raise AnalysisError("the spot is saturated to its edge. Shorten the exposure.")
    usable = usable[:: len(usable) // _MOST_FITTED_PIXELS + 1]
    fitted, covariance, kept = _fit(x[usable], y[usable], counts[usable], start, noise)

    centre, (peak, background, a, b, c) = fitted[:2], fitted[2:]
    widths = 1 / np.linalg.svd([[a, b], [0, c]], compute_uv=False)[::-1].clip(1e-12)
    inside = np.all((centre > -0.5) & (centre < np.array(image.shape[::-1]) - 0.5))
    if not (inside and peak > 0 and widths[1] > 0.3 and widths[0] < max(image.shape) / 3):
        raise AnalysisError(_NO_GAUSSIAN)
    return Spot(
        centre_px=centre,
        uncertainty_px=np.sqrt(np.diag(covariance)[:2]),
        widths_px=(float(widths[0]), float(widths[1])),
        shape=(a, b, c),
        peak=float(peak),
        background=float(background),
        noise=noise,
        hot_pixels=int(np.count_nonzero(~kept)),
        saturated_pixels=int(np.count_nonzero(saturated)),
        rivals=rivals,
    )


def _without_hot_pixels(image: Matrix, advance: Callable[[int], None]) -> Matrix:
    """Return the 3 × 3 median, which removes hot pixels in clusters of up to four."""
    padded, cleaned = np.pad(image, 1, mode="reflect"), np.empty_like(image)
    for first in range(0, len(image), _ROWS_AT_A_TIME):
        strip = padded[first : first + _ROWS_AT_A_TIME + 2]
        cleaned[first : first + _ROWS_AT_A_TIME] = ndimage.median_filter(strip, 3)[1:-1, 1:-1]
        advance(len(strip) - 2)
    return cleaned


def _detect(image: Matrix, cleaned: Matrix) -> tuple[Array, float, int]:
    """Return a first guess for the fit, the noise of a pixel, and the number of rival spots."""
    smooth = ndimage.gaussian_filter(cleaned, 1.0, mode="wrap")
    background = float(np.median(smooth))
    quantum = 1.0 if np.array_equal(image, image.round()) else 1e-6 * float(np.ptp(image))
    noise = max(_deviation(np.diff(image, axis=1)) / 2**0.5, quantum / 12**0.5)
    height = float(smooth.max()) - background
    floor = max(_deviation(smooth[smooth <= background] - background, about=0.0), noise / 4)
    if height <= _DETECTION_SIGMAS * floor:
        raise AnalysisError(
            "the image has no spot: apart from single hot pixels, nothing stands clear of the "
            "noise. Check that the laser is on, in the field, and within the camera's passband."
        )
    patches, count = ndimage.label(smooth > background + height / 2)
    rows, columns = np.nonzero(patches == patches.flat[smooth.argmax()])
    width = max(np.sqrt(len(rows) / (2 * np.pi * np.log(2))), 1.0)
    peak = cleaned[rows, columns].max() - background
    guess = [columns.mean(), rows.mean(), peak, background, 1 / width, 0.0, 1 / width]
    return np.array(guess), noise, count - 1


def _deviation(values: Array, about: float | None = None) -> float:
    middle = np.median(values) if about is None else about
    return float(_MAD_TO_SIGMA * np.median(np.abs(values - middle)))


def _gaussian(parameters: Array, x: Array, y: Array) -> tuple[Array, Matrix]:
    """Return the model and its Jacobian. The shape is a Cholesky factor, so it stays an ellipse."""
    x0, y0, peak, background, a, b, c = parameters
    dx, dy = x - x0, y - y0
    u, v = a * dx + b * dy, c * dy
    shape = np.exp(-(u**2 + v**2) / 2)
    signal = peak * shape
    slopes = [
        *(signal * u * a, signal * (u * b + v * c), shape, np.ones_like(shape)),
        *(-signal * u * dx, -signal * u * dy, -signal * v * dy),
    ]
    return background + signal, np.stack(slopes, axis=-1)


def _fit(
    x: Array, y: Array, counts: Array, start: Array, noise: float
) -> tuple[Array, Matrix, Mask]:
    def solve(guess: Array, used: Mask, deviations: Array, *, robust: bool = False) -> Array:
        if np.count_nonzero(used) <= len(guess):
            raise AnalysisError(_NO_GAUSSIAN)
        at, seen, scale = (x[used], y[used]), counts[used], deviations[used]

        def weighted(parameters: Array) -> tuple[Array, Matrix]:
            model, slopes = _gaussian(parameters, *at)
            misses, slopes = (model - seen) / scale, slopes / scale[:, None]
            if not robust:
                return misses, slopes
            # Squared, these give the soft L1 loss, 2 (√(1 + r²) − 1).
            root = np.hypot(1, misses)
            shrink = np.sqrt(2 / (1 + root))
            return misses * shrink, slopes / (shrink * root)[:, None]

        # The default method's SVD starts BLAS threads, and is ten times slower on a busy machine.
        solution = least_squares(
            lambda p: weighted(p)[0],
            guess,
            lambda p: weighted(p)[1],
            method="lm",
            x_scale="jac",
            max_nfev=200,
        )
        return np.asarray(solution.x)

    kept = np.ones(len(counts), dtype=bool)
    deviations = np.full(len(counts), max(noise, 0.02 * start[2]))
    fitted = solve(start, kept, deviations, robust=True)
    for _ in range(3):
        model = _gaussian(fitted, x, y)[0]
        signal, residuals = np.maximum(model - fitted[3], 0.0), counts - model
        # Shot noise, and any departure from a Gaussian, grow with the signal.
        core = signal >= min(0.2 * signal.max(), np.sort(signal)[-12])
        excess = (_MAD_TO_SIGMA * residuals[core]) ** 2 - noise**2
        gain = max(float(np.median(excess / np.maximum(signal[core], noise))), 0.0)
        deviations = np.sqrt(noise**2 + gain * signal)
        kept = np.abs(residuals) < _OUTLIER_SIGMAS * deviations
        fitted = solve(fitted, kept, deviations)

    model, slopes = _gaussian(fitted, x[kept], y[kept])
    weighted = slopes / deviations[kept, None]
    misfit = np.sum(((counts[kept] - model) / deviations[kept]) ** 2) / (kept.sum() - len(fitted))
    return fitted, np.linalg.pinv(weighted.T @ weighted, rcond=1e-30) * misfit, kept
