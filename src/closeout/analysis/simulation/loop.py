"""The closed loop: sense, estimate, guide, control, actuate, move."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from numpy.random import Generator

from closeout.analysis.compiled import compiled
from closeout.analysis.environment import EnvironmentTable, Surroundings, surroundings
from closeout.analysis.estimation import FilterState
from closeout.analysis.quaternions import quat, rotate_back
from closeout.analysis.simulation import actuators, history, sensors
from closeout.analysis.simulation.allocation import allocate, read_wheels
from closeout.analysis.simulation.body import Body
from closeout.analysis.simulation.bus import Drive, Reading, Senses
from closeout.analysis.simulation.dynamics import Motion, integrate
from closeout.analysis.simulation.modes import Law, Mode
from closeout.analysis.simulation.packing import ZERO, Vector3
from closeout.analysis.simulation.software import (
    Software,
    average_readings,
    control,
    estimate,
    guide,
    is_over,
    misplaced,
)
from closeout.analysis.vectors import norm, scale, store, unit, vec3


class Pause(IntEnum):
    """Why the loop came back."""

    REACHED = 0
    WANTS_COMMAND = 1
    DIVERGED = 2


@dataclass(kw_only=True)
class Schedule:
    """How a run is stepped, and how far it has come."""

    steps_per_cycle: int
    cycles_per_sample: int
    max_rate_rad_s: float
    """Beyond this the step cannot follow the motion."""
    lead_s: float
    """By how much the environment's table starts before the run."""
    clock_error_s: float
    orbit_error_m: Vector3
    tank_kg: float
    cycle: int = 0
    commanded: bool = False
    """Whether a team's own law has just given this cycle's command."""


class Rig(NamedTuple):
    """Everything that a run reads and changes, as records and arrays of records."""

    schedule: Schedule
    table: EnvironmentTable
    body: Body
    motion: Motion
    gyros: Sequence[sensors.Gyro]
    magnetometers: Sequence[sensors.Magnetometer]
    direction_sensors: Sequence[sensors.DirectionSensor]
    star_trackers: Sequence[sensors.StarTracker]
    magnetorquers: Sequence[actuators.Magnetorquer]
    wheels: Sequence[actuators.Wheel]
    thrusters: Sequence[actuators.Thruster]
    readings: Sequence[Reading]
    coil_drives: Sequence[Drive]
    wheel_drives: Sequence[Drive]
    thruster_drives: Sequence[Drive]
    software: Software
    filter: FilterState
    modes: Sequence[Mode]
    samples: Sequence[history.History]


@compiled
def _sense(
    gyros: Sequence[sensors.Gyro],
    magnetometers: Sequence[sensors.Magnetometer],
    direction_sensors: Sequence[sensors.DirectionSensor],
    star_trackers: Sequence[sensors.StarTracker],
    readings: Sequence[Reading],
    motion: Motion,
    around: Surroundings,
    time_s: float,
    rng: Generator,
) -> None:
    attitude = quat(motion.attitude)
    field, sun = rotate_back(attitude, around.field_t), rotate_back(attitude, around.sun_direction)
    nadir = rotate_back(attitude, scale(unit(around.position_m), -1.0))
    for gyro in gyros:
        sensors.read_gyro(gyro, readings[gyro.slot], motion, time_s, rng)
    for meter in magnetometers:
        sensors.read_magnetometer(meter, readings[meter.slot], motion, field, time_s, rng)
    for sensor in direction_sensors:
        towards = sun if sensor.senses == Senses.SUN else nadir
        sensors.read_direction(sensor, readings[sensor.slot], towards, around.sunlit, time_s, rng)
    for tracker in star_trackers:
        sensors.read_tracker(tracker, readings[tracker.slot], motion, around, time_s, rng)


@compiled
def _release(motion: Motion) -> None:
    store(motion.dipole_am2, ZERO)
    store(motion.stray_dipole_am2, ZERO)
    store(motion.wheel_torque_nm, ZERO)
    store(motion.thruster_torque_nm, ZERO)


@compiled
def _believed(
    schedule: Schedule, table: EnvironmentTable, around: Surroundings, time_s: float
) -> Surroundings:
    """Return the surroundings by the software's own clock and orbit."""
    if schedule.clock_error_s:
        around = surroundings(table, time_s + schedule.clock_error_s + schedule.lead_s)
    error_m = vec3(schedule.orbit_error_m)
    return around if error_m == ZERO else misplaced(around, error_m)


@compiled
def advance(rig: Rig, rng: Generator, until_cycle: int) -> Pause:
    """Run up to a cycle, or until a team's own law must be asked."""
    (schedule, table, body, motion, gyros, magnetometers, direction_sensors, star_trackers) = rig[
        :8
    ]
    (coils, wheels, thrusters, readings, coil_drives, wheel_drives, thruster_drives) = rig[8:15]
    software, state, modes, samples = rig[15:]
    cycle_s = software.cycle_s
    step_s = cycle_s / schedule.steps_per_cycle
    while schedule.cycle < until_cycle:
        time_s, mode = schedule.cycle * cycle_s, modes[software.mode]
        if not schedule.commanded:
            around = surroundings(table, time_s + schedule.lead_s)
            _sense(
                gyros, magnetometers, direction_sensors, star_trackers,
                readings, motion, around, time_s, rng,
            )  # fmt: skip
            believed = _believed(schedule, table, around, time_s)
            average_readings(software, readings, time_s)
            read_wheels(software, wheel_drives)
            if software.filtering:
                estimate(software, state, readings, believed, time_s)
            while True:
                guide(software, mode, believed, time_s + schedule.clock_error_s)
                if software.mode == len(modes) - 1 or not is_over(software, mode, time_s):
                    break
                software.mode += 1
                software.mode_start_s, software.cycles_on_target = time_s, 0
                mode = modes[software.mode]
            if schedule.cycle % schedule.cycles_per_sample == 0:
                sample = samples[schedule.cycle // schedule.cycles_per_sample]
                attitude, pole = quat(motion.attitude), vec3(software.pole)
                target = history.true_target(mode, attitude, table, pole, time_s, schedule.lead_s)
                sample.time_s = time_s
                history.keep_truth(sample, motion, around, mode, target)
                history.keep_beliefs(sample, software, state, readings, wheel_drives)
            if mode.law == Law.CUSTOM:
                return Pause.WANTS_COMMAND
            control(software, mode)

        allocate(software, mode, coil_drives, wheel_drives, thruster_drives)
        _release(motion)
        for i in range(len(coils)):
            actuators.run_coil(coils[i], coil_drives[i], motion)
        for i in range(len(wheels)):
            actuators.run_wheel(wheels[i], wheel_drives[i], motion, cycle_s)
        for i in range(len(thrusters)):
            actuators.run_thruster(
                thrusters[i], thruster_drives[i], motion, schedule.tank_kg, cycle_s
            )
        for step in range(schedule.steps_per_cycle):
            integrate(motion, body, table, time_s + schedule.lead_s + step * step_s, step_s)
        if not norm(vec3(motion.rate_rad_s)) <= schedule.max_rate_rad_s:
            return Pause.DIVERGED
        schedule.cycle += 1
        schedule.commanded = False
    return Pause.REACHED
