"""Links that point to nothing, or round in a circle."""

from __future__ import annotations

from collections.abc import Iterator

import networkx as nx

from closeout.records.base import Record
from closeout.records.errors import Finding, InputError, shortened
from closeout.records.mission import Mission
from closeout.records.parameters import Input, links_in
from closeout.trace.graph import TraceGraph
from closeout.trace.nearest import NearestName

# A section, a field of its records, the section that the field points to, and how to say so.
_LINKS = (
    ("requirements", "parents", "requirements", "has the parent"),
    ("tests", "verifies", "requirements", "verifies"),
    ("tests", "superseded_by", "tests", "is superseded by"),
    ("tests", "skipped_for", "tests", "is skipped for"),
    ("tests", "repeats", "tests", "repeats"),
    ("tests", "equipment", "equipment", "uses"),
    ("nonconformances", "requirement", "requirements", "is against"),
    ("nonconformances", "test", "tests", "names the entry"),
    ("waivers", "requirement", "requirements", "is against"),
    ("waivers", "test", "tests", "names the entry"),
    ("waivers", "nonconformance", "nonconformances", "rests on"),
)
_CYCLE_SHOWN = 8


def unknown_links(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    for section, field, target, verb in _LINKS:
        known = mission.section(target)
        nearest = NearestName(known)
        for key, record in mission.section(section).items():
            value = getattr(record, field) or ()
            for index, other in enumerate([value] if isinstance(value, str) else value):
                if other in known or other in mission.unreadable:
                    continue
                fault = f"is not under `{target}`" if mission.record(other) else "does not exist"
                remedy = f"Name a record under `{target}`."
                if field == "parents":
                    remedy = "If another team owns it, list it with `external: true`."
                yield Finding(
                    "unknown-reference",
                    record.place_of(field, index),
                    f"{key} {verb} {shortened(other)}, which {fault}",
                    nearest.hint(other) + remedy,
                    key,
                )


def unknown_model_links(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    for records in list(mission.models.values()):
        for name, record in records.items():
            yield from _model_links(mission, name, record)


def _model_links(mission: Mission, name: str, record: Record) -> Iterator[Finding]:
    for path, link in links_in(record):
        section, other = (
            ("parameters", link.name) if isinstance(link, Input) else (link.section, str(link))
        )
        if other is None or other in mission.unreadable:
            continue
        code = "invalid" if other in mission.section(section) else "unknown-reference"
        try:
            linked = mission.named(section, other)
            if isinstance(link, Input) and link.expected:
                link.expected.require_fit(linked)
        except InputError as error:
            message = f"{name} ({path[-1]}: {other}): {error.message}"
            yield Finding(code, record.place_of(*path), message, error.remedy, name)


def cycles(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    for section, field in (
        ("requirements", "parents"),
        ("tests", "superseded_by"),
        ("tests", "skipped_for"),
        ("tests", "repeats"),
    ):
        records = mission.section(section)
        targets = {key: getattr(record, field) for key, record in records.items()}
        for circle in _circles(targets):
            shown = circle if len(circle) <= _CYCLE_SHOWN else [*circle[:_CYCLE_SHOWN], "..."]
            yield Finding(
                "cycle",
                records[circle[0]].place_of(field),
                f"`{field}` goes round in a circle: {' -> '.join([*shown, circle[0]])}",
                "Remove one of these links.",
                circle[0],
            )


def _circles(targets: dict[str, tuple[str, ...] | str | None]) -> Iterator[list[str]]:
    """Yield one circle from each tangle of links, starting at its first record."""
    edges = [
        (key, other)
        for key, value in targets.items()
        for other in ([value] if isinstance(value, str) else value or ())
    ]
    # Most records are leaves, and no circle passes through one.
    pointed_at = {other for _, other in edges}
    links: nx.DiGraph[str] = nx.DiGraph(edge for edge in edges if edge[0] in pointed_at)
    for tangle in nx.strongly_connected_components(links):
        first = min(tangle)
        if len(tangle) > 1 or links.has_edge(first, first):
            inside = next(other for other in links.successors(first) if other in tangle)
            yield [first, *nx.shortest_path(links, inside, first)[:-1]]


def stray_approvals(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    for approval in mission.approvals:
        key = approval.requirement
        if key not in mission.requirements and key not in mission.unreadable:
            yield Finding(
                "stray-approval",
                approval.place_of("requirement"),
                f"this approves {key}, which does not exist",
                "Delete the file. To change an ID and keep its approval, use `closeout rename`.",
                key,
            )
