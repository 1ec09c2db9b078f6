"""Whatever a file holds, the reader gives its numbers or a message, and does so promptly."""

import io
import re
import time
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from closeout.records.errors import InputError
from closeout.records.tables import log as reader

ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "cp1252")
PIECES = st.sampled_from(
    [
        *'0179,,,;;..\t  \n\n\n-+e:"x()#=/_|%\0\r\x1c\xa0µ²٣−',
        *("nan", "inf", "1e999", "0x1F", " -> ", "sep=", "time", "Total", "(uT)", "1,234"),
        *("2023-08-24", "31/02/2023", "0000-00-00", "T14:44:09", "23:59", "Z", "+99:99", "PM"),
    ]
)
JUNK = st.lists(PIECES, max_size=6).map("".join)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("logs") / "log.csv"

    def read_content(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return reader.read_log(path)

    return read_content


def outcome(read, content):
    """Return all that a command could take from the file, or the message that refuses it."""
    try:
        log = read(content)
        if clock := log.time_column():
            log = log.in_time_order(clock)
    except InputError as error:
        assert error.place
        return error.message
    for column in log.columns:
        assert len(column.values) == len(log) and not np.isinf(column.values).any()
    counted = [*log.lines, *(line for lines in log.left_out.values() for line in lines)]
    assert len(counted) == len(set(counted))
    columns = [(c.header, repr(c.values.tolist()), list(c.texts)) for c in log.columns]
    return columns, log.lines.tolist(), log.notes(), log.triads().keys(), log.rate_hz


@st.composite
def tables(draw):
    """Return the lines of a table of twelve rows, and its numbers."""
    separator, mark = draw(st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]))
    rng = np.random.default_rng(draw(st.integers(0, 2**16)))
    values = rng.normal(size=(12, draw(st.integers(2, 5)))) * 10.0 ** draw(st.integers(-2, 6))
    form = draw(st.sampled_from([".0f", ".2f", "+.4f", ".6e", "14.5f"]))
    cells = [[format(value, form) for value in row] for row in values]
    rows = [[cell.replace(".", mark) for cell in row] for row in cells]
    names = [f"c{i}[µT]" for i in range(len(rows[0]))]
    return [separator.join(row) for row in [names, *rows]], np.array(cells, float)


@settings(max_examples=100)
@given(
    tables(),
    st.sampled_from(["", "Run 7\n", "# rate: 50 Hz\n\n"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(ENCODINGS),
)
def test_a_table_in_any_dialect_comes_back_exactly(read, table, title, line_end, encoding):
    lines, values = table
    log = read((title + "\n".join(lines)).replace("\n", line_end).encode(encoding))
    np.testing.assert_array_equal(log.values(log.columns), values)
    assert ({column.unit for column in log.columns}, log.notes()) == ({"µT"}, [])


@settings(max_examples=150)
@given(tables(), st.integers(2, 11), st.integers(0, 40), JUNK)
def test_a_damaged_line_spoils_no_other_and_none_goes_uncounted(read, table, row, cut, junk):
    lines, values = table
    lines[row] = lines[row][:cut] + junk.replace("\r", "").replace("\n", "")
    log = read("\n".join(lines))
    left_out = [line for lines in log.left_out.values() for line in lines]
    assert sorted([*log.lines, *left_out]) == list(range(2, 14))
    sound = log.values(log.columns)[log.lines != row + 1]
    np.testing.assert_array_equal(sound, np.delete(values, row - 1, axis=0))


@settings(max_examples=150)
@given(tables(), st.lists(st.tuples(st.integers(0, 700), JUNK), max_size=2))
def test_the_fast_path_reads_what_the_careful_one_does(read, table, damage):
    text = "\n".join(table[0])
    for at, junk in damage:
        text = text[:at] + junk + text[at:]
    fast = outcome(read, text)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reader, "plain_columns", lambda *_: None)
        assert outcome(read, text) == fast


@settings(max_examples=300)
@given(st.lists(PIECES, max_size=40).map("".join) | st.binary(max_size=60))
def test_any_content_gives_sound_columns_or_a_message_with_its_place(read, content):
    assert outcome(read, content)


@pytest.fixture(scope="module")
def workbook_parts():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [["time", "x"], [1, 2.5], [2, "=A2"], [3, True], [4, 7]]:
        book.active.append(row)
    book.active["A3"].number_format = "yyyy-mm-dd hh:mm"
    book.save(file)
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "docProps" not in name}


@settings(max_examples=150)
@given(st.data(), st.sampled_from([b"", b"-1", b"9" * 12, b"1e999", b"nan", b"ZZZZ9", b"<", b"s"]))
def test_a_workbook_with_any_value_spoilt_gives_columns_or_a_message(
    read, workbook_parts, data, spoilt
):
    name = data.draw(st.sampled_from([name for name in workbook_parts if "theme" not in name]))
    part = workbook_parts[name]
    values = list(re.finditer(rb'(?<==")[^"]*|(?<=<v>)[^<]*', part))
    start, end = data.draw(st.sampled_from(values)).span()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for member, content in (
            workbook_parts | {name: part[:start] + spoilt + part[end:]}
        ).items():
            archive.writestr(member, content)
    assert outcome(read, file.getvalue())


@pytest.mark.parametrize("run", [" ", "1", "a", "(", '"', "a ", "1 ", "1.", "x=", "/", "\n", "#"])
@pytest.mark.parametrize("shape", ["{}!\nx,y\n1,2\n3,4", "x y\n1 2\na{}!\n3 4", "x,{}!\n1,2\n3,4"])
def test_a_long_run_of_one_thing_does_not_hang_a_pattern(read, run, shape):
    """A pattern that is quadratic in the run's length takes minutes here."""
    start = time.process_time()
    outcome(read, shape.format(run * 100_000))
    assert time.process_time() - start < 5
