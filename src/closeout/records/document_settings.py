"""The `documents:` block of closeout.yaml."""

from __future__ import annotations

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

Verdict = Literal[
    "compliant",
    "expected",
    "partial",
    "at-risk",
    "non-compliant",
    "not-assessed",
    "not-applicable",
]


class DocumentSettings(BaseModel):
    """How documents are numbered and how they look."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    organization: str = Field("", description="The team's name, for covers and forms.")
    logo: str = Field("", description="A PNG or JPEG file for covers, from the project's root.")
    paper: Literal["a4", "letter"] = Field("a4", description="The paper size.")
    prefix: str = Field(
        "", description="What document numbers start with. By default, the mission's name."
    )
    numbers: dict[str, str] = Field(
        {},
        description="Whole document numbers, by document name (`vcd`) or, where there is one for "
        "each record, by name and ID (`protocol/1.0.221`).",
    )
    issue: str = Field("1", description="The issue of every document that `issues` leaves out.")
    issues: dict[str, str] = Field({}, description="Issues, with the same keys as `numbers`.")
    signatures: list[str] = Field(
        ["Prepared by", "Checked by", "Approved by"],
        description="The roles that get an empty signature box on a cover.",
    )
    templates: str = Field(
        "templates",
        description="The folder of the team's own templates, from the project's root.",
    )
    codes: dict[Verdict, str] = Field(
        {}, description="Status codes to print in place of the usual ones, by verdict."
    )
    sets: dict[str, list[str]] = Field(
        {},
        description="Named sets of requirements for `report --only`: IDs, or patterns with `*`.",
    )

    @field_validator("codes")
    @classmethod
    def _only_compliant_reads_as_compliant(cls, codes: dict[Verdict, str]) -> dict[Verdict, str]:
        compliant = {"c", "compliant", "yes", codes.get("compliant", "C").strip().casefold()}
        for verdict, code in codes.items():
            if verdict != "compliant" and code.strip().casefold() in compliant:
                raise ValueError(f'"{code}" would print "{verdict}" as if it were compliant')
        return codes
