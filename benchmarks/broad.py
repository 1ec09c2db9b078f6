"""The BROAD recordings of a hand-held IMU with optical truth, and the filters' tuning for them.

D. Laidig, M. Caruso, A. Cereatti and T. Seel, Data 6(7), 2021, doi:10.3390/data6070072. CC BY 4.0.
"""

from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from scipy.signal import lfilter
from scipy.spatial.transform import Rotation

from closeout.analysis.estimation import Directions, FilterSettings, replay

PUBLISHED_MADGWICK_DEG = {
    "02_undisturbed_slow_rotation_B": 1.50,
    "07_undisturbed_fast_rotation_B": 5.00,
}
GRAVITY_M_S2 = 9.81


@dataclass(frozen=True)
class Recording:
    rate_hz: float
    gyro: np.ndarray
    acceleration: np.ndarray
    field: np.ndarray
    moving: np.ndarray
    truth: Rotation
    """Sensor to east-north-up, at the moving samples."""

    @classmethod
    def read(cls, data: Path, name: str) -> "Recording":
        with h5py.File(data / "broad" / f"{name}.hdf5") as file:
            moving = file["movement"][:].ravel().astype(bool)
            return cls(
                float(np.ravel(file.attrs["sampling_rate"])[0]),
                *(file[key][:].astype(float) for key in ("imu_gyr", "imu_acc", "imu_mag")),
                moving,
                Rotation.from_quat(file["opt_quat"][:][moving], scalar_first=True),
            )

    def rms_error_deg(self, attitude: Rotation) -> float:
        errors = (attitude[self.moving] * self.truth.inv()).magnitude()
        return float(np.degrees(np.sqrt(np.mean(errors**2))))

    def estimate(self, kind: str) -> Rotation:
        """Run a filter, with gravity in the Sun's place. One tuning serves both recordings."""
        second = round(self.rate_hz)
        up, field = self.acceleration[:second].mean(axis=0), self.field[:second].mean(axis=0)
        north = np.array([0.0, np.linalg.norm(np.cross(field, up)), field @ up])
        # The hand's own acceleration over the last second tells how far to trust gravity.
        excess = np.linalg.norm(self.acceleration, axis=1) / GRAVITY_M_S2 - 1
        shaking = np.sqrt(lfilter([1 / second], [1, 1 / second - 1], excess**2))
        sensors = [
            Directions(self.acceleration, np.array([0.0, 0.0, 1.0]), np.hypot(0.01, shaking)),
            # The room bends the field, and that error lasts for hundreds of samples.
            Directions(self.field, north, np.radians(30)),
        ]
        settings = FilterSettings(
            kind=kind, gyro_noise=1.2e-4, gyro_walk=1e-5, bias_sd=0.01, gyro_scale_sd=0.001
        )
        time_s = np.arange(len(self.gyro)) / self.rate_hz
        return Rotation.from_quat(replay(settings, time_s, self.gyro, sensors).attitude)
