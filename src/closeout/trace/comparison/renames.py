"""Tells a record with a new ID from one that went while another came."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any

from closeout.records import sections
from closeout.records.editing.renaming import ID_FIELDS, Renaming
from closeout.records.mission import Mission
from closeout.trace.digests import canonical, digest, fields_of


def renamed_ids(before: Mission, after: Mission) -> Renaming:
    """Pair a record that went with one that came if they alone share a mark of identity."""
    ids: dict[str, str] = {}
    marks: list[Callable[[str, Any], Hashable]] = [_identifier, _content, _text]
    for section in sections.LISTED:
        old, new = before.section(section), after.section(section)
        gone = [key for key in old if key not in new and key not in after.unreadable]
        come = [key for key in new if key not in old and key not in before.unreadable]
        for mark in marks if gone and come else ():
            taken = set(ids.values())
            ids |= _pairs(
                ((mark(section, old[key]), key) for key in gone if key not in ids),
                ((mark(section, new[key]), key) for key in come if key not in taken),
            )
    return Renaming(ids | _by_citations(before, after, ids), before)


def _identifier(_: str, record: Any) -> Hashable:
    return str(getattr(record, "reqif_identifier", ""))


def _content(section: str, record: Any) -> Hashable:
    fields = fields_of(record, without={*ID_FIELDS[section], "external"})
    return digest(fields) if fields else None


def _text(_: str, record: Any) -> Hashable:
    return str(canonical(getattr(record, "text", "")))


def _by_citations(before: Mission, after: Mission, ids: dict[str, str]) -> dict[str, str]:
    """An external requirement may have nothing to be known by but the records that cite it."""

    def citers(mission: Mission, keys: set[str], names: dict[str, str]) -> list[tuple[Any, str]]:
        found = defaultdict(set)
        links = [(r.id, r.parents) for r in mission.requirements.values()]
        for citer, cited in links + [(e.id, e.verifies) for e in mission.tests.values()]:
            for key in keys.intersection(cited):
                found[key].add(names.get(citer, citer))
        is_bare = {key: not mission.requirements[key].text for key in found}
        return [(frozenset(group), key) for key, group in found.items() if is_bare[key]]

    gone = before.requirements.keys() - after.requirements.keys() - ids.keys()
    come = after.requirements.keys() - before.requirements.keys() - set(ids.values())
    return _pairs(citers(before, gone, ids), citers(after, come, {})) if gone and come else {}


def _pairs(
    old: Iterable[tuple[Hashable, str]], new: Iterable[tuple[Hashable, str]]
) -> dict[str, str]:
    sides: dict[Hashable, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    for side, marked in enumerate((old, new)):
        for mark, key in marked:
            sides[mark][side].append(key)
    return {
        was[0]: now[0] for mark, (was, now) in sides.items() if mark and len(was) == len(now) == 1
    }
