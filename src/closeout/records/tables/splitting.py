"""How the lines of a text log split into cells, found from a sample of them."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from closeout.records.tables.delimited import SEPARATORS
from closeout.records.tables.moments import is_clock, is_date
from closeout.records.tables.numbers import is_number

WHITESPACE = " "

_SAMPLE_LINES = 400
_SAMPLE_CHARACTERS = 200_000
_BLOCK_CHARACTERS = 2**14
_DATE_THEN_CLOCK = re.compile(r"(\d[-/.]\d\d?[-/.]\d+) +(?=\d\d?:\d\d)")
_LABEL = re.compile(r"(?<![\w.:])([A-Za-z_]\w{0,40}) ?[:=] *(?=[-+.\d])")
_BRACKETED = re.compile(r"^ *[(\[]([^()\[\]\n]*)[)\]],? *$", re.MULTILINE)
_UNIT_AFTER = re.compile(r"(?<=\d) [^\d\s]{1,6}$")
_MONITOR_ARROW = " -> "
_WORD_WITH_UNIT = re.compile(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|\S+')


def is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell) or is_clock(cell)


class Splitter(NamedTuple):
    """Splits lines at `separator`, less the labels of `x=1, y=2` or the brackets of `(1, 2)`."""

    separator: str
    labelled: bool = False
    bracketed: bool = False

    def bare(self, text: str) -> str:
        """Return the same lines with only their cells and separators."""
        # The Arduino serial monitor puts its own clock and an arrow before each line.
        text = text.replace(_MONITOR_ARROW, self.separator)
        if self.bracketed:
            text = _BRACKETED.sub(r"\1", text)
        if self.labelled:
            text = _LABEL.sub("", text)
        if self.separator == WHITESPACE and ":" in text:
            text = _DATE_THEN_CLOCK.sub(r"\1T", text)
        return text

    def rows(self, text: str) -> list[list[str]]:
        """Return the cells of each line of `text`."""
        lines = self.bare(text).split("\n")
        if self.separator == WHITESPACE:
            return [self.heading(line) if '"' in line else line.split() for line in lines]
        return [self._quoted(line) if '"' in line else line.split(self.separator) for line in lines]

    def heading(self, line: str, width: int = 0) -> list[str]:
        """Return the cells of a line that may be the header, even as a comment."""
        line = re.sub(r"^\s*(?:#+|%+|//) *", "", line)
        if self.separator != WHITESPACE:
            return self.rows(line)[0]
        words = [word.strip('"') for word in _WORD_WITH_UNIT.findall(line)]
        spaced = re.split(r"\s{2,}|\t", line.strip())
        return spaced if len(words) != width == len(spaced) else words

    def labels(self, line: str) -> list[str]:
        """Return the label of each cell of a labelled line, empty where it has none."""
        marked = Splitter(self.separator).rows(_LABEL.sub(r"\1=", line))[0]
        return [cell.rpartition("=")[0].strip() for cell in marked]

    def _quoted(self, line: str) -> list[str]:
        try:
            return next(csv.reader([line], delimiter=self.separator, skipinitialspace=True))
        except csv.Error:
            return [line]


def sample_lines(text: str) -> list[str]:
    """Return filled lines from all over the text, or all of them if they are few."""
    if text.count("\n") <= _SAMPLE_LINES:
        lines = text.split("\n")
    else:
        starts = {text.find("\n", len(text) * i // _SAMPLE_LINES) + 1 for i in range(_SAMPLE_LINES)}
        lines = [text[start : _line_end(text, start)] for start in sorted(starts)]
    lines = [line for line in lines if line.strip()]
    return lines[:: 1 + min(sum(map(len, lines)) // _SAMPLE_CHARACTERS, len(lines) // 8)]


def find_splitter(sample: Sequence[str], declared: str | None) -> Splitter:
    """Return the splitter under which most of the sample's characters are in values."""
    text = "\n".join(sample)
    labelled = sum(len(_LABEL.findall(line)) > 1 for line in sample) > len(sample) / 2
    bracketed = (
        sum(bool(_BRACKETED.match(line)) and " " in line for line in sample) > len(sample) / 2
    )
    present = [
        mark for mark in SEPARATORS if sum(mark in line for line in sample) > len(sample) / 4
    ]
    splitters = [
        Splitter(mark, labelled, bracketed)
        for mark in ([declared] if declared else [*present, WHITESPACE])
    ]
    if splitters[0].separator == "," and not declared and _is_one_column_of_decimals(sample):
        return splitters[-1]
    return max(splitters, key=lambda splitter: _share_in_values(splitter.rows(text)))


def blocks(text: str, start: int) -> Iterator[str]:
    """Yield whole lines from `start` on, a few hundred at a time, so that a bad one slows few."""
    while start < len(text):
        end = _line_end(text, start + _BLOCK_CHARACTERS)
        yield text[start:end]
        start = end + 1


def _line_end(text: str, start: int) -> int:
    end = text.find("\n", start)
    return len(text) if end < 0 else end


def _share_in_values(rows: list[list[str]]) -> float:
    filled = [[cell.strip() for cell in row if cell.strip()] for row in rows]
    shares = [
        sum(len(cell) for cell in row if is_value(_UNIT_AFTER.sub("", cell))) / sum(map(len, row))
        for row in filled
        if row
    ]
    # Rounded, so that a title or one broken line does not outvote the order of the separators.
    return round(sum(sorted(shares)[len(shares) // 2 :]) / max((len(shares) + 1) // 2, 1), 2)


def _is_one_column_of_decimals(sample: Sequence[str]) -> bool:
    """Tell `0,031` in one column from two columns, by a zero that no integer would lead with."""
    pairs = [found for line in sample if (found := re.fullmatch(r"\s*[-+]?\d+,(\d+)\s*", line))]
    return len(pairs) > 0.8 * len(sample) and any(re.match(r"0\d", pair[1]) for pair in pairs)
