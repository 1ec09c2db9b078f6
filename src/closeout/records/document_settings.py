"""The `documents:` block of closeout.yaml."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from pydantic import Field, field_validator

from closeout.records.base import Model, RecordError

Verdict = Literal[
    "compliant",
    "expected",
    "partial",
    "at-risk",
    "non-compliant",
    "not-assessed",
    "not-applicable",
]
_READS_AS_COMPLIANT = (
    *("c", "fc", "compliant", "fully compliant", "comply", "complies", "conform", "conforms"),
    *("conformant", "y", "yes", "ok", "pass", "passed", "met", "verified", "✓", "✔"),
)


class DocumentSettings(Model):
    """How documents are numbered and how they look."""

    organization: str = Field("", description="The team's name, for covers and forms.")
    logo: str = Field("", description="A PNG or JPEG file for covers, from the project's root.")
    paper: Literal["a4", "letter"] = Field("a4", description="The paper size.")
    prefix: str = Field(
        "",
        description="What document numbers start with. By default, the mission's name.",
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

    @field_validator("codes")
    @classmethod
    def _codes_are_honest(cls, codes: dict[Verdict, str]) -> dict[Verdict, str]:
        require_honest(codes)
        return codes


def require_honest(codes: Mapping[Verdict, str]) -> None:
    """Refuse status codes under which another verdict would read as compliant."""
    compliant = {*_READS_AS_COMPLIANT, _bare(codes.get("compliant", "C"))}
    for verdict, code in codes.items():
        if verdict != "compliant" and _bare(code) in compliant:
            raise RecordError(
                f"the code `{code}` would print `{verdict}` as if it were compliant",
                "Choose a code that `compliant` does not use and that claims less.",
            )


def _bare(code: str) -> str:
    return code.strip(" .").casefold()
