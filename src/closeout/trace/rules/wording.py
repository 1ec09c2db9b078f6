"""The wording rules of ECSS-E-ST-10-06C, and two house rules."""

from __future__ import annotations

import re
from collections.abc import Iterator

from closeout.records.errors import Finding
from closeout.trace.graph import TraceGraph

# Clause 8.3.3a. Phrases are sought as written, words also with their usual endings.
_BARRED_PHRASES = (
    *("and/or", "shall be included but not limited to", "as far as possible", "user-friendly"),
    *("user friendly", "first rate", "best possible", "state of the art", "state-of-the-art"),
)
_BARRED_WORDS = frozenset(
    """etc goal goals relevant necessary appropriate appropriately typical typically rapid rapidly
    easy easily sufficient sufficiently enough suitable suitably satisfactory adequate adequately
    quick quickly great small large""".split()  # noqa: SIM905
) | {
    f"{stem}i{letter}{ending}"
    for stem in ("optim", "minim", "maxim")
    for letter in "sz"
    for ending in ("e", "es", "ed", "ing")
}
_WORD = re.compile(r"[^\W\d_]+")


def wording(graph: TraceGraph) -> Iterator[Finding]:
    for requirement in graph.mission.requirements.values():
        if not requirement.external:
            for fault, remedy in _faults(requirement.text):
                message = f"{requirement.id} {fault}"
                place = requirement.place_of("text")
                yield Finding("wording", place, message, remedy, requirement.id)


def _faults(text: str) -> Iterator[tuple[str, str]]:
    lowered = " ".join(text.lower().split())
    words = _WORD.findall(lowered)
    used = set(words)
    barred = sorted(used & _BARRED_WORDS) + [p for p in _BARRED_PHRASES if p in lowered]
    if barred:
        yield f"uses {_quoted(barred)}, which cannot be verified", "State a figure or a condition."
    if loose := sorted(used & {"must", "will"}):
        yield f"uses {_quoted(loose)} (a house rule)", 'Write "shall" for what is required.'
    elif used.isdisjoint(("shall", "should", "may")):
        yield 'has no "shall", "should" or "may"', "Say how binding it is."
    if unsettled := sorted(word.upper() for word in used & {"tbd", "tbc"}):
        yield f"holds {_quoted(unsettled)} (a house rule)", "Settle the value."
    if words.count("shall") > 1:
        yield 'has more than one "shall"', "Split it: one requirement to a statement."


def _quoted(terms: list[str]) -> str:
    return " and ".join(f'"{term}"' for term in terms)
