"""What an import is asked to do, and what it did."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from closeout.exchange.listing import Kind, Listing
from closeout.records.errors import Finding, Place, Severity


@dataclass(frozen=True)
class ImportOptions:
    """The options of `closeout import`, which describes each."""

    kind: Kind | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    encoding: str | None = None
    duplicates: Literal["refuse", "first", "last", "suffix"] = "refuse"
    missing_ids: Literal["refuse", "skip", "generate"] = "refuse"
    dangling: Literal["external", "drop", "refuse"] = "external"
    day_first: bool | None = None
    dotted_parents: bool = False
    external: bool = False
    adopt_limits: bool = False
    update: bool = False
    overwrite: bool = False


class Suggestion(NamedTuple):
    """A limit that a requirement's text seems to state."""

    id: str
    name: str
    limit: dict[str, Any]


@dataclass
class ImportOutcome:
    """Each row of the file is under `added`, `updated`, `unchanged`, or the listing's `skipped`."""

    listing: Listing
    added: list[str] = field(default_factory=list)
    updated: dict[str, list[str]] = field(default_factory=dict)
    """The fields that changed, by ID."""
    unchanged: list[str] = field(default_factory=list)
    kept: dict[str, list[str]] = field(default_factory=dict)
    """The fields where the file differs and the project's own value stays, by ID."""
    gone: list[str] = field(default_factory=list)
    external: list[str] = field(default_factory=list)
    suggestions: list[Suggestion] = field(default_factory=list)
    unread: dict[str, list[Place]] = field(default_factory=dict)
    """The cells that were not understood and went to `attributes`, by column."""
    files: list[str] = field(default_factory=list)
    written: bool = False

    @property
    def findings(self) -> list[Finding]:
        return sorted(self.listing.findings, key=lambda finding: finding.place)

    @property
    def refused(self) -> bool:
        return any(finding.severity == "error" for finding in self.listing.findings)

    def fault(
        self,
        code: str,
        place: Place,
        message: str,
        remedy: str,
        key: str | None = None,
        severity: Severity = "error",
    ) -> None:
        self.listing.findings.append(Finding(code, place, message, remedy, key, severity))

    def as_json(self) -> dict[str, object]:
        return {
            "written": self.written,
            "files": self.files,
            "tables": [
                {"name": t.name, "kind": t.kind, "rows": len(t.items), "mapping": t.columns}
                for t in self.listing.tables
            ],
            "counts": self.listing.counts,
            "added": self.added,
            "updated": self.updated,
            "unchanged": self.unchanged,
            "kept": self.kept,
            "gone": self.gone,
            "external": self.external,
            "suggestions": [suggestion._asdict() for suggestion in self.suggestions],
            "skipped": [
                {**place._asdict(), "reason": reason, "text": text}
                for place, reason, text in self.listing.skipped
            ],
            "unread": {column: list(map(str, places)) for column, places in self.unread.items()},
            "findings": [finding.as_json() for finding in self.findings],
        }
