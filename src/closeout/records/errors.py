"""Places in users' files, what is found wrong there, and the errors that stop a command."""

from __future__ import annotations

import difflib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

Severity = Literal["error", "warning", "note"]


class Place(NamedTuple):
    """A line of a file. The path uses forward slashes; line 0 means the whole file."""

    file: str
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


@dataclass(frozen=True, slots=True)
class Finding:
    """One fault: where it is, what it is, and what to do about it."""

    code: str
    place: Place
    message: str
    remedy: str = ""
    id: str | None = None
    severity: Severity = "error"

    def __str__(self) -> str:
        # The code is shown where a project may want to silence it.
        code = "" if self.severity == "error" else f" [{self.code}]"
        head = f"{self.place}: {self.severity}: {self.message}{code}"
        return f"{head}\n  {self.remedy}" if self.remedy else head

    def as_json(self) -> dict[str, object]:
        return {
            "code": self.code,
            "severity": self.severity,
            "file": self.place.file,
            "line": self.place.line or 1,
            "id": self.id,
            "message": self.message,
            "remedy": self.remedy,
        }


class CloseoutError(Exception):
    """A fault that the user can mend. Commands print it without a traceback."""

    exit_code = 1

    def __init__(self, message: str, remedy: str = "", place: Place | None = None) -> None:
        super().__init__(message, remedy, place)
        self.message, self.remedy, self.place = message, remedy, place

    def __str__(self) -> str:
        head = f"{self.place}: error: {self.message}" if self.place else f"error: {self.message}"
        return f"{head}\n  {self.remedy}" if self.remedy else head

    def as_finding(self, place: Place, code: str = "invalid") -> Finding:
        """Return this as a finding, at `place` unless it knows its own."""
        return Finding(code, self.place or place, self.message, self.remedy)


class InputError(CloseoutError):
    """Wrong usage, or an input that cannot be used."""

    exit_code = 2


class ProjectError(CloseoutError):
    """The project has errors, so the command cannot go on."""

    def __init__(self, findings: Iterable[Finding]) -> None:
        self.findings = [finding for finding in findings if finding.severity == "error"]
        super().__init__(f"the project has {counted(len(self.findings), 'error')}")

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def counted(number: int, noun: str) -> str:
    """Return "1 error" or "2 errors"."""
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def shortened(text: str, width: int = 60) -> str:
    """Cut a user's text to a length that fits in a message."""
    return text if len(text) <= width else text[: width - 3] + "..."


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """Return "Did you mean X? " for the nearest choice, or nothing if none is near."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = difflib.get_close_matches(word[:200].casefold(), by_folded, n=1, cutoff=0.6)
    return f"Did you mean {by_folded[near[0]]}? " if near else ""
