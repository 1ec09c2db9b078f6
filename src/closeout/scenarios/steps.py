"""How a step is defined. `closeout.steps` gives a team these same names."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import parse

from closeout.records.features import Step, StepKind
from closeout.scenarios.worksheet import Worksheet

__all__ = ["Worksheet", "given", "then", "when"]

F = TypeVar("F", bound=Callable[..., Any])

MARK = "__closeout_steps__"


@parse.with_pattern(r'[^"]+')  # type: ignore[untyped-decorator]
def _quoted(text: str) -> str:
    return text


@dataclass(frozen=True)
class Pattern:
    """A step's wording, in the syntax of the `parse` library."""

    name: str

    @cached_property
    def _parser(self) -> Any:
        # A field in quotes stops at the next quote, so one step cannot swallow a longer one.
        text = re.sub(r'"\{(\w+)\}"', r'"{\1:Quoted}"', self.name)
        return parse.compile(text, extra_types={"Quoted": _quoted}, case_sensitive=True)

    def parse_arguments(self, text: str) -> dict[str, Any] | None:
        match = self._parser.parse(text)
        return None if match is None else dict(match.named)

    def is_matching(self, text: str) -> bool:
        try:
            return self.parse_arguments(text) is not None
        except ValueError:
            return False


@dataclass(frozen=True, eq=False)
class Definition:
    """A function, and the steps that it carries out."""

    kind: StepKind | None
    pattern: Any
    """A `Pattern`, or one of pytest-bdd's parsers."""
    function: Callable[..., Any]
    example: str = ""
    converters: Mapping[str, Callable[[str], object]] = field(default_factory=dict)
    target_fixture: str | None = None

    @property
    def help(self) -> str:
        return " ".join((inspect.getdoc(self.function) or "").split())

    @property
    def is_ours(self) -> bool:
        return self.function.__module__.startswith("closeout.")

    def matches(self, step: Step) -> bool:
        return self.kind in (None, step.kind) and self.pattern.is_matching(step.text)


def _defining(kind: StepKind, pattern: str, example: str) -> Callable[[F], F]:
    def mark(function: F) -> F:
        text = example or f"{kind.title()} {pattern}"
        definition = Definition(kind, Pattern(pattern), function, text)
        setattr(function, MARK, [definition, *getattr(function, MARK, ())])
        return function

    return mark


def given(pattern: str, *, example: str = "") -> Callable[[F], F]:
    """Define a step that sets the scene. Each `{field}` of the pattern becomes an argument."""
    return _defining("given", pattern, example)


def when(pattern: str, *, example: str = "") -> Callable[[F], F]:
    """Define a step that computes. `example` is what `closeout steps` shows for it."""
    return _defining("when", pattern, example)


def then(pattern: str, *, example: str = "") -> Callable[[F], F]:
    """Define a step that checks, through the worksheet's `check` or `confirm`."""
    return _defining("then", pattern, example)
