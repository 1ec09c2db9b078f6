"""Finds the step definitions that a mission can use, and the one that carries out each step."""

from __future__ import annotations

import difflib
import importlib
import inspect
import pkgutil
import sys
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from closeout.records.errors import InputError, Place, shortened
from closeout.records.features import Feature, Step
from closeout.records.files import read_text
from closeout.records.mission import Mission
from closeout.scenarios import library
from closeout.scenarios.steps import MARK, Definition
from closeout.studies.file_watch import watching
from closeout.trace.rules.scenarios import is_general

GENERAL = "general"
_CACHED = type(cache(print))


def topics() -> list[str]:
    """Each module of the library is a topic. The general steps come first."""
    names = [m.name for m in pkgutil.iter_modules(library.__path__) if not m.name.startswith("_")]
    return sorted(names, key=lambda name: (name != GENERAL, name))


@cache
def library_steps(topic: str) -> list[Definition]:
    module = importlib.import_module(f"{library.__name__}.{topic}")
    return [d for d in _defined_in(module) if d.function.__module__ == module.__name__]


class Catalogue:
    """The library's steps, and those in a team's own modules."""

    def __init__(self, modules: Sequence[ModuleType] = (), files: Sequence[str] = ()) -> None:
        self.modules = modules
        self.files = files
        """The data files that the modules opened on loading. Any of their steps may use them."""
        self._whole: set[str] = set()
        found = (d for module in modules for d in _defined_in(module) if not d.is_ours)
        # A module that another imports is run twice, and would define its steps twice.
        self.own = list({(source_of(d), d.kind, d.pattern.name): d for d in found}.values())

    def find(self, step: Step) -> Definition:
        """Return the one definition of a step."""
        # The whole library is slow to load, and holds nothing that clashes with a general step.
        searched = [GENERAL] if is_general(step) else topics()
        known = [*self.own, *(d for topic in searched for d in library_steps(topic))]
        found = [definition for definition in known if definition.matches(step)]
        if len(found) == 1:
            return found[0]
        text = shortened(step.text, 100)
        if found:
            places = " and ".join(f"{Path(file).name}:{n}" for file, n in map(source_of, found))
            raise InputError(f"the step `{text}` is defined at both {places}", "Reword one.")
        raise InputError(f"the step `{step.kind.title()} {text}` is not defined", self._hint(step))

    def require_no_lost_step(self, feature: Feature) -> None:
        """Gherkin takes a first step whose keyword is misspelt or missing for a description."""
        if feature.place.file in self._whole or not feature.prose:
            return
        known = self._all()
        for line, prose in feature.prose.items():
            readings = (prose, prose.partition(" ")[2])
            if any(d.pattern.is_matching(text) for text in readings for d in known):
                raise InputError(
                    f"`{shortened(prose)}` is read as a description, and would not run",
                    "Start it with Given, When or Then, under a line that starts `Scenario:`.",
                    Place(feature.place.file, line),
                )
        self._whole.add(feature.place.file)

    def _all(self) -> list[Definition]:
        return [*self.own, *(d for topic in topics() for d in library_steps(topic))]

    def forget(self) -> None:
        """Empty the modules' `functools` caches: a read that one saves would go unnoticed."""
        for module in self.modules:
            imported = sys.modules.get(Path(module.__file__ or "").stem, module)
            for member in (*vars(module).values(), *vars(imported).values()):
                if isinstance(member, _CACHED):
                    member.cache_clear()

    def _hint(self, step: Step) -> str:
        known = self._all()
        for definition in known:
            if definition.kind and definition.pattern.is_matching(step.text):
                return f"Start it with {definition.kind.title()}."
        examples = {d.pattern.name: d.example for d in known}
        near = difflib.get_close_matches(step.text[:200], examples, n=1, cutoff=0.5)
        hint = f"The nearest is: {examples[near[0]]}. " if near else ""
        return f"{hint}`closeout steps` lists them all."


def source_of(definition: Definition) -> tuple[str, int]:
    code = getattr(inspect.unwrap(definition.function), "__code__", None)
    return (code.co_filename, code.co_firstlineno) if code else (repr(definition.function), 0)


def _defined_in(module: ModuleType) -> Iterator[Definition]:
    for name, member in list(vars(module).items()):
        if name.startswith("pytestbdd_stepdef"):
            yield _from_pytest_bdd(member)
        elif callable(member) and isinstance(marks := getattr(member, MARK, None), list):
            yield from marks


def _from_pytest_bdd(fixture: Any) -> Definition:
    """pytest-bdd's own decorators leave a fixture that returns the step's particulars."""
    step = inspect.unwrap(fixture)()
    example = f"{(step.type or 'when').title()} {step.parser.name}"
    return Definition(
        step.type, step.parser, step.step_func, example, step.converters, step.target_fixture
    )


@contextmanager
def catalogue_of(mission: Mission) -> Iterator[Catalogue]:
    """Run a team's step files. While this is open, they can import each other by name."""
    folders = list(dict.fromkeys(str((mission.root / f).parent) for f in mission.step_files))
    before, wrote_bytecode = set(sys.modules), sys.dont_write_bytecode
    sys.path += folders
    # Bytecode is trusted by size and time, so a quick edit could leave the old code running.
    sys.dont_write_bytecode = wrote_bytecode or bool(folders)
    importlib.invalidate_caches()
    try:
        opened: list[str] = []
        with watching(mission.root, opened.append):
            modules = [_run_module(mission, file) for file in mission.step_files]
        yield Catalogue(modules, opened)
    finally:
        sys.dont_write_bytecode = wrote_bytecode
        for folder in folders:
            sys.path.remove(folder)
        for name in set(sys.modules) - before:
            if (vars(sys.modules[name]).get("__file__") or "").startswith(tuple(folders)):
                del sys.modules[name]


def _run_module(mission: Mission, file: str) -> ModuleType:
    path = mission.root / file
    module = ModuleType("team_" + "".join(c if c.isalnum() else "_" for c in file[:-3]))
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    source = read_text(path, name=file)
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        place = team_place(mission, error) or Place(file, getattr(error, "lineno", 0) or 0)
        message = f"the steps cannot be loaded: {type(error).__name__}: {error}"
        raise InputError(message, "Mend the Python code.", place) from error
    return module


def team_place(mission: Mission, error: BaseException) -> Place | None:
    """Return the last line of a team's own code that an exception passed through."""
    own = {str(mission.root / file): file for file in mission.step_files}
    frames = reversed(traceback.extract_tb(error.__traceback__))
    return next((Place(own[f.filename], f.lineno or 0) for f in frames if f.filename in own), None)
