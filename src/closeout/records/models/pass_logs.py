"""The logs of flown optical passes."""

from __future__ import annotations

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from closeout.records.base import Model, Record, Text, any_case
from closeout.records.models._optics import Direction, Duration, Mounting
from closeout.records.parameters import NameIn

_TimeScale = Literal["UTC", "GPS", "TAI", "TT"]
_Frame = Literal["GCRS", "TEME", "orbit"]


class LogFile(Model):
    """One log. A file's name may stand alone."""

    file: Text = Field(description="A CSV or XLSX file: its name under `data`, or its path.")
    time_scale: Annotated[_TimeScale, any_case(_TimeScale)] | None = Field(
        default=None,
        description="That of its times. A header such as `time [GPS]` also states it.",
    )
    columns: tuple[Text, ...] = Field(
        default=(),
        description="The time's column and then the values', where they have other names.",
    )
    longest_step: Duration | None = Field(
        default=None,
        description="A longer step is a gap. Default: 60 s for GNSS, else 2.5 usual steps.",
    )

    @model_validator(mode="before")
    @classmethod
    def _from_file_alone(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data


class AttitudeLog(LogFile):
    """Quaternions `qx`, `qy`, `qz`, `qw`, or 2-1-3 angles `roll`, `pitch`, `yaw`."""

    frame: Annotated[_Frame, any_case(_Frame, {"j2000": "GCRS", "icrf": "GCRS"})] = Field(
        default="GCRS", description="The reference frame. `orbit` is that of `onboard_tle`."
    )
    inverse: bool = Field(
        default=False, description="True if it turns reference vectors into body vectors."
    )


class FlownPass(Model):
    """The logs of one pass."""

    gnss: LogFile = Field(description="Earth-fixed positions: `x`, `y`, `z`.")
    attitude: AttitudeLog = Field(description="The attitude as estimated on board.")
    beacon: LogFile = Field(description="The beacon's pixel: `x`, `y`.")
    temperature: LogFile | None = Field(default=None, description="`temperature`, with its unit.")
    onboard_tle: Text | None = Field(
        default=None, description="The elements that it steered by. Without them, its fixes."
    )
    tracking_vector: Direction | None = Field(
        default=None, description="Where it differs from that of the other passes."
    )


class PassLogs(Record):
    """Passes flown over one station with one tracker mounting, to be analysed together."""

    station: Annotated[str, NameIn("stations")] = Field(description="Where the beacon is.")
    camera: Annotated[str, NameIn("cameras")] = Field(description="The camera that saw it.")
    camera_mounting: Mounting | None = Field(
        default=None, description="Camera to body as believed in flight. Default: as drawn."
    )
    tracking_vector: Direction | None = Field(
        default=None, description="The body vector that was pointed. Default: the camera's centre."
    )
    time_scale: Annotated[_TimeScale, any_case(_TimeScale)] | None = Field(
        default=None, description="That of every log that states none."
    )
    passes: dict[Text, FlownPass] = Field(min_length=1, description="The passes, by name.")
    description: str = Field(default="", description="What they were flown for.")


RECORD = PassLogs
