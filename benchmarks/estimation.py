"""Both filters beside Madgwick's and VQF on real recordings: error, and time for a sample."""

import time
from collections.abc import Callable
from functools import partial

import numpy as np
from ahrs.filters import Madgwick
from broad import PUBLISHED_MADGWICK_DEG, Recording
from harness import real_data, report
from scipy.spatial.transform import Rotation
from vqf import VQF


def madgwick(recording: Recording) -> Rotation:
    gravity, field = recording.acceleration, recording.field
    # This filter's frame is north-west-up.
    start, _ = Rotation.align_vectors([[0, 0, 1], [1, 0, 0]], [gravity[0], field[0]], [np.inf, 1])
    peer = Madgwick(frequency=recording.rate_hz, gain=0.12)
    attitudes = [start.as_quat(scalar_first=True)]
    for samples in zip(recording.gyro[1:], gravity[1:], field[1:], strict=True):
        attitudes.append(peer.updateMARG(attitudes[-1], *samples))
    to_east_north_up = Rotation.from_euler("z", 90, degrees=True)
    return to_east_north_up * Rotation.from_quat(attitudes, scalar_first=True)


def vqf(recording: Recording) -> Rotation:
    series = map(np.ascontiguousarray, (recording.gyro, recording.acceleration, recording.field))
    result = VQF(1 / recording.rate_hz).updateBatch(*series)
    return Rotation.from_quat(result["quat9D"], scalar_first=True)


def measure(
    label: str, run: Callable[[], Rotation], recording: Recording, at_most: float | None = None
) -> float:
    start = time.process_time()
    attitude = run()
    microseconds = (time.process_time() - start) / len(attitude) * 1e6
    error_deg = recording.rms_error_deg(attitude)
    report(f"  {label}: RMS error", error_deg, "deg", at_most=at_most)
    report(f"  {label}: time for a sample", microseconds, "µs")
    return error_deg


def main() -> None:
    data = real_data()
    for name, published_deg in PUBLISHED_MADGWICK_DEG.items() if data else ():
        recording = Recording.read(data, name)
        print(name)
        report("  Madgwick, as published with the recordings: RMS error", published_deg, "deg")
        madgwick_deg = measure("Madgwick (ahrs)", partial(madgwick, recording), recording)
        measure("VQF", partial(vqf, recording), recording)
        recording.estimate("mekf")  # Compiles both filters.
        target_deg = round(min(published_deg, madgwick_deg), 2)
        for kind in ("mekf", "ukf"):
            measure(kind.upper(), partial(recording.estimate, kind), recording, target_deg)


if __name__ == "__main__":
    main()
