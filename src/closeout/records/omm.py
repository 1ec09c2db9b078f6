"""The four encodings of a CCSDS Orbit Mean-Elements Message, read as keywords and values."""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator
from xml.parsers import expat

from closeout.records.errors import InputError, Place

Message = tuple[dict[str, str], Place]

_KEYWORD = re.compile(r"[ \t]*(\w+)[ \t]*=([^\[]*)")
_REMEDY = "Download the file again."


def omm_messages(text: str, name: str) -> Iterator[Message]:
    """Yield each message's values by upper-case keyword, and where it starts. TLEs yield none."""
    # A copy from a web page or a chat brings code fences and remarks with it.
    text = re.sub(r"(?m)^(?:```|//|#).*", "", text)
    if "MEAN_MOTION" not in text.upper():
        return iter(())
    start = text.lstrip()[:1]
    if start == "<":
        return _from_xml(text, name)
    if start in ("[", "{"):
        return _from_json(text, name)
    if re.search(r"^[ \t]*MEAN_MOTION[ \t]*=", text, re.IGNORECASE | re.MULTILINE):
        return _from_kvn(text, name)
    return _from_csv(text, name)


def _messages(pairs: list[tuple[str, str, int]], name: str) -> Iterator[Message]:
    """Group a stream of keywords: one that comes again starts the next message."""
    fields: dict[str, str] = {}
    start = 0
    for key, value, line in pairs:
        if key in fields:
            yield fields, Place(name, start)
            fields = {}
        start = start if fields else line
        fields[key] = value.strip()
    if fields:
        yield fields, Place(name, start)


def _from_kvn(text: str, name: str) -> Iterator[Message]:
    pairs = [
        (match[1].upper(), match[2], number)
        for number, line in enumerate(text.split("\n"), start=1)
        if (match := _KEYWORD.match(line)) and match[1].upper() != "COMMENT"
    ]
    return _messages(pairs, name)


def _from_xml(text: str, name: str) -> Iterator[Message]:
    parser = expat.ParserCreate()
    messages: list[Message] = []
    content: list[str] = []

    def start(tag: str, _attributes: object) -> None:
        content.clear()
        if tag.rpartition(":")[2] == "segment":
            messages.append(({}, Place(name, parser.CurrentLineNumber)))

    def end(tag: str) -> None:
        if messages:
            messages[-1][0].setdefault(tag.rpartition(":")[2].upper(), "".join(content).strip())
        content.clear()

    def refuse_entities(*_declaration: object) -> None:
        raise InputError("an OMM declares no XML entities", _REMEDY, Place(name))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = content.append, refuse_entities
    try:
        parser.Parse(text.lstrip(), True)
    except expat.ExpatError as error:
        fault = f"this is not valid XML: {expat.ErrorString(error.code)}"
        raise InputError(fault, _REMEDY, Place(name, error.lineno)) from None
    return iter(messages)


def _from_json(text: str, name: str) -> Iterator[Message]:
    try:
        content = json.loads(text, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        fault = f"this is not valid JSON: {error.msg}"
        raise InputError(fault, _REMEDY, Place(name, error.lineno)) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", _REMEDY, Place(name)) from None
    for entry in content if isinstance(content, list) else [content]:
        if not isinstance(entry, dict):
            raise InputError("an OMM in JSON is an object, or a list of them", _REMEDY, Place(name))
        yield {k.upper(): v.strip() for k, v in entry.items() if isinstance(v, str)}, Place(name)


def _from_csv(text: str, name: str) -> Iterator[Message]:
    lines = text.split("\n")
    above = next(index for index, line in enumerate(lines) if "MEAN_MOTION" in line.upper())
    separator = max(",;\t|", key=lines[above].count)
    rows = csv.reader(io.StringIO("\n".join(lines[above:])), delimiter=separator)
    try:
        header = [cell.strip().upper() for cell in next(rows)]
        for row in rows:
            if any(cell.strip() for cell in row):
                cells = (re.sub(r"^([+-]?\d*),(?=\d)", r"\1.", cell.strip()) for cell in row)
                yield dict(zip(header, cells, strict=False)), Place(name, above + rows.line_num)
    except csv.Error as error:
        place = Place(name, above + rows.line_num)
        raise InputError(f"this is not valid CSV: {error}", _REMEDY, place) from None
