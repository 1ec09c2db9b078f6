"""Fills each `<!-- generated: NAME -->` in the manual from the code, so that it cannot go stale."""

import importlib
import pkgutil
import re
import typing

import typer.main
from pydantic import BaseModel

from closeout import analysis
from closeout.cli.app import build_app
from closeout.records import sections
from closeout.records.base import Record
from closeout.records.settings import Settings
from closeout.trace.checks import CODES
from closeout.verdicts.report import ComplianceReport
from closeout.workflows.steps import library


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    cells = ([" ".join(cell.split()).replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells) + "\n"


def leaf_commands(command=None, path="closeout"):
    """Yield each command line that can be run, with its command."""
    command = command or typer.main.get_command(build_app())
    if not hasattr(command, "commands"):
        yield path, command
    for name, child in getattr(command, "commands", {}).items():
        yield from leaf_commands(child, f"{path} {name}")


def commands():
    for path, command in leaf_commands():
        context = typer.Context(command, info_name=path, terminal_width=96, max_content_width=96)
        yield f"## {path.removeprefix('closeout ')}\n\n```text\n{command.get_help(context)}\n```\n"


def steps():
    by_topic = {}
    for step in library():
        by_topic.setdefault(step["topic"], []).append(step)
    for topic, members in by_topic.items():
        yield f"## {topic.capitalize()}\n"
        yield from (f"`{' '.join(s['example'].split())}`\n: {s['help']}\n" for s in members)


def findings():
    rows = ([f"`{code}`", severity, meaning] for code, (severity, meaning) in CODES.items())
    yield table(["Code", "Severity", "Meaning"], rows)


def parts_of(annotation):
    yield annotation
    if typing.get_origin(annotation) is not typing.Literal:
        for argument in typing.get_args(annotation):
            yield from parts_of(argument)


def is_model(part):
    return isinstance(part, type) and issubclass(part, BaseModel)


def keys_of(model, prefix="", above=()):
    """Yield each key under a model, dotted, with its field."""
    for name, field in model.model_fields.items():
        if issubclass(model, Record) and name in Record.model_fields:
            continue
        key = prefix + (field.alias or name)
        yield key, field
        for nested in dict.fromkeys(filter(is_model, parts_of(field.annotation))):
            if nested not in above:
                yield from keys_of(nested, f"{key}.", (*above, model))


def field_table(model, *, inputs=True):
    rows = {}
    for key, field in keys_of(model):
        literals = (p for p in parts_of(field.annotation) if typing.get_origin(p) is typing.Literal)
        choices = dict.fromkeys(f"`{c}`" for part in literals for c in typing.get_args(part))
        notes = [field.description or "", f"One of {', '.join(choices)}." if choices else ""]
        if inputs and field.is_required():
            notes.append("**Required.**")
        elif inputs and isinstance(field.default, str | int | float) and field.default:
            notes.append(f"Default: `{str(field.default).replace('True', 'true')}`.")
        rows.setdefault(key, [f"`{key}`", " ".join(notes)])
    return table(["Key", "Meaning"], rows.values())


def record_models():
    return {"closeout.yaml": Settings} | {
        section: sections.record_type(section) for section in sections.section_names()
    }


def records():
    for name, model in record_models().items():
        summary = " ".join((model.__doc__ or "").split())
        yield f"## {name}\n\n{summary}\n\n{field_table(model)}"


def compliance_json():
    yield field_table(ComplianceReport, inputs=False)


def public_modules():
    """The kernels that are public are the modules directly under `analysis` with an `__all__`."""
    kernels = (f"{analysis.__name__}.{m.name}" for m in pkgutil.iter_modules(analysis.__path__))
    names = ["closeout.api", "closeout.steps", *kernels]
    return [m for m in map(importlib.import_module, names) if hasattr(m, "__all__")]


def api():
    for module in public_modules():
        yield f"## {module.__name__}\n\n```{{eval-rst}}\n.. automodule:: {module.__name__}"
        yield "   :members:\n   :undoc-members:\n   :exclude-members: model_config\n```\n"


PAGES = {page.__name__: page for page in (commands, steps, findings, records, compliance_json, api)}


def fill(app, name, source):
    source[0] = re.sub(r"<!-- generated: (\w+) -->", lambda m: "\n".join(PAGES[m[1]]()), source[0])


def setup(app):
    app.connect("source-read", fill)
    return {"parallel_read_safe": True}
