"""Reads XML from other tools as a stream, refusing what no honest file needs."""

from __future__ import annotations

import contextlib
import io
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from xml.parsers import expat

from closeout.records.errors import InputError, Place
from closeout.records.files import decode, detect_encoding


class _PrologEndedError(Exception):
    pass


def xml_elements(data: bytes, name: str, tags: Iterable[str]) -> Iterator[Any]:
    """Yield each element with one of these names, in any namespace, once it has been read whole.

    A DOCTYPE is refused. libxml2 refuses nesting past 256 levels and a text over 10 MB.
    """
    from lxml import etree

    data, encoding = _as_saved(data, name)
    _refuse_entities(data, encoding, name)
    stream = etree.iterparse(
        io.BytesIO(data),
        tag=[f"{{*}}{tag}" for tag in tags],
        encoding=encoding,
        resolve_entities=False,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        for _, element in stream:
            yield element
    except etree.XMLSyntaxError as error:
        raise InputError(
            f"not valid XML: {error.msg.partition(', line ')[0]}",
            "The file may be cut short. Export it again.",
            Place(name, error.lineno or 1),
        ) from None


def local_name(element: Any) -> str:
    return _without_namespace(element.tag)


@lru_cache(maxsize=256)
def _without_namespace(tag: str) -> str:
    return tag.rpartition("}")[2]


def _as_saved(data: bytes, name: str) -> tuple[bytes, str | None]:
    """An editor that saves in another encoding leaves the declaration, so the bytes decide."""
    encoding = detect_encoding(data)
    if encoding == "utf-8":
        return data.lstrip(), "utf-8"
    declaration = data[:200].partition(b"?>")[0].lower()
    if encoding == "cp1252" and b"encoding" in declaration and b"utf" not in declaration:
        return data, None
    return decode(data, name).lstrip().encode("utf-8"), "utf-8"


def _refuse_entities(data: bytes, encoding: str | None, name: str) -> None:
    def refuse(*_: object) -> None:
        raise InputError(
            "the file has a DOCTYPE, which can declare XML entities; none is allowed",
            "Remove its <!DOCTYPE ...>, or export it again.",
            Place(name, parser.CurrentLineNumber),
        )

    def stop(*_: object) -> None:
        raise _PrologEndedError

    # Latin-1 reads the ASCII of a prolog in any legacy encoding, which expat might not know.
    parser = expat.ParserCreate(encoding or "iso-8859-1")
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler = stop
    with contextlib.suppress(_PrologEndedError, expat.ExpatError):
        parser.Parse(data, True)
