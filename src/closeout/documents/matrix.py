"""The compliance matrix that `verify` writes on every run."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from closeout.documents import render
from closeout.documents.catalogue import MATRIX, Catalogue, Item
from closeout.documents.model import Document
from closeout.records.files import collector_paused
from closeout.records.mission import Mission
from closeout.verdicts.report import ComplianceReport


@collector_paused()
def write_matrix(mission: Mission, report: ComplianceReport, folder: Path) -> list[Path]:
    """Write the matrix as Markdown and as HTML, and return the files."""
    document = Catalogue(mission, report).document(Item(MATRIX))
    return [
        *render.write(for_git(document), folder / f"{MATRIX}.md"),
        *render.write(document, folder / f"{MATRIX}.html"),
    ]


def for_git(document: Document) -> Document:
    """Return the matrix as teams commit it. A file cannot name the commit that holds it."""
    return replace(document, cover=replace(document.cover, revision="", logo=None, signatures=()))
