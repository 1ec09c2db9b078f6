"""A spacecraft's record and one run's values, made into the kernel's hardware."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from closeout.analysis import simulation as kernel
from closeout.analysis.estimation import FilterSettings
from closeout.records.models import spacecraft as records
from closeout.records.models._attitude import FACES
from closeout.records.models.simulations import Simulation
from closeout.studies.simulation.values import Values


def build_spacecraft(
    craft: records.Spacecraft, case: Simulation, values: Values
) -> kernel.Spacecraft:
    number, array, vector = values.number, values.array, values.vector

    def unit(name: str, record: records.Unit, face: str = "") -> dict[str, Any]:
        fields: dict[str, Any] = {"name": name + face}
        fields["misalignment_rad"] = vector(record.misalignment, face)
        if isinstance(record, records.Sensor):
            fields["rate_hz"] = number(record.rate)
        if failure := case.failures.get(name + face) or case.failures.get(name):
            fields["failure"] = kernel.Health[failure.kind.upper()]
            fields["fails_at_s"] = number(failure.at)
            fields["recovers_at_s"] = number(failure.until, math.inf)
        return fields

    def direction_sensors() -> Iterator[kernel.DirectionSensor]:
        for senses, sensors in (("SUN", craft.sun_sensors), ("EARTH", craft.earth_sensors)):
            for name, sensor in sensors.items():
                for face in sensor.faces or ("",):
                    yield kernel.DirectionSensor(
                        **unit(name, sensor, face),
                        senses=kernel.Senses[senses],
                        group=name,
                        boresight=FACES[face] if face else array(sensor.boresight),
                        half_angle_rad=number(sensor.half_angle),
                        noise_rad=number(sensor.noise),
                        allowance_rad=values.size(sensor.misalignment),
                    )

    return kernel.Spacecraft(
        body=_body(craft, case, values),
        gyros=[
            kernel.Gyro(
                **unit(name, gyro),
                noise=number(gyro.noise),
                bias_walk=number(gyro.bias_walk),
                bias_rad_s=vector(gyro.bias) + values.residual(gyro.calibrated_bias),
                scale_error=vector(gyro.scale_error),
                range_rad_s=number(gyro.range, math.inf),
            )
            for name, gyro in craft.gyros.items()
        ],
        magnetometers=[
            kernel.Magnetometer(
                **unit(name, meter),
                noise_t=number(meter.noise),
                bias_t=vector(meter.bias) + values.residual(meter.calibrated_bias),
                scale_error=vector(meter.scale_error),
                coil_interference=np.dot(array(meter.coil_interference, 0.0), np.eye(3)),
                allowance_t=_bias_size(meter, values),
                allowance_rad=math.hypot(
                    *map(values.size, (meter.misalignment, meter.scale_error))
                ),
            )
            for name, meter in craft.magnetometers.items()
        ],
        direction_sensors=list(direction_sensors()),
        star_trackers=[
            kernel.StarTracker(
                **unit(name, tracker),
                boresight=array(tracker.boresight),
                cross_noise_rad=number(tracker.cross_noise),
                roll_noise_rad=number(tracker.roll_noise),
                max_rate_rad_s=number(tracker.max_rate, math.inf),
                sun_exclusion_rad=number(tracker.sun_exclusion),
                earth_exclusion_rad=number(tracker.earth_exclusion),
                correction_rad=values.correction(tracker.correction, tracker.misalignment),
                allowance_rad=number(tracker.filter_allowance),
            )
            for name, tracker in craft.star_trackers.items()
        ],
        magnetorquers=[
            kernel.Magnetorquer(
                **unit(name, coil),
                axis=array(coil.axis),
                max_dipole_am2=number(coil.max_dipole),
                duty=number(coil.duty, 1.0),
            )
            for name, coil in craft.magnetorquers.items()
        ],
        wheels=[
            kernel.Wheel(
                **unit(name, wheel),
                axis=array(wheel.axis),
                max_torque_nm=number(wheel.max_torque),
                max_momentum_nms=number(wheel.max_momentum),
                momentum_nms=number(wheel.momentum),
            )
            for name, wheel in craft.wheels.items()
        ],
        thrusters=[
            kernel.Thruster(
                **unit(name, thruster),
                axis=array(thruster.direction),
                position_m=array(thruster.position) - array(craft.centre_of_mass),
                thrust_n=number(thruster.thrust),
                specific_impulse_s=number(thruster.specific_impulse),
                min_pulse_s=number(thruster.min_pulse),
            )
            for name, thruster in craft.thrusters.items()
        ],
        propellant_kg=number(craft.propellant, math.inf),
    )


def _bias_size(sensor: records.Gyro | records.Magnetometer, values: Values) -> float:
    return math.hypot(values.size(sensor.bias), values.residual_size(sensor.calibrated_bias))


def _body(craft: records.Spacecraft, case: Simulation, values: Values) -> kernel.Body:
    def acts(disturbance: str) -> bool:
        return case.disturbances is None or disturbance in case.disturbances

    inertia = values.array(craft.inertia)
    if inertia.ndim == 2 and "inertia" in values.drawn:
        inertia = np.triu(inertia) + np.triu(inertia, 1).T
    return kernel.Body(
        inertia_kg_m2=inertia,
        size_m=values.array(craft.size),
        centre_of_mass_m=values.array(craft.centre_of_mass),
        drag_coefficient=values.number(craft.drag_coefficient, kernel.Body.drag_coefficient),
        reflectivity=values.number(craft.reflectivity),
        residual_dipole_am2=values.vector(craft.residual_dipole) * acts("residual dipole"),
        gravity_gradient=acts("gravity gradient"),
        air=acts("air"),
        sunlight=acts("sunlight"),
    )


def tune_filter(
    craft: records.Spacecraft, case: Simulation, values: Values
) -> FilterSettings | None:
    """Return the filter, tuned to the gyros' mean over all runs, and not in this one."""
    tuning, gyros = case.filter, craft.gyros.values()
    if tuning.kind == "none" or not gyros:
        return None
    weights = np.array([1 / (values.size(gyro.noise) ** 2 + 1e-30) for gyro in gyros])

    def weighted(sizes: list[float]) -> float:
        return float(np.linalg.norm(weights / weights.sum() * sizes))

    def of_mean(key: str) -> float:
        return weighted([values.size(getattr(gyro, key)) for gyro in gyros])

    return FilterSettings(
        kind=tuning.kind,
        gyro_noise=values.number(tuning.gyro_noise, of_mean("noise")),
        gyro_walk=values.number(tuning.bias_walk, of_mean("bias_walk")),
        bias_sd=values.number(tuning.bias, weighted([_bias_size(gyro, values) for gyro in gyros])),
        gyro_scale_sd=math.hypot(of_mean("scale_error"), of_mean("misalignment")),
    )
