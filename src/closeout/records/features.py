"""Reads `.feature` files, refusing the slips that a Gherkin runner would let pass."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from closeout.records.errors import Finding, InputError, Place, did_you_mean, shortened
from closeout.records.yaml_reading import refuse_conflict_markers

StepKind = Literal["given", "when", "then"]

SKIP_TAG = "skip"

_KINDS: dict[str, StepKind] = {"Context": "given", "Action": "when", "Outcome": "then"}
_PLACEHOLDER = re.compile(r"<([^<>\s](?:[^<>]*[^<>\s])?)>")
_STEP_AS_PROSE = re.compile(r"\s*(given|when|then|and|but)\b", re.IGNORECASE)
_HEADING_AS_PROSE = re.compile(
    r"\s*((scenario( outline| template)?|background|examples?|rule)\s*:|scenario( outline)? )",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class Step:
    kind: StepKind
    keyword: str
    text: str
    line: int
    docstring: str | None = None
    table: tuple[tuple[str, ...], ...] = ()

    @property
    def all_text(self) -> list[str]:
        """Its line, its doc string and its table's cells."""
        cells = [cell for row in self.table for cell in row]
        return [self.text, *filter(None, [self.docstring]), *cells]


@dataclass(frozen=True, slots=True)
class Scenario:
    """A scenario as it runs: background included, and one for each row of an outline."""

    name: str
    place: Place
    tags: dict[str, int]
    """Each tag, without its @, and its line. Those of the feature and the rule are included."""
    steps: tuple[Step, ...]
    description: str = ""
    heading: str = ""
    """The name as it is written, before an outline's row is filled in."""

    @property
    def id(self) -> str:
        return str(self.place)

    def tag_value(self, key: str) -> str | None:
        """Return `EM` for the key `model` and the tag `@model:EM`."""
        pairs = (tag.partition(":") for tag in reversed(self.tags))
        return next((value for name, colon, value in pairs if colon and name == key), None)


@dataclass(frozen=True, slots=True)
class Feature:
    name: str
    place: Place
    description: str = ""
    scenarios: list[Scenario] = field(default_factory=list)
    prose: dict[int, str] = field(default_factory=dict)
    """Every line of every description in the file, by its number."""


def parse_feature(text: str, file: str) -> tuple[Feature | None, list[Finding]]:
    """Return the feature in a file, if it holds one, and what is wrong with it."""
    from gherkin.errors import CompositeParserException, ParserException
    from gherkin.parser import Parser

    refuse_conflict_markers(text, file)
    try:
        document: Any = Parser().parse(text)
    except (CompositeParserException, ParserException) as failure:
        first = failure.errors[0] if isinstance(failure, CompositeParserException) else failure
        lines = text.split("\n")
        line = min(first.location["line"], len(lines))
        cause = str(first).partition("): ")[2]
        if cause.startswith(("expected", "unexpected")):
            cause = f"did not expect `{shortened(lines[line - 1].strip())}` here"
        raise InputError(
            f"not valid Gherkin: {cause}",
            "Start with `Feature:`, then `Scenario:`. Steps start with Given, When, Then or And, "
            "with a capital letter.",
            Place(file, line),
        ) from None
    if "feature" not in document:
        return None, []
    reader = _Reader(file, text.split("\n"))
    return reader.feature(document["feature"]), list(dict.fromkeys(reader.findings))


def _line(node: Any) -> int:
    return int(node["location"]["line"])


def _tags(node: Any) -> dict[str, int]:
    return {tag["name"][1:]: _line(tag) for tag in node["tags"]}


class _Reader:
    def __init__(self, file: str, lines: list[str]) -> None:
        self.file, self.lines = file, lines
        self.findings: list[Finding] = []
        self.first_lines: dict[str, int] = {}
        self.prose: dict[int, str] = {}

    def feature(self, node: Any) -> Feature:
        scenarios = list(self._children(node, {}, []))
        description = textwrap.dedent(node["description"])
        place = Place(self.file, _line(node))
        return Feature(node["name"], place, description, scenarios, self.prose)

    def _children(self, node: Any, tags: dict[str, int], before: list[Any]) -> Iterator[Scenario]:
        self._refuse_keywords_in_prose(node, _HEADING_AS_PROSE)
        tags = tags | _tags(node)
        for child in node["children"]:
            if background := child.get("background"):
                self._refuse_keywords_in_prose(background, _HEADING_AS_PROSE, _STEP_AS_PROSE)
                before = before + background["steps"]
            elif rule := child.get("rule"):
                yield from self._children(rule, tags, before)
            else:
                yield from self._scenarios(child["scenario"], tags, before)

    def _scenarios(self, node: Any, tags: dict[str, int], before: list[Any]) -> Iterator[Scenario]:
        name, line = node["name"], _line(node)
        self._refuse_keywords_in_prose(node, _HEADING_AS_PROSE, _STEP_AS_PROSE)
        if self.first_lines.setdefault(name, line) != line:
            message = f'the scenario "{name}" is also at {self.file}:{self.first_lines[name]}'
            self._fault(line, message, "Give each scenario its own name.", "duplicate-id")
        for row_line, row, row_tags in self._rows(node):
            steps = tuple(self._steps(before + node["steps"], row))
            if not any(step.kind == "then" for step in steps):
                remedy = 'End it with a step such as: Then "power" meets its limit'
                self._fault(
                    line, f'the scenario "{name}" has no Then, so it checks nothing', remedy
                )
            title = _PLACEHOLDER.sub(lambda m, row=row: row.get(m[1], m[0]), name)  # type: ignore[misc]
            if row and title == name:
                title = f"{name} ({', '.join(row.values())})"
            description = textwrap.dedent(node["description"])
            all_tags = tags | _tags(node) | row_tags
            yield Scenario(title, Place(self.file, row_line), all_tags, steps, description, name)

    def _rows(self, node: Any) -> Iterator[tuple[int, dict[str, str], dict[str, int]]]:
        if not node["examples"]:
            if node["keyword"] in ("Scenario Outline", "Scenario Template"):
                self._fault(_line(node), "the outline has no Examples", "Add a table of them.")
            yield _line(node), {}, {}
        for examples in node["examples"]:
            self._refuse_keywords_in_prose(examples, _HEADING_AS_PROSE, _STEP_AS_PROSE)
            if not examples["tableBody"]:
                message = "the Examples table has no rows, so nothing would be checked"
                self._fault(_line(examples), message, "Add a row under the header.")
                continue
            header = [cell["value"] for cell in examples["tableHeader"]["cells"]]
            if len(set(header)) < len(header):
                self._fault(_line(examples), "two columns share a name", "Rename one.")
            for row in examples["tableBody"]:
                values = (cell["value"] for cell in row["cells"])
                yield _line(row), dict(zip(header, values, strict=True)), _tags(examples)

    def _steps(self, nodes: list[Any], row: dict[str, str]) -> Iterator[Step]:
        kind: StepKind | None = None
        for node in nodes:
            line = _line(node)
            kind = _KINDS.get(node["keywordType"], kind)
            if kind is None:
                self._fault(line, "the first step has no kind", "Start with Given, When or Then.")
            docstring = node.get("docString", {}).get("content")
            yield Step(
                kind or "given",
                node["keyword"].strip(),
                self._filled(node["text"], row, line),
                line,
                docstring and self._filled(docstring, row, line),
                tuple(
                    tuple(self._filled(cell["value"], row, line) for cell in cells["cells"])
                    for cells in node.get("dataTable", {}).get("rows", ())
                ),
            )

    def _filled(self, text: str, row: dict[str, str], line: int) -> str:
        def value(placeholder: re.Match[str]) -> str:
            if placeholder[1] not in row:
                remedy = f"{did_you_mean(placeholder[1], row)}Name a column of the Examples table."
                self._fault(line, f"the placeholder {placeholder[0]} has no column", remedy)
            return row.get(placeholder[1], placeholder[0])

        return _PLACEHOLDER.sub(value, text)

    def _refuse_keywords_in_prose(self, node: Any, *patterns: re.Pattern[str]) -> None:
        """Gherkin takes a mistyped step or heading for a description, and drops it."""
        line = _line(node)
        for prose in filter(None, map(str.strip, node["description"].split("\n"))):
            rest = range(line, len(self.lines))
            line = next((i + 1 for i in rest if self.lines[i].strip() == prose), line)
            if any(pattern.match(prose) for pattern in patterns):
                self._fault(
                    line,
                    f"`{shortened(prose)}` is read as a description, and would not run",
                    "Write the keyword as `When ` or `Scenario:`, with one capital letter and a "
                    "plain space. If it is a description, start the line with another word.",
                )
            else:
                self.prose[line] = prose

    def _fault(self, line: int, message: str, remedy: str, code: str = "invalid") -> None:
        self.findings.append(Finding(code, Place(self.file, line), message, remedy))
