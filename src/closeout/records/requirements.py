"""Requirements, and how each is to be verified."""

from __future__ import annotations

import re
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from closeout.records.base import (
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
from closeout.records.errors import did_you_mean
from closeout.records.limits import Limit

Force = Literal["shall", "should", "may"]
_Risk = Literal["minor", "major"]
_Heritage = Literal["A", "B", "C", "D"]
_VERB = re.compile(r"\b(?:(?i:shall|must|will|should)|may|MAY)\b")


class Similarity(Model):
    """The qualified product that an analysis by similarity rests on."""

    reference: Text = Field(description="The product, and where its qualification is recorded.")
    heritage: Annotated[_Heritage, any_case(_Heritage)] = Field(
        description="A: unchanged. B: unchanged, needs a delta qualification. C: modified. D: new."
    )
    reference_by_similarity: bool = Field(
        default=False, description="Whether that product was itself qualified by similarity."
    )


class Verification(Model):
    """One way in which a requirement is to be verified. All of a requirement's must be met."""

    method: Method = Field(description="A test stands in for any other method.")
    level: Level | None = Field(default=None, description="The level that the evidence must have.")
    stage: Stage | None = Field(default=None, description="The stage that the evidence must have.")
    model: HardwareModel | None = Field(
        default=None, description="The model that the evidence must have. A PFM is a QM and an FM."
    )
    limits: Many[Text] | None = Field(
        default=None, description="The limits that this verifies; all of them by default."
    )
    risk: Annotated[_Risk, any_case(_Risk)] | None = Field(
        default=None, description="The risk of verifying by analysis or review alone."
    )
    mitigation: str = Field(default="", description="What is done about a major risk.")
    similarity: Similarity | None = Field(default=None, description="For analysis by similarity.")

    @model_validator(mode="before")
    @classmethod
    def _from_method_alone(cls, data: object) -> object:
        return {"method": data} if isinstance(data, str) else data

    def __str__(self) -> str:
        scope = ", ".join(filter(None, (self.level, self.stage, self.model)))
        return f"{self.method} ({scope})" if scope else self.method


class Requirement(Record):
    """One statement of what the product shall, should or may do."""

    id: Id = Field(description="Text exactly as typed, unique within the mission.")
    title: str = Field(default="", description="A few words for lists.")
    text: str = Field(default="", description="The statement.")
    external: bool = Field(
        default=False, description="Owned elsewhere: needs no text, and gets no row in the matrix."
    )
    parents: Many[Id] = Field(default=(), description="The requirements that this one serves.")
    limits: dict[Text, Limit] = Field(default_factory=dict, description="Its limits, by name.")
    verification: Many[Verification] = Field(default=(), description="How it is to be verified.")
    verified_by_children: bool = Field(
        default=False, description="It is verified through its children, and no better than they."
    )
    not_applicable: Text | None = Field(
        default=None, description="Why it does not apply to this mission, if it does not."
    )
    force: Annotated[Force, any_case(Force)] | None = Field(
        default=None, description="Taken from the text's verb by default, and `shall` without one."
    )
    rationale: str = Field(default="", description="Why it exists.")
    remarks: str = Field(default="", description="A note for the customer, printed in the matrix.")
    source: str = Field(default="", description="The document and clause that it comes from.")
    derived: bool = Field(
        default=False, description="Inferred from its source, which does not state it as one."
    )
    owner: str = Field(default="", description="Who answers for it.")
    sets: Many[Text] = Field(
        default=(), description="Named sets that it belongs to, such as `launch`, for reports."
    )
    imported_from: str = Field(default="", description="The file that `import` took it from.")
    reqif_identifier: str = Field(default="", description="Its identifier in another tool.")

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not self.external and "text" not in self.model_fields_set:
            raise RecordError(
                "`text` is missing", "Add it. If another team owns this, add `external: true`."
            )
        if self.not_applicable and self.not_applicable.lower() in ("true", "false", "yes", "no"):
            raise RecordError(
                "`not_applicable` needs a justification",
                "Say in words why it does not apply, or remove the key.",
                ("not_applicable",),
            )
        for index, verification in enumerate(self.verification):
            for name in verification.limits or ():
                if name not in self.limits:
                    raise RecordError(
                        f"there is no limit `{name}` to verify",
                        f"{did_you_mean(name, self.limits)}Name one under `limits`.",
                        ("verification", index, "limits"),
                    )
        return self

    @property
    def verb(self) -> Force:
        """How binding it is. The strongest verb in the text decides."""
        if self.force:
            return self.force
        if " shall " in self.text:
            return "shall"
        verbs = {verb.lower() for verb in _VERB.findall(self.text)}
        if verbs and verbs <= {"should", "may"}:
            return "should" if "should" in verbs else "may"
        return "shall"

    def limits_under(self, verification: Verification) -> tuple[str, ...]:
        return tuple(self.limits) if verification.limits is None else verification.limits

    @property
    def limits_under_nothing(self) -> list[str]:
        planned = {name for entry in self.verification for name in self.limits_under(entry)}
        return [name for name in self.limits if name not in planned]
