"""An empty Word document with closeout's page and styles, which a team can restyle in Word."""

from __future__ import annotations

from datetime import datetime
from typing import Any

import docx
from docx.document import Document as WordFile
from docx.enum.section import WD_ORIENT
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt, RGBColor

from closeout.documents.model import Document
from closeout.documents.render import theme

NAMESPACES = nsdecls("w")
MONOSPACE = "Courier New"
_FONT = "Arial"

# Name: size, colour, bold, and the space before and after, in points.
_PARAGRAPHS = {
    "Normal": (9.5, theme.INK, False, 0, 6),
    "Title": (28, theme.ACCENT, True, 8, 10),
    "Subtitle": (15, theme.INK, False, 0, 0),
    "Cover Text": (13, theme.MUTED, False, 0, 0),
    "Heading 1": (14, theme.ACCENT, True, 18, 6),
    "Heading 2": (11, theme.ACCENT, True, 14, 5),
    "Heading 3": (9.5, theme.ACCENT, True, 11, 4),
    "TOC Heading": (14, theme.ACCENT, True, 0, 6),
    "toc 1": (9.5, theme.INK, False, 2, 2),
    "toc 2": (9.5, theme.INK, False, 0, 2),
    "Caption": (8.5, theme.MUTED, False, 6, 4),
    "Header": (8, theme.MUTED, False, 0, 0),
    "Footer": (8, theme.MUTED, False, 0, 0),
    "Table Text": (8, theme.INK, False, 1.5, 1.5),
    "Table Head": (8, "#ffffff", True, 2, 2),
    "Field Text": (9, theme.INK, False, 2, 2),
    "Listing": (8, theme.INK, False, 0, 0),
}


def empty_file(document: Document) -> WordFile:
    file = docx.Document()
    _set_page(file, document)
    for name, look in _PARAGRAPHS.items():
        _set_style(file, name, *look)
    styles: Any = file.styles
    styles["Listing"].font.name = MONOSPACE
    styles["toc 2"].paragraph_format.left_indent = Pt(14)
    right = Pt(theme.text_width_pt(document))
    for name in ("Header", "Footer", "toc 1", "toc 2"):
        leader = WD_TAB_LEADER.DOTS if name.startswith("toc") else WD_TAB_LEADER.SPACES
        styles[name].paragraph_format.tab_stops.add_tab_stop(right, WD_TAB_ALIGNMENT.RIGHT, leader)
    for name in ("Heading 1", "Heading 2", "Heading 3"):
        styles[name].paragraph_format.keep_with_next = True
    _set_properties(file, document)
    return file


def _set_page(file: WordFile, document: Document) -> None:
    section = file.sections[0]
    section.orientation = WD_ORIENT.LANDSCAPE if document.landscape else WD_ORIENT.PORTRAIT
    section.page_width, section.page_height = map(Pt, theme.page_size_pt(document))
    section.left_margin = section.right_margin = Pt(theme.margin_pt(document))
    section.top_margin = section.bottom_margin = Pt(62)
    section.header_distance = section.footer_distance = Pt(34)
    section.different_first_page_header_footer = True


def _set_style(
    file: WordFile, name: str, size: float, colour: str, bold: bool, before: float, after: float
) -> None:
    styles: Any = file.styles
    if name not in styles:
        added = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=name.startswith("toc"))
        added.base_style = styles["Normal"]
    style = styles[name]
    # The stock styles name theme fonts and borders, which would win over what is set here.
    for stock in style.element.xpath("w:rPr | w:pPr/*[not(self::w:outlineLvl)]"):
        stock.getparent().remove(stock)
    style.font.name, style.font.size, style.font.bold = _FONT, Pt(size), bold
    style.font.color.rgb = RGBColor.from_string(colour[1:])
    spacing = style.paragraph_format
    spacing.space_before, spacing.space_after = Pt(before), Pt(after)
    spacing.line_spacing = 1.1 if name == "Normal" else 1.0


def _set_properties(file: WordFile, document: Document) -> None:
    properties = file.core_properties
    properties.title, properties.author = document.title[:255], document.cover.organization[:255]
    properties.comments = ""
    properties.created = properties.modified = datetime(1980, 1, 1)
    settings = file.settings.element
    compatibility = settings.find(qn("w:compat"))
    for setting in compatibility:
        if setting.get(qn("w:name")) == "compatibilityMode":
            setting.set(qn("w:val"), "15")
    # Only Word knows where its pages break, so it is asked to number the contents.
    if document.contents:
        compatibility.addprevious(parse_xml(f'<w:updateFields {NAMESPACES} w:val="true"/>'))
    for key, link in list(file.part.package.rels.items()):
        if link.reltype.endswith("/thumbnail"):
            del file.part.package.rels[key]
