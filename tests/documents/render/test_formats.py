import io
import time
import zipfile
from dataclasses import replace

import docx
import openpyxl
import pypdf
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import html
from markdown_it import MarkdownIt
from PIL import Image as pillow

from closeout.documents import model
from closeout.documents.model import Span, as_text
from closeout.documents.render import FORMATS, render, theme, write

AWKWARD = [
    "=1+2",
    "<i>",
    "#x",
    "$a$",
    "{{7*7}}",
    "a|b",
    "αβγ Ω",
    "≤ 40 ℃",
    "<r>x</r>",
    "*b* _c_ `d` ~~e~~ [f](g) \\h",
    "&amp; // @x -- 'q'",
    "W" * 200,
]
COVER = model.Cover("Demo", "DEMO-CM", "2", "abc123", "A team", signatures=("Prepared by",))


def squeezed(text):
    return "".join(text.split())


def table(rows, **options):
    cells = tuple((as_text(f"R-{n}"), as_text(text), as_text("C", "good")) for n, text in rows)
    return model.Table(tuple(map(model.Column, ("Ident", "Words", "Code"))), cells, **options)


def document(*blocks):
    return model.Document("Matrix", COVER, (model.Heading(1, "1", "Opening"), *blocks))


def picture():
    saved = io.BytesIO()
    pillow.new("RGB", (60, 30), "navy").save(saved, "PNG")
    return model.Image(saved.getvalue(), "png", 60, 30)


PLACES = {
    "cell": lambda words: table([(1, words)], sheet="Rows"),
    "paragraph": lambda words: model.Paragraphs(as_text(words)),
    "bold": lambda words: model.Note(((Span("Note "), Span(words, "bold")),)),
    "heading": lambda words: model.Heading(3, "", words),
    "field": lambda words: model.Fields((("Label", as_text(words)),)),
    "item": lambda words: model.Items((as_text(words),), numbered=True),
    "listing": model.Listing,
}


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("place", PLACES)
def test_awkward_text_comes_out_whole_and_as_text(text_of, format, place):
    read = text_of(render(document(*map(PLACES[place], AWKWARD)), format), format)
    assert [words for words in AWKWARD if squeezed(words) not in squeezed(read)] == []


@pytest.mark.parametrize("format", FORMATS)
def test_a_requirement_of_many_pages_keeps_every_word_in_order(text_of, format):
    words = [f"w{n:04}" for n in range(7000)]  # More than one cell of Excel holds.
    read = text_of(render(document(table([(1, " ".join(words))], sheet="Rows")), format), format)
    assert [word for word in read.split() if word[0] == "w"] == words


def test_no_text_in_a_pdf_starts_beyond_the_margins():
    long = ["W" * 200, "i" * 200, "path/" * 40, "9" * 200, "word " * 3000]
    content = render(document(*(make(w) for make in PLACES.values() for w in long[:4])), "pdf")
    starts = []

    def visit(text, matrix, text_matrix, *_):
        if text.strip():
            starts.append(matrix[4] + text_matrix[4])

    for page in pypdf.PdfReader(io.BytesIO(content)).pages:
        page.extract_text(visitor_text=visit)
    assert len(starts) > 500  # The pieces of the long words.
    assert max(starts) < 595.3 - theme.margin_pt(document())


def test_a_row_of_wide_letters_never_runs_off_the_foot_of_a_page():
    """Typst lets a cell that may not break overflow, so a tall one must be known as such."""
    columns = tuple(model.Column(f"C{n}") for n in range(13))
    rows = ((as_text("W" * 220),) * 13,)
    wide = replace(document(model.Table(columns, rows)), landscape=True)
    heights = []

    def visit(text, matrix, text_matrix, *_):
        if "W" in text:
            heights.append(matrix[5] + text_matrix[5])

    for page in pypdf.PdfReader(io.BytesIO(render(wide, "pdf"))).pages:
        page.extract_text(visitor_text=visit)
    assert min(heights) > 55  # The foot of the text is at 62 pt.


def test_a_pdf_has_a_cover_contents_page_numbers_and_repeated_headers():
    content = render(document(table((n, "Some words.") for n in range(120))), "pdf")
    cover, *pages = (page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    assert all(fact in cover for fact in ("DEMO-CM", "abc123", "Prepared by", "Signature"))
    assert "Contents" in pages[0]
    assert len(pages) > 2
    for number, page in enumerate(pages, start=2):
        assert f"Page {number} of {len(pages) + 1}" in page
        assert "Ident" in page


def test_a_character_that_no_font_has_is_named_in_a_pdf(text_of):
    unassigned = document(model.Paragraphs(as_text("a\u0378b")))
    assert "a[U+0378]b" in text_of(render(unassigned, "pdf"), "pdf")


def test_word_gets_real_headings_and_a_header_row_that_repeats():
    file = docx.Document(io.BytesIO(render(document(table([(1, "Words")])), "docx")))
    assert [p.text for p in file.paragraphs if p.style.name == "Heading 1"] == ["1 Opening"]
    header, row = file.tables[-1].rows
    assert header._tr.xpath("w:trPr/w:tblHeader")
    assert [cell.text for cell in row.cells] == ["R-1", "Words", "C"]


def test_a_workbook_opens_on_the_main_table_with_filters_and_a_frozen_header():
    main = table([(1, "a"), (2, "b")], sheet="Rows: a/b", main=True)
    book = openpyxl.load_workbook(
        io.BytesIO(render(document(main, replace(main, main=False)), "xlsx"))
    )
    assert book.sheetnames == ["Document", "Rows  a b", "Rows  a b 2"]
    assert (book.active.title, book.active.auto_filter.ref) == ("Rows  a b", "A1:C3")
    assert book.active.freeze_panes == "B2"


def test_no_row_of_a_workbook_is_taller_than_excel_allows():
    content = render(document(table([(1, "word " * 3000)], sheet="Rows")), "xlsx")
    rows = openpyxl.load_workbook(io.BytesIO(content))["Rows"].row_dimensions
    heights = [row.height for row in rows.values()]
    assert max(heights) <= 409
    assert sum(heights) > 1500


@pytest.mark.parametrize("format", FORMATS)
def test_the_same_document_gives_the_same_bytes_on_another_day(format, monkeypatch):
    same = document(table([(1, "≤ ℃")], sheet="Rows"), model.Figure(picture(), "A plot"))
    first, now = render(same, format), time.time()
    monkeypatch.setattr(time, "time", lambda: now + 1e6)
    assert render(same, format) == first
    members = zipfile.ZipFile(io.BytesIO(first)) if first.startswith(b"PK") else None
    stamped = members.read("docProps/core.xml") if members else first
    assert time.strftime("%Y-%m-%d", time.gmtime(now)).encode() not in stamped
    assert b"/CreationDate" not in stamped


def test_markdown_is_written_with_its_pictures(tmp_path):
    page, image = write(document(model.Figure(picture(), "A plot")), tmp_path / "page.md")
    assert f"]({image.relative_to(tmp_path).as_posix()})" in page.read_text(encoding="utf-8")
    assert image.read_bytes() == picture().data


@settings(max_examples=300)
@given(
    st.text("ab1 *_`|\\<>[]()#&;!~$-+=.:", min_size=1).map(str.strip).filter(bool),
    st.sampled_from(["plain", "bold", "code"]),
)
def test_any_punctuation_survives_markdown_as_commonmark_reads_it(words, style):
    text = as_text(words, style)
    blocks = model.Paragraphs(text), model.Table((model.Column("A"),), ((text,),))
    source = render(document(*blocks), "md").decode()
    page = html.fromstring(MarkdownIt().enable(["table", "strikethrough"]).render(source))
    assert page[-2].text_content() == page.xpath("//td")[-1].text_content() == words
