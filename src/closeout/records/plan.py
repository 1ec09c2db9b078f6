"""The verification plan: tests, reviews and inspections, and the equipment that they use."""

from __future__ import annotations

from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator
from pydantic.json_schema import SkipJsonSchema

from closeout.records.base import (
    Amount,
    Basis,
    Date,
    HardwareModel,
    Id,
    Level,
    Many,
    Method,
    Model,
    Record,
    RecordError,
    Stage,
    Text,
    any_case,
)
from closeout.records.limits import spread_si
from closeout.records.units import Quantity

_Status = Literal["planned", "done", "skipped", "superseded"]
_Result = Literal["passed", "failed", "inconclusive"]
Result = Annotated[_Result, any_case(_Result)]
_Results = Annotated[
    Annotated[Result, Tag("<one>")] | Annotated[dict[Id, Result], Tag("<by requirement>")],
    Discriminator(lambda value: "<by requirement>" if isinstance(value, dict) else "<one>"),
]


class Measurement(Model):
    """What an entry found for one limit: a value, or the range that it saw."""

    value: Amount | None = Field(default=None, description="The value.")
    min: Amount | None = Field(default=None, description="The lowest value of a range.")
    max: Amount | None = Field(default=None, description="The highest value of a range.")
    uncertainty: Amount | None = Field(default=None, description="The standard uncertainty.")

    @model_validator(mode="before")
    @classmethod
    def _from_value_alone(cls, data: Any) -> Any:
        return data if isinstance(data, dict) else {"value": data}

    @model_validator(mode="after")
    def _is_value_or_range(self) -> Self:
        if (self.value is None) == (self.min is None and self.max is None):
            raise RecordError("give either `value`, or `min` and `max`", "As in `{value: 0.4 W}`.")
        low, high = self.ends
        if low.to(high.unit) > high.magnitude:
            raise RecordError(f"`min`, {low}, is above `max`, {high}", "Swap them.")
        if self.uncertainty_si < 0:
            raise RecordError("the uncertainty is negative", "Remove the sign.", ("uncertainty",))
        return self

    @property
    def ends(self) -> tuple[Quantity, Quantity]:
        given = [end for end in (self.min, self.value, self.max) if end is not None]
        return given[0], given[-1]

    @property
    def uncertainty_si(self) -> float:
        spreads = (spread_si(self.uncertainty, end) for end in self.ends if self.uncertainty)
        return max(spreads, default=0.0)


class ProcedureStep(Model):
    """One numbered step of a procedure."""

    action: Text = Field(description="What to do.")
    expected: str = Field(default="", description="What should be seen.")

    @model_validator(mode="before")
    @classmethod
    def _from_action_alone(cls, data: Any) -> Any:
        return {"action": data} if isinstance(data, str) else data


class JunitResults(Model):
    """A JUnit XML report, or some of its cases."""

    file: Text = Field(description="The report, from this YAML file's folder or the root.")
    cases: Many[Text] = Field(
        default=(), description="Names, classes or `class.name`, with `*`; all by default."
    )
    seen: SkipJsonSchema[tuple[str, ...]] = Field(
        default=(), validation_alias="\0seen", exclude=True, repr=False
    )
    """Each case and its outcome, filled in on loading. Approvals rest on these, not on timings."""

    @model_validator(mode="before")
    @classmethod
    def _from_file_alone(cls, data: Any) -> Any:
        return {"file": data} if isinstance(data, str) else data


class PlanEntry(Record):
    """A test, review or inspection: planned, or carried out."""

    id: Id = Field(description="Text exactly as typed, unique within the mission.")
    title: str = Field(default="", description="A few words for lists.")
    verifies: Many[Id] = Field(default=(), description="The requirements that it is evidence for.")
    method: Method = Field(default="test", description="What kind of activity it is.")
    level: Level | None = Field(default=None, description="The level of the item under test.")
    stage: Stage | None = Field(default=None, description="The stage of the programme.")
    model: HardwareModel | None = Field(default=None, description="The model under test.")
    status: Annotated[_Status, any_case(_Status)] = Field(
        default="planned", description="Only a done entry can give a pass."
    )
    result: _Results | None = Field(
        default=None, description="The judgement, or one for each requirement. Absent until made."
    )
    date: Date | None = Field(default=None, description="The day or month: planned, or actual.")
    measured: dict[Text, Measurement] = Field(
        default_factory=dict, description="Values by the name of a limit, or by `ID.name`."
    )
    basis: Basis = Field(default="measured", description="What its values and files rest on.")
    report: str = Field(default="", description="The report: a file or a document number.")
    files: Many[Text] = Field(
        default=(), description="Its data, from this YAML file's folder or the project's root."
    )
    junit: Many[JunitResults] = Field(
        default=(), description="JUnit reports that give its result. No skip or error passes."
    )
    superseded_by: Id | None = Field(default=None, description="The entry that replaces this one.")
    skipped_for: Id | None = Field(default=None, description="The entry planned in its place.")
    repeats: Id | None = Field(default=None, description="The earlier entry that this repeats.")
    equipment: Many[Id] = Field(default=(), description="The IDs of the equipment used.")
    item: str = Field(default="", description="The item under test, with its serial number.")
    location: str = Field(default="", description="Where it is carried out.")
    engineer: str = Field(default="", description="Who carries it out.")
    goal: str = Field(default="", description="What it is meant to show.")
    procedure: Many[ProcedureStep] = Field(default=(), description="The steps, in order.")
    outcome: str = Field(default="", description="What happened, in words.")
    anomalies: str = Field(default="", description="Anything unexpected.")
    further_work: str = Field(default="", description="What remains to be done.")
    source: str = Field(default="", description="The document that this record is taken from.")
    imported_from: str = Field(default="", description="The file that `import` took it from.")
    reqif_identifier: str = Field(default="", description="Its identifier in another tool.")

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.status == "superseded" and self.superseded_by is None:
            raise RecordError(
                "a superseded entry needs `superseded_by`",
                "Name the entry that replaces it.",
                ("status",),
            )
        for requirement in self.result if isinstance(self.result, dict) else ():
            if requirement not in self.verifies:
                raise RecordError(
                    f"there is a result for {requirement}, which is not under `verifies`",
                    "Add it there, or correct the ID.",
                    ("result", requirement),
                )
        return self

    @property
    def was_run(self) -> bool:
        return self.status in ("done", "superseded")

    def result_for(self, requirement: str) -> Result | None:
        return self.result.get(requirement) if isinstance(self.result, dict) else self.result


class Equipment(Record):
    """An instrument or a facility."""

    id: Id = Field(description="Text exactly as typed, unique within the mission.")
    title: str = Field(default="", description="What it is.")
    make: str = Field(default="", description="Its maker and type.")
    serial: str = Field(default="", description="Its serial number.")
    calibrated: Date | None = Field(default=None, description="When it was last calibrated.")
    calibration_due: Date | None = Field(default=None, description="When that runs out.")
    specifications: dict[str, str] = Field(default_factory=dict, description="Its main figures.")
    source: str = Field(default="", description="Where these facts come from.")
