"""Holds the public interface to `interface.txt`, from which no line may ever be removed."""

import importlib.util
import inspect
import shutil
import subprocess
from enum import Enum
from functools import cached_property
from pathlib import Path

import numpy as np
from pydantic import BaseModel
from simulated_satellite import models

from closeout import api
from closeout.trace.checks import CODES
from closeout.workflows.steps import library

ROOT = Path(__file__).parents[1]
LISTED = (ROOT / "tests/interface.txt").read_text(encoding="utf-8").splitlines()

_spec = importlib.util.spec_from_file_location("pages", ROOT / "docs/generated_pages.py")
pages = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(pages)


def hold(kind, found, tmp_path):
    listed = {line for line in LISTED if line.startswith(f"{kind} ")}
    found = {f"{kind} {line}" for line in found}
    assert not sorted(listed - found), "users rely on these, so they must stay"
    new = tmp_path / f"{kind}.txt"
    new.write_text("".join(f"{line}\n" for line in sorted(found - listed)), encoding="utf-8")
    assert found == listed, f"if they are meant to be public for good, add the lines in {new}"


def arguments(name, function):
    """An argument keeps its name and place, and a call that was complete stays so."""
    try:
        every = inspect.signature(getattr(function, "py_func", function)).parameters.values()
    except ValueError:  # An exception with no `__init__` of its own.
        return
    every = [p for p in every if p.name != "self"]
    needed = (p.name for p in every if p.default is p.empty and "VAR" not in p.kind.name)
    yield f"{name}({', '.join(needed)})"
    for place, parameter in enumerate(every):
        if parameter.default is not parameter.empty:
            by_name = parameter.kind == parameter.KEYWORD_ONLY
            yield f"{name} takes {parameter.name}" + ("" if by_name else f" at {place}")


def members(name, thing):
    if not callable(thing) or thing.__module__ in ("typing", "numpy", "collections.abc"):
        yield name
    elif not inspect.isclass(thing):
        yield from arguments(name, thing)
    elif issubclass(thing, Enum):
        yield from (f"{name}.{member}" for member in thing.__members__)
    elif issubclass(thing, BaseModel):
        yield from (f"{name}.{field}" for field in thing.model_fields)
    else:
        yield from arguments(name, thing)
    for key, member in vars(thing).items() if inspect.isclass(thing) else ():
        if key.startswith(("_", "model_")):
            continue
        if isinstance(member, property | cached_property):
            yield f"{name}.{key}"
        elif inspect.isroutine(getattr(thing, key)):
            yield from arguments(f"{name}.{key}", getattr(thing, key))


def test_python_names(tmp_path):
    named = ((m, name) for m in pages.public_modules() for name in m.__all__)
    found = (line for m, name in named for line in members(f"{m.__name__}.{name}", vars(m)[name]))
    hold("python", found, tmp_path)


def test_commands_and_flags(tmp_path):
    found = []
    for line, command in pages.leaf_commands():
        needed = (p.opts[0] if p.opts[0][0] == "-" else "_" for p in command.params if p.required)
        found += [" ".join([line, "needs:", *needed])]
        flags = (flag for p in command.params for flag in (*p.opts, *p.secondary_opts))
        found += (f"{line} {flag}" for flag in flags if flag.startswith("-"))
    hold("command", found, tmp_path)


def test_record_keys_and_their_defaults(tmp_path):
    """Fingerprints leave a default out, so a changed one would alter what was approved."""
    found = []
    for section, model in pages.record_models().items():
        for key, field in pages.keys_of(model):
            plain = isinstance(field.default, str | int | float) and field.default != ""
            found.append(f"{section}: {key}" + (f" = {field.default}" if plain else ""))
    hold("record", found, tmp_path)


def test_steps(tmp_path):
    hold("step", (f"{step['kind']} {step['pattern']}" for step in library()), tmp_path)


def test_finding_codes(tmp_path):
    hold("finding", CODES, tmp_path)


def test_compliance_json(tmp_path):
    hold("compliance.json", (key for key, _ in pages.keys_of(api.ComplianceReport)), tmp_path)


def keys(content, depth=2):
    """Deeper keys are mostly names from the user's own files."""
    if isinstance(content, list):
        return {key for item in content for key in keys(item, depth)}
    if not isinstance(content, dict) or not depth:
        return set()
    nested = (f"{key}.{inner}" for key in content for inner in keys(content[key], depth - 1))
    return {*content, *nested}


ON_THE_FROZEN_PROJECT = {
    "init": "elsewhere",
    "check": "",
    "verify": "",
    "list": "",
    "show": "R-POWER",
    "approve": "R-POWER --by Nobody",
    "steps": "",
    "report": "--doc vcd --format md",
    "export": "out.csv",
    "import": "out.csv --dry-run",
    "new": "--prefix R-",
    "rename": "R-POWER R-WATTS",
    "diff": "HEAD",
    "budget": "models/demo/all.yaml",
}
TLE = "verification/peaksat/rehearsal/onboard.tle"
ON_PEAKSAT = {
    "align": "rehearsal",
    "postpass": "",
    "acquisition": "--runs 2 --jobs 1",
    "frames rotation": "--mounting 0,0,90",
    "frames mountings": "",
    "frames camera": "--pixel 10,10",
    "orbit design": "--epoch 2026-03-29 --altitude 510km --node-time 10:30",
    "orbit elements": f"{TLE}",
    "orbit fit": "--epoch 2026-03-29 --position 7000,0,0 --velocity 0,1,7.5 --frame teme",
    "orbit window": "",
    "passes": f"--tle {TLE} --station 40,23,800 --start 2026-03-29 --days 1",
    "search spiral": "--detected 7.5s",
    "search grid": "",
}
ON_LOGS = {
    "calibrate": "magnetometer_by_hand.csv",
    "allan": "noise.csv --rate 10",
    "estimate": "still.csv --out out.csv",
    "simulate": "hold --runs 2 --jobs 1",
}


def json_keys(commands, cli):
    for command, options in commands.items():
        outcome = cli(*command.split(), *options.split(), "--json")
        assert outcome.code == 0, (command, outcome.err)
        yield from (f"{command}: {key}" for key in keys(outcome.json))


def test_json_of_the_project_commands(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(shutil.copytree(ROOT / "tests/frozen/format-1", tmp_path / "project"))
    for words in ("init -q", "add -A", "-c user.name=T -c user.email=t@example.org commit -qm T"):
        subprocess.run(["git", *words.split()], check=True)
    hold("project-json", json_keys(ON_THE_FROZEN_PROJECT, cli), tmp_path)


def test_json_of_the_optical_commands(tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    cli("init", ".", "--example", "peaksat")
    hold("optics-json", json_keys(ON_PEAKSAT, cli), tmp_path)


def test_json_of_the_attitude_commands(tmp_path, write, cli):
    write("models/demo/case.yaml", models())
    shutil.copy(ROOT / "verification/estcube2/synthetic/magnetometer_by_hand.csv", tmp_path)
    np.savetxt("noise.csv", np.random.default_rng(1).normal(size=2000), header="gyro", comments="")
    triads = ("gyro", "mag", "mag_ref", "sun", "sun_ref")
    header = ",".join(["time", *(f"{triad}_{axis}" for triad in triads for axis in "xyz")])
    rows = (f"{second},0,0,0,3e-5,0,0,3e-5,0,0,0,1,0,0,1,0" for second in range(20))
    write("still.csv", "\n".join([header, *rows]))
    hold("attitude-json", json_keys(ON_LOGS, cli), tmp_path)
