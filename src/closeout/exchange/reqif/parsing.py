"""Reads a ReqIF document in one streaming pass.

Real exports break the schema in small ways, so nothing is required that is not needed.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from closeout.exchange.reqif.rich_text import plain_text
from closeout.records.errors import InputError, Place
from closeout.records.xml_reading import local_name, xml_elements

_DEFINITIONS = [
    f"ATTRIBUTE-DEFINITION-{kind}"
    for kind in ("STRING", "XHTML", "ENUMERATION", "INTEGER", "REAL", "BOOLEAN", "DATE")
]
_NAMED = ["ENUM-VALUE", "SPEC-OBJECT-TYPE", "SPEC-RELATION-TYPE", *_DEFINITIONS]


class Value(NamedTuple):
    """One attribute of one object. An enumeration has `choices` in place of text."""

    definition: str
    text: str
    choices: tuple[str, ...] = ()
    files: tuple[str, ...] = ()


class SpecObject(NamedTuple):
    identifier: str
    place: Place
    type: str
    long_name: str
    description: str
    values: list[Value]
    folder: str
    """That of its document, within an archive."""


class Relation(NamedTuple):
    place: Place
    type: str
    source: str
    target: str


class Position(NamedTuple):
    """Where a specification shows an object. Depth 0 is the top."""

    place: Place
    depth: int
    object: str


@dataclass
class Content:
    """Everything in one or more documents, with references still by identifier."""

    names: dict[str, str] = field(default_factory=dict)
    textual: set[str] = field(default_factory=set)
    """The attribute definitions that hold words."""
    defaults: dict[str, list[Value]] = field(default_factory=dict)
    """By object type."""
    objects: list[SpecObject] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    specifications: list[tuple[str, list[Position]]] = field(default_factory=list)

    def name(self, identifier: str) -> str:
        return self.names.get(identifier, identifier)

    def add_document(self, data: bytes, file: str, folder: str = "") -> None:
        tags = ["REQ-IF", "SPEC-OBJECT", "SPEC-RELATION", "SPECIFICATION", *_NAMED]
        tag = ""
        for element in xml_elements(data, file, tags):
            tag = local_name(element)
            if tag in _NAMED:
                self._add_name(tag, element)
                continue
            place = Place(file, element.sourceline)
            if tag == "SPEC-OBJECT":
                self.objects.append(_spec_object(element, place, folder))
            elif tag == "SPEC-RELATION":
                parts = _parts(element)
                ends = (_reference(parts.get(name)) for name in ("TYPE", "SOURCE", "TARGET"))
                self.relations.append(Relation(place, *ends))
            elif tag == "SPECIFICATION":
                self.specifications.append((element.get("LONG-NAME", ""), _outline(element, file)))
            element.clear()
        if tag != "REQ-IF":
            raise InputError("this is not a ReqIF document", "Export it as ReqIF 1.x.", Place(file))

    def _add_name(self, tag: str, element: Any) -> None:
        identifier = element.get("IDENTIFIER", "")
        self.names[identifier] = " ".join(element.get("LONG-NAME", "").split()) or identifier
        if tag.endswith(("STRING", "XHTML")):
            self.textual.add(identifier)
        elif tag == "SPEC-OBJECT-TYPE":
            defaults = element.iterfind("{*}SPEC-ATTRIBUTES/*/{*}DEFAULT-VALUE/*")
            self.defaults[identifier] = [
                _value(default)._replace(
                    definition=default.getparent().getparent().get("IDENTIFIER")
                )
                for default in defaults
            ]


def _parts(element: Any) -> dict[str, Any]:
    return {local_name(child): child for child in element}


def _reference(holder: Any) -> str:
    for reference in () if holder is None else holder:
        return str(reference.text or "").strip()
    return ""


def _spec_object(element: Any, place: Place, folder: str) -> SpecObject:
    parts = _parts(element)
    return SpecObject(
        element.get("IDENTIFIER", "").strip(),
        place,
        _reference(parts.get("TYPE")),
        element.get("LONG-NAME", ""),
        element.get("DESC", ""),
        [_value(value) for value in parts.get("VALUES", ())],
        folder,
    )


def _value(element: Any) -> Value:
    text = element.get("THE-VALUE")
    if text is not None and len(element) == 1:
        return Value(_reference(element[0]), text.replace("\r\n", "\n"))
    parts = _parts(element)
    definition = _reference(parts.get("DEFINITION"))
    if "THE-VALUE" in parts:
        # A tool that cannot show some formatting passes the original on beside its own copy.
        is_simplified = element.get("IS-SIMPLIFIED") in ("true", "1")
        original = parts.get("THE-ORIGINAL-VALUE") if is_simplified else None
        text, files = plain_text(parts["THE-VALUE"] if original is None else original)
        return Value(definition, text, files=tuple(files))
    choices = tuple((choice.text or "").strip() for choice in parts.get("VALUES", ()))
    return Value(definition, text or "", choices)


def _outline(specification: Any, file: str) -> list[Position]:
    positions = []
    pending = [(specification, -1)]
    while pending:
        element, depth = pending.pop()
        parts = _parts(element)
        if depth >= 0:
            place = Place(file, element.sourceline)
            positions.append(Position(place, depth, _reference(parts.get("OBJECT"))))
        pending += [(child, depth + 1) for child in reversed(parts.get("CHILDREN", ()))]
    return positions
