"""Findings as GitHub Actions' workflow commands, which show on the lines of a pull request."""

from __future__ import annotations

import os
from pathlib import Path

from closeout.records.errors import Finding

_LEVELS = {"error": "error", "warning": "warning", "note": "notice"}
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def annotation(finding: Finding, root: Path) -> str:
    """Return one line. GitHub wants the path from the repository's root, not the project's."""
    repository = next((f for f in (root, *root.parents) if (f / ".git").exists()), root)
    file = Path(os.path.relpath(root / finding.place.file, repository)).as_posix()
    properties = f"file={file.translate(_IN_PROPERTY)},line={finding.place.line or 1}"
    message = f"{finding.message}\n{finding.remedy}".strip().translate(_IN_MESSAGE)
    return f"::{_LEVELS[finding.severity]} {properties},title={finding.code}::{message}"
