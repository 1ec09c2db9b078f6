"""A two-axis scan of a Sun sensor: its angle calibration, its errors and its field of view."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from closeout.analysis.arrays import Array, Mask, Matrix, Vectors
from closeout.analysis.errors import AnalysisError
from closeout.analysis.sun_sensors.angles import angles_from_vector, stage_vector, sun_vector

Stages = Literal["gimbal", "projected"]
"""What a scan's two angles are: those of `stage_vector`, or α and β of `sun_vector`."""

_SAME_ANGLE_RAD = np.radians(0.1)
_STRAY_RAD = np.radians(2.0)
_MOST_STEPS = 400


@dataclass(frozen=True)
class AngleCalibration:
    """tan α and tan β as polynomials in u and v, the spots' positions centred and scaled.

    `coefficients` has a row (tan α, tan β) for each of `powers`, which are those of u and v.
    """

    centre_px: Array
    scale_px: float
    powers: tuple[tuple[int, int], ...]
    coefficients: Matrix

    def terms(self, positions_px: Array) -> Matrix:
        u, v = ((np.atleast_2d(positions_px) - self.centre_px) / self.scale_px).T
        return np.column_stack([u**i * v**j for i, j in self.powers])

    def direction(self, positions_px: Array) -> Vectors:
        """Return the Sun's direction for each pair of positions."""
        return _direction(self.terms(positions_px) @ self.coefficients)


@dataclass(frozen=True)
class FieldOfView:
    """Half-angles, in the scan's angles, out to which every scanned position gives a direction.

    The first two are along the axes. `square_rad` holds for both angles at once. The true edge
    lies up to one step further out, or anywhere beyond where `reaches_scan_edge`.
    """

    first_rad: float
    second_rad: float
    square_rad: float
    reaches_scan_edge: bool


@dataclass(frozen=True)
class Scan:
    """A scan on its grid. Maps have a row for each of `first_rad`, and NaN where there is nothing.

    `error_rad` is the RMS over a position's images, under a calibration fitted without them.
    """

    calibration: AngleCalibration
    first_rad: Array
    second_rad: Array
    intensity: Matrix
    error_rad: Matrix
    field_of_view: FieldOfView
    images: int
    missing: int
    strays: int

    def errors_within(self, half_angle_rad: float) -> Array:
        """Return the errors within a square. One that holds a blind position is refused."""
        if half_angle_rad > self.field_of_view.square_rad + _SAME_ANGLE_RAD:
            raise AnalysisError(
                f"the scan shows a direction only out to "
                f"{np.degrees(self.field_of_view.square_rad):.4g} deg in both axes at once, so it "
                f"gives no accuracy over {np.degrees(half_angle_rad):.4g} deg"
            )
        if not half_angle_rad > _SAME_ANGLE_RAD:
            raise AnalysisError("no square around the boresight gives a direction throughout")
        reach = np.maximum.outer(np.abs(self.first_rad), np.abs(self.second_rad))
        # Out to the next step, so that the square's own edge is never left untested.
        errors = self.error_rad[
            reach <= reach[reach >= half_angle_rad - _SAME_ANGLE_RAD].min() + _SAME_ANGLE_RAD
        ]
        return np.asarray(errors[np.isfinite(errors)])


def analyse_scan(
    angles_rad: Array,
    positions_px: Array,
    intensities: Array | None = None,
    *,
    stages: Stages = "gimbal",
) -> Scan:
    """Reduce a scan. Each argument has shape (n, 2): a row for each image, a column for each axis.

    A position is NaN where its line showed no spot.
    """
    angles_rad, positions_px = np.asarray(angles_rad, float), np.asarray(positions_px, float)
    if angles_rad.shape != positions_px.shape or angles_rad.shape[1:] != (2,):
        raise AnalysisError("give two angles and two positions for each image")
    if not np.all(np.abs(angles_rad) <= np.pi):
        raise AnalysisError("a stage angle is beyond 180 deg: check the columns and their unit")
    (first, rows), (second, columns) = _steps(angles_rad[:, 0]), _steps(angles_rad[:, 1])
    cells, shape = rows * len(second) + columns, (len(first), len(second))
    seen = np.isfinite(positions_px).all(axis=1) & (np.abs(angles_rad).max(axis=1) < np.radians(89))
    truth = (stage_vector if stages == "gimbal" else sun_vector)(*angles_rad[seen].T)
    calibration, errors, fitted = _fit(positions_px[seen], truth, cells[seen], 3)
    # Glass over the line bends the response. A higher degree must earn its place on held-out data.
    for degree in (5, 7):
        if min(len(np.unique(steps[seen])) for steps in (rows, columns)) >= 2 * degree:
            with suppress(AnalysisError):
                finer = _fit(positions_px[seen], truth, cells[seen], degree)
                if np.mean(finer[1][fitted] ** 2) < 0.8 * np.mean(errors[fitted] ** 2):
                    calibration, errors, fitted = finer

    def mean_map(values: Array, where: NDArray[np.intp]) -> Matrix:
        counts = np.bincount(where, minlength=shape[0] * shape[1])
        sums = np.bincount(where, values, len(counts))
        return np.where(counts, sums / np.maximum(counts, 1), np.nan).reshape(shape)

    good = seen.copy()
    good[seen] = fitted
    brightness = (
        np.full(len(cells), np.nan) if intensities is None else np.hypot(*np.transpose(intensities))
    )
    return Scan(
        calibration,
        first,
        second,
        intensity=mean_map(brightness[seen], cells[seen]),
        error_rad=np.sqrt(mean_map(errors**2, cells[seen])),
        field_of_view=_field_of_view(first, second, mean_map(good.astype(float), cells) == 1),
        images=len(cells),
        missing=int(np.sum(~seen)),
        strays=int(np.sum(~fitted)),
    )


def _steps(angles_rad: Array) -> tuple[Array, NDArray[np.intp]]:
    """Return the distinct angles of one stage, and which of them each image was taken at."""
    ordered = np.sort(angles_rad)
    starts = ordered[np.diff(ordered, prepend=-np.inf) > _SAME_ANGLE_RAD]
    which = np.searchsorted(starts, angles_rad, side="right") - 1
    steps = np.bincount(which, angles_rad) / np.bincount(which)
    if (
        not 5 <= len(steps) <= _MOST_STEPS
        or np.abs(angles_rad - steps[which]).max() > 5 * _SAME_ANGLE_RAD
    ):
        raise AnalysisError(
            f"a scan must step each stage through 5 to {_MOST_STEPS} angles, on a grid. One axis "
            "alone says nothing of the response off it"
        )
    return steps, which


def _direction(tangents: Array) -> Vectors:
    along = np.column_stack([tangents, np.ones(len(tangents))])
    return np.asarray(along / np.linalg.norm(along, axis=1, keepdims=True))


def _separation(ours: Vectors, theirs: Vectors) -> Array:
    return np.asarray(2 * np.arcsin(np.linalg.norm(ours - theirs, axis=1) / 2))


def _fit(
    positions_px: Array, truth: Vectors, cells: NDArray[np.intp], degree: int
) -> tuple[AngleCalibration, Array, Mask]:
    """Return the calibration, each image's held-out error, and which images are no strays."""
    powers = tuple((total - j, j) for total in range(degree + 1) for j in range(total + 1))
    if len(np.unique(cells)) < 2 * len(powers) or not np.ptp(positions_px, axis=0).all():
        raise AnalysisError(
            f"both lines must show a moving spot at {2 * len(powers)} positions or more. "
            "Check the threshold and the lamp, or scan in finer steps"
        )
    centre = np.median(positions_px, axis=0)
    blank = AngleCalibration(
        centre, float(np.abs(positions_px - centre).max()), powers, np.empty(0)
    )
    terms, tangents = blank.terms(positions_px), np.tan(angles_from_vector(truth))
    # A tangent's error is an angle's times 1 / cos², so this weights the angles evenly.
    weights = truth[:, 2] ** 2
    fitted = np.ones(len(terms), bool)
    # A reflection can bend a polynomial towards itself, so the degree is raised by steps.
    for count in [3] * 3 + [10] * 3 + [len(powers)] * 3:
        kept, rows = fitted, (terms * (weights * fitted)[:, None])[:, :count]
        coefficients, _, rank, _ = np.linalg.lstsq(rows, tangents * weights[:, None], rcond=1e-6)
        errors = _separation(_direction(terms[:, :count] @ coefficients), truth)
        fitted = errors <= max(6 * np.median(errors), _STRAY_RAD)
    if rank < len(powers) or np.median(errors) > 2 * _STRAY_RAD:
        raise AnalysisError(
            "the spots do not follow the stages. Check that the columns are the two angles, "
            "then the two lines"
        )
    normal, order = rows.T @ rows, np.argsort(cells, kind="stable")
    residuals = (tangents - terms @ coefficients) * weights[:, None]
    for cell in np.split(order, np.flatnonzero(np.diff(cells[order])) + 1):
        change = np.linalg.lstsq(
            normal - rows[cell].T @ rows[cell], rows[cell].T @ residuals[cell]
        )[0]
        errors[cell] = _separation(_direction(terms[cell] @ (coefficients - change)), truth[cell])
    return replace(blank, coefficients=np.asarray(coefficients, float)), errors, kept


def _field_of_view(first: Array, second: Array, works: Mask) -> FieldOfView:
    row, column = int(np.abs(first).argmin()), int(np.abs(second).argmin())
    limits = [min(-steps[0], steps[-1]) for steps in (first, second)]
    if min(limits) <= 0:
        raise AnalysisError("the scan must pass through the boresight, at 0 deg on both stages")

    def half_angle(reach: Array, works: Mask, limit: float) -> float:
        blind = reach[~works].min(initial=np.inf)
        return float(min(reach[reach < blind - _SAME_ANGLE_RAD].max(initial=0.0), limit))

    along = half_angle(np.abs(first), works[:, column], limits[0])
    across = half_angle(np.abs(second), works[row], limits[1])
    square = half_angle(np.maximum.outer(np.abs(first), np.abs(second)), works, min(limits))
    at_edge = along >= limits[0] - _SAME_ANGLE_RAD or across >= limits[1] - _SAME_ANGLE_RAD
    return FieldOfView(along, across, square, bool(at_edge))
