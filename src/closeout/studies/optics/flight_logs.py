"""A flown pass's logs, each as a series in UTC and SI units."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np
from scipy.spatial.transform import Rotation

from closeout.analysis.arrays import Array
from closeout.analysis.camera import Camera
from closeout.analysis.environment import Orbit, teme_to_inertial
from closeout.analysis.mounting import FrameRotation, orbit_frame
from closeout.analysis.postpass import Series
from closeout.analysis.time_scales import TimeScale, to_utc
from closeout.records.errors import InputError
from closeout.records.models.pass_logs import AttitudeLog, LogFile, PassLogs
from closeout.records.tables.log import Column, Log
from closeout.studies.ledger import Ledger
from closeout.studies.logs import read_showing_progress

_SCALE_IN_HEADER = re.compile(r"(?<![A-Z])(UTC|GPS|TAI|TT)(?:T|TIME)?(?![A-Z])")
_POSITIONS = ("x,y,z", "pos_x,pos_y,pos_z", "ecef_x,ecef_y,ecef_z", "x_ecef,y_ecef,z_ecef")
_ATTITUDES = ("qx,qy,qz,qw", "roll,pitch,yaw")
_PIXELS = ("x,y", "pixel_x,pixel_y", "beacon_x,beacon_y")
_TEMPERATURES = ("temperature", "temp")


@dataclass
class LogReader:
    """Reads the logs of one record, and gathers what there is to say about them."""

    ledger: Ledger
    record: PassLogs
    warnings: list[str] = field(default_factory=list)

    def gnss(self, spec: LogFile) -> Series:
        log, time, columns = self._read(spec, _POSITIONS)
        return self._series("GNSS", spec, log, time, log.si(columns, "m"))

    def beacon(self, spec: LogFile, camera: Camera) -> Series:
        log, time, columns = self._read(spec, _PIXELS)
        # Firmware fills in zeros, -1 or 65535 while it sees nothing.
        pixels = log.si(columns, "px")
        unseen = ~pixels.any(axis=1) | ~camera.on_sensor(pixels)
        log = log.without(unseen, "no detection on the sensor")
        return self._series("beacon", spec, log, time, log.si(columns, "px"))

    def temperature(self, spec: LogFile) -> Series:
        log, time, columns = self._read(spec, _TEMPERATURES)
        if not columns[0].unit:
            raise InputError(
                "the temperature has no unit", "Write it like `temperature [degC]`.", log.place
            )
        return self._series("temperature", spec, log, time, log.si(columns, "K"))

    def attitude(self, spec: AttitudeLog, onboard_orbit: Orbit | None = None) -> Series:
        """Return body-to-GCRS quaternions. An attitude in the orbit frame needs that orbit."""
        series = self._attitude_as_logged(spec)
        if spec.frame == "GCRS":
            return series
        if spec.frame == "TEME":
            to_inertial = Rotation.from_matrix(teme_to_inertial(series.utc_s))
        elif onboard_orbit:
            to_inertial = orbit_frame(*onboard_orbit.states(series.utc_s)).rotation
        else:
            raise InputError(
                f"the attitude in {spec.file} is in the orbit frame, which is not known",
                "Give `onboard_tle`: the elements from which the satellite built that frame.",
                self.record.place,
            )
        return replace(series, values=(to_inertial * Rotation.from_quat(series.values)).as_quat())

    def _attitude_as_logged(self, spec: AttitudeLog) -> Series:
        log, time, columns = self._read(spec, _ATTITUDES)
        if len(columns) == 4:
            lengths = np.linalg.norm(log.values(columns), axis=1)
            log = log.without(np.abs(lengths - 1) > 0.01, "not a unit quaternion")
            turns = Rotation.from_quat(log.values(columns)) if len(log) else Rotation.identity(0)
        elif all(column.unit for column in columns):
            roll, pitch, yaw = log.si(columns, "rad").T
            turns = FrameRotation.from_attitude_angles(
                "body", spec.frame, roll, pitch, yaw
            ).rotation
        else:
            raise InputError("the angles have no unit", "Write them like `roll [deg]`.", log.place)
        quaternions = (turns.inv() if spec.inverse else turns).as_quat()
        return self._series("attitude", spec, log, time, quaternions)

    def _read(self, spec: LogFile, layouts: Sequence[str]) -> tuple[Log, Column, list[Column]]:
        path = self.ledger.data_file(spec.file, beside=self.record.place.file)
        log = read_showing_progress(path, path.relative_to(self.ledger.mission.root).as_posix())
        time, *columns = _columns(log, spec, layouts)
        # A time scale stands in a header where a unit would, so it is taken out of the way.
        if time.unit.upper() in ("GPS", "GPST", "TAI", "TT"):
            plain = (replace(each, unit="") if each is time else each for each in log.columns)
            log = replace(log, columns=tuple(plain))
        log = log.complete(columns).in_time_order(time)
        repeated = np.diff(log.seconds(time), prepend=np.nan) == 0
        return log.without(repeated, "at the time of the row before"), time, columns

    def _series(self, name: str, spec: LogFile, log: Log, time: Column, values: Array) -> Series:
        self.warnings += [f"{log.place}: {note}" for note in log.notes()]
        if len(log) < 2:
            raise InputError(
                f"the {name} log has no two usable rows", " ".join(log.notes()), log.place
            )
        utc_s = to_utc(log.unix_seconds(time), self._time_scale(spec, log, time))
        longest = self.ledger.si(spec.longest_step) if spec.longest_step else None
        return Series(name, utc_s, values, longest)

    def _time_scale(self, spec: LogFile, log: Log, time: Column) -> TimeScale:
        found = _SCALE_IN_HEADER.search(time.header.upper())
        in_header = cast("TimeScale", found[1]) if found else None
        if in_header and spec.time_scale not in (None, in_header):
            raise InputError(
                f"the header says {in_header} time, and `time_scale` says {spec.time_scale}",
                "Correct one of them.",
                log.place,
            )
        if scale := in_header or spec.time_scale or self.record.time_scale:
            return scale
        self.warnings.append(
            f"{log.place}: no time scale is stated, so UTC is taken. GPS time is 18 s ahead of it: "
            "give `time_scale`."
        )
        return "UTC"


def _columns(log: Log, spec: LogFile, layouts: Sequence[str]) -> list[Column]:
    """Return the time's column, and then the values'."""
    choices = [layout.split(",") for layout in layouts]
    wanted = f"a time, then {' or '.join(layouts)}"
    if spec.columns:
        if len(spec.columns) - 1 not in map(len, choices):
            raise InputError(f"`columns` must name {wanted}", log.listing(), log.place)
        return [log.column(name) for name in spec.columns]
    for names in choices:
        found = [column for column in (log.time_column(), *map(log.find, names)) if column]
        if len(found) > len(names):
            return found
    raise InputError(
        f"the log needs {wanted}",
        f"Rename its headers, or list them in that order under `columns`. {log.listing()}",
        log.place,
    )
