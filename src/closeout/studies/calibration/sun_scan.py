"""A Sun sensor's two-axis scan, from whole images or from the positions of their spots."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.calibration.model import rms
from closeout.analysis.sun_sensors import Peak, analyse_scan, line_centroids
from closeout.records.errors import InputError, counted
from closeout.records.tables.log import Column, Log
from closeout.studies.calibration import channels
from closeout.studies.calibration.outcome import Outcome, Result, Saved, Table
from closeout.studies.calibration.request import Request

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST_PIXELS = 32
_METHOD = (
    "The tangents of the Sun's two angles are fitted as polynomials in both spots' positions. Each "
    "position's error is taken under a fit without it. A half angle is the last step of the scan "
    "out to which every image gives a direction."
)
_STAGES = {
    "gimbal": "The first angle is the outer stage's, and the second that of the stage it carries.",
    "projected": "The angles are those of the Sun's projections on the xz and yz planes.",
}
_FAULTS = {
    Peak.SATURATED: "with a saturated peak, which still gives a position",
    Peak.AT_EDGE: "with a peak cut off by the line's end",
    Peak.SEVERAL: "with more than one peak",
}


def calibrate_sun_scan(request: Request) -> Outcome:
    log = request.logs[0].read()
    free = channels.free_columns(log, [])
    stages = log.named(request.reference_columns) if request.reference_columns else free[:2]
    columns = log.named(request.columns) if request.columns else channels.free_columns(log, stages)
    count = len(columns)
    if len(stages) != 2 or not (count in (2, 4) or (count >= _FEWEST_PIXELS and count % 2 == 0)):
        raise InputError(
            "a scan has two stage angles, then both lines' pixels, or the two spots' positions "
            "and, if you have them, their two peaks",
            f"Name the angles with --reference and the rest with --columns. {log.listing()}",
            log.place,
        )
    log = log.complete(stages, columns) if count <= 4 else log.complete([*stages, *columns])
    positions, intensities, warnings = _spots(log, columns, request)
    kind = request.stages or "gimbal"
    scan = analyse_scan(log.si(stages, "rad", default="deg"), positions, intensities, stages=kind)

    view = scan.field_of_view
    over_rad = request.half_angle.to("rad") if request.half_angle else view.square_rad
    errors = np.degrees(scan.errors_within(over_rad))
    along, across, square, over = (
        round(math.degrees(angle), 9)
        for angle in (view.first_rad, view.second_rad, view.square_rad, over_rad)
    )
    if scan.strays:
        warnings.append(f"{counted(scan.strays, 'image')} with a stray spot, counted as blind")
    if view.reaches_scan_edge:
        warnings.append("the sensor still sees at the scan's edge, so its field may be wider")

    def figure() -> Figure:
        from closeout.studies.plots.sun_scan import scan_figure

        return scan_figure(scan, over_rad)

    angles = scan.calibration
    rows = [
        [f"u^{i} v^{j}", f"{alpha:.6g}", f"{beta:.6g}"]
        for (i, j), (alpha, beta) in zip(angles.powers, angles.coefficients, strict=True)
    ]
    centred = (
        f"u = (first - {angles.centre_px[0]:g}) / {angles.scale_px:g} and "
        f"v = (second - {angles.centre_px[1]:g}) / {angles.scale_px:g}"
    )
    return Outcome(
        f"{scan.images:,} images, {scan.missing:,} of them blind; errors within ±{over:g} deg",
        _METHOD,
        [log],
        {
            "half angle along": Result(along, "deg"),
            "half angle across": Result(across, "deg"),
            "half angle in both axes": Result(square, "deg"),
            "Sun vector error": Result(float(errors.max()), "deg"),
            "Sun vector rms error": Result(rms(errors), "deg"),
        },
        [Table(f"The angle calibration, with {centred}", ["Term", "tan α", "tan β"], rows)],
        {
            "half_angle_along_deg": along,
            "half_angle_across_deg": across,
            "half_angle_square_deg": square,
            "reaches_scan_edge": view.reaches_scan_edge,
            "errors_within_deg": over,
            "max_error_deg": float(errors.max()),
            "rms_error_deg": rms(errors),
            "images": scan.images,
            "missing": scan.missing,
            "strays": scan.strays,
            "centre_px": angles.centre_px.tolist(),
            "scale_px": angles.scale_px,
            "powers": angles.powers,
            "coefficients": angles.coefficients.tolist(),
        },
        {
            "half_angle_along": Saved(along, "deg", "Half the field of view in the first angle."),
            "half_angle_across": Saved(across, "deg", "Half the field of view in the second."),
            "error": Saved(float(errors.max()), "deg", f"The largest within ±{over:g} deg."),
            "centre": Saved(angles.centre_px, "px", "The spots' positions at which u = v = 0."),
            "scale": Saved(angles.scale_px, "px", "The change of position that adds 1 to u or v."),
            "coefficients": Saved(
                angles.coefficients, "", "tan α and tan β for 1, u, v, u², uv, v² and so on."
            ),
        },
        figure,
        scan,
        assumptions=[_STAGES[kind], "The stages' angles are exact, and zero at the boresight."],
        warnings=warnings,
    )


def _spots(
    log: Log, columns: list[Column], request: Request
) -> tuple[Array, Array | None, list[str]]:
    """Return each image's two positions and two peaks, and what is wrong with any of them."""
    values = log.values(columns)
    if len(columns) < _FEWEST_PIXELS:
        # Flight software writes -1 for no spot.
        positions, peaks = np.where(values[:, :2] < 0, np.nan, values[:, :2]), values[:, 2:]
        if request.full_scale is not None or (request.threshold is not None and not peaks.size):
            raise InputError(
                "this log has no pixels for that level to apply to", "Remove it.", log.place
            )
        if request.threshold is not None:
            positions[~(peaks > request.threshold)] = np.nan
        return positions, peaks if peaks.size else None, []
    lines = [
        line_centroids(half, request.threshold, full_scale=request.full_scale)
        for half in np.hsplit(values, 2)
    ]
    counts = {
        peak: int(np.sum((lines[0].peak == peak) | (lines[1].peak == peak))) for peak in _FAULTS
    }
    return (
        np.column_stack([line.position_px for line in lines]),
        np.column_stack([line.intensity for line in lines]),
        [f"{counted(count, 'image')} {_FAULTS[peak]}" for peak, count in counts.items() if count],
    )
