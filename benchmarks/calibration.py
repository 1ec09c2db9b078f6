"""The three-axis fit beside differential evolution, a million-row log, and the real logs."""

import json
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from harness import CLOSEOUT, best_seconds, real_data, report, run_process
from scipy.optimize import differential_evolution

from closeout.analysis.calibration import fit_magnitude
from closeout.analysis.calibration.model import symmetric

# ESTCube-2's magnetometer, from section 2.1.3.1 of Teras (2020).
GAIN = 1e-6 * symmetric([373.6, 369.7, 340.8, 0.106, 19.42, -4.23])
BIAS = np.array([3349.0, -9402.0, 2646.0])
NOISE_COUNTS = 10


def readings(count: int, seed: int = 0) -> np.ndarray:
    rng = np.random.default_rng(seed)
    field = rng.normal(size=(count, 3))
    field /= np.linalg.norm(field, axis=1, keepdims=True)
    return rng.normal(field @ np.linalg.inv(GAIN) + BIAS, NOISE_COUNTS)


def beside_differential_evolution() -> None:
    raw = readings(100_000)
    middle, reach = raw.mean(axis=0), np.ptp(raw, axis=0).mean() / 2
    # The peer gets scaled unknowns, tight bounds and the array layout that is fastest for it.
    points = np.ascontiguousarray((raw - middle).T / reach)

    def cost(unknowns: np.ndarray) -> float:
        outputs = symmetric(unknowns[:6]) @ (points - unknowns[6:, None])
        residuals = np.sqrt(np.einsum("in,in->n", outputs, outputs)) - 1
        return float(residuals @ residuals)

    start = time.perf_counter()
    peer = differential_evolution(cost, [(0.5, 1.5)] * 3 + [(-0.3, 0.3)] * 6, rng=0)
    peer_s = time.perf_counter() - start
    ours_s = best_seconds(lambda: fit_magnitude(raw))
    ours = fit_magnitude(raw).calibration.parameters
    our_cost = cost(np.r_[ours[:6] * reach, (ours[6:] - middle) / reach])
    report("Fit of 100,000 samples, with covariance and held-out error", ours_s, "s")
    report("  scipy's differential evolution on the same cost", peer_s, "s")
    report("  times as fast", peer_s / ours_s, at_least=100)
    report(
        "  our cost above the peer's", 1e6 * round(our_cost / peer.fun - 1, 12), "ppm", at_most=0
    )


def million_rows() -> None:
    table = np.column_stack([np.arange(1_000_000) / 100, readings(1_000_000)])
    plain = [f"{t:.2f},{x:.2f},{y:.2f},{z:.2f}" for t, x, y, z in table.tolist()]
    times = np.datetime64("2024-01-01") + np.arange(len(table)) * np.timedelta64(10, "ms")
    awkward = [
        f"{time}Z;{x:.1f};{y:.1f};{z:.1f}".replace(".", ",")
        for time, (x, y, z) in zip(times.astype(str).tolist(), table[:, 1:].tolist(), strict=True)
    ]
    awkward[::3000] = [line[:30] for line in awkward[::3000]]
    for name, lines in (
        ("A million rows, from file to result", ["time,x,y,z", *plain]),
        ("The same with dates, decimal commas and lines cut short", ["time;x;y;z", *awkward]),
    ):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "log.csv").write_text("\n".join(lines), encoding="utf-8")
            command = [*CLOSEOUT, "calibrate", "log.csv", "--json"]
            usage = run_process(command, Path(folder), repeats=2)
        report(name, usage.seconds, "s", at_most=5)
        report("  peak memory", usage.megabytes, "MB", at_most=500)


def calibrate(*arguments: object) -> dict:
    command = [*CLOSEOUT, "calibrate", *map(str, arguments), "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def real_logs(data: Path) -> None:
    log, tle = data / "suchai3/gyros-S3-240823.xlsx", data / "suchai3/sat000052191.txt"
    fit = calibrate(log, "--tle", tle, "--unit", "mG")
    report("SUCHAI-3 against the IGRF, RMS before", fit["rms_before"], "mG")
    report("  after", fit["rms_after"], "mG", at_most=19.2)
    report("  held out", fit["rms_held_out"], "mG")
    for name, most in (("noisy", 6.2), ("filtered", 2.9)):
        log = data / f"imu-bench/magnetometer/{name}_raw_data.csv"
        fit, raw = calibrate(log), np.loadtxt(log, delimiter=",", skiprows=3)
        lengths = np.linalg.norm((raw - fit["bias"]) @ fit["gain"], axis=1)
        spread = 100 * lengths.std() / lengths.mean()
        report(f"Bench magnetometer, {name}: spread", spread, "%", at_most=most)


def intervals() -> None:
    truth, held = np.r_[np.diag(GAIN), GAIN[[0, 0, 1], [1, 2, 2]], BIAS], []
    for seed in range(500):
        low, high = fit_magnitude(readings(500, seed)).calibration.intervals().T
        held.append((low <= truth) & (truth <= high))
    share = 100 * float(np.mean(held))
    report("95 % intervals that hold the truth, in 500 fits", share, "%", at_least=93, at_most=97)


if __name__ == "__main__":
    if data := real_data():
        real_logs(data)
    intervals()
    million_rows()
    beside_differential_evolution()
