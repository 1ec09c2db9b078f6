"""Files that records name but that are not there, and files that are there but not read."""

from __future__ import annotations

import re
from collections.abc import Iterator

from closeout.records.errors import Finding, Place, did_you_mean, shortened
from closeout.records.mission import SOURCE_FOLDERS
from closeout.trace.graph import TraceGraph

_READ = re.compile(r"\.(ya?ml|feature)$", re.IGNORECASE)
_NEARLY_READ = re.compile(r"\.((ya?ml|feature)\.txt|features|yam|ymal|yalm)$", re.IGNORECASE)


def missing_files(graph: TraceGraph) -> Iterator[Finding]:
    mission = graph.mission
    named = [(name, data.path, data.place_of("path")) for name, data in mission.data.items()]
    named += [
        (entry.id, typed, entry.place_of("files", index))
        for entry in mission.tests.values()
        if entry.was_run
        for index, typed in enumerate(entry.files)
    ]
    for key, typed, place in named:
        if mission.locate(typed, place.file) is None:
            yield Finding(
                "missing-file",
                place,
                f"{key} names the file {shortened(typed)}, which is not in the project",
                "Add the file, or give its path from this file's folder or the project's root.",
                key,
            )


def unread_files(graph: TraceGraph) -> Iterator[Finding]:
    """A failed test in a file that is not read would leave the matrix looking better than it is."""
    mission = graph.mission
    names = list(mission.settings.missions)
    for file in mission.files:
        if _NEARLY_READ.search(file):
            remedy = "End its name with .yaml or .feature."
            yield Finding("unread-file", Place(file), "this file is not read", remedy)
    for folder in (mission.root / top for top in SOURCE_FOLDERS):
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            if path.name in names or path.name.startswith("."):
                continue
            if any(_READ.search(p.name) for p in (path.rglob("*") if path.is_dir() else [path])):
                yield Finding(
                    "unread-file",
                    Place(f"{folder.name}/{path.name}"),
                    "this is in no mission's folder, so it is not read",
                    did_you_mean(path.name, names)
                    + f"Move it to {folder.name}/<mission>/, or add the mission to closeout.yaml.",
                )
