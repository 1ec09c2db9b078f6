"""Writing results into a YAML file as parameters."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from closeout.records.editing.changes import Changes
from closeout.records.errors import InputError, Place, shortened
from closeout.records.loading import YAML_SUFFIXES
from closeout.records.parameters import PARAMETER_NAME

_KEPT = ("notes", "attributes", "silence")


def save_parameters(path: Path, parameters: Mapping[str, Mapping[str, Any]]) -> None:
    """Add parameters to a file, or replace those of the same name. All else in it stays.

    Their fields are text, or lists of it.
    """
    place = Place(path.as_posix())
    if path.suffix.lower() not in YAML_SUFFIXES:
        raise InputError("parameters are saved as YAML", "End the name with `.yaml`.", place)
    for name in parameters:
        if not PARAMETER_NAME.fullmatch(name):
            raise InputError(
                f"`{shortened(name)}` cannot be a parameter's name",
                "Start with a letter, and use letters, digits, `_` and `.` only.",
            )

    def edit(documents: list[Any]) -> None:
        if not documents:
            documents.append({})
        if not all(
            isinstance(each, dict) and isinstance(each.get("parameters") or {}, dict)
            for each in documents
        ):
            raise InputError("this is not a file of records", "Name another file.", place)
        for name, fields in parameters.items():
            holders = (each for each in documents if name in (each.get("parameters") or {}))
            document = next(holders, documents[-1])
            section = document["parameters"] = document.get("parameters") or {}
            old = section[name] if isinstance(section.get(name), dict) else {}
            section[name] = {**fields, **{key: old[key] for key in _KEPT if key in old}}

    changes = Changes(path.parent)
    changes.edit_yaml(path.name, edit)
    changes.apply()
