"""The fast way through a block of whole, plain rows: numpy's parser, with no string per cell."""

from __future__ import annotations

import numpy as np

from closeout.analysis.arrays import Array
from closeout.records.tables.layout import Layout
from closeout.records.tables.splitting import WHITESPACE, Splitter

_SWAP_MARKS = str.maketrans(".,", ",.")


def plain_columns(block: str, splitter: Splitter, layout: Layout) -> list[Array | list[str]] | None:
    """Return numbers for each `plain` column and cells for the rest, or None for an odd row."""
    text, separator = splitter.bare(block), splitter.separator
    swapped = layout.style.decimal == ","
    if '"' in text or not text.strip() or (swapped and separator in ".,"):
        return None
    lines = (text.translate(_SWAP_MARKS) if swapped else text).split("\n")
    row = np.dtype([(str(i), float if plain else object) for i, plain in enumerate(layout.plain)])
    try:
        rows = np.loadtxt(
            lines,
            row,
            comments=None,
            delimiter=None if separator == WHITESPACE else separator,
            ndmin=1,
        )
    except ValueError:
        return None
    # numpy passes over blank lines, and those must be counted.
    if len(rows) != len(lines):
        return None

    def cells(column: list[str]) -> list[str]:
        return "\n".join(column).translate(_SWAP_MARKS).split("\n") if swapped else column

    return [
        rows[str(i)] if plain else cells(rows[str(i)].tolist())
        for i, plain in enumerate(layout.plain)
    ]
