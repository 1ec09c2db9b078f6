"""A document as every renderer sees it: plain text in a few kinds of block, and no markup."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

Tone: TypeAlias = Literal["idle", "good", "fair", "warn", "bad"]
Style: TypeAlias = Literal["plain", "bold", "italic", "code", "small"] | Tone


class Span(NamedTuple):
    """A run of text in one style. A line feed in it is a line break."""

    text: str
    style: Style = "plain"


Line: TypeAlias = tuple[Span, ...]
Text: TypeAlias = tuple[Line, ...]
"""Paragraphs, as in a table's cell."""


def plain(text: Text) -> str:
    return "\n".join(["".join([span.text for span in line]) for line in text])


def as_text(words: str, style: Style = "plain") -> Text:
    return ((Span(words, style),),) if words else ()


@dataclass(frozen=True, slots=True)
class Image:
    """A PNG or JPEG picture."""

    data: bytes
    suffix: str
    width_px: int
    height_px: int

    def fitted(self, width: float, height: float) -> tuple[float, float]:
        """Return the largest size of this shape that fits in a box."""
        scale = min(width / self.width_px, height / self.height_px)
        return self.width_px * scale, self.height_px * scale


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    number: str
    title: str
    new_page: bool = False

    def __str__(self) -> str:
        return f"{self.number} {self.title}".strip()


@dataclass(frozen=True, slots=True)
class Paragraphs:
    text: Text


@dataclass(frozen=True, slots=True)
class Note:
    """Text that is set apart, so that no reader misses it."""

    text: Text


@dataclass(frozen=True, slots=True)
class Listing:
    """Text in a fixed-width font, with its lines and indentation kept."""

    text: str


@dataclass(frozen=True, slots=True)
class Items:
    items: tuple[Text, ...]
    numbered: bool


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    align: Literal["left", "center", "right"] = "left"
    fill_in: bool = False
    """Whether people write in it by hand, so that it needs room though it is empty."""


@dataclass(frozen=True, slots=True)
class Table:
    columns: tuple[Column, ...]
    rows: tuple[tuple[Text, ...], ...]
    caption: str = ""
    sheet: str = ""
    """The name of a worksheet of its own, with filters, in a workbook."""
    main: bool = False
    """Whether a workbook opens on that worksheet."""

    @property
    def is_form(self) -> bool:
        return any(column.fill_in for column in self.columns)

    def distinct(self, column: int) -> Iterable[Text]:
        """Return a column's cells, without most repeats. Hashing them would take longer."""
        return {id(row[column]): row[column] for row in self.rows}.values()

    def written(self, write: Callable[[Text], str]) -> Iterator[tuple[str, ...]]:
        """Return the rows as strings. Most columns repeat a few cells, which are written once."""
        columns = []
        for column in range(len(self.columns)):
            strings = {id(text): write(text) for text in self.distinct(column)}
            columns.append([strings[id(row[column])] for row in self.rows])
        return zip(*columns, strict=True)


@dataclass(frozen=True, slots=True)
class Fields:
    """Labelled values. An empty value is a box to fill in."""

    fields: tuple[tuple[str, Text], ...]


@dataclass(frozen=True, slots=True)
class Figure:
    image: Image
    caption: str


@dataclass(frozen=True, slots=True)
class Blank:
    """Ruled lines to write on."""

    lines: int


Block: TypeAlias = Heading | Paragraphs | Note | Listing | Items | Table | Fields | Figure | Blank


@dataclass(frozen=True, slots=True)
class Cover:
    """What identifies one issue of one document."""

    project: str
    number: str
    issue: str
    revision: str = ""
    organization: str = ""
    logo: Image | None = None
    signatures: tuple[str, ...] = ()

    @property
    def owner(self) -> str:
        return " · ".join(filter(None, (self.organization, self.project)))

    @property
    def facts(self) -> list[tuple[str, str]]:
        facts = [("Document number", self.number), ("Issue", self.issue)]
        return [*facts, ("Git commit", self.revision)] if self.revision else facts

    @property
    def fields(self) -> Fields:
        return Fields(tuple((name, as_text(value)) for name, value in self.facts))


@dataclass(frozen=True, slots=True)
class Document:
    title: str
    cover: Cover
    blocks: tuple[Block, ...]
    subtitle: str = ""
    landscape: bool = False
    paper: Literal["a4", "letter"] = "a4"

    @property
    def contents(self) -> list[Heading]:
        """The headings that the table of contents lists."""
        return [b for b in self.blocks if isinstance(b, Heading) and b.number and b.level <= 2]

    @property
    def images(self) -> Iterator[Image]:
        if self.cover.logo:
            yield self.cover.logo
        yield from (block.image for block in self.blocks if isinstance(block, Figure))


def signature_table(roles: tuple[str, ...]) -> Table:
    """Return a row of empty boxes for each role."""
    boxes = (Column(title, fill_in=True) for title in ("Name", "Date", "Signature"))
    return Table((Column("Role"), *boxes), tuple((as_text(role), (), (), ()) for role in roles))
