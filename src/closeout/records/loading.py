"""Reads a mission's files into records, gathering every fault rather than stopping at one."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from closeout.records import sections
from closeout.records.approvals import Approval
from closeout.records.errors import Finding, InputError, Place, did_you_mean, shortened
from closeout.records.features import parse_feature
from closeout.records.files import read_bytes, read_text, stamp_of
from closeout.records.junit import apply_junit
from closeout.records.mission import SOURCE_FOLDERS, Mission
from closeout.records.parameters import PARAMETER_NAME
from closeout.records.settings import Settings
from closeout.records.validation import make_record
from closeout.records.yaml_reading import LinedList, LinedMap, parse_yaml

YAML_SUFFIXES = (".yaml", ".yml")

_TYPED_NAME = re.compile(r"""\bid: *["']?([^\s"',}]+)|^ +([\w.-]+):""", re.MULTILINE)


def mission_files(root: Path, name: str) -> Iterator[str]:
    """Yield the path, from the root, of every file in a mission's folders, in a fixed order."""
    seen = set()
    for top in SOURCE_FOLDERS:
        for folder, subfolders, files in os.walk(root / top / name, followlinks=True):
            real = os.path.realpath(folder)
            if real in seen:
                subfolders.clear()
                continue
            seen.add(real)
            subfolders[:] = sorted(set(subfolders) - {"__pycache__", ".git", ".ipynb_checkpoints"})
            prefix = Path(folder).relative_to(root).as_posix()
            # macOS and Emacs leave files that only look like their neighbours.
            real_files = (file for file in files if file[:2] not in ("._", ".#"))
            yield from (f"{prefix}/{file}" for file in sorted(real_files, key=os.path.splitext))


def holds_records(file: str) -> bool:
    """Tell records, scenarios and steps from data."""
    return file.lower().endswith((*YAML_SUFFIXES, ".feature", ".py"))


def load_mission(root: Path, name: str, settings: Settings) -> Mission:
    loader = MissionLoader(Mission(name, root, settings))
    for file in mission_files(root, name):
        loader.read(file)
    apply_junit(loader.mission)
    return loader.mission


class MissionLoader:
    """Adds files to a mission one at a time."""

    def __init__(self, mission: Mission) -> None:
        self.mission = mission
        self._first_places: dict[tuple[str, str], Place] = {}

    def read(self, file: str) -> None:
        """Read one file, given by its path from the root, if it is of a kind that holds records."""
        self.mission.files.append(file)
        if holds_records(file):
            self.mission.stamps[file] = stamp_of(self.mission.root / file)
        lowered, text = file.lower(), ""
        if lowered.endswith(".py") and file.startswith("features/"):
            self.mission.step_files.append(file)
        elif lowered.endswith((*YAML_SUFFIXES, ".feature")):
            try:
                text = read_text(self.mission.root / file, name=file)
                (self._add_feature if lowered.endswith(".feature") else self._add_yaml)(text, file)
            except InputError as error:
                self.mission.findings.append(error.as_finding(Place(file)))
                with contextlib.suppress(InputError):  # IDs are legible in any code page.
                    text = text or read_bytes(self.mission.root / file).decode("latin-1")
                self.mission.unreadable.update(a or b for a, b in _TYPED_NAME.findall(text))

    def _add_feature(self, text: str, file: str) -> None:
        feature, findings = parse_feature(text, file)
        self.mission.findings += findings
        if feature:
            self.mission.features.append(feature)

    def _add_yaml(self, text: str, file: str) -> None:
        documents, findings = parse_yaml(text, file)
        self.mission.findings += findings
        for document in documents:
            if not isinstance(document, LinedMap):
                self._fault(
                    Place(file, getattr(document, "line", 1)),
                    "the file does not start with a section",
                    f"Put its records under one of: {', '.join(sections.section_names())}.",
                )
                continue
            for section, content in document.items():
                self._add_section(section, content, Place(file, document.lines[section]))

    def _add_section(self, section: str, content: Any, place: Place) -> None:
        known = sections.section_names()
        if section not in known:
            remedy = did_you_mean(section, known) + f"The sections are {', '.join(known)}."
            self._fault(place, f"unknown key `{shortened(section)}`", remedy)
        elif content is None:
            return
        elif section == sections.APPROVAL:
            if approval := make_record(Approval, content, place, None, self.mission.findings):
                self.mission.approvals.append(approval)
        elif section in sections.LISTED:
            if not isinstance(content, LinedList):
                self._fault(place, f"`{section}` must be a list", "Start each record with `- id:`.")
                return
            for node, line in zip(content, content.lines, strict=True):
                name = node.get("id") if isinstance(node, dict) else None
                name = name.strip() if isinstance(name, str) else None
                self._add_record(section, name, node, Place(place.file, line))
        elif isinstance(content, LinedMap):
            for name, node in content.items():
                self._add_record(section, name, node, Place(place.file, content.lines[name]))
        else:
            self._fault(place, f"`{section}` must hold records by name", "Start each with `name:`.")

    def _add_record(self, section: str, name: str | None, node: Any, place: Place) -> None:
        mission = self.mission
        record = make_record(sections.record_type(section), node, place, name, mission.findings)
        if not name:
            return
        if section == "parameters" and (not PARAMETER_NAME.fullmatch(name) or name == "pi"):
            self._fault(
                place,
                f"`{shortened(name)}` cannot be a parameter's name",
                "Start with a letter, and use letters, digits, `_` and `.` only. `pi` is taken.",
            )
        namespace = "id" if section in sections.LISTED else section
        first = self._first_places.setdefault((namespace, name), place)
        if first is not place:
            message = f"{name} is defined twice: at {first} and at {place}"
            remedy = f"Give one of them another {'ID' if namespace == 'id' else 'name'}."
            mission.findings.append(Finding("duplicate-id", place, message, remedy, name))
        elif record is None:
            mission.unreadable.add(name)
        else:
            mission.section(section)[name] = record

    def _fault(self, place: Place, message: str, remedy: str) -> None:
        self.mission.findings.append(Finding("invalid", place, message, remedy))
