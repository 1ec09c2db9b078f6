"""Calibrations: a sensor's log, and what to fit to it, as `closeout calibrate` takes them."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import Many, Record, RecordError, Text
from closeout.records.parameters import Input, InUnit

__all__ = ["Calibration", "FitKind"]

FitKind = Literal["gain", "shift", "alignment", "centripetal", "sun-scan"]

_Ratio = Annotated[Input, InUnit("")]
_Time = Annotated[Input, InUnit("s")]
_Angle = Annotated[Input, InUnit("rad")]
_Position = Annotated[Input, InUnit("m", shapes=((3,),))]
_Temperature = Annotated[Input, InUnit("degC")]


class Calibration(Record):
    """A fit to a sensor's log."""

    fit: FitKind = Field(
        default="gain",
        description="Gain and bias against a magnitude, a shift across a test, the alignment of "
        "two sensors, an accelerometer against a spin, or a Sun sensor's two-axis scan.",
    )
    log: Many[Text] = Field(
        min_length=1,
        description="A name under `data`, or a path. Several for temperatures, or two for a shift.",
    )
    columns: Many[Text] = Field(default=(), description="The sensor's columns, by name or number.")
    unit: Text | None = Field(default=None, description="Their unit, if no header gives it.")
    time: Text | None = Field(default=None, description="The column of times.")
    reference: Input | None = Field(
        default=None, description="The constant magnitude of the field. The default is 1."
    )
    reference_columns: Many[Text] = Field(
        default=(),
        description="What the sensor is held against: an encoder's rate, the other sensor's "
        "vector, the gyro's rates, or the two stage angles.",
    )
    reference_log: Text | None = Field(
        default=None, description="The file with those columns, if it has a clock of its own."
    )
    reference_uncertainty: _Ratio | None = Field(
        default=None, description="The reference's relative standard uncertainty, as `0.1 %`."
    )
    clock_offset: _Time | None = Field(
        default=None, description="The reference's clock less the sensor's. By default, estimated."
    )
    tle: Text | None = Field(
        default=None, description="Element sets, to fit against the IGRF along the orbit."
    )
    satellite: Text | None = Field(default=None, description="Which one, if the file has several.")
    model: Literal["full", "diagonal", "scalar"] | None = Field(
        default=None, description="Six gains (the default), one for each axis, or one for all."
    )
    samples: Literal["auto", "still", "all"] | None = Field(
        default=None, description="`auto` leaves out the motion between poses if it spoils the fit."
    )
    temperature: Text | None = Field(
        default=None, description="A column. Each temperature at which the log dwells gets a fit."
    )
    temperatures: Many[_Temperature] = Field(default=(), description="Or one for each log.")
    lever_arm: _Position | None = Field(
        default=None, description="From the centre of mass to the accelerometer, in its axes."
    )
    step: _Time | None = Field(
        default=None, description="When a shift came, from the log's start. By default, found."
    )
    threshold: float | None = Field(
        default=None, description="The pixel value that a Sun sensor's peak must pass."
    )
    full_scale: float | None = Field(default=None, description="That at which a pixel saturates.")
    stages: Literal["gimbal", "projected"] | None = Field(
        default=None, description="A scan's angles: of nested stages (the default), or α and β."
    )
    half_angle: _Angle | None = Field(
        default=None, description="The square over which a Sun sensor's error is taken."
    )
    description: str = Field(default="", description="What was calibrated, and how.")

    @model_validator(mode="after")
    def _has_one_reference(self) -> Self:
        given = [key for key in ("reference", "reference_columns", "tle") if getattr(self, key)]
        if len(given) > 1:
            raise RecordError(
                f"`{given[0]}` and `{given[1]}` both give the reference", "Keep one.", (given[1],)
            )
        return self


RECORD = Calibration
