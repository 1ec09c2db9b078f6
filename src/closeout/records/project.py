"""Finds a project, and opens its missions."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from closeout.records.editing import JOURNAL
from closeout.records.errors import Finding, InputError, Place, ProjectError, did_you_mean
from closeout.records.files import collector_paused, read_text
from closeout.records.loading import load_mission
from closeout.records.mission import Mission
from closeout.records.settings import FORMAT, PROJECT_FILE, Settings
from closeout.records.validation import make_record
from closeout.records.yaml_reading import LinedMap, parse_yaml


@dataclass(frozen=True)
class Project:
    """A folder with a `closeout.yaml`."""

    root: Path
    settings: Settings

    @classmethod
    def find(cls, start: Path | None = None) -> Project:
        """Open the project that holds `start`, by default the current folder."""
        root = find_root(start)
        if root is None:
            raise InputError(
                f"there is no {PROJECT_FILE} in this folder or above it",
                "Go to a project's folder, or start one with `closeout init DIR`.",
            )
        if (root / JOURNAL).exists():
            from closeout.records.editing.changes import finish_interrupted

            finish_interrupted(root)
        return cls(root, _read_settings(root))

    def mission_names(self, chosen: str | None = None) -> list[str]:
        """Return the chosen mission's name, or all names."""
        names = list(self.settings.missions)
        if chosen is not None and chosen not in names:
            raise InputError(
                f"there is no mission `{chosen}`",
                f"{did_you_mean(chosen, names)}The missions are {', '.join(names)}.",
            )
        return names if chosen is None else [chosen]

    def missions(self, chosen: str | None = None) -> list[Mission]:
        """Read the chosen mission, or all of them."""
        return [self.mission(name) for name in self.mission_names(chosen)]

    def mission(self, chosen: str | None = None) -> Mission:
        """Read the chosen mission, or the only one."""
        names = self.mission_names(chosen)
        if len(names) > 1:
            raise InputError("the project has several missions", f"Add -m {' or -m '.join(names)}.")
        with collector_paused():
            return load_mission(self.root, names[0], self.settings)


def find_root(start: Path | None = None) -> Path | None:
    folder = (start or Path.cwd()).resolve()
    return next((f for f in (folder, *folder.parents) if (f / PROJECT_FILE).is_file()), None)


def _read_settings(root: Path) -> Settings:
    place = Place(PROJECT_FILE, 1)
    try:
        documents, findings = parse_yaml(read_text(root / place.file, name=place.file), place.file)
    except InputError as error:
        raise ProjectError([error.as_finding(place)]) from None
    node = documents[0] if documents else {}
    # A newer format may have keys that this release lacks, so its version is the only fault.
    if isinstance(node, LinedMap) and node.get("format") not in (None, str(FORMAT)):
        finding = Finding(
            "invalid",
            Place(PROJECT_FILE, node.lines["format"]),
            f"the project has format {node['format']}, and this closeout reads format {FORMAT}",
            f"Upgrade closeout if the project is newer. Otherwise write `format: {FORMAT}`.",
        )
        raise ProjectError([finding])
    settings = make_record(Settings, node, place, None, findings)
    if settings is None or findings:
        raise ProjectError(findings)
    return settings
