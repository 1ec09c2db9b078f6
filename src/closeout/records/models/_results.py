"""What a simulation case varies from run to run, and what it measures of each."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import Amount, Model, RecordError, Text, any_case
from closeout.records.models._attitude import AnyValue, Axis, Span
from closeout.records.parameters import Input, InUnit

Signal = Literal[
    "pointing error", "attitude error", "knowledge error", "sun angle", "elevation",
    "spin axis error", "rate", "rate error", "rate knowledge error", "spin knowledge error",
    "wheel momentum", "wheel load", "dipole", "torque", "propellant", "field", "altitude",
    "sun seen", "stars seen",
]  # fmt: skip
_Index = Literal["APE", "AKE", "MPE", "MKE", "RPE", "RKE", "PDE", "PRE"]
_Take = Literal["max", "min", "mean", "rms", "final", "settling time"]
_Interpretation = Literal["ensemble", "temporal", "mixed"]
_Length = Annotated[Input, InUnit("m")]

WITH_AXIS = ("pointing error", "sun angle", "elevation")
_VECTORS = (
    *("pointing error", "attitude error", "knowledge error", "sun angle", "rate", "rate error"),
    *("rate knowledge error", "wheel momentum", "dipole", "torque", "field"),
)


class Dispersion(Model):
    """How a value varies between runs. Each element of a list is drawn alone, unless `together`."""

    normal: AnyValue | None = Field(
        default=None, description="A standard deviation about the value, or one in percent."
    )
    within: AnyValue | None = Field(
        default=None, description="Uniform, this far either side of the value; or in percent."
    )
    uniform: tuple[AnyValue, AnyValue] | None = Field(default=None, description="Low, then high.")
    log_uniform: tuple[AnyValue, AnyValue] | None = Field(
        default=None, description="Low, then high: each decade is as likely."
    )
    choice: tuple[AnyValue, ...] | None = Field(
        default=None, min_length=1, description="Values that are equally likely."
    )
    together: bool = Field(
        default=False, description="With `normal` or `within`: one draw moves every element."
    )

    @model_validator(mode="after")
    def _is_one_form(self) -> Self:
        forms = (self.normal, self.within, self.uniform, self.log_uniform, self.choice)
        if sum(map(bool, forms)) != 1:
            raise RecordError(
                "a dispersion has exactly one form",
                "Give `normal`, `within`, `uniform`, `log_uniform` or `choice`.",
            )
        if self.together and not (self.normal or self.within):
            raise RecordError("`together` needs `normal` or `within`", "Remove it.", ("together",))
        return self


class Result(Model):
    """One number from each run. By default it is the signal's greatest size over the whole run."""

    of: Annotated[Signal, any_case(Signal)] = Field(description="The signal.")
    axis: Axis | None = Field(
        default=None,
        description="The body axis, such as a camera's, of a pointing error, Sun angle or "
        "elevation. The default is the one that the mode points.",
    )
    about: Literal["x", "y", "z"] | None = Field(
        default=None, description="One component of a vector. The default is its length."
    )
    across: Axis | None = Field(
        default=None, description="A line of sight: a turn about it does not count."
    )
    mode: Text | None = Field(
        default=None, description="Only this mode counts, and times are from its start."
    )
    after: Span | None = Field(default=None, description="Nothing earlier counts.")
    before: Span | None = Field(default=None, description="Nothing later counts.")
    during: Literal["sunlight", "eclipse"] | None = Field(
        default=None, description="Only that counts."
    )
    below_altitude: _Length | None = Field(default=None, description="Nothing higher counts.")
    index: Annotated[_Index, any_case(_Index)] | None = Field(
        default=None, description="An index of ECSS-E-ST-60-10C. The default is the absolute one."
    )
    window: Span | None = Field(default=None, description="The averaging time of the index.")
    separation: Span | None = Field(default=None, description="Between the windows of PDE or PRE.")
    take: Annotated[_Take, any_case(_Take)] = Field(default="max", description="The statistic.")
    below: AnyValue | None = Field(
        default=None, description="For a settling time: what the signal must stay below."
    )
    interpretation: Annotated[_Interpretation, any_case(_Interpretation)] = Field(
        default="ensemble",
        description="`ensemble` takes each run's worst moment, `mixed` a random one, and "
        "`temporal` the size kept for `time_fraction`, in the worst run.",
    )
    time_fraction: Amount | None = Field(default=None, description="Such as `95 %`.")
    unit: Text | None = Field(default=None, description="The unit in which it is shown.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        windowed, settles = self.index not in (None, "APE", "AKE"), self.take == "settling time"
        temporal = self.interpretation == "temporal"
        for key, wanted, purpose in (
            ("window", windowed, "an index other than APE and AKE"),
            ("separation", self.index in ("PDE", "PRE"), "PDE or PRE"),
            ("below", settles, "a settling time"),
            ("time_fraction", temporal, "the temporal interpretation"),
        ):
            if wanted and getattr(self, key) is None:
                raise RecordError(f"{purpose} needs `{key}`", "Add it.")
            if getattr(self, key) is not None and not wanted:
                raise RecordError(f"`{key}` is only for {purpose}", "Remove it.", (key,))
        for key, fault, message in (
            ("axis", self.of not in WITH_AXIS, f"the {self.of} has no axis"),
            ("about", self.of not in _VECTORS, f"the {self.of} is no vector"),
            ("across", self.of not in _VECTORS, f"the {self.of} is no vector"),
            ("across", self.about, "`about` and `across` both choose a part of the vector"),
            ("index", settles and windowed, "a settling time is taken of the signal itself"),
            ("index", self.index and ("K" in self.index) != ("knowledge" in self.of)
             and self.index not in ("PDE", "PRE"), f"{self.index} is no index of the {self.of}"),
            ("interpretation", self.take != "max", "`take` and `interpretation` do one job"),
            ("interpretation", temporal and self.of in ("elevation", "altitude"),
             f"the temporal interpretation bounds an error, which the {self.of} is not"),
        ):  # fmt: skip
            if fault and key in self.model_fields_set:
                raise RecordError(message, f"Remove or change `{key}`.", (key,))
        if self.time_fraction and not 0 < self.time_fraction.to("") <= 1:
            raise RecordError("a fraction lies above 0 and up to 100 %", at=("time_fraction",))
        return self
