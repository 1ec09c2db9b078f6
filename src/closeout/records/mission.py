"""One mission's records, as read from its folders."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from closeout.records.approvals import Approval
from closeout.records.base import Record
from closeout.records.departures import Departure, Nonconformance, Waiver
from closeout.records.document_settings import DocumentSettings
from closeout.records.errors import Finding, InputError, did_you_mean
from closeout.records.features import Feature, Scenario
from closeout.records.parameters import DataFile, Parameter
from closeout.records.plan import Equipment, PlanEntry
from closeout.records.requirements import Requirement
from closeout.records.sections import LISTED, NAMED
from closeout.records.settings import MissionSettings, Settings

SOURCE_FOLDERS = ("requirements", "models", "verification", "features")


@dataclass
class Mission:
    """Records by ID or name, in the order of their files and lines."""

    name: str
    root: Path
    settings: Settings
    requirements: dict[str, Requirement] = field(default_factory=dict)
    tests: dict[str, PlanEntry] = field(default_factory=dict)
    equipment: dict[str, Equipment] = field(default_factory=dict)
    nonconformances: dict[str, Nonconformance] = field(default_factory=dict)
    waivers: dict[str, Waiver] = field(default_factory=dict)
    parameters: dict[str, Parameter] = field(default_factory=dict)
    data: dict[str, DataFile] = field(default_factory=dict)
    models: dict[str, dict[str, Record]] = field(default_factory=dict)
    approvals: list[Approval] = field(default_factory=list)
    features: list[Feature] = field(default_factory=list)
    step_files: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    """Every file in its folders, as a path from the root."""
    stamps: dict[str, tuple[int, int] | None] = field(default_factory=dict)
    """The size and time of each file of records, from just before it was read."""
    findings: list[Finding] = field(default_factory=list)
    """What was wrong on reading. The records concerned are left out."""
    unreadable: set[str] = field(default_factory=set)
    """IDs and names in records that were left out, so that links to them raise no more errors."""

    @property
    def title(self) -> str:
        return self._own_settings.title or self.name

    @property
    def description(self) -> str:
        return self._own_settings.description

    @property
    def documents(self) -> DocumentSettings:
        """The project's settings for documents, with the mission's own laid over them."""
        own = self._own_settings.documents
        changes = {name: getattr(own, name) for name in own.model_fields_set}
        return self.settings.documents.model_copy(update=changes)

    @property
    def _own_settings(self) -> MissionSettings:
        return self.settings.missions.get(self.name) or MissionSettings()

    @property
    def output_folder(self) -> Path:
        return self.root / "generated" / self.name

    @property
    def cache_folder(self) -> Path:
        """For results that are slow to compute. Each is filed under a digest of all its inputs."""
        return self.root / "generated" / ".cache" / self.name

    @property
    def scenarios(self) -> list[Scenario]:
        return [scenario for feature in self.features for scenario in feature.scenarios]

    @property
    def departures(self) -> list[Departure]:
        return [*self.nonconformances.values(), *self.waivers.values()]

    def departures_from(self, requirement: str) -> list[Departure]:
        return self._departures_by_requirement.get(requirement, [])

    @cached_property
    def _departures_by_requirement(self) -> dict[str, list[Departure]]:
        grouped: dict[str, list[Departure]] = {}
        for departure in self.departures:
            grouped.setdefault(departure.requirement, []).append(departure)
        return grouped

    def section(self, name: str) -> dict[str, Any]:
        """Return the records under a top-level YAML key."""
        records: dict[str, Any] | None = vars(self).get(name)
        return self.models.setdefault(name, {}) if records is None else records

    def named(self, section: str, name: str) -> Any:
        """Return one record of a section, or raise an error that suggests the nearest."""
        records = self.section(section)
        if name not in records:
            raise InputError(
                f"there is no `{name}` under `{section}` in the mission {self.name}",
                did_you_mean(name, records) + f"Add it to a file in models/{self.name}/.",
            )
        return records[name]

    def records(self) -> Iterator[tuple[str, Record]]:
        """Yield every record but the approvals, with its ID or name."""
        for section in (*LISTED, *NAMED, *self.models):
            yield from self.section(section).items()

    def locate(self, typed: str, beside: str) -> str | None:
        """Return the path, from the root, of a file in the project; None if there is none.

        It is sought beside the file that names it, from the root, then in the mission's folders.
        """
        typed = typed.replace("\\", "/")
        folders = [(self.root / beside).parent, self.root]
        folders += [self.root / folder / self.name for folder in SOURCE_FOLDERS]
        for folder in folders:
            path = Path(os.path.normpath(folder / typed))
            if path.is_relative_to(self.root) and os.path.isfile(path):  # noqa: PTH113
                return path.relative_to(self.root).as_posix()
        return None

    def files_of(self, entry: PlanEntry) -> list[str]:
        """Return the paths, from the root, of those of an entry's data files that exist."""
        return [file for typed in entry.files if (file := self.locate(typed, entry.place.file))]

    def record(self, key: str) -> Record | None:
        """Return the requirement, entry, equipment, nonconformance or waiver with an ID."""
        sections = (self.section(name) for name in LISTED)
        return next((records[key] for records in sections if key in records), None)
