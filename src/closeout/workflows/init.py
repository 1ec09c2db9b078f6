"""Starts a project that verifies at once."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

import yaml

from closeout.records.errors import InputError, Place, did_you_mean
from closeout.records.files import write_atomically
from closeout.records.loading import mission_files
from closeout.records.mission import SOURCE_FOLDERS
from closeout.records.project import Project
from closeout.records.settings import FORMAT, MISSION_NAME, PROJECT_FILE
from closeout.workflows.integrations import editor_files

_STARTER = Path(__file__).with_name("starter")
_PROJECT_FILES = {
    "noxfile.py": "noxfile.py.in",
    ".gitignore": "gitignore.in",
    "README.md": "README.md.in",
}

Files = Mapping[str, str | bytes]


@dataclass(frozen=True)
class Started:
    written: list[str]
    kept: list[str]
    """Files that were there already, and were left as they were."""


def init(
    folder: Path,
    *,
    example: str | None = None,
    mission: str | None = None,
    empty: bool = False,
    launch_set: bool = False,
    extras: Files | None = None,
) -> Started:
    """Write a project into `folder`. No file that is there is ever overwritten.

    In a project that exists, only the launch set and the `extras` are added.
    """
    if (folder / PROJECT_FILE).exists():
        if example or empty or not (launch_set or extras):
            remedy = "Choose another folder. To add a mission here, list it in this file."
            place = Place((folder / PROJECT_FILE).as_posix())
            raise InputError("there is a project here already", remedy, place)
        records = _launch_set(Project.find(folder).mission(mission).name) if launch_set else {}
        return _write(folder, records, {"requirements.txt": _requirements(), **(extras or {})})

    if example and (mission or empty):
        raise InputError("an example has its own name and records", "Leave out -m and --empty.")
    name = example or mission or "demo"
    records = _example(example) if example else _starter(name, empty=empty)
    if launch_set:
        records = _launch_set(name) | records
    others = {
        file: (_STARTER / "project" / kept).read_bytes() for file, kept in _PROJECT_FILES.items()
    }
    general = {"requirements.txt": _requirements(), **editor_files()}
    return _write(folder, records, {**general, **others, **(extras or {})})


def _write(folder: Path, records: Files, others: Files) -> Started:
    for file in records:
        if (folder / file).exists():
            place = Place((folder / file).as_posix())
            raise InputError("this file would be overwritten", "Choose an empty folder.", place)
    kept = [file for file in others if (folder / file).exists()]
    files = {file: content for file, content in {**others, **records}.items() if file not in kept}
    # The project's file comes last, so that a folder left half written is no project.
    for file in sorted(files, key=lambda file: file == PROJECT_FILE):
        write_atomically(folder / file, files[file])
    return Started(sorted(files), kept)


def _starter(name: str, *, empty: bool) -> dict[str, str | bytes]:
    if not re.fullmatch(MISSION_NAME, name) or len(name) > 64:
        raise InputError(f"`{name}` cannot name a mission", "Use letters, digits, `-` and `_`.")
    title = "Demo satellite" if name == "demo" else name
    files: dict[str, str | bytes] = {PROJECT_FILE: _settings(name, {"title": title})}
    for top in SOURCE_FOLDERS:
        if empty:
            files[f"{top}/{name}/.gitkeep"] = ""
        else:
            sources = (_STARTER / "demo" / top).iterdir()
            files |= {f"{top}/{name}/{path.name}": path.read_bytes() for path in sources}
    return files


def examples() -> Project:
    """Return the project of example missions: a wheel's copy, or the checkout itself."""
    packed = Path(__file__).with_name("examples")
    return Project.find(packed if (packed / PROJECT_FILE).is_file() else Path(__file__).parents[3])


def _example(name: str) -> dict[str, str | bytes]:
    project = examples()
    names = project.mission_names()
    if name not in names:
        remedy = f"{did_you_mean(name, names)}The examples are {', '.join(names)}."
        raise InputError(f"there is no example `{name}`", remedy)
    about = project.settings.missions[name]
    settings = _settings(name, about.model_dump(exclude_defaults=True) if about else {})
    files = mission_files(project.root, name)
    return {PROJECT_FILE: settings, **{file: (project.root / file).read_bytes() for file in files}}


def _launch_set(mission: str) -> dict[str, str | bytes]:
    source = _STARTER / "launch-set" / "launch.yaml"
    return {f"requirements/{mission}/{source.name}": source.read_bytes()}


def _settings(name: str, about: Mapping[str, object]) -> str:
    settings = {"format": FORMAT, "missions": {name: about}}
    return yaml.safe_dump(settings, sort_keys=False, allow_unicode=True)


def _requirements() -> str:
    """Name the place that this closeout came from. An index may hold another under its name."""
    origin = json.loads(metadata.distribution("closeout").read_text("direct_url.json") or "{}")
    header = "# Where nox and CI get closeout. For CI it must be a URL that the runner can reach.\n"
    if "url" not in origin:
        return f"{header}# closeout @ git+URL@REVISION\n"
    vcs = origin.get("vcs_info")
    source = f"{vcs['vcs']}+{origin['url']}@{vcs['commit_id']}" if vcs else origin["url"]
    return f"{header}closeout @ {source}\n"
