"""The files that tie a project to CI, to pre-commit and to editors."""

from __future__ import annotations

import json
from pathlib import Path

from closeout.exchange.schemas import schema
from closeout.records.files import write_atomically
from closeout.records.mission import SOURCE_FOLDERS
from closeout.records.settings import PROJECT_FILE

_TEMPLATES = Path(__file__).with_name("starter") / "ci"
_RECORDS_SCHEMA = ".closeout/records.schema.json"
_PROJECT_SCHEMA = ".closeout/project.schema.json"


def files_for(github: bool, gitlab: bool, pre_commit: bool) -> dict[str, str]:
    """Return the chosen files, by their paths in a project."""
    choices = (
        (github, ".github/workflows/closeout.yml", "github.yml"),
        (gitlab, ".gitlab-ci.yml", "gitlab.yml"),
        (pre_commit, ".pre-commit-config.yaml", "pre-commit.yml"),
    )
    return {
        path: (_TEMPLATES / template).read_text(encoding="utf-8")
        for chosen, path, template in choices
        if chosen
    }


def editor_files() -> dict[str, str]:
    """Return the schemas, and the settings by which VS Code finds them."""
    records = [f"{top}/*/**/*.{end}" for top in SOURCE_FOLDERS for end in ("yaml", "yml")]
    contents = {
        _RECORDS_SCHEMA: schema("records"),
        _PROJECT_SCHEMA: schema("project"),
        ".vscode/settings.json": {
            "yaml.schemas": {
                f"./{_RECORDS_SCHEMA}": records,
                f"./{_PROJECT_SCHEMA}": [PROJECT_FILE],
            }
        },
        ".vscode/extensions.json": {"recommendations": ["redhat.vscode-yaml"]},
    }
    return {path: json.dumps(content, indent=1) + "\n" for path, content in contents.items()}


def refresh_editor_files(root: Path) -> list[str]:
    """Write the schemas anew, and the settings where there are none. Return what was written."""
    files = {
        path: text
        for path, text in editor_files().items()
        if path in (_RECORDS_SCHEMA, _PROJECT_SCHEMA) or not (root / path).exists()
    }
    for path, text in files.items():
        write_atomically(root / path, text)
    return list(files)
