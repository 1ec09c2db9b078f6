"""Options and printing that commands share. Users' text is printed as text, never as markup."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated

import typer

MissionOption = Annotated[
    str | None,
    typer.Option("--mission", "-m", metavar="MISSION", help="The mission, if there are several."),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_UNWRAPPED_ROWS = 300


def printable(text: object) -> str:
    """Return text without the control characters that a terminal would act on."""
    return _CONTROL.sub("\ufffd", str(text))


def echo(text: object = "", end: str = "\n") -> None:
    print(printable(text), end=end)


def note(text: object) -> None:
    """Print to standard error, which `--json` leaves free."""
    sys.stdout.flush()
    print(printable(text), file=sys.stderr)


def warn(text: object) -> None:
    note(f"warning: {text}")


def print_json(content: object) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def print_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], *, title: str = ""
) -> None:
    """Print aligned columns, wrapped to the terminal if they are wider than it."""
    cells = [[" ".join(printable(cell).split()) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    if title:
        echo(title)
    if sys.stdout.isatty() and len(cells) < _UNWRAPPED_ROWS:
        _print_wrapped(cells)
        return
    for row in cells:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def _print_wrapped(cells: list[list[str]]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    columns = (Column(Text(name), overflow="fold") for name in cells[0])
    table = Table(*columns, box=None, pad_edge=False)
    for row in cells[1:]:
        table.add_row(*map(Text, row))
    Console().print(table)
