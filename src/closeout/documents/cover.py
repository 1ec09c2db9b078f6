"""Document numbers, issues and the git commit: what a cover says."""

from __future__ import annotations

import subprocess
from functools import cached_property
from pathlib import Path

from closeout.documents.images import read_image
from closeout.documents.markup import storable
from closeout.documents.model import Cover, Image
from closeout.records.mission import Mission

_TYPE_CODES = {
    "compliance-matrix": "CM",
    "vcd": "VCD",
    "requirements": "RS",
    "verification-plan": "VP",
    "traceability": "TM",
    "protocol": "TP",
    "analysis-report": "AN",
    "nonconformance": "NCR",
    "deviation": "RFD",
    "waiver": "RFW",
    "change-record": "CR",
}


class Covers:
    """The covers of one mission's documents. `key` is the ID of a document's own record."""

    def __init__(self, mission: Mission) -> None:
        self._mission, self._settings = mission, mission.documents

    def cover(self, name: str, key: str = "") -> Cover:
        settings = self._settings
        issue = settings.issues.get(f"{name}/{key}", settings.issues.get(name, settings.issue))
        return Cover(
            project=_line(self._mission.title),
            number=_line(self.number(name, key)),
            issue=_line(issue),
            revision=self._revision,
            organization=_line(settings.organization),
            logo=self._logo,
            signatures=tuple(map(_line, settings.signatures)),
        )

    def number(self, name: str, key: str = "") -> str:
        numbers, prefix = self._settings.numbers, self._settings.prefix
        if key and f"{name}/{key}" in numbers:
            return numbers[f"{name}/{key}"]
        code = _TYPE_CODES.get(name, name.upper())
        stem = numbers.get(name) or f"{prefix or self._mission.name.upper()}-{code}"
        return f"{stem}-{key.removeprefix(f'{code}-')}" if key else stem

    @cached_property
    def _logo(self) -> Image | None:
        return read_image(self._mission.root, self._settings.logo) if self._settings.logo else None

    @cached_property
    def _revision(self) -> str:
        root = self._mission.root
        commit = _git(root, "rev-parse", "--verify", "HEAD")
        if not commit:
            return "none: the files are not committed to git"
        # Writing a document must not mark the next one, so the output folder is left out.
        changes = _git(root, "status", "--porcelain", "-unormal", "--", ".", ":(exclude)generated")
        return commit[:12] if changes == "" else f"{commit[:12]}, with uncommitted changes"


def _line(text: str) -> str:
    return storable(" ".join(text.split()))


def _git(folder: Path, *arguments: str) -> str | None:
    """Return what git prints, or None if it is missing or fails."""
    command = ["git", "--no-optional-locks", *arguments]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return done.stdout.decode(errors="replace").strip()
