"""The steps that a scenario can use: the library's, and in a project the team's own."""

from __future__ import annotations

from closeout.records.project import Project, find_root
from closeout.scenarios.catalogue import catalogue_of, library_steps, topics
from closeout.scenarios.steps import Definition


def library() -> list[dict[str, str]]:
    return [_described(t.replace("_", " "), step) for t in topics() for step in library_steps(t)]


def available_steps(chosen: str | None = None) -> list[dict[str, str]]:
    steps = library()
    for mission in Project.find().missions(chosen) if chosen or find_root() else ():
        with catalogue_of(mission) as catalogue:
            steps += (_described(f"{mission.name} (your own)", step) for step in catalogue.own)
    return steps


def _described(topic: str, step: Definition) -> dict[str, str]:
    return {
        "topic": topic,
        "kind": step.kind or "any",
        "pattern": step.pattern.name,
        "example": step.example,
        "help": step.help,
    }
