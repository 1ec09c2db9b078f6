"""Which requirement a provider's ID means, and what to answer for it."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence

from closeout.documents.rows import Row, check_remarks, evidence_remarks, listed
from closeout.records.tables.grid import Cell, cell_text
from closeout.verdicts.report import EvidenceReport

_OWN_REMARKS = re.compile(r"^[A-Z][a-z -]+ \((not yet )?closed out\)\..*", re.MULTILINE | re.DOTALL)
_BETWEEN_IDS = re.compile(r"[,;&\n]|\s(?:and|/|\+)\s")
_DASHES = re.compile("[\u2010-\u2015\u2212]")
_INVISIBLE = re.compile(r"[\s\u00ad\u200b-\u200d\ufeff]")


class Matcher:
    """Finds requirements by ID, whatever a spreadsheet did to its case, spaces and dashes."""

    def __init__(self, rows: Sequence[Row], prefix: str) -> None:
        self._prefix = prefix
        self._exact = {row.id: row for row in rows}
        self._loose: dict[str, list[Row]] = defaultdict(list)
        self._numbers: dict[float, list[Row]] = defaultdict(list)
        for row in rows:
            self._loose[_loosened(row.id)].append(row)
            if re.fullmatch(r"\d+(\.\d+)?", bare := row.id.removeprefix(prefix)):
                self._numbers[float(bare)].append(row)

    def candidates(self, cell: Cell) -> list[Row]:
        """Return the requirements that a cell could mean."""
        text = cell_text(cell).strip()
        if not text:
            return []
        # Typed into a cell, 1.10 becomes the number 1.1, which could be either ID.
        if type(cell) in (int, float) and len(alike := self._numbers.get(float(text), [])) > 1:
            return alike
        for name in (self._prefix + text, text):
            if name in self._exact:
                return [self._exact[name]]
            if loose := self._loose.get(_loosened(name)):
                return loose
        return []


def names_in(cell: Cell) -> list[str]:
    """Return the parts of a cell that may list several IDs."""
    return [name for part in _BETWEEN_IDS.split(cell_text(cell)) if (name := part.strip())]


def _loosened(identifier: str) -> str:
    text = unicodedata.normalize("NFKC", identifier)
    return _INVISIBLE.sub("", _DASHES.sub("-", text)).casefold()


def their_remarks(cell: Cell) -> str:
    """Return a cell's text without what closeout wrote there before."""
    return _OWN_REMARKS.sub("", cell_text(cell)).rstrip()


def remarks(row: Row, difference: str) -> str:
    """Return the remarks. `difference` is how the row's figures depart from ours, if at all."""
    usual = " ".join(_sentences(row))
    if not difference:
        return usual
    return (
        f"Figures differ (not yet closed out). Of the two texts, {difference}. "
        f"What follows holds for “{' '.join(row.record.text.split())}” alone. {usual}"
    )


def _described(evidence: EvidenceReport) -> str:
    is_entry, outcome = evidence.kind == "entry", evidence_remarks(evidence)
    name = f"{evidence.method} {evidence.id}" if is_entry else f"analysis “{evidence.title}”"
    return f"{name} ({outcome})" if outcome else name


def _sentences(row: Row) -> Iterator[str]:
    # The verdict comes first, as a provider's codes may be too few to tell all verdicts apart.
    closed = "closed out" if row.verdict.status == "closed" else "not yet closed out"
    yield f"{row.status.verdict.capitalize()} ({closed})."
    if row.record.not_applicable:
        yield row.record.not_applicable
    for limit in row.limits:
        values = "; ".join(
            f"{check.value_text}, {check_remarks(check).replace(';', ',')}"
            for check in limit.checks
        )
        yield f"Limit {limit.name} {limit.bound}: {values or limit.absence}."
    evidence = listed(map(_described, row.evidence))
    if row.record.verified_by_children:
        yield f"Rests on {listed(row.verdict.children) or 'no child yet'}."
    if evidence:
        yield f"Evidence: {evidence}."
    elif not (row.record.not_applicable or row.record.verified_by_children):
        yield "No evidence."
    if row.planned:
        yield f"Planned: {listed(row.planned)}."
    yield from (f"{w.kind.capitalize()} {w.id}: {w.status}." for w in row.waivers)
    yield from (f"Nonconformance {n.id}: {n.status}." for n in row.nonconformances)
    if row.record.remarks:
        yield row.record.remarks
