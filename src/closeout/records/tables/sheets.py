"""Any table file as sheets of cells. The content tells the format, whatever the extension."""

from __future__ import annotations

from pathlib import Path

from closeout.records.errors import InputError, Place
from closeout.records.files import read_bytes
from closeout.records.tables.archive import is_archive
from closeout.records.tables.delimited import read_delimited
from closeout.records.tables.grid import Sheet
from closeout.records.tables.xlsx import read_workbook

MAX_TABLE_BYTES = 512 * 2**20

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one locked with a password",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5": "a MATLAB file",
    b"\x93NUMPY": "a NumPy file",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "a gzip archive",
    b"version https://git-lfs": "a Git LFS pointer, whose data `git lfs pull` fetches",
}


def read_table_bytes(path: Path, name: str) -> bytes:
    """Return the content of a file that may be a table."""
    data = read_bytes(path, name=name, max_bytes=MAX_TABLE_BYTES)
    for mark, kind in _OTHER_FORMATS.items():
        if data.startswith(mark):
            raise InputError(f"this is {kind}", "Give the table as CSV or XLSX.", Place(name))
    return data


def read_sheets(path: Path, *, name: str | None = None) -> list[Sheet]:
    """Return the sheets of an XLSX workbook, or the one sheet of a CSV or TSV file."""
    name = name or path.as_posix()
    data = read_table_bytes(path, name)
    return read_workbook(data, name) if is_archive(data) else [read_delimited(data, name)]
