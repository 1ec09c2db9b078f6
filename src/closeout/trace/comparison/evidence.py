"""Compares scenarios, the team's steps and data files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from closeout.records.editing.renaming import Renaming
from closeout.records.errors import Place
from closeout.records.features import SKIP_TAG, Scenario
from closeout.records.files import read_bytes
from closeout.records.loading import holds_records
from closeout.records.mission import Mission
from closeout.trace.comparison.model import Change, Detail, Verb
from closeout.trace.digests import code_digest, file_digest


def scenario_changes(before: Mission, after: Mission, renaming: Renaming) -> Iterator[Change]:
    """Scenarios are known by what they say, wherever they are; changed ones, by their names."""
    old = [(_aspects(scenario, before, renaming), scenario) for scenario in before.scenarios]
    new = [
        (_aspects(scenario, after, Renaming({}, after)), scenario) for scenario in after.scenarios
    ]
    gone = _surplus(old, new)
    by_name = {scenario.name: (aspects, scenario) for aspects, scenario in gone}
    paired = set()
    for aspects, scenario in _surplus(new, old):
        was, earlier = by_name.pop(scenario.name, ((), None))
        paired.add(earlier and earlier.id)
        details = tuple(
            Detail(field, dict(was).get(field, ""), text, "reworded" if earlier else "")
            for field, text in aspects[1:]
            if text != dict(was).get(field, "")
        )
        verb: Verb = "changed" if earlier else "added"
        yield Change("scenarios", scenario.name, verb, scenario.place, details)
    for aspects, scenario in gone:
        if scenario.id not in paired:
            details = (Detail("tags", dict(aspects)["tags"], ""),)
            yield Change("scenarios", scenario.name, "removed", scenario.place, details)


_Aspects = tuple[tuple[str, str], ...]


def _aspects(scenario: Scenario, mission: Mission, renaming: Renaming) -> _Aspects:
    # A label such as @slow only picks scenarios to run by hand.
    tags = (t for t in scenario.tags if t == SKIP_TAG or ":" in t or mission.record(t))
    steps = (f"{s.kind.title()} {renaming.step(' '.join(s.all_text))}" for s in scenario.steps)
    return (
        ("name", scenario.name),
        ("tags", " ".join(sorted(renaming.ids.get(tag, tag) for tag in tags))),
        ("description", " ".join(scenario.description.split())),
        ("steps", " ".join(" ".join(steps).split())),
    )


def _surplus(
    these: list[tuple[_Aspects, Scenario]], others: list[tuple[_Aspects, Scenario]]
) -> list[tuple[_Aspects, Scenario]]:
    unmatched = Counter(aspects for aspects, _ in others)
    surplus = []
    for aspects, scenario in these:
        unmatched[aspects] -= 1
        if unmatched[aspects] < 0:
            surplus.append((aspects, scenario))
    return surplus


def named_files(mission: Mission) -> list[str]:
    """Return the files that records name, which may lie outside the mission's folders."""
    typed = [(data.path, data) for data in mission.data.values()]
    named = [mission.locate(path, record.place.file) for path, record in typed]
    for entry in mission.tests.values():
        paths = filter(None, (*entry.files, entry.report, *(report.file for report in entry.junit)))
        named += (mission.locate(path, entry.place.file) for path in paths)
    return list(dict.fromkeys(filter(None, named)))


def file_changes(before: Mission, after: Mission) -> Iterator[Change]:
    """A file that has only moved, and Python that has only been reformatted, are no change."""
    old, new = _digests(before), _digests(after)
    old_contents, new_contents = set(old.values()), set(new.values())
    for file in old | new:
        if file in old and file in new and old[file] != new[file]:
            yield Change("files", file, "changed", Place(file))
        elif file not in old and new[file] not in old_contents:
            yield Change("files", file, "added", Place(file))
        elif file not in new and old[file] not in new_contents:
            yield Change("files", file, "removed", Place(file))


def _digests(mission: Mission) -> dict[str, str]:
    entries = [entry for entry in mission.tests.values() if entry.junit]
    # A JUnit report counts by its cases, which show as its entry's result.
    reports = {mission.locate(r.file, e.place.file) for e in entries for r in e.junit}
    data = [f for f in mission.files if not holds_records(f) and "/." not in f]
    files = [f for f in (*data, *named_files(mission)) if f not in reports]
    return {
        **{f: file_digest(mission.root / f) for f in files if (mission.root / f).is_file()},
        **{f: code_digest(read_bytes(mission.root / f, name=f)) for f in mission.step_files},
    }
