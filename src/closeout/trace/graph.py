"""One graph of a mission. An edge points from a thing to what it supports.

So a parameter points to a scenario, that to a requirement, and that to its parent.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal

import networkx as nx

from closeout.records.errors import InputError, did_you_mean, shortened
from closeout.records.features import Scenario
from closeout.records.mission import Mission
from closeout.records.parameters import Input, links_in
from closeout.records.plan import Measurement, PlanEntry
from closeout.records.requirements import Requirement
from closeout.records.units import Quantity
from closeout.trace.limit_text import MISMATCH, mismatched_limits

Kind = Literal["requirement", "entry", "scenario", "parameter", "model"]
Node = tuple[Kind, str]

QUOTED = re.compile(r'"([^"]*)"')
_WORD = re.compile(r"[^\W\d][\w.]*")


class TraceGraph:
    """The links between a mission's records. Links to what does not exist are left out."""

    def __init__(self, mission: Mission) -> None:
        self.mission = mission
        self.scenarios = {scenario.id: scenario for scenario in mission.scenarios}
        self.links: nx.DiGraph[Node] = nx.DiGraph()
        self.links.add_nodes_from(("requirement", key) for key in mission.requirements)
        self.links.add_edges_from(self._edges())

    def children(self, requirement: str) -> list[Requirement]:
        return [self.mission.requirements[key] for key in self._under(requirement, "requirement")]

    def parents(self, requirement: Requirement) -> list[Requirement]:
        return self._known(requirement.parents)

    def entries_for(self, requirement: str) -> list[PlanEntry]:
        return [self.mission.tests[key] for key in self._under(requirement, "entry")]

    def scenarios_for(self, requirement: str) -> list[Scenario]:
        return [self.scenarios[key] for key in self._under(requirement, "scenario")]

    def entries_listing(self, file: str) -> list[PlanEntry]:
        """Return the entries that have a file among their data."""
        return self._entries_by_file.get(file, [])

    @cached_property
    def _entries_by_file(self) -> dict[str, list[PlanEntry]]:
        grouped: dict[str, list[PlanEntry]] = {}
        for entry in self.mission.tests.values():
            for file in self.mission.files_of(entry):
                grouped.setdefault(file, []).append(entry)
        return grouped

    def links_unreadable(self, scenario: Scenario) -> bool:
        """Tell whether a scenario rests on a record that has an error of its own."""
        through = (key for entry in self.entries_tagged(scenario) for key in entry.verifies)
        return not self.mission.unreadable.isdisjoint((*scenario.tags, *through))

    def entries_tagged(self, scenario: Scenario) -> list[PlanEntry]:
        return [self.mission.tests[tag] for tag in scenario.tags if tag in self.mission.tests]

    def verified_by(self, evidence: Scenario | PlanEntry) -> list[Requirement]:
        """Return the requirements of an entry or a scenario.

        A scenario that is tagged with an entry alone takes that entry's.
        """
        if isinstance(evidence, PlanEntry):
            return self._known(evidence.verifies)
        entries = self.entries_tagged(evidence)
        return self._known(evidence.tags) or self._known(k for e in entries for k in e.verifies)

    def measurements(self, entry: PlanEntry, requirement: str) -> list[tuple[str, Measurement]]:
        """Return an entry's values for one requirement, each with its limit's name."""
        if not entry.measured:
            return []
        limits = self.mission.requirements[requirement].limits
        named = (
            (name if name in limits else name.removeprefix(f"{requirement}."), measurement)
            for name, measurement in entry.measured.items()
        )
        return [(name, measurement) for name, measurement in named if name in limits]

    def successors(self, entry: PlanEntry) -> Iterator[PlanEntry]:
        """Yield the entry that supersedes this one, then the one that supersedes that."""
        seen = {entry.id}
        while entry.superseded_by in self.mission.tests and entry.superseded_by not in seen:
            entry = self.mission.tests[entry.superseded_by]
            seen.add(entry.id)
            yield entry

    @cached_property
    def bottom_up(self) -> list[Requirement]:
        """The requirements, each after its children. There must be no cycle."""
        order = nx.topological_sort(self.links)
        return [self.mission.requirements[key] for kind, key in order if kind == "requirement"]

    @cached_property
    def mismatches(self) -> dict[str, list[tuple[str, list[Quantity]]]]:
        """By requirement, the limits that disagree with its text, unless that is silenced."""
        heeded = (r for r in self.mission.requirements.values() if MISMATCH not in r.silence)
        return {r.id: found for r in heeded if (found := list(mismatched_limits(r)))}

    def resting_on(self, requirement: str) -> list[str]:
        """Return a requirement, and every one below it that its verdict is taken from."""
        found, seen = [requirement], {requirement}
        for key in found:
            if self.mission.requirements[key].verified_by_children:
                fresh = [child.id for child in self.children(key) if child.id not in seen]
                seen.update(fresh)
                found += fresh
        return found

    def _known(self, keys: Iterable[str]) -> list[Requirement]:
        known = self.mission.requirements
        return [known[key] for key in dict.fromkeys(keys) if key in known]

    def _under(self, requirement: str, wanted: Kind) -> list[str]:
        below = self.links.predecessors(("requirement", requirement))
        return [key for kind, key in below if kind == wanted]

    def _edges(self) -> Iterator[tuple[Node, Node]]:
        mission = self.mission
        for requirement in mission.requirements.values():
            for parent in self.parents(requirement):
                yield ("requirement", requirement.id), ("requirement", parent.id)
        for entry in mission.tests.values():
            for requirement in self.verified_by(entry):
                yield ("entry", entry.id), ("requirement", requirement.id)
        for key, scenario in self.scenarios.items():
            for requirement in self.verified_by(scenario):
                yield ("scenario", key), ("requirement", requirement.id)
            yield from ((node, ("scenario", key)) for node in self._named_in(scenario))
        for section, records in mission.models.items():
            for name, record in records.items():
                for _, link in links_in(record):
                    if isinstance(link, Input) and link.name:
                        yield ("parameter", link.name), ("model", f"{section}.{name}")
                    elif not isinstance(link, Input) and link.section != section:
                        yield ("model", f"{link.section}.{link}"), ("model", f"{section}.{name}")

    def _named_in(self, scenario: Scenario) -> Iterator[Node]:
        """Yield the inputs that a scenario's text names. Only a run shows all that it reads."""
        for quoted in (q for step in scenario.steps for q in QUOTED.findall(step.text)):
            for word in _WORD.findall(quoted):
                if word in self.mission.parameters:
                    yield "parameter", word
            for section, records in self.mission.models.items():
                if quoted in records:
                    yield "model", f"{section}.{quoted}"


def find_limit(name: str, linked: list[Requirement]) -> tuple[Requirement, str]:
    """Return the requirement and limit that `power` or `R-1.power` names, among those linked."""
    found = [(r, name) for r in linked if name in r.limits]
    found += [
        (r, rest)
        for r in linked
        if name.startswith(f"{r.id}.") and (rest := name[len(r.id) + 1 :]) in r.limits
    ]
    if len(found) == 1:
        return found[0]
    if found:
        spellings = " or ".join(f"`{r.id}.{limit}`" for r, limit in found[:5])
        raise InputError(
            f"several linked requirements have a limit `{name}`", f"Write {spellings}."
        )
    names = list(dict.fromkeys(limit for r in linked for limit in r.limits))
    owners = shortened(", ".join(r.id for r in linked)) or "a linked requirement"
    raise InputError(
        f"`{shortened(name)}` is not a limit of {owners}",
        did_you_mean(name, names)
        + (f"The limits are {', '.join(names[:12])}." if names else "Add it under `limits`."),
    )
