"""Makes records from YAML, and says what is wrong in a user's terms where it cannot."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from closeout.records.base import ORIGIN_KEY, Origin, Record
from closeout.records.errors import CloseoutError, Finding, Place, did_you_mean, shortened
from closeout.records.yaml_reading import line_of

R = TypeVar("R", bound=Record)

_KINDS = {
    "string": "text",
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "dict": "keys with values",
    "model": "keys with values",
    "list": "a list",
    "tuple": "a list",
}


def make_record(
    model: type[R], node: Any, place: Place, name: str | None, findings: list[Finding]
) -> R | None:
    """Return the record in `node`, or None after adding to `findings` all that is wrong with it."""
    fields = node
    if isinstance(node, dict):
        # A key left empty is as good as absent, unless it is misspelt.
        fields = {k: v for k, v in node.items() if v is not None or k not in model.model_fields}
        fields[ORIGIN_KEY] = Origin(place.file, place.line, node)
    try:
        return model.model_validate(fields)
    except ValidationError as failure:
        for path, message, remedy in _explain_all(model, failure.errors(include_url=False)):
            where = Place(place.file, line_of(node, path, place.line))
            subject = " ".join(filter(None, (name, _dotted(path))))
            message = f"{subject}: {message}" if subject else message
            findings.append(Finding("invalid", where, message, remedy, name))
        return None


def _dotted(path: tuple[str | int, ...]) -> str:
    keys = [shortened(step, 30) for step in path if isinstance(step, str) and step[:1] not in "<["]
    return f"({'.'.join(keys)})" if keys else ""


def _explain_all(
    model: type[BaseModel], errors: list[ErrorDetails]
) -> Iterator[tuple[tuple[str | int, ...], str, str]]:
    for error in errors:
        cause = error.get("ctx", {}).get("error")
        if isinstance(cause, CloseoutError):
            yield (*error["loc"], *getattr(cause, "at", ())), cause.message, cause.remedy
        else:
            yield error["loc"], *_explain(model, error)


def _explain(model: type[BaseModel], error: ErrorDetails) -> tuple[str, str]:
    kind, path, given = error["type"], error["loc"], error["input"]
    if kind == "extra_forbidden":
        return f"unknown key `{shortened(str(path[-1]))}`", _key_remedy(model, path, given)
    if kind == "missing" and isinstance(path[-1], str):
        return f"`{path[-1]}` is missing", _missing_remedy(model, path)
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"])
        return (
            f"`{shortened(str(given))}` is not one of the choices",
            f"{did_you_mean(str(given), choices)}Use one of: {', '.join(choices)}.",
        )
    if kind.endswith(("_type", "_parsing", "_number")) and kind.split("_")[0] in _KINDS:
        wanted = _KINDS[kind.split("_")[0]]
        quote = wanted == "text" and isinstance(given, dict | list)
        return (
            f"expected {wanted}, but found {_described(given)}",
            "Put text that holds `: ` or brackets in quotes." if quote else f"Give {wanted}.",
        )
    if kind == "string_too_short":
        return "this is empty", "Fill it in, or remove it."
    message = error["msg"].removeprefix("Value error, ").replace("Input should", "this should")
    return message[:1].lower() + message[1:], "Correct the value."


def _described(given: Any) -> str:
    if isinstance(given, dict | list):
        return "a list" if isinstance(given, list) else "keys with values"
    return "nothing" if given is None else f"`{shortened(str(given))}`"


def _holders(model: type[BaseModel], path: tuple[str | int, ...]) -> list[type[BaseModel]]:
    """Return the models that the last key of a path may belong to."""
    models = [model]
    for step in path[:-1]:
        fields = [m.model_fields[step] for m in models if step in m.model_fields]
        models = [found for field in fields for found in _models_in(field.annotation)] or models
    return models


def _missing_remedy(model: type[BaseModel], path: tuple[str | int, ...]) -> str:
    for holder in _holders(model, path):
        if field := holder.model_fields.get(str(path[-1])):
            if get_origin(field.annotation) is Literal:
                return f"Add it, as one of: {', '.join(map(str, get_args(field.annotation)))}."
            return f"Add it. {field.description or ''}".strip()
    return "Add it."


def _key_remedy(model: type[BaseModel], path: tuple[str | int, ...], given: Any) -> str:
    key, models = str(path[-1]), _holders(model, path)
    known = [name for m in models for name in m.model_fields if name != "origin"]
    if given is None and (key[:1].isdigit() or " " in key):
        return "Inside braces a comma ends the value: use a decimal point, or put text in quotes."
    rest = "A team's own fields go under `attributes:`." if len(path) == 1 else ""
    return (did_you_mean(key, known) or f"The keys are {', '.join(known)}. ") + rest


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
