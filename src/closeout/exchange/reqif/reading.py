"""Turns a ReqIF file or archive into tables: attributes are columns, and headings are sections."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from closeout.exchange import words
from closeout.exchange.columns import choose_columns
from closeout.exchange.headers import EXPORT_HEADERS, normalised
from closeout.exchange.listing import EXACT, Item, Kind, Listing, Skipped, Table
from closeout.exchange.reqif import attachments
from closeout.exchange.reqif.parsing import Content, SpecObject
from closeout.exchange.reqif.writing import FILES, STANDARD_NAMES, TEST_TYPE
from closeout.records.errors import Finding, InputError, Place, shortened
from closeout.records.files import read_bytes
from closeout.records.tables.archive import Archive, is_archive

MAX_REQIF_BYTES = 512 * 2**20
"""For a document, and for all that an archive unpacks to."""

IDENTIFIER = "IDENTIFIER"
"""The name by which `--map id=` takes objects' own identifiers."""

_NOT_A_RECORD = re.compile(
    r"(?i)(heading|section|chapter|folder|document|information|info)( type)?"
)
_TO_CHILD = re.compile(
    r"(?i)child|(refined|satisfied|implemented|verified)\W?by|decomposes|is.parent"
)
_NOT_PARENTAGE = re.compile(
    r"(?i)relate[sd]|conflict|duplicate|depend|similar|see also|verifie|copy"
)


def read_reqif(path: Path, name: str, kind: Kind | None, chosen: Mapping[str, str]) -> Listing:
    """Read a `.reqif` document, or a `.reqifz` archive of them with their attachments."""
    data = read_bytes(path, name=name, max_bytes=MAX_REQIF_BYTES)
    content = Content()
    source: Archive | Path = path.parent
    if is_archive(data):
        source = Archive(data, name, MAX_REQIF_BYTES)
        members = [m for m in source.names if re.search(r"(?i)(^|/)(?!\._)[^/]*\.reqif$", m)]
        if not members:
            raise InputError("the archive holds no .reqif file", "Export it again.", Place(name))
        for member in members:
            content.add_document(
                source.read(member), f"{name}[{member}]", posixpath.dirname(member)
            )
    else:
        content.add_document(data, name)
    del data
    return _Reader(content, source).listing(kind, chosen)


class _Reader:
    def __init__(self, content: Content, source: Archive | Path) -> None:
        self.content, self.source = content, source
        self.result = Listing()
        self.stored: dict[tuple[str, str], str | None] = {}
        self.items = [self._item(spec_object) for spec_object in content.objects]
        self.index = {item.identifier: i for i, item in reversed(list(enumerate(self.items)))}

    def listing(self, kind: Kind | None, chosen: Mapping[str, str]) -> Listing:
        content, result = self.content, self.result
        result.counts = {
            "objects": len(content.objects),
            "relations": len(content.relations),
            "specifications": len(content.specifications),
        }
        is_export = EXACT in content.names.values()
        deleted = {i for i, item in enumerate(self.items) if _take_deleted_mark(item)}
        headings = {i for i in range(len(self.items)) if self._is_heading(i, chosen)}
        groups: dict[tuple[str, Kind], list[Item]] = {}
        for specification, index in self._in_order(headings - deleted):
            item, type_name = self.items[index], content.name(content.objects[index].type)
            if index in deleted or index in headings:
                reason = "marked as deleted" if index in deleted else "heading"
                result.skipped.append(Skipped(item.place, reason, _heading_text(item)))
            else:
                own: Kind = (
                    "tests" if type_name.casefold() == TEST_TYPE.casefold() else "requirements"
                )
                groups.setdefault((specification, kind or own), []).append(item)
        self._link(headings | deleted)
        for (name, group_kind), items in groups.items():
            result.tables.append(self._table(name, group_kind, items, chosen, is_export))
        return result

    def _item(self, spec_object: SpecObject) -> Item:
        content = self.content
        item = Item(spec_object.place, {}, identifier=spec_object.identifier)
        given = {value.definition for value in spec_object.values}
        defaults = [
            v for v in content.defaults.get(spec_object.type, ()) if v.definition not in given
        ]
        for value in (*spec_object.values, *defaults):
            if text := words.tidy(value.text) or ", ".join(map(content.name, value.choices)):
                header = content.name(value.definition)
                item.cells[value.definition if header in item.cells else header] = text
            item.attachments += filter(None, (self._attach(f, spec_object) for f in value.files))
        for header, text in (
            ("LONG-NAME", spec_object.long_name),
            ("DESC", spec_object.description),
        ):
            if (text := words.tidy(text)) and text not in item.cells.values():
                item.cells[header] = text
        return item

    def _attach(self, reference: str, owner: SpecObject) -> str | None:
        key, place = (owner.folder, reference), owner.place
        if key not in self.stored:
            content = attachments.fetch(reference, owner.folder, self.source)
            self.stored[key] = None
            if content is None:
                message = f"the attachment `{shortened(reference)}` did not come with the file"
                self._warn("missing-attachment", place, message, "Ask for a .reqifz that holds it.")
            else:
                self.stored[key] = path = attachments.stored_path(reference, content)
                self.result.attachments[path] = content
        return self.stored[key]

    def _is_heading(self, index: int, chosen: Mapping[str, str]) -> bool:
        cells = self.items[index].cells
        names = {normalised(header): text for header, text in cells.items()}
        if "chapter name" in names and normalised(chosen.get("text", "")) == "chapter name":
            return False
        types = [
            self.content.name(self.content.objects[index].type),
            names.get("ie object type", ""),
        ]
        if any(map(_NOT_A_RECORD.fullmatch, types)):
            return not re.search(r"(?i)\bshall\b", names.get("text", ""))
        said = (text for name, text in names.items() if not name.startswith(("foreign", "chapter")))
        return "chapter name" in names and "text" not in names and all(len(t) < 30 for t in said)

    def _in_order(self, headings: set[int]) -> Iterator[tuple[str, int]]:
        """Yield each object once, as its specification shows it; then those that none shows."""
        left = dict.fromkeys(range(len(self.items)))
        name = ""
        for name, positions in self.content.specifications:
            path: list[tuple[int, str]] = []
            # Where nothing is nested, a heading stands over the records that follow it.
            is_flat = not any(position.depth for position in positions)
            for place, depth, identifier in positions:
                if (index := self.index.get(identifier)) is None:
                    message = f"the outline shows the object {identifier}, which the file lacks"
                    self._warn("unknown-reference", place, message, "Ask for a full export.")
                    continue
                item = self.items[index]
                while path and path[-1][0] >= depth and (index in headings or not is_flat):
                    path.pop()
                if index in left:
                    del left[index]
                    item.section = " / ".join(title for _, title in path)
                    yield name, index
                if index in headings and (title := _chapter_name(item)):
                    path.append((depth, title))
        yield from ((name if len(self.content.specifications) == 1 else "", i) for i in left)

    def _link(self, others: set[int]) -> None:
        for place, relation_type, source, target in self.content.relations:
            name = self.content.name(relation_type)
            column = (
                name if _NOT_PARENTAGE.search(name) and not _TO_CHILD.search(name) else "Parents"
            )
            if _TO_CHILD.search(name) and not re.search(r"(?i)child\W?of", name):
                source, target = target, source
            if source not in self.index or {self.index[source], self.index.get(target)} & others:
                message = f"the relation from {source} to {target} joins no two records of the file"
                self._warn("unknown-reference", place, message, "It was left out.")
            else:
                links = self.items[self.index[source]].links
                links.setdefault("Verifies" if "verifie" in name.lower() else column, []).append(
                    target
                )

    def _table(
        self, name: str, kind: Kind, items: list[Item], chosen: Mapping[str, str], is_export: bool
    ) -> Table:
        if is_export:
            own = {STANDARD_NAMES.get(field): h for field, h in EXPORT_HEADERS[kind].items()}
            for item in items:
                item.cells.pop(FILES, None)
                item.cells = {own.get(header, header): text for header, text in item.cells.items()}
        headers = {header: None for item in items for header in (*item.cells, *item.links)}
        headers |= dict.fromkeys([EXACT] if is_export else [])
        rows = [item.cells | dict.fromkeys(item.links, "linked") for item in items]
        columns = choose_columns(kind, list(headers), rows, chosen)
        if "id" not in columns.values() or chosen.get("id", "").upper() == IDENTIFIER:
            columns = {IDENTIFIER: "id"} | {h: None if f == "id" else f for h, f in columns.items()}
            for item in items:
                item.cells[IDENTIFIER] = item.identifier
        textual = {self.content.name(definition) for definition in self.content.textual}
        free = [header for header, field in columns.items() if field is None and header in textual]
        if kind == "requirements" and free and not is_export and "text" not in columns.values():
            columns[max(free, key=lambda h: sum(len(row.get(h, "")) for row in rows))] = "text"
        return Table(name, kind, columns, items)

    def _warn(self, code: str, place: Place, message: str, remedy: str) -> None:
        self.result.findings.append(Finding(code, place, message, remedy, severity="warning"))


def _take_deleted_mark(item: Item) -> bool:
    """A tool that deletes softly, as DOORS does, still exports the object."""
    return item.cells.pop("ReqIF.ForeignDeleted", "").lower() in ("true", "1")


def _chapter_name(item: Item) -> str:
    names = {normalised(header): text for header, text in item.cells.items()}
    titles = (names[name] for name in ("chapter name", "name", "long name") if name in names)
    return " ".join(next(titles, "").split())


def _heading_text(item: Item) -> str:
    return " | ".join(filter(None, [_chapter_name(item), item.cells.get("ReqIF.Text", "")]))
