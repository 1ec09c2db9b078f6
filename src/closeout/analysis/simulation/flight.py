"""Flying a case: setting up the loop, failing units on time, and asking a team's own law."""

import dataclasses
import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, cast

import numpy as np
from numba.extending import is_jitted
from numpy.random import Generator

from closeout.analysis.environment import EnvironmentTable, inertial_to_fixed, tabulate
from closeout.analysis.errors import AnalysisError
from closeout.analysis.estimation import FilterSettings, new_filter
from closeout.analysis.quaternions import (
    IDENTITY,
    attitude_error,
    from_rotvec,
    multiply,
    normalize,
    rotate_back,
)
from closeout.analysis.simulation import actuators, sensors
from closeout.analysis.simulation.bus import Drive, Health, Reading, Senses, Unit
from closeout.analysis.simulation.case import MAX_TURN_RAD, Case, Spacecraft
from closeout.analysis.simulation.dynamics import Motion
from closeout.analysis.simulation.history import History, true_target
from closeout.analysis.simulation.loop import Pause, Rig, Schedule, advance
from closeout.analysis.simulation.modes import Command, Knowledge, Mode
from closeout.analysis.simulation.packing import ZERO, Matrix3, layout, pack, pack_one
from closeout.analysis.simulation.software import Software

# Compiled code cannot be interrupted, so it comes back this often.
_STEPS_AT_A_TIME = 200_000
_TABLE_MARGIN_S = 60.0
_NO_FILTER = FilterSettings(gyro_noise=0.0, gyro_walk=0.0, bias_sd=0.0)

_tabulate = lru_cache(maxsize=2)(tabulate)


def fly(case: Case, rng: Generator, progress: Callable[[int], None] | None = None) -> History:
    """Fly a case in closed loop, with its noise from `rng`.

    `progress` is told of each number of cycles done. A run that diverges raises `AnalysisError`.
    """
    rig, memory = _assemble(case), dict[str, Any]()
    _guess_attitude(rig, rng)
    go_on = _without_dispatch(rig, rng)
    schedule, stride = rig.schedule, max(1, _STEPS_AT_A_TIME // case.steps_per_cycle)
    units = case.spacecraft.sensors + case.spacecraft.actuators
    times_s = [time_s for unit in units for time_s in (unit.fails_at_s, unit.recovers_at_s)]
    failing = {_first_cycle(time_s, case) for time_s in times_s}
    for stop in sorted({*range(stride, case.cycles, stride), *failing, case.cycles} - {0}):
        done = int(schedule.cycle)
        if done == 0 or done in failing:
            _apply_failures(rig, case)
        while (pause := go_on(rig, rng, stop)) == Pause.WANTS_COMMAND:
            _ask(rig, case, memory)
        if pause == Pause.DIVERGED:
            raise AnalysisError(_divergence(rig, case))
        if progress:
            progress(stop - done)
    return cast(History, cast(Any, rig.samples).view(np.recarray))


def _guess_attitude(rig: Rig, rng: Generator) -> None:
    """Give the filter a random first guess, without using up any of the run's noise.

    It keeps the part that no sensor sees, and a fixed guess could be right by luck in every run.
    """
    guess = rng.spawn(1)[0].normal(size=4)
    rig.filter["attitude"] = guess / np.linalg.norm(guess)


def _without_dispatch(rig: Rig, rng: Generator) -> Callable[[Rig, Generator, int], Pause]:
    """Return the loop's machine code. Typing a rig takes far longer than a cycle does."""
    if not is_jitted(advance):
        return advance
    if not cast(Any, advance).signatures:
        advance(rig, rng, 0)
    (overload,) = cast(Any, advance).overloads.values()
    return cast(Callable[[Rig, Generator, int], Pause], overload.entry_point)


def _environment(case: Case) -> tuple[EnvironmentTable, float]:
    """Return the table of a case's surroundings, and by how much it starts before the run."""
    lead_s = _TABLE_MARGIN_S * math.ceil(abs(case.clock_error_s) / _TABLE_MARGIN_S)
    span_s = case.cycles * case.cycle_s + 2 * lead_s
    return _tabulate(cast(Any, case.orbit), case.start_utc_s - lead_s, span_s), lead_s


def _assemble(case: Case) -> Rig:
    craft, (table, lead_s) = case.spacecraft, _environment(case)
    believed = case.believed_inertia_kg_m2
    inertia = craft.body.inertia_kg_m2 if believed is None else believed
    rig = Rig(
        schedule=pack_one(
            Schedule(
                steps_per_cycle=case.steps_per_cycle,
                cycles_per_sample=case.cycles_per_sample,
                max_rate_rad_s=2 * MAX_TURN_RAD / case.integration_step_s,
                lead_s=lead_s,
                clock_error_s=case.clock_error_s,
                orbit_error_m=case.orbit_error_m,
                tank_kg=craft.propellant_kg,
            )
        ),
        table=table,
        body=pack_one(craft.body),
        motion=pack_one(Motion()),
        gyros=pack(sensors.Gyro, craft.gyros),
        magnetometers=pack(sensors.Magnetometer, craft.magnetometers),
        direction_sensors=pack(sensors.DirectionSensor, craft.direction_sensors),
        star_trackers=pack(sensors.StarTracker, craft.star_trackers),
        magnetorquers=pack(actuators.Magnetorquer, craft.magnetorquers),
        wheels=pack(actuators.Wheel, craft.wheels),
        thrusters=pack(actuators.Thruster, craft.thrusters),
        readings=pack(Reading, list(_readings(craft))),
        coil_drives=pack(Drive, _drives(case, actuators.Magnetorquer)),
        wheel_drives=pack(Drive, _drives(case, actuators.Wheel)),
        thruster_drives=pack(Drive, _drives(case, actuators.Thruster)),
        software=pack_one(
            Software(
                cycle_s=case.cycle_s,
                inertia_kg_m2=inertia,
                pole=inertial_to_fixed(case.start_utc_s)[0, 2],
                filtering=case.filter is not None,
            )
        ),
        filter=new_filter(case.filter or _NO_FILTER),
        modes=pack(Mode, [_within_reach(mode, craft, inertia) for mode in case.modes]),
        samples=cast(Sequence[History], np.zeros(case.samples, layout(History))),
    )
    for slot, sensor in enumerate(_sensors(rig)):
        sensor.slot = slot
    _set_in_motion(rig, case)
    return rig


def _drives(case: Case, kind: type[actuators.Actuator]) -> list[Drive]:
    """Return what the software knows of one kind of actuator: its limits, but not its errors."""
    real = case.spacecraft.actuators
    return [
        dataclasses.replace(unit.drive(), effect=believed.effect)
        for unit, believed in zip(real, case.believed_actuators or real, strict=True)
        if isinstance(unit, kind)
    ]


def _within_reach(mode: Mode, craft: Spacecraft, inertia_kg_m2: Matrix3) -> Mode:
    """Leave a spin that the wheels cannot hold to the other actuators, if the mode has any."""
    axis = mode.guidance.point.axis
    momentum_nms = abs(mode.spin_rad_s) * (axis @ inertia_kg_m2 @ axis)
    capacity_nms = sum(wheel.max_momentum_nms * abs(wheel.axis @ axis) for wheel in craft.wheels)
    others = (mode.magnetorquers and craft.magnetorquers) or (mode.thrusters and craft.thrusters)
    return (
        dataclasses.replace(mode, wheels=False) if others and momentum_nms > capacity_nms else mode
    )


def _sensors(rig: Rig) -> list[sensors.Sensor]:
    return [*rig.gyros, *rig.magnetometers, *rig.direction_sensors, *rig.star_trackers]


def _readings(craft: Spacecraft) -> Iterator[Reading]:
    channels = iter(craft.channels)
    for gyro in craft.gyros:
        yield Reading(senses=Senses.RATE, sd=gyro.noise)
    for meter in craft.magnetometers:
        yield Reading(senses=Senses.FIELD, channel=next(channels), angle_sd_rad=meter.allowance_rad)
    for sensor in craft.direction_sensors:
        yield Reading(senses=sensor.senses, channel=next(channels))
    for _ in craft.star_trackers:
        yield Reading(senses=Senses.ATTITUDE)


def _floats(values: Any) -> Any:
    return tuple(map(float, values))


def _set_in_motion(rig: Rig, case: Case) -> None:
    attitude, rate = IDENTITY, ZERO
    if case.attitude is None:
        pole, lead_s = _floats(rig.software.pole), float(rig.schedule.lead_s)
        attitude, rate = true_target(rig.modes[0], IDENTITY, rig.table, pole, 0.0, lead_s)
    else:
        attitude = normalize(_floats(case.attitude))
    rig.motion.rate_rad_s = np.add(rotate_back(attitude, rate), case.rate_rad_s)
    rig.motion.attitude = multiply(attitude, from_rotvec(_floats(case.attitude_offset_rad)))
    for wheel in rig.wheels:
        rig.motion.wheel_momentum_nms += wheel.momentum_nms * np.array(actuators.real_axis(wheel))


def _first_cycle(time_s: float, case: Case) -> int:
    """Return the first cycle at or after a time, or the number of cycles if there is none."""
    return math.ceil(min(max(float(time_s) / case.cycle_s - 1e-6, 0), case.cycles))


def _apply_failures(rig: Rig, case: Case) -> None:
    """Fail or restore the units whose time has come, and tell the software which are dead."""
    groups: list[tuple[Sequence[Unit], Sequence[Reading | Drive]]] = [
        (_sensors(rig), rig.readings),
        (rig.magnetorquers, rig.coil_drives),
        (rig.wheels, rig.wheel_drives),
        (rig.thrusters, rig.thruster_drives),
    ]
    for units, ports in groups:
        for unit, port in zip(units, ports, strict=True):
            start, end = _first_cycle(unit.fails_at_s, case), _first_cycle(unit.recovers_at_s, case)
            unit.health = unit.failure if start <= rig.schedule.cycle < end else Health.WORKING
            port.alive = unit.health != Health.DEAD
    _share(rig.coil_drives)
    rig.software.blind_axis = _share(rig.wheel_drives)


def _share(drives: Sequence[Drive]) -> Any:
    """Give each drive its share of a demand. Return the one axis that none serves, or zero."""
    effects = np.reshape([drive.effect * drive.alive for drive in drives], (-1, 3))
    for drive, share in zip(drives, np.linalg.pinv(effects.T, rcond=1e-6), strict=True):
        drive.share = share
    strengths, axes = np.linalg.eigh(effects.T @ effects)
    return axes[:, 0] if strengths[0] < 1e-12 < strengths[1] else ZERO


def _ask(rig: Rig, case: Case, memory: dict[str, Any]) -> None:
    software, schedule = cast(Any, rig.software), cast(Any, rig.schedule)
    mode, attitude = case.modes[software["mode"]], tuple(software["attitude"].tolist())
    target, target_rate = (tuple(software[key].tolist()) for key in ("target", "target_rate"))
    assert mode.function is not None
    command: Command = mode.function(
        Knowledge(
            time_s=int(schedule["cycle"]) * case.cycle_s,
            cycle_s=case.cycle_s,
            attitude=np.array(attitude),
            attitude_known=bool(software["attitude_known"]),
            sun=software["sun"].copy(),
            rate_rad_s=software["rate_rad_s"].copy(),
            field_t=software["field_t"].copy(),
            wheel_momentum_nms=software["wheel_momentum_nms"].copy(),
            attitude_error_rad=np.array(attitude_error(attitude, target)),
            target_rate_rad_s=np.array(rotate_back(attitude, target_rate)),
            inertia_kg_m2=software["inertia_kg_m2"].copy(),
            memory=memory,
        )
    )
    software["torque_nm"] = command.torque_nm
    software["commands_dipole"] = command.dipole_am2 is not None
    software["dipole_am2"] = ZERO if command.dipole_am2 is None else command.dipole_am2
    if not math.isfinite(sum(software["torque_nm"].tolist() + software["dipole_am2"].tolist())):
        raise AnalysisError(f"the law of the mode {mode.name} gave a command that is not finite")
    schedule["commanded"] = True


def _divergence(rig: Rig, case: Case) -> str:
    when = f"the run diverged after {rig.schedule.cycle * case.cycle_s:g} s"
    rate = math.degrees(math.hypot(*rig.motion.rate_rad_s))
    if not math.isfinite(rate):
        return f"{when}: its state is no longer a number"
    return (
        f"{when}: it reached {rate:.4g} °/s, too fast for a step of {case.integration_step_s:g} s"
    )
