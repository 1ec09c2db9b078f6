"""DOCX with real headings, lists and tables.

python-docx holds the package, the styles and the pictures. The text is written as XML, since its
objects take minutes over a table of thousands of rows.
"""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import Any, assert_never

from docx.oxml import parse_xml
from docx.shared import Pt
from lxml import etree

from closeout.documents import model
from closeout.documents.model import Block, Document, Image, Line, Text
from closeout.documents.render import layout, theme
from closeout.documents.render.word_styles import MONOSPACE, NAMESPACES, empty_file
from closeout.documents.zipping import rezipped

_TWIPS_PER_PT = 20
_DIGIT_PT = 4.9
"""Wider than Arial's, for a machine that lacks it and falls back on DejaVu Sans."""
_PADDING_PT = 4.0
_LABEL_PT = 124.0
_TALLEST_WHOLE_ROW = 20


def _shading(colour: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{colour[1:]}"/>'


def _borders(*sides: str) -> str:
    rule = f'w:val="single" w:sz="4" w:space="0" w:color="{theme.RULE[1:]}"'
    return "".join(f"<w:{side} {rule}/>" for side in sides)


_RUNS: dict[model.Style, str] = {
    "plain": "",
    "bold": "<w:b/>",
    "italic": "<w:i/>",
    "code": f'<w:rFonts w:ascii="{MONOSPACE}" w:hAnsi="{MONOSPACE}"/>',
    "small": f'<w:color w:val="{theme.MUTED[1:]}"/>',
    **{
        tone: f'<w:b/><w:color w:val="{ink[1:]}"/>{_shading(ground)}'
        for tone, (ink, ground) in theme.TONES.items()
    },
}
_RULED = _borders("top", "bottom", "insideH")
_BOXED = _borders("top", "left", "bottom", "right", "insideH", "insideV")
_KEEP = "<w:keepNext/>"
_NEW_PAGE = "<w:pageBreakBefore/>"
_TAB = "<w:r><w:tab/></w:r>"
_GAP = '<w:p><w:pPr><w:spacing w:after="0" w:line="160" w:lineRule="exact"/></w:pPr></w:p>'


def render(document: Document) -> bytes:
    return _Writer(document).content()


class _Writer:
    def __init__(self, document: Document) -> None:
        self._document, self._file = document, empty_file(document)
        self._width_pt = theme.text_width_pt(document)
        self._numbers = itertools.count(1)

    def content(self) -> bytes:
        self._margins()
        parts = [*self._cover(), *self._contents(), *map(self._block, self._document.blocks)]
        # lxml moves a large tree between documents in quadratic time, so the body is parsed whole.
        page = etree.tostring(self._file.element.body.sectPr, encoding="unicode")
        part: Any = self._file.part
        part._element = parse_xml(
            f"<w:document {NAMESPACES}><w:body>{''.join(parts)}{page}</w:body></w:document>"
        )
        saved = io.BytesIO()
        self._file.save(saved)
        return rezipped(saved)

    def _margins(self) -> None:
        section = self._file.sections[0]
        left, right, foot = theme.running_text(self._document)
        section.header.paragraphs[0].text = f"{left}\t{right}"
        pages = f"{_run('Page ')}{_field('PAGE')}{_run(' of ')}{_field('NUMPAGES')}"
        runs = parse_xml(f"<w:p {NAMESPACES}>{_run(foot)}{_TAB}{pages}</w:p>")
        section.footer.paragraphs[0]._p.extend(runs)

    def _cover(self) -> Iterator[str]:
        document, cover = self._document, self._document.cover
        if cover.logo:
            yield _paragraph(
                self._picture(cover.logo, 170, 56, "Logo"), "", '<w:jc w:val="right"/>'
            )
        yield _paragraph(_run(cover.organization, "bold"), "CoverText")
        drop = f'<w:spacing w:before="{500 if document.landscape else 2800}"/>'
        yield _paragraph(_run(cover.project), "CoverText", drop)
        yield _paragraph(_run(document.title), "Title")
        drop = f'<w:spacing w:after="{700 if document.landscape else 3000}"/>'
        yield _paragraph(_run(document.subtitle), "Subtitle", drop)
        yield self._block(cover.fields)
        if cover.signatures:
            yield self._table(model.signature_table(cover.signatures))

    def _contents(self) -> Iterator[str]:
        headings = self._document.contents
        yield _paragraph(_run("Contents" if headings else ""), "TOCHeading", _NEW_PAGE)
        # Each entry has its own field, since LibreOffice leaves a TOC field's numbers as stored.
        for heading in headings:
            mark = _bookmark(heading)
            entry = _run(str(heading)) + _TAB + _field(f"PAGEREF {mark} \\h")
            entry = f'<w:hyperlink w:anchor="{mark}">{entry}</w:hyperlink>'
            yield _paragraph(entry, f"toc{heading.level}")

    def _block(self, block: Block) -> str:
        match block:
            case model.Heading():
                return _heading(block, next(self._numbers))
            case model.Paragraphs():
                return _paragraphs(block.text, "")
            case model.Note():
                return self._panel(_paragraphs(block.text, "FieldText"))
            case model.Listing():
                lines = block.text.expandtabs(4).split("\n")
                return self._panel("".join(_paragraph(_run(line), "Listing") for line in lines))
            case model.Items():
                return self._items(block)
            case model.Table():
                return self._table(block)
            case model.Fields():
                return self._fields(block)
            case model.Figure():
                centred, box = '<w:jc w:val="center"/>', theme.figure_box_pt(self._document)
                picture = self._picture(block.image, *box, block.caption)
                caption = _paragraph(_run(block.caption), "Caption", centred)
                return _paragraph(picture, "", _KEEP + centred) + caption
            case model.Blank():
                line = _row([_cell("")], '<w:trHeight w:val="440"/>')
                return _grid([self._width_pt], _borders("bottom", "insideH"), [line] * block.lines)
            case _:
                assert_never(block)

    def _panel(self, paragraphs: str) -> str:
        return _grid([self._width_pt], "", [_row([_cell(paragraphs, _shading(theme.SHADE))])])

    def _items(self, block: model.Items) -> str:
        style, numbering = "ListBullet", ""
        if block.numbered:
            styles: Any = self._file.styles
            lists: Any = self._file.part.numbering_part.element
            stock = lists.num_having_numId(styles["List Number"].element.pPr.numPr.numId.val)
            restarted = lists.add_num(stock.abstractNumId.val)
            restarted.add_lvlOverride(0).add_startOverride(1)
            style, numbering = (
                "ListNumber",
                f'<w:numPr><w:numId w:val="{restarted.numId}"/></w:numPr>',
            )
        return "".join(
            _paragraph(_run("\n").join(map(_line, item)), style, numbering) for item in block.items
        )

    def _fields(self, block: model.Fields) -> str:
        rows = []
        for name, value in block.fields:
            label = _cell(_paragraph(_run(name, "bold"), "FieldText"), _shading(theme.SHADE))
            height = (
                _unsplit(layout.line_count(value, 70)) if value else '<w:trHeight w:val="500"/>'
            )
            rows.append(_row([label, _cell(_paragraphs(value, "FieldText"))], height))
        return _grid([_LABEL_PT, self._width_pt - _LABEL_PT], _RULED, rows)

    def _table(self, table: model.Table) -> str:
        padding = 2 * _PADDING_PT / _DIGIT_PT
        widths = layout.column_widths(table, self._width_pt / _DIGIT_PT, padding)
        room = [width - padding for width in widths]
        aligns = ["" if c.align == "left" else f'<w:jc w:val="{c.align}"/>' for c in table.columns]
        titles = (
            _cell(
                _paragraph(_run(column.title), "TableHead", _KEEP + align), _shading(theme.ACCENT)
            )
            for column, align in zip(table.columns, aligns, strict=True)
        )
        rows = [_row(titles, "<w:cantSplit/><w:tblHeader/>")]
        height = '<w:trHeight w:val="520"/>' if table.is_form else ""
        for row in table.rows:
            texts = zip(row, aligns, strict=True)
            cells = [_cell(_paragraphs(text, "TableText", align)) for text, align in texts]
            rows.append(_row(cells, _unsplit(layout.row_lines(row, room)) + height))
        caption = _paragraph(_run(table.caption), "Caption", _KEEP) if table.caption else ""
        borders = _BOXED if table.is_form else _RULED
        return caption + _grid([width * _DIGIT_PT for width in widths], borders, rows)

    def _picture(self, image: Image, width_pt: float, height_pt: float, description: str) -> str:
        width = Pt(image.fitted(width_pt, height_pt)[0])
        inline = self._file.part.new_pic_inline(io.BytesIO(image.data), width)
        inline.docPr.set("id", str(next(self._numbers)))
        inline.docPr.set("descr", description)
        return f"<w:r><w:drawing>{etree.tostring(inline, encoding='unicode')}</w:drawing></w:r>"


def _heading(heading: model.Heading, index: int) -> str:
    words = _run(str(heading))
    if heading.number:
        start = f'<w:bookmarkStart w:id="{index}" w:name="{_bookmark(heading)}"/>'
        words = f'{start}{words}<w:bookmarkEnd w:id="{index}"/>'
    return _paragraph(words, f"Heading{heading.level}", _NEW_PAGE * heading.new_page)


def _bookmark(heading: model.Heading) -> str:
    return "_Toc_" + heading.number.replace(".", "_")


def _unsplit(lines: int) -> str:
    """Keep a row on one page if it surely fits, since Word cuts off one that does not."""
    return "<w:cantSplit/>" if lines <= _TALLEST_WHOLE_ROW else ""


def _grid(widths_pt: Sequence[float], borders: str, rows: Iterable[str]) -> str:
    widths = [round(width * _TWIPS_PER_PT) for width in widths_pt]
    side = round(_PADDING_PT * _TWIPS_PER_PT)
    margins = {"top": 30, "left": side, "bottom": 30, "right": side}
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/><w:tblCellMar>'
        + "".join(f'<w:{name} w:w="{size}" w:type="dxa"/>' for name, size in margins.items())
        + "</w:tblCellMar></w:tblPr><w:tblGrid>"
        + "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
        + f"</w:tblGrid>{''.join(rows)}</w:tbl>{_GAP}"
    )


def _row(cells: Iterable[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _cell(paragraphs: str, properties: str = "") -> str:
    properties = properties and f"<w:tcPr>{properties}</w:tcPr>"
    return f"<w:tc>{properties}{paragraphs or _paragraph('', 'TableText')}</w:tc>"


def _paragraphs(text: Text, style: str, properties: str = "") -> str:
    return "".join([_paragraph(_line(line), style, properties) for line in text])


def _paragraph(runs: str, style: str, properties: str = "") -> str:
    style = style and f'<w:pStyle w:val="{style}"/>'
    return f"<w:p><w:pPr>{style}{properties}</w:pPr>{runs}</w:p>"


def _line(line: Line) -> str:
    return "".join([_run(*span) for span in line])


def _run(words: str, style: model.Style = "plain") -> str:
    start = '<w:t xml:space="preserve">'
    words = escape(words, quote=False).replace("\n", f"</w:t><w:br/>{start}")
    properties = _RUNS[style] and f"<w:rPr>{_RUNS[style]}</w:rPr>"
    return f"<w:r>{properties}{start}{words}</w:t></w:r>"


def _field(code: str) -> str:
    return f'<w:fldSimple w:instr=" {code} ">{_run("–")}</w:fldSimple>'
