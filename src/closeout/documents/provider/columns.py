"""Finds the ID, compliance and remarks columns of a provider's sheet, under any title rows."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from closeout.records.errors import InputError, did_you_mean, shortened
from closeout.records.tables.grid import MAX_COLUMNS, Cell, Row, Sheet, cell_text, column_letters

_HEADER_WITHIN_ROWS = 200
_LONGEST_TITLE = 80


@dataclass(frozen=True)
class Hints:
    """What the user says of the workbook. A column is a title or a letter."""

    sheet: str | None = None
    header_row: int | None = None
    id_column: str | None = None
    compliance_column: str | None = None
    remarks_column: str | None = None
    id_prefix: str = ""


class Columns(NamedTuple):
    header: Row
    id: int
    compliance: int
    remarks: int | None
    texts: tuple[int, ...]
    """Those whose titles suggest the provider's wording of a requirement, or its limit."""


class _Role(NamedTuple):
    name: str
    titles: tuple[str, ...]
    """Patterns, from the least sure to the surest."""
    never: str

    def rank(self, title: str) -> int:
        if re.search(self.never, title):
            return 0
        fitting = (n for n, pattern in enumerate(self.titles, 1) if re.search(pattern, title))
        return max(fitting, default=0)


_ID = _Role(
    "id",
    (
        r"^(no|nr|number|item|section|paragraph|para|req|requirement)$",
        r"\b(id|identifier|clause|ref|reference)\b|\b(req\w*|rqmt|section|para\w*) (no|nr|num\w*)$",
        r"^((req\w*|rqmt) ?)?(id|identifier)$",
    ),
    r"parent|child|trace|source|derived|related|waiver|rf[dw]|ncr|evidence|test|report",
)
_COMPLIANCE = _Role(
    "compliance",
    (r"\bstatus\b|^(response|verdict|result)$", r"\bcomplian|\bconform|\bcomply\b|^c (pc )?nc\b"),
    r"remark|comment|note|justif|rationale|method|evidence|matrix|date|\bnon\b|clos|approv|\bref",
)
_REMARKS = _Role(
    "remarks",
    (r"\bnotes?\b|rationale", r"justification|explanation", r"\bcomments?\b", r"\bremarks?\b"),
    r"provider|reviewer|integrator|launcher",
)
_TEXT = _Role(
    "text",
    (r"\b(req\w*|rqmt|text|description|statement|wording|spec\w*|title|limits?|criteri\w+)\b",),
    r"\b(id|identifier|no|nr|num\w*|ref\w*|rev\w*|version|issue|level|type|date|section)\b"
    r"|parent|child|trace|source|verif|method|test|evidence|rationale|waiver|complian",
)


def find_columns(sheet: Sheet, hints: Hints, is_known: Callable[[Cell], bool]) -> Columns | None:
    """Return a sheet's columns, or None if it has no header with a compliance column."""
    rows = sheet.filled()
    known = [(r.line, c) for r in rows for c, cell in enumerate(r.cells) if is_known(cell)]
    header = _header(rows, hints, known)
    if header is None:
        return None
    finder = _Finder(sheet, header)
    compliance = finder.column(_COMPLIANCE, hints.compliance_column)
    matches = Counter(column for line, column in known if line > header.line)
    identifier = finder.id_column(hints.id_column, matches)
    if compliance is None or identifier is None:
        return None
    remarks = finder.column(_REMARKS, hints.remarks_column)
    if len({identifier, compliance, remarks}) < 3:
        raise InputError(
            "the ID, compliance and remarks columns are not three different ones",
            "Name them with --id-column, --compliance-column and --remarks-column.",
            sheet.place(header.line),
        )
    texts = tuple(
        column
        for column, cell in enumerate(header.cells)
        if _TEXT.rank(_title(cell)) and column not in (identifier, compliance, remarks)
    )
    return Columns(header, identifier, compliance, remarks, texts)


def _header(rows: list[Row], hints: Hints, known: list[tuple[int, int]]) -> Row | None:
    """Return the row most like a header. `known` has the line and column of each known ID."""
    if hints.header_row:
        return next((row for row in rows if row.line == hints.header_row), None)
    named = [hints.id_column, hints.compliance_column, hints.remarks_column]
    wanted = {_title(name) for name in named if name and not _is_letters(name)}
    data_lines, id_columns = {line for line, _ in known}, {column for _, column in known}

    def likeness(row: Row) -> tuple[int, ...]:
        titles = [_title(cell) for cell in row.cells if cell is not None]
        ranks = [max(map(role.rank, titles)) for role in (_ID, _COMPLIANCE, _REMARKS)]
        over_ids = bool(ranks[1]) and any(_ID.rank(_title(row.cell(c))) for c in id_columns)
        return len(wanted.intersection(titles)), over_ids, sum(map(bool, ranks)), len(titles)

    last_data = max(data_lines, default=math.inf)
    above = [r for r in rows[:_HEADER_WITHIN_ROWS] if r.line < last_data]
    return max((r for r in above if r.line not in data_lines), key=likeness, default=None)


def _title(cell: Cell) -> str:
    """Return a title's words, without any instructions in brackets or on a second line."""
    text = cell_text(cell)[: 4 * _LONGEST_TITLE].casefold().replace("#", " no ")
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=\S)\s*[(\[].*", "", text, flags=re.S)))
    return words if len(words) <= _LONGEST_TITLE else ""


def _is_letters(name: str) -> bool:
    return re.fullmatch("[A-Z]{1,2}|[a-z]", name) is not None and name != "ID"


class _Finder:
    def __init__(self, sheet: Sheet, header: Row) -> None:
        self._sheet, self._header = sheet, header
        self._titles = [_title(cell) for cell in header.cells]

    def column(self, role: _Role, named: str | None) -> int | None:
        if named:
            return self._named(named)
        ranks = {column: role.rank(title) for column, title in enumerate(self._titles)}
        return self._best(role, {column: (rank,) for column, rank in ranks.items() if rank})

    def id_column(self, named: str | None, matches: Counter[int]) -> int | None:
        """Choose by title among the columns that hold known IDs, as a parent's column does too."""
        titles = dict(enumerate(self._titles))
        scores: dict[int, tuple[int, ...]] = {
            column: (_ID.rank(titles.get(column, "")),)
            for column in matches
            if not re.search(_ID.never, titles.get(column, ""))
        }
        titled = any(_ID.rank(title) > 1 for title in self._titles)
        if named or not scores or (titled and max(scores.values()) == (0,)):
            return self.column(_ID, named)
        return self._best(_ID, scores)

    def _best(self, role: _Role, scores: dict[int, tuple[int, ...]]) -> int | None:
        top = max(scores.values(), default=())
        best = [column for column, score in scores.items() if score == top]
        if len(best) > 1:
            raise InputError(
                f"more than one column could hold the {role.name}: {self._listing(best)}",
                f"Choose one with --{role.name}-column.",
                self._sheet.place(self._header.line),
            )
        return best[0] if best else None

    def _named(self, name: str) -> int:
        titled = [c for c, title in enumerate(self._titles) if title and title == _title(name)]
        if _is_letters(name):
            return next(c for c in range(MAX_COLUMNS) if column_letters(c) == name.upper())
        if len(titled) == 1:
            return titled[0]
        filled = [column for column, title in enumerate(self._titles) if title]
        raise InputError(
            f"{'several columns are' if titled else 'no column is'} titled `{shortened(name)}`",
            did_you_mean(name, () if titled else map(cell_text, self._header.cells))
            + f"Give a title or a letter: {self._listing(filled[:30])}.",
            self._sheet.place(self._header.line),
        )

    def _listing(self, columns: list[int]) -> str:
        titles = (shortened(" ".join(cell_text(self._header.cell(c)).split()), 30) for c in columns)
        return ", ".join(f"{column_letters(c)} ({t})" for c, t in zip(columns, titles, strict=True))
