"""The colours and page sizes that the formats share."""

from __future__ import annotations

from closeout.documents.model import Document, Style
from closeout.records.errors import shortened

ACCENT = "#1f3a5f"
INK = "#1b1f24"
MUTED = "#57606a"
RULE = "#c5ccd6"
SHADE = "#eef2f7"

TONES: dict[Style, tuple[str, str]] = {
    "good": ("#14592b", "#d9f0df"),
    "fair": ("#17478f", "#dde9fb"),
    "warn": ("#714400", "#fdeec5"),
    "bad": ("#9b1420", "#fbdfe0"),
    "idle": ("#444c56", "#e8eaee"),
}
"""Ink and ground of a status. Its words always say as much as its colour."""

_PAPER_PT = {"a4": (595.3, 841.9), "letter": (612.0, 792.0)}


def page_size_pt(document: Document) -> tuple[float, float]:
    short, long = _PAPER_PT[document.paper]
    return (long, short) if document.landscape else (short, long)


def margin_pt(document: Document) -> float:
    return 40.0 if document.landscape else 54.0


def text_width_pt(document: Document) -> float:
    return page_size_pt(document)[0] - 2 * margin_pt(document)


def figure_box_pt(document: Document) -> tuple[float, float]:
    """Return the room for a figure, such that two fit on an upright page."""
    return min(text_width_pt(document), 440.0), 290.0


def running_text(document: Document) -> tuple[str, str, str]:
    """Return the left and right of a page's head, and its foot. The cover has them uncut."""
    cover = document.cover
    parts = (cover.project, document.title, cover.number, cover.issue)
    project, title, number, issue = (shortened(part, 50) for part in parts)
    return project, title, f"{number} · Issue {issue}"
