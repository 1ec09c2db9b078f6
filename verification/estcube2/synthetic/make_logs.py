"""Makes up the logs in this folder: `python make_logs.py`.

The inertial sensors have the published G and b. Their noise and drift, the bench's ripple and
clock, and the Sun sensor's optics are invented, at sizes usual for such parts.
"""

from itertools import pairwise, product
from pathlib import Path

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.spatial.transform import Rotation

from closeout.analysis.sun_sensors import line_centroids, stage_vector
from closeout.records.project import Project
from closeout.studies.ledger import Ledger

HERE = Path(__file__).parent
LEDGER = Ledger(Project.find(HERE).mission("estcube2"))
RNG = np.random.default_rng(2020)

POSES = np.vstack([np.eye(3), -np.eye(3), np.array([*product((1, -1), repeat=3)]) / np.sqrt(3)])
GRAVITY = LEDGER.si("gravity_in_tartu")
UNITS = {"gyro": "deg/s", "magnetometer": "", "accelerometer": "m/s^2"}
NOISE_COUNTS = {"gyro": 12, "magnetometer": 10, "accelerometer": 8}
GAIN_DRIFT_PER_K = np.array([3e-4, 1e-4, -2e-4])
BIAS_DRIFT_COUNTS_PER_K = np.array([0.4, -0.3, 1.0])
ENCODER_AHEAD_S = 0.42


def write(name, header, rows):
    cells = ([f"{value + 0:.7g}" if np.isfinite(value) else "" for value in row] for row in rows)
    lines = ["# basis: synthetic", header, *map(",".join, cells)]
    (HERE / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def counts(sensor, vectors, celsius=20):
    gain, bias = LEDGER.array(f"{sensor}_gain", UNITS[sensor]), LEDGER.array(f"{sensor}_bias")
    scale = np.sqrt(1 + GAIN_DRIFT_PER_K * (celsius - 20))
    clean = np.linalg.solve(gain * np.outer(scale, scale), vectors.T).T
    clean += bias + BIAS_DRIFT_COUNTS_PER_K * (celsius - 20)
    return np.rint(RNG.normal(clean, NOISE_COUNTS[sensor]))


def bench_rate(time_s):
    """In deg/s: up to 10 and then 20 in each orientation, and never quite steady."""
    steps = PchipInterpolator([0, 0.3, 1.5, 2.3, 3.5, 4.2, 6], [0, 0, 10, 10, 20, 20, 0])
    return steps(time_s % 6) * (1 + 0.03 * np.sin(2.3 * time_s) + 0.02 * np.sin(0.61 * time_s))


def gyro_on_bench():
    time_s = np.arange(840) / 10
    rates = POSES[(time_s // 6).astype(int)] * bench_rate(time_s)[:, None]
    write("gyro_on_bench", "time (s),gx,gy,gz", np.column_stack([time_s, counts("gyro", rates)]))
    time_s = np.arange(672) / 8
    encoder = RNG.normal(bench_rate(time_s - ENCODER_AHEAD_S), 0.02).round(2)
    write("bench_encoder", "time (s),rate (deg/s)", np.column_stack([time_s, encoder]))


def magnetometer_by_hand():
    turns = Rotation.from_euler("xyz", np.outer(np.linspace(0, 1, 600), [61, 23, 9]))
    write(
        "magnetometer_by_hand", "mx,my,mz", counts("magnetometer", turns.apply([0, 0.3, 0.91**0.5]))
    )


def accelerometer_in_poses():
    share = np.linspace(0, 1, 15)[:, None]
    parts = [np.tile(POSES[0], (40, 1))]
    for start, end in pairwise(POSES):
        hand = 0.2 * np.sin(np.pi * share) * RNG.normal(size=(15, 3))
        parts += [(1 - share) * start + share * end + hand, np.tile(end, (40, 1))]
    write("accelerometer_in_poses", "ax,ay,az", counts("accelerometer", GRAVITY * np.vstack(parts)))


def in_chamber(sensor, header, magnitudes):
    rows = []
    for celsius in (-20, 0, 20, 40):
        sizes = np.tile(magnitudes, len(POSES))
        vectors = np.repeat(POSES, len(magnitudes), axis=0) * sizes[:, None]
        measured = RNG.normal(celsius, 0.3, len(sizes)).round(1)
        encoder = [sizes] if sensor == "gyro" else []
        rows.append(np.column_stack([measured, counts(sensor, vectors, celsius), *encoder]))
    write(f"{sensor}_in_chamber", f"temperature (degC),{header}", np.vstack(rows))


def sun_sensor_scan():
    """Two slits, each over 1.3 mm of air and 0.5 mm of glass, and pixels of 7.8 µm."""
    angles = np.array([*product(range(-60, 61, 5), repeat=2)], float)
    sun = stage_vector(*np.radians(angles).T)
    in_glass = sun[:, :2] / np.sqrt(1.5**2 - np.sum(sun[:, :2] ** 2, axis=1, keepdims=True))
    spots_px = [520, 505] + (1.3 * sun[:, :2] / sun[:, 2:] + 0.5 * in_glass) / 7.8e-3
    peaks = 400 * sun[:, 2:] ** 2
    lines = []
    for spot_px in spots_px.T:
        light = peaks * np.exp(-0.5 * ((np.arange(1024) - spot_px[:, None]) / 7) ** 2)
        lines.append(line_centroids(np.rint(RNG.normal(660 + light, 2)), threshold=700))
    write(
        "sun_sensor_scan",
        "outer (deg),inner (deg),first (px),second (px),first peak,second peak",
        np.column_stack(
            [
                angles,
                *(line.position_px.round(1) for line in lines),
                *(line.intensity for line in lines),
            ]
        ),
    )


if __name__ == "__main__":
    gyro_on_bench()
    magnetometer_by_hand()
    accelerometer_in_poses()
    in_chamber("gyro", "gx,gy,gz,rate (deg/s)", [5, 10, 15, 20, 20])
    in_chamber("magnetometer", "mx,my,mz", [1] * 5)
    in_chamber("accelerometer", "ax,ay,az", [GRAVITY] * 5)
    sun_sensor_scan()
