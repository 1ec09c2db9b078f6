"""What every exchanged file comes down to: tables of text, a record to a row."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from closeout.records.errors import Finding, Place

Kind: TypeAlias = Literal["requirements", "tests"]

EXACT = "closeout data"
"""The column that marks an export, and holds what the other columns cannot say exactly."""

SECTION = "Section"
ATTACHMENTS = "Attachments"
"""These two are kept under a record's `attributes`."""

LINK_FIELDS: dict[Kind, str] = {"requirements": "parents", "tests": "verifies"}


@dataclass(slots=True)
class Item:
    """One row or ReqIF object. Only the cells that hold something are there."""

    place: Place
    cells: dict[str, str]
    section: str = ""
    identifier: str = ""
    """Its ReqIF identifier, if it has one."""
    links: dict[str, list[str]] = field(default_factory=dict)
    """The ReqIF identifiers of the objects that it is linked to, by column."""
    attachments: list[str] = field(default_factory=list)


@dataclass
class Table:
    """The records of one sheet, or of a ReqIF file."""

    name: str
    kind: Kind
    columns: dict[str, str | None]
    """Each column's header, and the field that it fills; None for an attribute."""
    items: list[Item]
    recalled: set[str] = field(default_factory=set)
    """The columns whose use is taken from an earlier import, against what their headers say."""

    @property
    def is_export(self) -> bool:
        return EXACT in self.columns


class Skipped(NamedTuple):
    """Something in the file that is not a record."""

    place: Place
    reason: str
    text: str


@dataclass
class Listing:
    """All that a file holds."""

    tables: list[Table] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    attachments: dict[str, bytes] = field(default_factory=dict)
    """Their contents, by the paths that they get in the project."""
    counts: dict[str, int] = field(default_factory=dict)
