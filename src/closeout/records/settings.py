"""The project file, `closeout.yaml`."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field, StringConstraints

from closeout.records.base import Model, Record, any_case
from closeout.records.document_settings import DocumentSettings

PROJECT_FILE = "closeout.yaml"
FORMAT = 1
MISSION_NAME = r"^\w([\w.-]*\w)?$"

_Setting = Literal["error", "warning", "note", "off"]
MissionName = Annotated[str, StringConstraints(pattern=MISSION_NAME, max_length=64)]


class MissionSettings(Model):
    """One mission. Its name is the name of its folders."""

    title: str = Field(default="", description="Its name in documents.")
    description: str = Field(default="", description="A few sentences that documents open with.")
    documents: DocumentSettings = Field(
        default_factory=DocumentSettings, description="What differs from the project's `documents`."
    )


class Settings(Record):
    """Marks the project's root."""

    format: int = Field(description="The version of the file formats.")
    missions: dict[MissionName, MissionSettings | None] = Field(
        min_length=1, description="The missions, by name."
    )
    severity: dict[str, Annotated[_Setting, any_case(_Setting)]] = Field(
        default_factory=dict, description="Another severity for a warning or a note, by its code."
    )
    documents: DocumentSettings = Field(
        default_factory=DocumentSettings, description="How documents are headed and numbered."
    )
