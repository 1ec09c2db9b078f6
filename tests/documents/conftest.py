"""Reads each format back with a library that had no part in writing it."""

import io

import docx
import openpyxl
import pypdf
import pytest
from lxml import html
from markdown_it import MarkdownIt


def _pdf(content):
    pages = [page.extract_text().split("\n") for page in pypdf.PdfReader(io.BytesIO(content)).pages]
    return "\n".join(line for page in pages for line in page)


def _docx(content):
    paragraphs = docx.Document(io.BytesIO(content)).element.body.xpath(".//w:p")
    return "\n".join(paragraph.text for paragraph in paragraphs)


def _xlsx(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value]
    assert {cell.data_type for cell in cells} == {"s"}
    return "\n".join(cell.value for cell in cells)


def _html(content):
    return " ".join(html.fromstring(content.decode()).body.itertext())


def _md(content):
    page = MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(content.decode())
    return _html(f"<html><body>{page}</body></html>".encode())


@pytest.fixture
def text_of():
    readers = {"pdf": _pdf, "docx": _docx, "xlsx": _xlsx, "html": _html, "md": _md}
    return lambda content, format: readers[format](content)
