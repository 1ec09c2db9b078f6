"""Writes verdicts into a copy of a provider's workbook, and says what it could not write."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from closeout.documents.provider.answers import Matcher, names_in, remarks, their_remarks
from closeout.documents.provider.columns import Columns, Hints, find_columns
from closeout.documents.provider.package import Package, Worksheet
from closeout.documents.provider.wording import differing_figures
from closeout.documents.rows import Row
from closeout.records.errors import InputError, Place, did_you_mean, shortened
from closeout.records.tables import grid
from closeout.records.tables.archive import is_archive
from closeout.records.tables.grid import Sheet, Unreadable, cell_text, column_letters
from closeout.records.tables.sheets import read_table_bytes
from closeout.records.tables.xlsx import read_workbook

_BRACKET = re.compile(r"[(\[]([^()\[\]]{1,20})[)\]]")
_DEMAND = re.compile(r"\b(shall|must)\b", re.IGNORECASE)


@dataclass
class Filling:
    """What was written into a workbook, and what was not."""

    columns: list[str] = field(default_factory=list)
    """For each sheet, the columns that were used, in words."""
    filled: list[str] = field(default_factory=list)
    only_in_workbook: list[str] = field(default_factory=list)
    only_in_project: list[str] = field(default_factory=list)
    figures_differ: list[str] = field(default_factory=list)
    """Requirements whose row in the workbook states other figures than the project does."""
    warnings: list[str] = field(default_factory=list)


class Workbook:
    """A provider's workbook."""

    def __init__(self, path: Path, hints: Hints) -> None:
        self._hints, self._place = hints, Place(path.as_posix())
        data = read_table_bytes(path, self._place.file)
        if not is_archive(data):
            raise InputError("this is not an XLSX workbook", "Save it as XLSX.", self._place)
        self._package = Package(data, self._place.file)
        self._sheets = self._chosen(read_workbook(data, self._place.file))

    def _chosen(self, sheets: list[Sheet]) -> list[Sheet]:
        wanted, names = self._hints.sheet, [sheet.name for sheet in sheets]
        if wanted is None:
            return [sheet for sheet in sheets if not sheet.hidden]
        if chosen := [sheet for sheet in sheets if sheet.name.casefold() == wanted.casefold()]:
            return chosen
        raise InputError(
            f"there is no sheet `{shortened(wanted)}`",
            f"{did_you_mean(wanted, names)}The sheets are {', '.join(names)}.",
            self._place,
        )

    def fill(self, rows: Sequence[Row]) -> tuple[bytes, Filling]:
        """Return the filled copy."""
        matcher, filling = Matcher(rows, self._hints.id_prefix), Filling()
        mentioned: set[str] = set()
        for sheet in self._sheets:
            if columns := self._columns(sheet, matcher, filling):
                cells = self._package.worksheet(sheet.name)
                mentioned |= _SheetFiller(sheet, cells, columns, filling).fill(matcher)
        if not filling.columns:
            raise InputError(
                "found no header with an ID column and a compliance column",
                "Name them with --id-column and --compliance-column, by title or by letter. "
                "--sheet and --header-row say where to look.",
                self._place,
            )
        if not mentioned:
            raise self._nothing_in_common(rows, filling)
        filling.only_in_project = [row.id for row in rows if row.id not in mentioned]
        filling.filled = list(dict.fromkeys(filling.filled))
        filling.figures_differ = list(dict.fromkeys(filling.figures_differ))
        return self._package.content(), filling

    def _columns(self, sheet: Sheet, matcher: Matcher, filling: Filling) -> Columns | None:
        def is_known(cell: grid.Cell) -> bool:
            return bool(matcher.candidates(cell))

        has_ids = any(is_known(cell) for row in sheet.rows for cell in row.cells)
        try:
            columns = find_columns(sheet, self._hints, is_known)
        except InputError:
            # A cover or a legend need not have the columns of the matrix.
            if has_ids or len(self._sheets) == 1:
                raise
            return None
        if has_ids and columns is None:
            filling.warnings.append(
                f"the sheet {sheet.name} has no compliance column, and is unchanged"
            )
        return columns

    def _nothing_in_common(self, rows: Sequence[Row], filling: Filling) -> InputError:
        theirs, ours = ", ".join(filling.only_in_workbook[:3]), ", ".join(r.id for r in rows[:3])
        prefixes = (
            row.id.removesuffix(name)
            for name in filling.only_in_workbook[:20]
            for row in rows
            if row.id.endswith(name) and not row.id.removesuffix(name)[-1:].isdigit()
        )
        prefix = next((p for p in prefixes if not p.endswith(".")), "PREFIX")
        return InputError(
            f"the workbook and the mission share no ID: it has {shortened(theirs) or 'none'}, "
            f"and the mission has {shortened(ours) or 'none'}",
            f"If the mission's IDs are the same after a prefix, add --id-prefix {prefix}. "
            f"If these are the wrong columns, add --id-column. Read from {filling.columns[0]}.",
            self._place,
        )


class _SheetFiller:
    def __init__(self, sheet: Sheet, cells: Worksheet, columns: Columns, filling: Filling) -> None:
        self._sheet, self._cells, self._columns, self._filling = sheet, cells, columns, filling
        self._rows = [row for row in sheet.filled() if self._is_requirement(row)]
        self._merges: dict[tuple[int, int], grid.Merge] = {}
        lines = {row.line for row in self._rows}
        for merge in sheet.merged:
            for column in (columns.compliance, columns.remarks):
                if column is not None and merge.first_column <= column <= merge.last_column:
                    covered = lines.intersection(range(merge.first_line, merge.last_line + 1))
                    self._merges |= {(line, column): merge for line in covered}
        self._ids_in: dict[grid.Merge, set[str]] = defaultdict(set)
        ids = {row.line: cell_text(row.cell(columns.id)) for row in self._rows}
        for (line, _), merge in self._merges.items():
            self._ids_in[merge].add(ids[line])
        # Rows that share one compliance cell are answered together.
        self._wordings: dict[grid.Merge | int, list[str]] = defaultdict(list)
        for row in self._rows:
            self._wordings[self._answered_with(row)] += self._wording(row)
        self._refused_codes: set[str] = set()

    def _answered_with(self, row: grid.Row) -> grid.Merge | int:
        merge = self._merges.get((row.line, self._columns.compliance))
        return merge if merge and len(self._ids_in[merge]) == 1 else row.line

    def _wording(self, row: grid.Row) -> list[str]:
        """Return a row's cells that state the requirement, by their title or by a `shall`."""
        return [
            cell_text(cell) + self._unit_in_title(column) * (type(cell) in (int, float))
            for column, cell in enumerate(row.cells)
            if column in self._columns.texts
            or (self._demands(cell) and column not in self._columns[1:4])
        ]

    def _unit_in_title(self, column: int) -> str:
        bracket = _BRACKET.search(cell_text(self._columns.header.cell(column)))
        return f" {bracket[1]}" if bracket else ""

    @staticmethod
    def _demands(cell: grid.Cell) -> bool:
        return isinstance(cell, str) and bool(_DEMAND.search(cell))

    def _is_requirement(self, row: grid.Row) -> bool:
        header, column = self._columns.header, self._columns.id
        return row.line > header.line and row.cell(column) not in (None, header.cell(column))

    def fill(self, matcher: Matcher) -> set[str]:
        """Fill each row, and return the IDs of the requirements that the sheet mentions."""
        self._filling.columns.append(self._described())
        mentioned: set[str] = set()
        for line in self._rows:
            cell = line.cell(self._columns.id)
            candidates = matcher.candidates(cell)
            mentioned.update(row.id for row in candidates)
            if len(candidates) == 1:
                self._answer(line, candidates[0])
            elif candidates:
                names = " or ".join(row.id for row in candidates)
                self._warn(line, self._columns.id, f"could mean {names}: type the ID as text")
            elif isinstance(cell, Unreadable):
                self._warn(line, self._columns.id, f"{cell.cause}, so its row is not filled")
            elif listed := [row.id for name in names_in(cell) for row in matcher.candidates(name)]:
                mentioned.update(listed)
                self._several(line, [n for n in names_in(cell) if not matcher.candidates(n)])
            else:
                self._unknown(line)
        return mentioned

    def _described(self) -> str:
        roles = zip(("IDs", "compliance", "remarks"), self._columns[1:4], strict=True)
        found = (f"no {r} column" if c is None else f"{r} in {column_letters(c)}" for r, c in roles)
        header = f"sheet {self._sheet.name}, header in row {self._columns.header.line}"
        return f"{header}: {', '.join(found)}"

    def _several(self, line: grid.Row, unknown: list[str]) -> None:
        self._filling.only_in_workbook += unknown
        problem = "holds several IDs, so its row is left as it is: give each ID a row"
        self._warn(line, self._columns.id, problem)

    def _unknown(self, line: grid.Row) -> None:
        name = cell_text(line.cell(self._columns.id)).strip()
        # A section's title or a footnote stands alone in its row, and is made of words.
        alone = sum(isinstance(cell, str) for cell in line.cells) == 1
        if alone and (" " in name or not any(map(str.isdigit, name))):
            return
        if name not in self._filling.only_in_workbook[-1:]:
            self._filling.only_in_workbook.append(name)
        if answer := cell_text(line.cell(self._columns.compliance)):
            self._warn(
                line,
                self._columns.compliance,
                f"still says `{shortened(answer)}`, with no evidence here for {shortened(name)}",
            )

    def _answer(self, line: grid.Row, row: Row) -> None:
        compliance, remarks_column = self._columns.compliance, self._columns.remarks
        wording = ";\n".join(self._wordings[self._answered_with(line)])
        difference = " and ".join(differing_figures(wording, row.record))
        # The evidence is for our figures, and a reader of the code alone would take it for theirs.
        withheld = bool(difference) and row.status.verdict == "compliant"
        if difference:
            self._filling.figures_differ.append(row.id)
            outcome = "is left empty" if withheld else "answers for the project's figures"
            self._warn(line, compliance, f"{outcome}: for {row.id}, {difference}")
        code = "" if withheld else row.status.code
        if self._write(line, compliance, code) and code:
            self._filling.filled.append(row.id)
            if code not in self._refused_codes:
                self._check_list(line, row)
        if remarks_column is not None:
            self._remark(line, remarks_column, remarks(row, difference))

    def _remark(self, line: grid.Row, column: int, ours: str) -> None:
        theirs = their_remarks(line.cell(column))
        text = f"{theirs}\n{ours}".lstrip()
        if not self._write(line, column, text):
            return
        if theirs:
            self._warn(line, column, "had text, which is kept above the new remarks")
        texts = {index: cell for index, cell in enumerate(line.cells) if isinstance(cell, str)}
        if not self._cells.fit(line.line, texts | {column: text}):
            self._warn(line, column, "may not show all its text, as its row has a fixed height")

    def _check_list(self, line: grid.Row, row: Row) -> None:
        code, column = row.status.code, self._columns.compliance
        if (choices := self._cells.choices(line.line, column)) and code not in choices:
            self._refused_codes.add(code)
            advice = f"map it with --code {row.status.verdict}=CODE"
            self._warn(line, column, f"offers {', '.join(choices)} and not {code}: {advice}")

    def _write(self, line: grid.Row, column: int, text: str) -> bool:
        if merge := self._merges.get((line.line, column)):
            if len(self._ids_in[merge]) > 1 or merge.first_column != column:
                self._warn(line, column, "is merged with cells of another ID or column: not filled")
                return False
            if merge.first_line != line.line:
                return False
        if self._cells.has_formula(line.line, column):
            self._warn(line, column, "holds a formula, which is kept: not filled")
            return False
        self._cells.write(line.line, column, text)
        return True

    def _warn(self, line: grid.Row, column: int, problem: str) -> None:
        self._filling.warnings.append(f"{self._sheet.cell_name(line.line, column)} {problem}")
