"""Finds the record that a command is about: by name in the project, or in a file of its own."""

from __future__ import annotations

from pathlib import Path

from closeout.records.errors import Finding, InputError, Place, did_you_mean
from closeout.records.files import read_bytes
from closeout.records.loading import YAML_SUFFIXES, MissionLoader
from closeout.records.mission import SOURCE_FOLDERS, Mission
from closeout.records.project import Project, find_root
from closeout.records.settings import FORMAT, Settings
from closeout.studies.ledger import Ledger


def open_file(path: Path) -> tuple[Mission, str]:
    """Return the records around a YAML file, and its name among them. Refuse one with errors.

    A file in a mission's folders can use that mission's records. Any other stands alone.
    """
    read_bytes(path)
    mission, file = _load(path.parent.resolve() / path.name)
    _refuse([finding for finding in mission.findings if finding.place.file == file])
    return mission, file


def open_record(
    section: str, source: str | None, mission: str | None = None, name: str | None = None
) -> tuple[Ledger, str]:
    """Return a ledger and the name of one record of a section.

    `source` is a YAML file, in which `name` picks, or a record's name. With neither, the project's
    only record is meant.
    """
    if source and source.lower().endswith(YAML_SUFFIXES):
        around, file = open_file(Path(source))
        records = around.section(section).items()
        found = [(around, key) for key, record in records if record.place.file == file]
        place: Place | None = Place(file)
    else:
        missions, name, place = Project.find().missions(mission), source or name, None
        for each in missions:
            _refuse([finding for finding in each.findings if name and finding.id == name])
        found = [(each, key) for each in missions for key in each.section(section)]
    chosen = [(each, key) for each, key in found if name in (None, key)]
    if len(chosen) == 1:
        return Ledger(chosen[0][0]), chosen[0][1]
    names = [key for _, key in found]
    if chosen and name:
        options = " or ".join(f"-m {each.name}" for each, _ in chosen)
        raise InputError(f"several missions have `{name}`", f"Add {options}.")
    if not found:
        raise InputError(
            f"there is nothing under `{section}`",
            "Add a record there, by its name. `closeout check` lists any that cannot be read.",
            place,
        )
    raise InputError(
        f"there is no `{name}` under `{section}`" if name else f"there are several `{section}`",
        f"{did_you_mean(name or '', names)}Name one{' with --name' if place else ''}: "
        f"{', '.join(names)}.",
        place,
    )


def _refuse(findings: list[Finding]) -> None:
    if errors := [finding for finding in findings if finding.severity == "error"]:
        first, *others = errors
        raise InputError(first.message, "\n".join([first.remedy, *map(str, others)]), first.place)


def _load(path: Path) -> tuple[Mission, str]:
    root = find_root(path.parent)
    parts = path.relative_to(root).parts if root else ()
    if len(parts) > 2 and parts[0] in SOURCE_FOLDERS:
        project = Project.find(root)
        if parts[1] in project.mission_names():
            return project.mission(parts[1]), "/".join(parts)
    here = Path.cwd().resolve()
    root = here if path.is_relative_to(here) else path.parent
    loader = MissionLoader(
        Mission(path.stem, root, Settings.model_construct(format=FORMAT, missions={}))
    )
    loader.read(file := path.relative_to(root).as_posix())
    return loader.mission, file
