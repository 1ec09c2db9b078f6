"""Writes the synthetic readings, image and logs of the peaksat example. Run it from the root."""

import sys
from pathlib import Path

import numpy as np
from flown_pass import ARCSEC, CENTRE_PX, PIXEL_RAD, culminations, fly, write_logs
from metrology_lab import field_book, spot_image
from PIL import Image
from scipy.spatial.transform import Rotation

TRACKER_TO_BODY = Rotation.from_euler("ZYX", [-2.5, 0, 90], degrees=True)
PRISM_TO_TRACKER = Rotation.from_rotvec([0.001, -0.002, 0.0015])
AS_DRAWN = Rotation.from_euler("z", -11.5, degrees=True)
ON_THE_GROUND = Rotation.from_rotvec([0.5, -0.1, 0], degrees=True) * AS_DRAWN
IN_FLIGHT = Rotation.from_rotvec([0.12, -0.16, 0], degrees=True) * AS_DRAWN
WINDOW_PX = np.array([971.1, 694.7])
IMAGE_ORIGIN = np.array([940, 660])


def sexagesimal(angle_rad):
    minutes, tenths = divmod(round(angle_rad / ARCSEC * 10), 600)
    return f"{minutes // 60}:{minutes % 60:02}:{tenths / 10:04.1f}"


def write_ground_data(random, folder):
    window = ON_THE_GROUND.apply([*(CENTRE_PX - WINDOW_PX) * PIXEL_RAD, 1])
    rows = ["survey,setup,theodolite,target,horizontal,vertical,horizontal_2,vertical_2"]
    for survey, shaken in (("before vibration", -40 * ARCSEC), ("after vibration", 0)):
        in_body = Rotation.from_rotvec([shaken, 0, 0]).apply(window / np.linalg.norm(window))
        normal = (TRACKER_TO_BODY * PRISM_TO_TRACKER).inv().apply(in_body)
        for *labels, level, upright in field_book(
            random, normal, ("+z", "-x"), 5 * ARCSEC, 4 * ARCSEC
        ):
            angles = map(sexagesimal, np.column_stack([level, upright]).ravel())
            rows.append(",".join([survey, *labels, *angles]))
    (folder / "readings.csv").write_text("\n".join([*rows, ""]), encoding="utf-8", newline="\n")
    counts = spot_image(random, WINDOW_PX - IMAGE_ORIGIN, 110, width_px=3, hot_pixels=25)
    Image.fromarray(counts.clip(0, 1023).astype(np.uint16)).save(folder / "spot.png")


def write_flights(random, folder):
    for number, (peak, celsius) in enumerate(zip(culminations(4), (4, 13, 7, 16), strict=True), 1):
        logs = fly(
            random,
            peak,
            IN_FLIGHT,
            seconds=180,
            rates_hz=(0.1, 0.5, 2.0),
            celsius=celsius,
            trend_rad_k=np.array([2, -1, 0]) * ARCSEC,
            tracker_bias_rad=3 * ARCSEC,
        )
        clouded = np.abs(logs.beacon[0] - peak - 30) < 4 * number
        logs.beacon = tuple(column[~clouded] for column in logs.beacon)
        write_logs(logs, folder, f"pass{number}")


if __name__ == "__main__":
    target = Path(sys.argv[1] if sys.argv[1:] else "verification/peaksat/rehearsal")
    target.mkdir(parents=True, exist_ok=True)
    write_ground_data(np.random.default_rng(1), target)
    write_flights(np.random.default_rng(2), target)
    print("prism_to_tracker", PRISM_TO_TRACKER.as_matrix().round(8).tolist())
    print(
        "centres", [each.apply([0, 0, 1]).round(8).tolist() for each in (ON_THE_GROUND, IN_FLIGHT)]
    )
