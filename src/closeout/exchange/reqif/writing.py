"""Writes tables as a ReqIF 1.2 document, with the attribute names that other tools look for."""

from __future__ import annotations

import datetime
import hashlib
import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from itertools import groupby

from closeout import __version__
from closeout.exchange.listing import Item, Table
from closeout.exchange.reqif.rich_text import xhtml, xml_text

STANDARD_NAMES = {"id": "ReqIF.ForeignID", "title": "ReqIF.Name", "text": "ReqIF.Text"}
CHAPTER, FILES = "ReqIF.ChapterName", "ReqIF.AssociatedFiles"
TEST_TYPE = "Test"

_TYPES = {"requirements": "Requirement", "tests": TEST_TYPE}
_RELATIONS = {"Parents": "Parent", "Verifies": "Verifies"}
_RICH = frozenset({"ReqIF.Text", FILES})
_XML_NAME = re.compile(r"[A-Za-z_][\w.-]*", re.ASCII)
_LONGEST_STRING = 2**24


def derived_identifier(*names: str) -> str:
    """Return an identifier that the same names give in every export."""
    return "_" + hashlib.sha256(ascii(names).encode()).hexdigest()[:32]


def valid_identifier(identifier: str) -> str:
    """Return another tool's identifier, changed only if the schema would refuse it."""
    if not identifier or _XML_NAME.fullmatch(identifier):
        return identifier
    return "_" + re.sub(r"[^\w.-]", "_", identifier, flags=re.ASCII)


def write_reqif(tables: list[Table], mission: str, title: str, now: datetime.datetime) -> bytes:
    """Return the document. Each item needs its identifier, and links by identifier."""
    return "\n".join(_Writer(tables, mission, now).document(title)).encode("utf-8")


def write_reqifz(document: bytes, name: str, files: Mapping[str, bytes]) -> bytes:
    """Return an archive of a document and the files that it embeds."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for member, content in {f"{name}.reqif": document, **files}.items():
            archive.writestr(zipfile.ZipInfo(member), content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _reference(holder: str, kind: str, identifier: str) -> str:
    return f"<{holder}><{kind}-REF>{identifier}</{kind}-REF></{holder}>"


def _datatype(name: str) -> str:
    return "XHTML" if name in _RICH else "STRING"


class _Writer:
    def __init__(self, tables: list[Table], mission: str, now: datetime.datetime) -> None:
        self.tables, self.mission = tables, mission
        self.now = now.isoformat(timespec="seconds")
        self.names = [
            {
                h: STANDARD_NAMES.get(f or "", h)
                for h, f in table.columns.items()
                if h not in _RELATIONS
            }
            for table in tables
        ]
        self.own: dict[tuple[str, ...], str] = {}

    def document(self, title: str) -> Iterator[str]:
        yield '<?xml version="1.0" encoding="UTF-8"?>'
        yield '<REQ-IF xmlns="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"'
        yield '        xmlns:xhtml="http://www.w3.org/1999/xhtml">'
        yield f'<THE-HEADER><REQ-IF-HEADER IDENTIFIER="{self._id("header")}">'
        yield f"<CREATION-TIME>{self.now}</CREATION-TIME>"
        yield f"<REQ-IF-TOOL-ID>closeout {__version__}</REQ-IF-TOOL-ID>"
        yield "<REQ-IF-VERSION>1.0</REQ-IF-VERSION><SOURCE-TOOL-ID>closeout</SOURCE-TOOL-ID>"
        yield f"<TITLE>{xml_text(title)}</TITLE></REQ-IF-HEADER></THE-HEADER>"
        yield "<CORE-CONTENT><REQ-IF-CONTENT>"
        parts = {
            "DATATYPES": self._datatypes(),
            "SPEC-TYPES": self._types(),
            "SPEC-OBJECTS": self._objects(),
            "SPEC-RELATIONS": self._relations(),
            "SPECIFICATIONS": self._specifications(title),
        }
        for tag, lines in parts.items():
            yield from (f"<{tag}>", *lines, f"</{tag}>")
        yield "</REQ-IF-CONTENT></CORE-CONTENT></REQ-IF>\n"

    def _id(self, *names: str) -> str:
        if names not in self.own:
            self.own[names] = derived_identifier(self.mission, "structure", *names)
        return self.own[names]

    def _open(self, tag: str, identifier: str, name: str = "", more: str = "") -> str:
        named = f' LONG-NAME="{xml_text(name)}"' if name else ""
        return f'<{tag} IDENTIFIER="{identifier}" LAST-CHANGE="{self.now}"{named}{more}>'

    def _datatypes(self) -> Iterator[str]:
        for kind, more in (("STRING", f' MAX-LENGTH="{_LONGEST_STRING}"'), ("XHTML", "")):
            tag = f"DATATYPE-DEFINITION-{kind}"
            yield self._open(tag, self._id(kind), kind.title(), more) + f"</{tag}>"

    def _types(self) -> Iterator[str]:
        for table, names in zip(self.tables, self.names, strict=True):
            files = [FILES] if any(item.attachments for item in table.items) else []
            yield from self._object_type(_TYPES[table.kind], [*names.values(), *files])
        if any(item.section for table in self.tables for item in table.items):
            yield from self._object_type("Heading", [CHAPTER])
        for name in _RELATIONS.values():
            yield self._open("SPEC-RELATION-TYPE", self._id(name), name) + "</SPEC-RELATION-TYPE>"
        yield self._open("SPECIFICATION-TYPE", self._id("document"), "Specification")
        yield "</SPECIFICATION-TYPE>"

    def _object_type(self, type_name: str, names: list[str]) -> Iterator[str]:
        yield self._open("SPEC-OBJECT-TYPE", self._id(type_name), type_name) + "<SPEC-ATTRIBUTES>"
        for name in names:
            kind = _datatype(name)
            yield self._open(f"ATTRIBUTE-DEFINITION-{kind}", self._id(type_name, name), name)
            yield _reference("TYPE", f"DATATYPE-DEFINITION-{kind}", self._id(kind))
            yield f"</ATTRIBUTE-DEFINITION-{kind}>"
        yield "</SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE>"

    def _objects(self) -> Iterator[str]:
        for table, names in zip(self.tables, self.names, strict=True):
            for heading, section, items in self._sections(table):
                if section:
                    yield self._object(heading, "Heading", {CHAPTER: section})
                for item in items:
                    values = {names[h]: text for h, text in item.cells.items() if h in names}
                    values |= {FILES: "\n".join(item.attachments)} if item.attachments else {}
                    yield self._object(item.identifier, _TYPES[table.kind], values)

    def _object(self, identifier: str, type_name: str, values: dict[str, str]) -> str:
        lines = [self._open("SPEC-OBJECT", identifier) + "<VALUES>"]
        for name, text in values.items():
            kind = _datatype(name)
            definition = self._id(type_name, name)
            inner = _reference("DEFINITION", f"ATTRIBUTE-DEFINITION-{kind}", definition)
            if kind == "STRING":
                start = f'<ATTRIBUTE-VALUE-STRING THE-VALUE="{xml_text(text)}">'
            else:
                start = "<ATTRIBUTE-VALUE-XHTML>"
                body = _embedded(text.split("\n")) if name == FILES else xhtml(text)
                inner += f"<THE-VALUE><xhtml:div>{body}</xhtml:div></THE-VALUE>"
            lines.append(f"  {start}{inner}</ATTRIBUTE-VALUE-{kind}>")
        type_reference = _reference("TYPE", "SPEC-OBJECT-TYPE", self._id(type_name))
        return "\n".join([*lines, f"</VALUES>{type_reference}</SPEC-OBJECT>"])

    def _relations(self) -> Iterator[str]:
        for item in (item for table in self.tables for item in table.items):
            for column, targets in item.links.items():
                for target in targets:
                    yield (
                        self._open("SPEC-RELATION", derived_identifier(item.identifier, target))
                        + _reference("SOURCE", "SPEC-OBJECT", item.identifier)
                        + _reference("TARGET", "SPEC-OBJECT", target)
                        + _reference("TYPE", "SPEC-RELATION-TYPE", self._id(_RELATIONS[column]))
                        + "</SPEC-RELATION>"
                    )

    def _specifications(self, title: str) -> Iterator[str]:
        for table in self.tables:
            name = title if table.kind == "requirements" else f"{title}: test plan"
            yield self._open("SPECIFICATION", self._id(table.kind), name)
            yield _reference("TYPE", "SPECIFICATION-TYPE", self._id("document")) + "<CHILDREN>"
            for heading, section, items in self._sections(table):
                entries = [self._entry(item.identifier) + "</SPEC-HIERARCHY>" for item in items]
                if section:
                    yield self._entry(heading) + "<CHILDREN>"
                yield from entries
                if section:
                    yield "</CHILDREN></SPEC-HIERARCHY>"
            yield "</CHILDREN></SPECIFICATION>"

    def _entry(self, identifier: str) -> str:
        start = self._open("SPEC-HIERARCHY", derived_identifier("outline", identifier))
        return start + _reference("OBJECT", "SPEC-OBJECT", identifier)

    def _sections(self, table: Table) -> Iterator[tuple[str, str, list[Item]]]:
        """Yield each run of items in one section, with its heading's identifier and its name."""
        runs: dict[str, int] = {}
        for section, items in groupby(table.items, key=lambda item: item.section):
            runs[section] = runs.get(section, 0) + 1
            yield self._id(table.kind, section, str(runs[section])), section, list(items)


def _embedded(paths: list[str]) -> str:
    return "".join(
        f'<xhtml:object data="{path}" type="application/octet-stream">{path}</xhtml:object>'
        for path in map(xml_text, paths)
    )
