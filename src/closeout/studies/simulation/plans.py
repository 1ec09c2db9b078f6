"""A case's modes and results with one run's values, made into the kernel's."""

from __future__ import annotations

import math
from collections.abc import Mapping

from closeout.analysis import simulation as kernel
from closeout.analysis.environment import ground_states
from closeout.analysis.errors import AnalysisError
from closeout.records.models._modes import Aim, Mode, Until
from closeout.records.models._results import Result
from closeout.records.models.simulations import Simulation
from closeout.records.models.spacecraft import ACTUATORS
from closeout.records.models.stations import Station
from closeout.studies.simulation.team_law import TeamLaw
from closeout.studies.simulation.values import Values


def build_mode(
    name: str,
    mode: Mode,
    values: Values,
    stations: Mapping[str, Station],
    start_utc_s: float,
    team_law: TeamLaw | None,
) -> kernel.Mode:
    number, until = values.number, mode.until or Until()

    def aim(record: Aim | None) -> kernel.Aim:
        if record is None:
            return kernel.Aim()
        towards, vector = kernel.Towards.INERTIAL, values.array(record.inertial)
        if record.at:
            towards = kernel.Towards[record.at.upper().replace(" ", "_")]
        elif record.station:
            place = stations[record.station]
            latitude, longitude, height = map(
                number, (place.latitude, place.longitude, place.height)
            )
            towards = kernel.Towards.GROUND
            vector = ground_states(latitude, longitude, height, start_utc_s)[0][0]
        return kernel.Aim(axis=values.array(record.axis), towards=towards, vector=vector)

    if not (unloading_s := number(mode.unloading_time, math.inf)) > 0:
        raise AnalysisError(f"the unloading time of the mode {name} must be above zero")
    parameters = {key: values.array(value)[()] for key, value in mode.parameters.items()}
    actuators = ACTUATORS if mode.actuators is None else mode.actuators
    return kernel.Mode(
        name=name,
        law=kernel.Law[mode.law.upper()],
        function=team_law.bound(parameters) if team_law else None,
        guidance=kernel.Guidance(point=aim(mode.point), align=aim(mode.align)),
        magnetorquers="magnetorquers" in actuators,
        wheels="wheels" in actuators,
        thrusters="thrusters" in actuators,
        bdot_gain=number(mode.gain),
        average=mode.average,
        bandwidth_rad_s=number(mode.bandwidth),
        damping=number(mode.damping, 1.0),
        max_rate_rad_s=number(mode.max_rate, math.inf),
        spin_rad_s=number(mode.spin_rate),
        max_acceleration_rad_s2=number(mode.max_acceleration, math.inf),
        unloading_per_s=1 / unloading_s,
        duration_s=number(until.time, math.inf),
        until_rate_rad_s=number(until.rate_below),
        until_error_rad=number(until.error_below),
    )


def build_metric(result: Result, case: Simulation, values: Values) -> kernel.Metric:
    pointed = case.modes_of(result)[0].point
    return kernel.Metric(
        signal=result.of,
        axis=values.array(result.axis or (pointed.axis if pointed else None), (0.0, 0.0, 1.0)),
        about=values.array(result.across) if result.across else result.about or "total",
        mode=list(case.modes).index(result.mode) if result.mode else None,
        after_s=result.after.si if result.after else 0.0,
        before_s=result.before.si if result.before else math.inf,
        during=result.during,
        below_altitude_m=values.number(result.below_altitude, math.inf),
        index=result.index or "APE",
        window_s=result.window.si if result.window else None,
        separation_s=result.separation.si if result.separation else None,
        take=result.take,
        threshold=values.number(result.below),
        interpretation=result.interpretation,
        time_fraction=result.time_fraction.si if result.time_fraction else 1.0,
    )
