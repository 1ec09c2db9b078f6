"""Orbits: a file of element sets, or Keplerian elements at an epoch."""

from __future__ import annotations

import re
from datetime import UTC, datetime
from typing import Annotated, Any, Self

from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from closeout.records.base import Record, RecordError, Text
from closeout.records.errors import shortened
from closeout.records.parameters import Input, InUnit

__all__ = ["Instant", "Orbit"]


def _instant(typed: Any) -> datetime:
    try:
        when = datetime.fromisoformat(re.sub(r"(?i)\s*(UTC|Z)$", "Z", str(typed).strip()))
        return when.astimezone(UTC) if when.tzinfo else when.replace(tzinfo=UTC)
    except (ValueError, OverflowError):
        raise RecordError(
            f"`{shortened(str(typed))}` is not a date and time",
            "Write it like 2026-03-29T11:02:00Z. With no zone it is UTC.",
        ) from None


Instant = Annotated[
    datetime,
    PlainValidator(_instant),
    PlainSerializer(lambda when: when.isoformat().replace("+00:00", "Z")),
    WithJsonSchema({"type": "string", "examples": ["2026-03-29T11:02:00Z"]}),
]
"""A date and time, held in UTC."""

_Length = Annotated[Input, InUnit("m")]
_Angle = Annotated[Input, InUnit("rad")]
_Ratio = Annotated[Input, InUnit("")]
_Time = Annotated[Input, InUnit("s")]
_AreaPerMass = Annotated[Input, InUnit("m^2/kg")]

_SIZES = (
    ("altitude",),
    ("perigee_altitude", "apogee_altitude"),
    ("semi_major_axis",),
    ("semi_major_axis", "eccentricity"),
)
_SIZE_KEYS = tuple(dict.fromkeys(key for keys in _SIZES for key in keys))
_WITH_TLE = {"tle", "satellite", "epoch", *Record.model_fields}


class Orbit(Record):
    """An orbit, from a TLE or from osculating elements. Altitudes count from the equator."""

    tle: Text | None = Field(
        default=None, description="A TLE or OMM file: its name under `data`, or its path."
    )
    satellite: Text | None = Field(
        default=None, description="A name or catalogue number, where the file holds several."
    )
    epoch: Instant | None = Field(
        default=None,
        description="The time of the elements. With `tle`, it picks the nearest element set.",
    )
    altitude: _Length | None = Field(default=None, description="That of a circular orbit.")
    perigee_altitude: _Length | None = Field(default=None, description="The lowest altitude.")
    apogee_altitude: _Length | None = Field(default=None, description="The highest altitude.")
    semi_major_axis: _Length | None = Field(
        default=None, description="In place of altitudes: from the Earth's centre."
    )
    eccentricity: _Ratio | None = Field(
        default=None, description="With `semi_major_axis`. The default is 0."
    )
    inclination: _Angle | None = Field(default=None, description="From 0 to 180 deg.")
    sun_synchronous: bool = Field(
        default=False, description="Choose the inclination at which the node follows the Sun."
    )
    raan: _Angle | None = Field(
        default=None, description="The right ascension of the ascending node. The default is 0."
    )
    local_time_of_node: _Time | None = Field(
        default=None, description="In place of `raan`: the ascending node's mean time, as `14 h`."
    )
    argument_of_perigee: _Angle | None = Field(default=None, description="The default is 0.")
    true_anomaly: _Angle | None = Field(default=None, description="At the epoch. The default is 0.")
    j2: bool = Field(default=True, description="Whether the Earth's oblateness acts.")
    drag_area_per_mass: _AreaPerMass | None = Field(
        default=None, description="Drag coefficient × area / mass. Without it there is no drag."
    )
    description: str = Field(default="", description="What the orbit stands for.")

    @model_validator(mode="after")
    def _is_given_once(self) -> Self:
        if self.tle:
            self._refuse_elements()
        else:
            self._require_elements()
        return self

    def _refuse_elements(self) -> None:
        for key in sorted(self.model_fields_set - _WITH_TLE - {"description"}):
            raise RecordError(
                f"`{key}` has no effect on an orbit from a TLE",
                "Remove it, or remove `tle` and give all the elements.",
                (key,),
            )

    def _require_elements(self) -> None:
        if self.satellite:
            raise RecordError("`satellite` needs `tle`", "Name the file.", ("satellite",))
        if tuple(key for key in _SIZE_KEYS if getattr(self, key)) not in _SIZES:
            raise RecordError(
                "the orbit's size must be given in exactly one way",
                "Give `altitude`; or `perigee_altitude` and `apogee_altitude`; or "
                "`semi_major_axis`, with `eccentricity` if it has one; or a `tle`.",
            )
        if bool(self.inclination) == self.sun_synchronous:
            raise RecordError(
                "the orbit's inclination must be given in exactly one way",
                "Give `inclination`, or `sun_synchronous: true`.",
            )
        if self.sun_synchronous and not self.j2:
            raise RecordError(
                "no orbit is sun-synchronous without J2", "Remove `j2: false`.", ("j2",)
            )
        if self.raan and self.local_time_of_node:
            raise RecordError(
                "`raan` and `local_time_of_node` both place the node", "Keep one.", ("raan",)
            )
        if self.epoch is None:
            raise RecordError(
                "the orbit has no `epoch`, on which the Sun and the magnetic field depend",
                "Add one, like `epoch: 2026-03-29T11:02:00Z`.",
            )


RECORD = Orbit
