"""Sensors: each turns the truth into a reading.

They are read at each control cycle. A slower sensor has a new reading only at some. A faster one
gives the mean of its samples since the last cycle, with that much less noise.
"""

import math
from dataclasses import dataclass, field

from numpy.random import Generator

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import EARTH_RADIUS_M, Surroundings
from closeout.analysis.errors import AnalysisError
from closeout.analysis.quaternions import from_rotvec, multiply, quat, rotate, rotate_back
from closeout.analysis.simulation.bus import Health, Reading, Senses, Unit
from closeout.analysis.simulation.dynamics import Motion
from closeout.analysis.simulation.packing import ZERO, Matrix3, Vector3, direction, require_positive
from closeout.analysis.vectors import (
    Vec3,
    add,
    add_scaled,
    angle_between,
    dot,
    mat3,
    matvec,
    norm,
    scale,
    store,
    subtract,
    unit,
    vec3,
)

# In less of the Sun's disc than this, a Sun sensor reports nothing.
_LEAST_SUNLIT = 0.5
_MAX_RATE_HZ = 1e6


@dataclass(kw_only=True)
class Sensor(Unit):
    rate_hz: float
    slot: int = field(init=False, default=0)
    """Where its reading is on the bus."""
    taken: int = field(init=False, default=0)

    def __post_init__(self) -> None:
        require_positive(self, self.name or "a sensor", "rate_hz")
        if self.rate_hz > _MAX_RATE_HZ:
            raise AnalysisError(f"{self.name or 'a sensor'} can sample at 1 MHz at the most")


@dataclass(kw_only=True)
class Gyro(Sensor):
    """Three axes. It reads the mean rate since its last reading."""

    noise: float = 0.0
    """The density of the rate noise (angle random walk), rad/s/√Hz."""
    bias_walk: float = 0.0
    """The density of the bias's random walk, rad/s^1.5."""
    bias_rad_s: Vector3 = ZERO
    scale_error: Vector3 = ZERO
    range_rad_s: float = math.inf
    read_s: float = field(init=False, default=0.0)
    turned_rad: Vector3 = field(init=False, default=ZERO)

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, self.name or "a gyro", "range_rad_s")
        require_positive(self, self.name or "a gyro", "noise", "bias_walk", or_zero=True)


@dataclass(kw_only=True)
class Magnetometer(Sensor):
    """Three axes."""

    noise_t: float = 0.0
    """Of one sample, on each axis."""
    bias_t: Vector3 = ZERO
    scale_error: Vector3 = ZERO
    coil_interference: Matrix3 = (ZERO, ZERO, ZERO)
    """The field at the sensor for each A·m² of the coils that are on while it reads."""
    allowance_t: float = 0.0
    """What the filter allows beyond the noise, for the bias."""
    allowance_rad: float = 0.0
    """What the filter allows for the mounting and the scale."""

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, self.name or "a magnetometer", "noise_t", or_zero=True)


@dataclass(kw_only=True)
class DirectionSensor(Sensor):
    """A Sun sensor, or an Earth sensor, which finds the nadir."""

    senses: Senses = Senses.SUN
    boresight: Vector3
    half_angle_rad: float
    """Of the cone in which it sees the Sun or the Earth's centre."""
    noise_rad: float = 0.0
    """Of one sample, about each axis."""
    allowance_rad: float = 0.0
    """What the filter allows beyond the noise, for the mounting."""
    group: str = ""
    """Sensors of one group are faces of one instrument, and share a channel of the filter."""
    least_cosine: float = field(init=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        name = self.name or "a sensor"
        self.boresight = direction(self.boresight, f"the boresight of {name}")
        require_positive(self, name, "half_angle_rad")
        require_positive(self, name, "noise_rad", or_zero=True)
        self.least_cosine = math.cos(min(self.half_angle_rad, math.pi))


@dataclass(kw_only=True)
class StarTracker(Sensor):
    """It gives nothing while it turns too fast, or looks too near the Sun or the Earth."""

    boresight: Vector3
    cross_noise_rad: float = 0.0
    """Of one sample, about each axis across the boresight."""
    roll_noise_rad: float = 0.0
    max_rate_rad_s: float = math.inf
    sun_exclusion_rad: float = 0.0
    earth_exclusion_rad: float = 0.0
    """From the Earth's limb. At -π the tracker is an ideal one, which sees through the Earth."""
    correction_rad: Vector3 = ZERO
    """The misalignment that the software is told of, and takes out."""
    allowance_rad: float = 0.0
    """What the filter allows beyond the noise."""

    def __post_init__(self) -> None:
        super().__post_init__()
        name = self.name or "a star tracker"
        self.boresight = direction(self.boresight, f"the boresight of {name}")
        require_positive(self, name, "max_rate_rad_s")
        require_positive(self, name, "cross_noise_rad", "roll_noise_rad", or_zero=True)
        require_positive(self, name, "sun_exclusion_rad", "allowance_rad", or_zero=True)


@compiled
def _new_samples(sensor: Sensor, reading: Reading, time_s: float) -> int:
    """Return how many samples there are to measure, and mark the reading fresh or not."""
    total = int(time_s * sensor.rate_hz + 1e-6) + 1
    count, sensor.taken = total - sensor.taken, total
    reading.fresh = count > 0 and sensor.health != Health.DEAD
    return count if sensor.health == Health.WORKING else 0


@compiled
def _noise(rng: Generator, sd: float) -> Vec3:
    return (sd * rng.standard_normal(), sd * rng.standard_normal(), sd * rng.standard_normal())


@compiled
def _as_sensed(vector: Vec3, misalignment_rad: Vec3, scale_error: Vec3) -> Vec3:
    x, y, z = rotate_back(from_rotvec(misalignment_rad), vector)
    return (x + x * scale_error[0], y + y * scale_error[1], z + z * scale_error[2])


@compiled
def read_gyro(gyro: Gyro, reading: Reading, motion: Motion, time_s: float, rng: Generator) -> None:
    if not _new_samples(gyro, reading, time_s) and gyro.health == Health.WORKING:
        return
    rate, span_s = vec3(motion.rate_rad_s), 1.0 / gyro.rate_hz
    if time_s > 0.0:
        span_s = time_s - gyro.read_s
        rate = scale(subtract(vec3(motion.turned_rad), vec3(gyro.turned_rad)), 1.0 / span_s)
    gyro.read_s = time_s
    store(gyro.turned_rad, vec3(motion.turned_rad))
    if gyro.health != Health.WORKING:
        return
    walk_variance = gyro.bias_walk * gyro.bias_walk * span_s
    bias, walk = vec3(gyro.bias_rad_s), _noise(rng, math.sqrt(walk_variance))
    store(gyro.bias_rad_s, add(bias, walk))
    # Given its two ends, the mean of a random walk still varies by a twelfth of its variance.
    noise = _noise(rng, math.sqrt(gyro.noise * gyro.noise / span_s + walk_variance / 12))
    sensed = _as_sensed(rate, vec3(gyro.misalignment_rad), vec3(gyro.scale_error))
    sensed = add(add(sensed, add_scaled(bias, walk, 0.5)), noise)
    for axis in range(3):
        reading.vector[axis] = min(max(sensed[axis], -gyro.range_rad_s), gyro.range_rad_s)


@compiled
def read_magnetometer(
    sensor: Magnetometer,
    reading: Reading,
    motion: Motion,
    field_t: Vec3,
    time_s: float,
    rng: Generator,
) -> None:
    """`field_t` is the Earth's, in body axes."""
    count = _new_samples(sensor, reading, time_s)
    if not count:
        return
    stray = matvec(mat3(sensor.coil_interference), vec3(motion.stray_dipole_am2))
    sensed = _as_sensed(field_t, vec3(sensor.misalignment_rad), vec3(sensor.scale_error))
    sd = sensor.noise_t / math.sqrt(count)
    store(reading.vector, add(add(sensed, stray), add(vec3(sensor.bias_t), _noise(rng, sd))))
    reading.sd = math.sqrt(sd * sd + sensor.allowance_t * sensor.allowance_t)


@compiled
def read_direction(
    sensor: DirectionSensor,
    reading: Reading,
    towards: Vec3,
    sunlit: float,
    time_s: float,
    rng: Generator,
) -> None:
    """`towards` is the unit vector to what it senses, in body axes."""
    count = _new_samples(sensor, reading, time_s)
    if not count:
        return
    dark = sensor.senses == Senses.SUN and sunlit < _LEAST_SUNLIT
    if dark or dot(towards, vec3(sensor.boresight)) < sensor.least_cosine:
        reading.fresh = False
        return
    sensed = _as_sensed(towards, vec3(sensor.misalignment_rad), ZERO)
    sd = sensor.noise_rad / math.sqrt(count)
    store(reading.vector, rotate(from_rotvec(_noise(rng, sd)), sensed))
    reading.sd = math.sqrt(sd * sd + sensor.allowance_rad * sensor.allowance_rad)


@compiled
def _is_blind(tracker: StarTracker, motion: Motion, around: Surroundings) -> bool:
    looking = rotate(quat(motion.attitude), vec3(tracker.boresight))
    limb_rad = math.asin(EARTH_RADIUS_M / norm(around.position_m))
    from_limb_rad = angle_between(looking, scale(unit(around.position_m), -1.0)) - limb_rad
    from_sun_rad = angle_between(looking, around.sun_direction)
    return (
        norm(vec3(motion.rate_rad_s)) > tracker.max_rate_rad_s
        or from_limb_rad < tracker.earth_exclusion_rad
        or (around.sunlit > 0.0 and from_sun_rad < tracker.sun_exclusion_rad)
    )


@compiled
def read_tracker(
    tracker: StarTracker,
    reading: Reading,
    motion: Motion,
    around: Surroundings,
    time_s: float,
    rng: Generator,
) -> None:
    count = _new_samples(tracker, reading, time_s)
    if not count:
        return
    if _is_blind(tracker, motion, around):
        reading.fresh = False
        return
    across = tracker.cross_noise_rad / math.sqrt(count)
    about = tracker.roll_noise_rad / math.sqrt(count)
    boresight, draw = vec3(tracker.boresight), _noise(rng, 1.0)
    noise = add_scaled(scale(draw, across), boresight, (about - across) * dot(draw, boresight))
    mounted = multiply(quat(motion.attitude), from_rotvec(vec3(tracker.misalignment_rad)))
    correction = from_rotvec(scale(vec3(tracker.correction_rad), -1.0))
    store(reading.attitude, multiply(multiply(mounted, from_rotvec(noise)), correction))
    store(reading.vector, boresight)
    reading.sd = math.hypot(across, tracker.allowance_rad)
    reading.angle_sd_rad = math.hypot(about, tracker.allowance_rad)
