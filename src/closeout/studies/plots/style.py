"""One look for every plot, set on the figure so that a user's own matplotlib is left alone."""

from __future__ import annotations

import io
import warnings
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.text import Text

from closeout.records.errors import InputError, Place
from closeout.records.files import write_atomically

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DOTS_PER_INCH = 170

_WIDTH_IN = 6.8
_FONT_PT = 8.5


def new_figure(rows: int = 1, cols: int = 1, *, height_in: float = 0, **subplots: Any) -> Figure:
    """Return a figure as wide as a page's text. Its panels are `figure.axes`, row by row."""
    figure = Figure(figsize=(_WIDTH_IN, height_in or 1.2 + 1.8 * rows), layout="constrained")
    figure.subplots(rows, cols, **subplots)
    for axes in figure.axes:
        axes.set_prop_cycle(color=COLOURS)
        axes.grid(color="#DDDDDD", linewidth=0.5)
        axes.set_axisbelow(True)
        axes.tick_params(labelsize=_FONT_PT)
        for label in (axes.xaxis.label, axes.yaxis.label, axes.title):
            label.set_fontsize(_FONT_PT + 0.5)
        for side in {"top", "right"} & set(axes.spines):
            axes.spines[side].set_visible(False)
    return figure


def png_bytes(figure: Figure) -> bytes:
    """Return a figure as a PNG file. The same figure gives the same bytes."""
    # Names come from users' files, where `$a$` is text. Only matplotlib's own exponents are maths.
    for text in figure.findobj(Text):
        if "$" in text.get_text() and "\\mathdefault" not in text.get_text():
            text.set_parse_math(False)
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure.savefig(buffer, format="png", dpi=DOTS_PER_INCH, metadata={"Software": None})
    return buffer.getvalue()


def write_png(figure: Figure, path: Path) -> None:
    """Write a figure to the file that a user named, which must not be their log by a slip."""
    if path.suffix.lower() != ".png":
        raise InputError(
            "the plot is a PNG file", "End its name with `.png`.", Place(path.as_posix())
        )
    write_atomically(path, png_bytes(figure))
