"""Column widths from a table's text, so that no template has to guess them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from closeout.documents.model import Table, Text, plain

_LONGEST_WHOLE_WORD = 22.0
_FILL_IN_WIDTH = 22.0
_SAMPLE_ROWS = 300
_LONG_CELL = 400
_SHORT_PHRASE = 14.0
_NARROW = re.compile(r"[ijlftrI.,:;'|!()\[\]/ -]")
_WIDE = re.compile(r"[A-HJ-Z&#+=<>±≤≥×−]")
_VERY_WIDE = re.compile(r"[mwMW%@℃\u2e80-\U0010ffff]")


def width_of(words: str) -> float:
    """Return about how wide text is, in digits of a proportional sans-serif font."""
    narrow, wide = len(_NARROW.findall(words)), len(_WIDE.findall(words))
    return len(words) - 0.4 * narrow + 0.2 * wide + 0.7 * len(_VERY_WIDE.findall(words))


def column_widths(table: Table, total: float, padding: float) -> list[float]:
    """Share a width, in digits, among columns that each lose `padding` of it.

    Every column first gets room for its longest word. What is left goes to those that wrap, by
    the RMS length of their cells, since the longest cell of a row sets its height.
    """
    least, most, weights = [], [], []
    for index, column in enumerate(table.columns):
        cells = [plain(row[index]) for row in table.rows]
        words = sorted({*" ".join(cells).split(), *column.title.split()}, key=_by_length)[-50:]
        sample = cells[:: 1 + len(cells) // _SAMPLE_ROWS]
        lines = [width_of(line) for cell in sample for line in cell.split("\n")]
        if column.fill_in:
            lines = [max(line, _FILL_IN_WIDTH) for line in lines]
        # Words are measured as if bold, and with a little to spare.
        word = min(_LONGEST_WHOLE_WORD, 1.08 * max(map(width_of, words), default=1.0) + 0.8)
        line = 1.08 * max(lines)
        unwrapped = line + 0.8 if line <= _SHORT_PHRASE else _SHORT_PHRASE * column.fill_in
        least.append(max(word, unwrapped) + padding)
        most.append(max(least[-1], line + padding, 1.08 * width_of(column.title) + padding))
        lengths = [
            max(min(len(cell), _LONG_CELL), _FILL_IN_WIDTH * column.fill_in) for cell in sample
        ]
        weights.append((1 + math.hypot(*lengths) / math.sqrt(len(sample))) ** 0.7)
    widths = _grown(least, most, weights, total)
    return [width * total / sum(widths) for width in widths]


def _by_length(word: str) -> tuple[int, str]:
    return len(word), word


def _grown(
    least: list[float], most: list[float], weights: list[float], total: float
) -> list[float]:
    """Return widths in proportion to the weights, as far as their bounds allow."""

    def widths(scale: float) -> list[float]:
        bounds = zip(least, most, weights, strict=True)
        return [min(max(low, scale * weight), high) for low, high, weight in bounds]

    low, high = 0.0, total
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (low, middle) if sum(widths(middle)) > total else (middle, high)
    return widths(low)


def line_count(text: Text, width: float) -> int:
    """Return about how many lines a cell wraps to, in a width in digits."""
    lines = plain(text).split("\n")
    return sum([1 + int(1.12 * _length(line) / max(width, 1.0)) for line in lines])


def _length(line: str) -> float:
    """Count characters, and more for capitals or Chinese, which would overrun the room made."""
    is_usual = line.isascii() and (len(line) < _SHORT_PHRASE or line[1:].islower())
    return len(line) if is_usual else max(len(line), 1.15 * width_of(line))


def row_lines(row: Sequence[Text], widths: Sequence[float]) -> int:
    return max(map(line_count, row, widths))
