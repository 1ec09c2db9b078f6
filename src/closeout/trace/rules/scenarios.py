"""What can be found wrong with a scenario without running it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from closeout.records.base import HARDWARE_MODELS, LEVELS, STAGES
from closeout.records.errors import Finding, InputError, Place, did_you_mean
from closeout.records.expressions import parse_expression
from closeout.records.features import SKIP_TAG, Scenario, Step
from closeout.trace.graph import TraceGraph, find_limit
from closeout.trace.nearest import NearestName

_SCOPES: dict[str, tuple[str, ...]] = {"level": LEVELS, "stage": STAGES, "model": HARDWARE_MODELS}
_LABEL = re.compile(r"[a-z_]+")
_CALCULATION = re.compile(r'"([^"]+)" is calculated as "([^"]+)"')
_COMPARISON = re.compile(r'"([^"]+)" meets (?:its limit|the limit "([^"]+)")')


def tags(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    ids = mission.requirements.keys() | mission.tests.keys()
    nearest = NearestName(sorted(ids))
    folded = {key.casefold() for key in ids} if graph.scenarios else set()
    for scenario in graph.scenarios.values():
        for tag, line in scenario.tags.items():
            place = Place(scenario.place.file, line)
            key, colon, value = tag.partition(":")
            if tag in ids or tag in mission.unreadable:
                continue
            if colon and key in _SCOPES:
                if value not in _SCOPES[key]:
                    remedy = f"Use one of: {', '.join(_SCOPES[key])}."
                    yield Finding("invalid", place, f"@{tag} is not a {key}", remedy)
            elif not _LABEL.fullmatch(tag) or tag in folded:
                message = f"the tag @{tag} is no requirement and no plan entry"
                remedy = "Tags of your own are small letters and `_`, such as @slow."
                yield Finding("unknown-reference", place, message, nearest.hint(tag) + remedy, tag)
        if len(graph.entries_tagged(scenario)) > 1:
            message = f'the scenario "{scenario.name}" is tagged with several plan entries'
            yield Finding("invalid", scenario.place, message, "Write one scenario for each.")


def general_steps(graph: TraceGraph) -> Iterator[Finding]:
    for scenario in graph.scenarios.values():
        if SKIP_TAG not in scenario.tags:
            yield from _step_faults(graph, scenario)


def is_general(step: Step) -> bool:
    pattern = _COMPARISON if step.kind == "then" else _CALCULATION
    return pattern.fullmatch(step.text) is not None


def _step_faults(graph: TraceGraph, scenario: Scenario) -> Iterator[Finding]:
    mission, linked = graph.mission, graph.verified_by(scenario)
    # A tag that is wrong has its own finding, and its requirement's limits cannot be known.
    ids = (tag for tag in scenario.tags if ":" not in tag and not _LABEL.fullmatch(tag))
    tags_are_sound = all(tag in mission.requirements or tag in mission.tests for tag in ids)
    tags_are_sound = tags_are_sound and not graph.links_unreadable(scenario)
    results: set[str] | None = set()
    for step in scenario.steps:
        code = "invalid"
        try:
            if not is_general(step):
                results = None  # Only a run shows what other steps record.
            elif match := _COMPARISON.fullmatch(step.text):
                if tags_are_sound:
                    find_limit(match[2] or match[1], linked)
            elif match := _CALCULATION.fullmatch(step.text):
                known, results = results, None if results is None else results | {match[1]}
                names = parse_expression(match[2]).names
                code = "unknown-reference"
                for name in names if known is not None else ():
                    _require_known(graph, name, known or set())
        except InputError as error:
            place = Place(scenario.place.file, step.line)
            yield Finding(code, place, error.message, error.remedy)


def _require_known(graph: TraceGraph, name: str, results: set[str]) -> None:
    mission = graph.mission
    if name not in results and name not in mission.parameters and name not in mission.unreadable:
        raise InputError(
            f"`{name}` is no parameter and no earlier result",
            did_you_mean(name, [*results, *mission.parameters])
            + f"Add it under `parameters` in models/{mission.name}/.",
        )
