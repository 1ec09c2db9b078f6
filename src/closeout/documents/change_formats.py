"""A comparison for a terminal, for a pull request's comment, and as a document."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from closeout.documents import model
from closeout.documents.changes import Listing, Mark, Phrase, headline, listings
from closeout.records.errors import shortened
from closeout.trace.comparison import Comparison
from closeout.trace.comparison.model import Change

MAX_COMMENT_CHARACTERS = 60_000
"""GitHub refuses a comment of over 65,536."""

_LONGEST_PIECE = 2_000
_IN_TEXT: dict[Mark, str] = {"plain": "{}", "removed": "[-{}-]", "added": "{{+{}+}}", "alarm": "{}"}
_IN_HTML: dict[Mark, str] = {
    "plain": "{}",
    "removed": "<del>{}</del>",
    "added": "<ins>{}</ins>",
    "alarm": "**{}**",
}
_STYLES: dict[Mark, model.Style] = {
    "plain": "plain",
    "removed": "bad",
    "added": "good",
    "alarm": "bold",
}
_MARKUP = re.compile(r"[\\`*\[\]|~$<>&]|(?<![^\W_])_|_(?![^\W_])")
# GitHub would notify @name, link #12 and draw :smile:, even where they are escaped.
_GITHUB_MARKS = re.compile(r"[@#](?=\w)|:(?=\w+:)")


def terminal_lines(comparisons: Sequence[Comparison], base: str) -> Iterator[str]:
    for comparison in comparisons:
        yield f"{comparison.mission}, against {base}: {_as_text(headline(comparison))}"
        yield from (f"warning: {warning}" for warning in comparison.warnings)
        for listing in listings(comparison):
            yield f"\n{listing.title}"
            for name, words, details in listing.rows:
                yield f"  {name}: {_as_text(words)}"
                yield from (f"      {_as_text(detail)}" for detail in details)


def _as_text(phrase: Phrase) -> str:
    return " ".join(_IN_TEXT[mark].format(text) for mark, text in phrase)


def comment(comparisons: Sequence[Comparison], base: str) -> str:
    """Return GitHub's and GitLab's Markdown. Long tables are cut short, and say by how much."""
    shown = [comparison for comparison in comparisons if not comparison.is_empty]
    if not shown:
        return f"No change of meaning against {_escaped(base)}.\n"
    tables = [list(listings(comparison)) for comparison in shown]
    room = MAX_COMMENT_CHARACTERS // max(sum(map(len, tables)), 1)
    blocks = []
    for comparison, its_tables in zip(shown, tables, strict=True):
        blocks.append(f"### {_escaped(comparison.title)}: changes against {_escaped(base)}")
        blocks.append(_as_markdown(headline(comparison)))
        blocks += (f"> **Warning:** {_escaped(warning)}" for warning in comparison.warnings)
        for listing in its_tables:
            blocks += [f"#### {listing.title}", "\n".join(_table(listing, room))]
    return "\n\n".join(blocks) + "\n"


def _table(listing: Listing, room: int) -> Iterator[str]:
    yield f"| {' | '.join(listing.header)} |\n|---|---|---|"
    for done, (name, words, details) in enumerate(listing.rows):
        cells = (_escaped(name), _as_markdown(words), "<br>".join(map(_as_markdown, details)))
        row = f"| {' | '.join(cells)} |"
        room -= len(row) + 1
        if room < 0:
            yield f"\nAnd {len(listing.rows) - done:,} more: run `closeout diff` to see them."
            return
        yield row


def _as_markdown(phrase: Phrase) -> str:
    return " ".join(_IN_HTML[mark].format(_escaped(text)) for mark, text in phrase)


def _escaped(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", " ".join(shortened(text, _LONGEST_PIECE).split()))
    return _GITHUB_MARKS.sub(r"\g<0>&#8203;", text)


def as_document(comparison: Comparison, base: str, cover: model.Cover) -> model.Document:
    """Return the document that tells a review board what changed since the last baseline."""
    comparison = replace(comparison, changes=list(_without_notes(comparison.changes)))
    legend = "In reworded text, [-this-] was removed and {+this+} was added."
    blocks: list[model.Block] = [
        model.Heading(1, "1", "Summary"),
        model.Paragraphs((_as_line(headline(comparison)), (model.Span(legend),))),
        *(model.Note(model.as_text(warning)) for warning in comparison.warnings),
    ]
    for number, listing in enumerate(listings(comparison), 2):
        rows = tuple(
            (model.as_text(name), (_as_line(words),), tuple(map(_as_line, details)))
            for name, words, details in listing.rows
        )
        columns = tuple(map(model.Column, listing.header))
        blocks.append(model.Heading(1, str(number), listing.title))
        blocks.append(model.Table(columns, rows, sheet=listing.title))
    subtitle = f"Changes since {base}"
    return model.Document("Change record", cover, tuple(blocks), subtitle)


def _without_notes(changes: list[Change]) -> Iterator[Change]:
    """The record goes to the customer, and notes are internal."""
    for change in changes:
        details = tuple(detail for detail in change.details if detail.field != "notes")
        if details or not change.details or change.old_name:
            yield replace(change, details=details)


def _as_line(phrase: Phrase) -> model.Line:
    spans = [model.Span(_IN_TEXT[mark].format(text), _STYLES[mark]) for mark, text in phrase]
    return tuple(piece for span in spans for piece in (model.Span(" "), span))[1:]
