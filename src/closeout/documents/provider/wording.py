"""Holds the figures in a provider's own wording of a requirement against the project's."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from itertools import groupby

from closeout.records.requirements import Requirement
from closeout.records.units import Quantity, Unit
from closeout.trace.text_figures import figures_in

# Looser than rounding noise, so that 0.1745329 rad is 10°, and far tighter than any typing slip.
_SAME = 1e-6
_NAMES_OF_PLACES = re.compile(
    r"""(?i:\b(?:section|sect?|para(?:graph)?|clause|table|fig(?:ure)?|annex|appendix|chapter|note
            |rev(?:ision)?|issue)s?\b\.?|§)\s*[A-Z]?[\d.-]*\d
        |\b[A-Z]{2,}(?:-[A-Z]+)*-\d[\w.-]*
        |\b\d+(?:\.\d+){2,}
        |^\s*\(?\d+(?:\.\d+)?[.)]?(?=\s+(?:The|An?|All|Each|No|It)\s)""",
    re.VERBOSE | re.MULTILINE,
)

_NUMBER_AND_WORD = re.compile(r"[^\d\s]?\s?[\d.,]+[^\S\n]?[^\W\d]+")

_Readings = list[Quantity]
"""The ways to read one figure. With no known unit, its `text` holds any word that follows."""


def differing_figures(their_text: str, requirement: Requirement) -> list[str]:
    """Return the figures that only one side states. Ours count where theirs has that dimension."""
    units = {limit.unit for limit in requirement.limits.values()}
    theirs, ours = _figures(their_text, units), _figures(requirement.text, units)
    stated = [quantity for figure in ours for quantity in figure]
    # A limit stands in for a figure that the text leaves out, but never overrules the text.
    stated += [
        quantity
        for limit in requirement.limits.values()
        for quantity in (*limit.figures, *([limit.tolerance] if limit.tolerance else []))
        if not any(q.unit.text and q.unit.shares_dimension(quantity.unit) for q in stated)
    ]
    asked = [quantity for figure in theirs for quantity in figure]
    only_theirs = [figure for figure in theirs if not _is_among(figure, stated)]
    only_ours = [
        figure
        for figure in ours
        if any(_are_alike(a, b) for a in figure for b in asked) and not _is_among(figure, asked)
    ]
    sides = (("this row", only_theirs), ("the project", only_ours))
    return [
        f"only {side} states {', '.join(dict.fromkeys(str(figure[-1]) for figure in figures))}"
        for side, figures in sides
        if figures
    ]


def _figures(text: str, units: set[Unit]) -> list[_Readings]:
    text = _NAMES_OF_PLACES.sub(" - ", text)
    figures = []
    for start, same in groupby(figures_in(text, units), lambda figure: figure.start):
        counted = _NUMBER_AND_WORD.match(text, start)
        figures.append(
            [
                replace(each.quantity, text=counted[0] if counted else "")
                if not each.quantity.unit.text
                else each.quantity
                for each in same
            ]
        )
    return figures


def _are_alike(first: Quantity, second: Quantity) -> bool:
    return bool(first.unit.text and second.unit.text) and first.unit.shares_dimension(second.unit)


def _is_among(figure: _Readings, others: list[Quantity]) -> bool:
    return any(_are_equal(quantity, other) for quantity in figure for other in others)


def _are_equal(first: Quantity, second: Quantity) -> bool:
    if not (first.unit.text or second.unit.text):
        return first.magnitude == second.magnitude
    if not (first.unit.text and second.unit.text):
        # A lone 4 may have its unit in another cell, but "4 lb" is not 4 kg.
        bare = second if first.unit.text else first
        return first.magnitude == second.magnitude and not bare.text
    return _are_alike(first, second) and math.isclose(first.si, second.si, rel_tol=_SAME)
