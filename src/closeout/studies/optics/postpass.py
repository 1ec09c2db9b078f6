"""Flown passes: each one's error in three parts, and the camera's rotation from them all."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from closeout.analysis.arrays import Array
from closeout.analysis.camera import BORESIGHT
from closeout.analysis.environment import iso_utc
from closeout.analysis.mounting import ARCSEC, FrameRotation
from closeout.analysis.postpass import (
    CameraEstimate,
    PassErrors,
    estimate_camera_rotation,
    split_errors,
)
from closeout.records.models.pass_logs import PassLogs
from closeout.studies.faults import blamed_on
from closeout.studies.ledger import Ledger
from closeout.studies.optics.flight_logs import LogReader
from closeout.studies.optics.frames import rotation_as_figures, rotation_as_json
from closeout.studies.optics.hardware import (
    load_camera,
    load_direction,
    load_mounting,
)
from closeout.studies.optics.passes import load_site, orbit_from_file
from closeout.studies.optics.summary import Summary, arcseconds, degrees, listed
from closeout.studies.progress import progress


@dataclass(frozen=True)
class PostPass:
    passes: dict[str, PassErrors]
    estimate: CameraEstimate
    warnings: list[str]


def analyse_passes(ledger: Ledger, name: str) -> PostPass:
    record: PassLogs = ledger.model("pass_logs", name)
    configured = load_camera(ledger, record.camera)[1]
    if record.camera_mounting:
        configured = load_mounting(ledger, record.camera_mounting, "camera")
    reader, passes = LogReader(ledger, record), {}
    with progress("Passes", len(record.passes)) as advance:
        for label in record.passes:
            with blamed_on(label, record.place_of("passes", label)):
                passes[label] = _split(reader, label, configured)
            advance(1)
    with blamed_on(name, record.place):
        estimate = estimate_camera_rotation(list(passes.values()), configured)
    if estimate.pass_scatter_rad is None:
        reader.warnings.append(
            "there are too few passes to show how they differ, so the uncertainty holds only the "
            "noise within them, and no bias of the tracker"
        )
    return PostPass(passes, estimate, reader.warnings)


def parts_of(errors: PassErrors) -> dict[str, Array]:
    return {
        "orbit": errors.orbit_rad,
        "control": errors.control_rad,
        "misalignment": errors.misalignment_rad,
        "total": errors.total_rad,
    }


def rms(errors_rad: Array) -> float:
    return float(np.sqrt(np.mean(np.sum(errors_rad**2, axis=-1))))


def summarise_postpass(result: PostPass) -> Summary:
    summary = Summary(json={"passes": {}}, warnings=list(result.warnings))
    rows = []
    for name, errors in result.passes.items():
        parts, fit = parts_of(errors), errors.orbit_fit
        summary.json["passes"][name] = {
            "start": iso_utc(errors.utc_s[0]),
            "end": iso_utc(errors.utc_s[-1]),
            "samples": len(errors.utc_s),
            "samples_in_gaps": errors.left_out,
            "orbit_fit": {"rms_m": fit.rms_m, "outliers": int(np.count_nonzero(~fit.kept))},
            "rms_arcsec": {part: rms(each) / ARCSEC for part, each in parts.items()},
            "mean_arcsec": {p: (each.mean(axis=0) / ARCSEC).tolist() for p, each in parts.items()},
        }
        counts = str(len(errors.utc_s)), str(errors.left_out), f"{fit.rms_m:.1f} m"
        rows.append((name, *counts, *(arcseconds(rms(each)) for each in parts.values())))
    header = ("Pass", "Samples", "In gaps", "GNSS fit", "Orbit", "Control", "Misalignment", "Total")
    summary.table("Pointing error, RMS", header, rows)
    _add_estimate(summary, result.estimate)
    return summary


def _split(reader: LogReader, label: str, configured: FrameRotation) -> PassErrors:
    ledger, record = reader.ledger, reader.record
    logs = record.passes[label]
    camera = load_camera(ledger, record.camera)[0]
    beacon, onboard = reader.beacon(logs.beacon, camera), None
    if logs.onboard_tle:
        path = ledger.data_file(logs.onboard_tle, beside=record.place.file)
        start_s, end_s = beacon.utc_s[[0, -1]]
        onboard, stale = orbit_from_file(path, start_s, end_s, name=logs.onboard_tle)
        reader.warnings += stale
    else:
        reader.warnings.append(
            f"{label}: with no `onboard_tle`, any error of the satellite's own orbit is counted "
            "under control"
        )
    pointed = logs.tracking_vector or record.tracking_vector
    return split_errors(
        reader.gnss(logs.gnss),
        reader.attitude(logs.attitude, onboard),
        beacon,
        station=load_site(ledger, record.station).station,
        camera=camera,
        camera_to_body=configured,
        tracking_vector=load_direction(ledger, pointed, configured.apply(BORESIGHT)),
        onboard_orbit=onboard,
        temperature=reader.temperature(logs.temperature) if logs.temperature else None,
    )


def _add_estimate(summary: Summary, estimate: CameraEstimate) -> None:
    seen = 3 if estimate.roll_observable else 2
    trend, spread = estimate.trend_rad_k, estimate.trend_uncertainty_rad_k
    summary.json["camera"] = {
        "camera_to_body": rotation_as_json(estimate.camera_to_body),
        "centre": estimate.centre.tolist(),
        "axes": estimate.axes[:seen].tolist(),
        "correction_arcsec": (estimate.correction_rad[:seen] / ARCSEC).tolist(),
        "covariance_rad2": estimate.covariance_rad2[:seen, :seen].tolist(),
        "unobservable_axis": None if estimate.roll_observable else estimate.axes[2].tolist(),
        "reference_temperature_k": estimate.reference_temperature_k,
        "trend_arcsec_k": None if trend is None else (trend / ARCSEC).tolist(),
        "trend_uncertainty_arcsec_k": None if spread is None else (spread / ARCSEC).tolist(),
        "false_detections": estimate.outliers,
    }
    rows = []
    for index, axis in enumerate(estimate.axes):
        cells = ["unobservable", "", ""]
        if index < seen:
            cells[:2] = map(
                arcseconds, (estimate.correction_rad[index], estimate.uncertainty_rad[index])
            )
        if index < 2:
            cells[2] = "not estimated"
            if trend is not None and spread is not None:
                cells[2] = f"{trend[index] / ARCSEC:z.2f} ± {spread[index] / ARCSEC:.2f}″/K"
        rows.append((("across", "across", "line of sight")[index], listed(axis, 3), *cells))
    header = ("About", "Axis in the body", "Turn", "u", "Trend")
    summary.table("Correction to the configured camera", header, rows)
    figures = {
        "Centre in the body": listed(estimate.centre, 7),
        "From the configured centre": degrees(math.hypot(*estimate.correction_rad[:2])),
        **rotation_as_figures(estimate.camera_to_body),
        "False detections left out": str(estimate.outliers),
    }
    if estimate.reference_temperature_k is not None:
        figures["Holds at"] = f"{estimate.reference_temperature_k - 273.15:.1f} °C"
    summary.figures("Camera to body, in flight", figures)
