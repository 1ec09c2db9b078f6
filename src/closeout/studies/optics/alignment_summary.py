"""An alignment's findings, as tables and as JSON."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from closeout.analysis.alignment import CameraAlignment, ConeSurvey, Spread, TheodoliteCone
from closeout.analysis.mounting import ARCSEC
from closeout.studies.optics.alignment import PRINTED_DIGITS, AlignmentStudy, SpotImage
from closeout.studies.optics.frames import rotation_as_figures, rotation_as_json
from closeout.studies.optics.summary import Summary, arcseconds, degrees, listed

_UNSTATED = "not stated"


def summarise_alignment(study: AlignmentStudy) -> Summary:
    frame = study.surveys.prism.to_body.target
    summary = Summary(json={"frame": frame}, warnings=list(study.warnings))
    _add_cones(summary, study)
    _add_directions(summary, study, frame)
    _add_shifts(summary, study)
    if study.spot:
        spot = summarise_spot(study.spot)
        summary.tables += spot.tables
        summary.json["spot"] = spot.json
    if study.camera and study.camera_sight:
        _add_camera(summary, study.camera, study.states_uncertainty(study.camera_sight))
        _add_configurations(summary, study)
    return summary


def summarise_spot(found: SpotImage) -> Summary:
    spot = found.spot
    summary = Summary(
        json={
            "centre_px": spot.centre_px.tolist(),
            "uncertainty_px": spot.uncertainty_px.tolist(),
            "widths_px": spot.widths_px,
            "signal_to_noise": spot.signal_to_noise,
            "hot_pixels": spot.hot_pixels,
            "saturated_pixels": spot.saturated_pixels,
        },
        warnings=found.warnings,
    )
    summary.figures(
        "Laser spot",
        {
            "Centre in the image x, y, px": listed(spot.centre_px, 3),
            "Standard uncertainty, px": listed(spot.uncertainty_px, 3),
            "Gaussian widths (σ), px": listed(spot.widths_px, 2),
            "Peak over noise": f"{spot.signal_to_noise:.0f}",
            "Pixels left out": f"{spot.hot_pixels} hot, {spot.saturated_pixels} saturated",
        },
    )
    return summary


def _add_cones(summary: Summary, study: AlignmentStudy) -> None:
    summary.json["cones"], rows = [], []
    for sight, survey in study.surveys.found.items():
        for cone in survey.cones if isinstance(survey, ConeSurvey) else ():
            face = "+-"[int(cone.axis.sum() < 0)] + "xyz"[np.abs(cone.axis).argmax()]
            level = cone.setup.levelling_residual_rad if isinstance(cone, TheodoliteCone) else None
            summary.json["cones"].append(
                sight._asdict()
                | {
                    "face": face,
                    "angle_deg": math.degrees(cone.angle_rad),
                    "uncertainty_arcsec": cone.uncertainty_rad / ARCSEC,
                    "levelling_residual_arcsec": None if level is None else level / ARCSEC,
                }
            )
            spread = arcseconds(cone.uncertainty_rad) if cone.uncertainty_rad else _UNSTATED
            residual = "" if level is None else arcseconds(level)
            rows.append((str(sight), face, degrees(cone.angle_rad, 5), spread, residual))
    summary.table("Cones", ("Surface", "Face", "Angle", "u", "Levelling residual"), rows)


def _add_directions(summary: Summary, study: AlignmentStudy, frame: str) -> None:
    summary.json["directions"], rows = [], []
    for sight, direction in study.directions.items():
        survey, stated = study.surveys.found[sight], study.states_uncertainty(sight)
        summary.json["directions"].append(
            sight._asdict()
            | {
                "vector": direction.vector.tolist(),
                "in_prism": survey.in_prism().tolist() if isinstance(survey, ConeSurvey) else None,
                "uncertainty": _spread_as_json(direction.spread, stated),
            }
        )
        rows.append((str(sight), listed(direction.vector, 7), *_cells(direction.spread, stated)))
    header = ("Surface", "x, y, z", "u", "Monte Carlo")
    summary.table(f"Normals in the {frame} frame (u is of both axes together)", header, rows)


def _add_shifts(summary: Summary, study: AlignmentStudy) -> None:
    summary.json["shifts"], rows = [], []
    for (before, after), shift in study.shifts.items():
        stated = study.states_uncertainty(before) and study.states_uncertainty(after)
        summary.json["shifts"].append(
            {
                "surface": before.surface,
                "from": before.survey,
                "to": after.survey,
                "angle_deg": math.degrees(shift.angle_rad),
                "uncertainty": _spread_as_json(shift.spread, stated),
                "significant": shift.significant if stated else None,
            }
        )
        verdict = ("yes" if shift.significant else "no") if stated else ""
        angle, spread = degrees(shift.angle_rad), _cells(shift.spread, stated)[0]
        rows.append((before.surface, before.survey, after.survey, angle, spread, verdict))
    summary.table("Shifts", ("Surface", "From", "To", "Angle", "u", "Significant"), rows)


def _add_camera(summary: Summary, camera: CameraAlignment, stated: bool) -> None:
    spread = camera.centre.spread
    summary.json["camera"] = {
        "centre": camera.centre.vector.tolist(),
        "misalignment_deg": math.degrees(camera.misalignment_rad),
        "uncertainty": _spread_as_json(spread, stated),
        "camera_to_body": rotation_as_json(camera.camera_to_body),
    }
    first_order, monte_carlo = _cells(spread, stated)
    summary.figures(
        "Camera to body (the roll about the centre is as drawn)",
        {
            "Centre in the body": listed(camera.centre.vector, 7),
            "From the axis as drawn": degrees(camera.misalignment_rad),
            "u": f"{first_order} (Monte Carlo {monte_carlo})" if stated else first_order,
            **rotation_as_figures(camera.camera_to_body),
        },
    )
    summary.table(
        "Uncertainty of the centre",
        ("Source", "u"),
        ((source, arcseconds(size)) for source, size in spread.contributions_rad.items()),
    )


def _add_configurations(summary: Summary, study: AlignmentStudy) -> None:
    summary.json["configurations"], rows = {}, []
    for name, configuration in study.configurations.items():
        angles = np.degrees(configuration.tracker_to_body.mounting_angles())
        error = study.remaining_error_rad(name)
        summary.json["configurations"][name] = {
            "tracker_mounting_deg": angles.tolist(),
            "tracking_vector": configuration.tracking_vector.tolist(),
            "remaining_error_deg": math.degrees(error),
        }
        figures = (listed(each, PRINTED_DIGITS) for each in (angles, configuration.tracking_vector))
        rows.append((name, *figures, degrees(error)))
    header = ("Configuration", "Tracker yaw, pitch, roll, deg", "Tracking vector", "Error left")
    summary.table("Flight configurations, each applied", header, rows)


def _cells(spread: Spread, stated: bool) -> tuple[str, str]:
    if not stated:
        return _UNSTATED, ""
    return arcseconds(spread.total_rad), arcseconds(spread.monte_carlo_rad)


def _spread_as_json(spread: Spread, stated: bool) -> dict[str, Any] | None:
    if not stated:
        return None
    return {
        "total_arcsec": spread.total_rad / ARCSEC,
        "monte_carlo_arcsec": spread.monte_carlo_rad / ARCSEC,
        "confirmed": bool(spread.confirmed),
        "axes": spread.axes.tolist(),
        "covariance_rad2": spread.covariance_rad2.tolist(),
        "sources_arcsec": {name: size / ARCSEC for name, size in spread.contributions_rad.items()},
    }
