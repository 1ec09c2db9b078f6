import csv
from pathlib import Path

import openpyxl
import pytest

from closeout.records.editing.emitting import plain_copy
from closeout.records.project import Project
from closeout.trace.checks import check
from closeout.trace.graph import TraceGraph


class Demo:
    """The empty project in the current folder, and files to import into it."""

    def csv(self, *rows, name="reqs.csv"):
        with Path(name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return name

    def xlsx(self, sheets, merged=(), name="reqs.xlsx"):
        """Written by openpyxl, which shares no code with the reader."""
        workbook = openpyxl.Workbook()
        workbook.remove(workbook.active)
        for title, rows in sheets.items():
            sheet = workbook.create_sheet(title)
            for row in rows:
                sheet.append(row)
        for title, cells in merged:
            workbook[title].merge_cells(cells)
        workbook.save(name)
        return name

    def typed(self, section="requirements", mission=None):
        """Each record's data as its file holds it, but for where it was imported from."""
        opened = Project.find().mission(mission)
        assert [f for f in check(TraceGraph(opened)) if f.severity == "error"] == []
        records = {key: plain_copy(r.origin.node) for key, r in opened.section(section).items()}
        return {
            key: {k: v for k, v in data.items() if k not in ("id", "imported_from")}
            for key, data in records.items()
        }

    def files(self):
        paths = (p for p in Path().rglob("*") if p.is_file() and len(p.parts) > 1)
        return {path.as_posix(): path.read_bytes() for path in paths}


@pytest.fixture
def demo(write):
    return Demo()
