"""One small log, saved in the ways that people save it. The expected values are those written."""

import codecs
import datetime as dt
import hashlib

import numpy as np
import openpyxl
import pytest

from closeout.records.errors import InputError
from closeout.records.tables.log import read_log

VALUES = np.array([[0.5 * i, 1234.5 - 400 * i, -0.25 * i] for i in range(8)])
AUGUST_24_S = 1_692_835_200
"""2023-08-24T00:00:00Z, from `date -u -d 2023-08-24 +%s`."""


def body(separator=",", number="{:g}".format):
    return "".join(separator.join(map(number, row)) + "\n" for row in VALUES)


def german(value):
    return f"{value:,.2f}".translate(str.maketrans(",.", ".,"))


CLEAN = "a,b (µT),c\n" + body()


@pytest.fixture
def read(tmp_path):
    def read_content(content, name="log.csv"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_log(path, name=name)

    return read_content


SPELLINGS = {
    "clean": CLEAN,
    "tabs": "a\tb [µT]\tc\n" + body("\t"),
    "semicolons and grouped digits": "a;b (µT);c\n" + body(";", german),
    "quoted decimal commas": "a,b (µT),c\n" + body(",", lambda v: f'"{german(v)}"'),
    "aligned": "#    a    b (µT)    c\n" + body(" ", "{:10.3f}".format),
    "spaces after commas": "a, b / µT, c\n" + body(", "),
    "unit as a suffix": "A,B_uT,C\n" + body(),
    "unit in capitals": "A,B (UT),C\n" + body(),
    "row of units": "a,b,c\n,(uT),\n" + body(),
    "unit given twice": "a,b [uT],c\n,(uT),\n" + body(),
    "title and settings": "Bench run 7, room 2\nFs,100\n\n" + CLEAN,
    "padded title": "Bench run 7,,\n,,\n" + CLEAN,
    "declared separator": "sep=|\na|b (µT)|c\n" + body("|"),
    "trailing separator": "a,b (µT),c\n" + body().replace("\n", ",\n"),
    "typeset minus": CLEAN.replace("-", "−"),
    "accountants' minus": "a,b (µT),c\n" + body(",", lambda v: f"({-v})" if v < 0 else str(v)),
    "printed tuples": "a,b (µT),c\n" + "".join(f"{tuple(row)}\n" for row in VALUES.tolist()),
    "labelled cells": "".join(f"a={a}, b_uT={b}, c={c}\n" for a, b, c in VALUES),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "UTF-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_numbers_and_unit(read, spelling):
    log = read(SPELLINGS[spelling])
    np.testing.assert_array_equal(log.values("abc"), VALUES)
    np.testing.assert_allclose(log.si("b", "T")[:, 0], 1e-6 * VALUES[:, 1])
    assert log.notes() == []


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_without_a_header_no_row_is_lost_and_columns_go_by_number(read, separator):
    np.testing.assert_array_equal(read(body(separator)).values(["1", "col2", "#3"]), VALUES)


def test_one_column_of_decimal_commas_is_not_two_columns(read):
    assert read("x\n0,031\n-1,5\n2,25\n0,5\n1,75\n").values("x").T.tolist() == [
        [0.031, -1.5, 2.25, 0.5, 1.75]
    ]


def test_every_line_is_a_sample_or_is_counted(read):
    lines = body().encode().splitlines()
    lines[1], lines[3], lines[5] = b"0.5,83", b"1.5,3\x81\xfe,-0.75", lines[5] + lines[6]
    text = b"\n".join([b"a,b,c", b"34.5,0", *lines, b"", b"a,b,c", b"9,9,9", b"Total,1,1"])
    log = read(text).complete("abc")
    assert log.lines.tolist() == [3, 5, 7, 9, 10, 13]
    assert log.left_out == {
        "cut short or run together": (2, 4, 8),
        "unreadable in column b": (6,),
        "blank": (11,),
        "without numbers": (12,),
        "a total or an average": (14,),
    }
    assert "3 rows left out, cut short or run together: lines 2, 4, 8" in log.notes()


def test_an_empty_optional_cell_is_no_measurement_but_garbage_there_loses_the_row(read):
    log = read("t,x\n0,1\n1,\n2,n/a\n3,#DIV/0!\n4,5\n5,6\n").complete(["t"], ["x"])
    np.testing.assert_array_equal(log.values("x")[:, 0], [1, np.nan, np.nan, 5, 6])


def test_line_numbers_hold_across_a_log_of_many_blocks(read):
    lines = [f"{i},{i / 7:.6f},{-i}" for i in range(60_000)]
    lines[50_000] = "50000,71"
    log = read("i,a,b\n" + "\n".join(lines))
    np.testing.assert_array_equal(log.values("i")[:, 0] + 2, log.lines)
    assert log.left_out == {"cut short or run together": (50_002,)}


@pytest.mark.parametrize(
    "time",
    [
        "2023-08-24T14:44:0{}Z",
        "2023-08-24 17:44:0{}+03:00",
        "2023/08/24 14:44:0{} UTC",
        "24.08.2023 14:44:0{}",
        "8/24/2023 2:44:0{} PM",
        "24 Aug 2023 14:44:0{}.000",
        "169288824{}",
        "169288824{}000",
    ],
)
def test_times_in_any_usual_form_are_the_same_instants(read, time):
    log = read("time,x\n" + "".join(f"{time.format(i)},1\n" for i in range(5)))
    assert (log.unix_seconds(log.time_column()) - AUGUST_24_S).tolist() == [
        53_040 + i for i in range(5)
    ]


def test_a_clock_runs_on_through_midnight(read):
    log = read("23:59:59.5 -> 1 2\n00:00:00.0 -> 1 2\n00:00:00.5 -> 1 2\n")
    assert log.seconds(log.time_column()).tolist() == [86_399.5, 86_400, 86_400.5]


def test_rows_are_sorted_and_only_exact_repeats_are_dropped(read):
    log = read("t,x\n2,20\n0,0\n1,10\n1,10\n2,21\n").in_time_order("t")
    assert log.values("tx").tolist() == [[0, 0], [1, 10], [2, 20], [2, 21]]
    assert log.left_out == {"logged twice": (5,)}
    assert len(log.notes()) == 3


def test_in_a_log_g_is_gravity_and_c_is_celsius(read):
    log = read("a (g),t (C),w_dps\n1,20,180\n")
    got = [
        log.si([name], unit).item() for name, unit in (("a", "m/s^2"), ("t", "K"), ("w", "rad/s"))
    ]
    assert got == pytest.approx([9.80665, 293.15, np.pi])
    assert log.time_column() is None


def test_a_header_in_capitals_keeps_its_units(read):
    log = read("X [M],V (KM/S)\n1,2\n")
    assert (log.si("x", "m").item(), log.si("v", "m/s").item()) == (1, 2000)


def test_an_underscore_in_a_garbled_cell_does_not_group_digits(read):
    assert read("x,y\n1,2\n3_4,5\n6,7\n").complete("xy").lines.tolist() == [2, 4]


def test_triads_are_found_wherever_the_axis_stands_in_the_name(read):
    log = read("index,Mag X,Mag Y,Mag Z,xgyro,ygyro,zgyro,max\n1,2,3,4,5,6,7,8\n")
    assert {stem: [c.index for c in triad] for stem, triad in log.triads().items()} == {
        "mag": [1, 2, 3],
        "gyro": [4, 5, 6],
    }


@pytest.mark.parametrize(
    ("text", "use", "message"),
    [
        ("", len, "no rows of numbers"),
        ("a,b,c\n", len, "no rows of numbers"),
        (b"\x89HDF\r\n", len, "HDF5"),
        (bytes(range(256)) * 40, len, "binary"),
        ("x,y\n1,5,2,5\n1,25,2,75\n", len, "2 names, but the rows have 4"),
        ('x,y\n"6,202",5\n"6,177",7\n', len, "decimals or thousands"),
        ("x;y\n6.202;682\n6.177;-12\n", len, "decimals or thousands"),
        ("t,x\n01/02/2024 10:00:00,1\n", len, "ambiguous"),
        ("1," * 5000, len, "limit of 4,096 columns"),
        ("title\n" * 10_001 + "1,2\n" * 10_000, len, "limit of 10,000 lines"),
        (CLEAN, lambda log: log.column("bb"), r"The columns are: 1 \(a\), 2"),
        (CLEAN, lambda log: log.named("a,1"), "twice"),
        (CLEAN, lambda log: log.si("b", "rad/s"), "does not convert"),
        (CLEAN, lambda log: log.unix_seconds("a"), "does not tell the date"),
        ("x,x\n1,2\n", lambda log: log.column("x"), "2 columns are called"),
        ("n,x\n1,5 uT\n", lambda log: log.values("x"), "holds text such as `5 uT`"),
        ("t\n45162.6139\n45162.61391\n", lambda log: log.seconds("t"), "day numbers"),
        ("t (CET)\n2023-08-24 10:00\n", lambda log: log.unix_seconds("t"), "may not be UTC"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 35 else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(read, text, use, message):
    with pytest.raises(InputError, match=message):
        use(read(text))


def test_a_log_of_too_many_cells_is_refused_before_it_is_read(read, monkeypatch):
    monkeypatch.setattr("closeout.records.tables.log.MAX_LOG_CELLS", 20)
    with pytest.raises(InputError, match="limit of 20 cells"):
        read(CLEAN)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_a_workbook_gives_its_stored_numbers_dates_and_lines(tmp_path):
    rows = [[None, dt.datetime(2023, 8, 24, 0, 0, i), 1.234 + i, f"{i},5"] for i in range(4)]
    table = [["Run 7"], [], [None, "time", "x", "y"], *rows[:2], [], *rows[2:]]
    path = workbook(tmp_path / "log.xlsx", Notes=[["Nothing here"]], Data=table)
    log = read_log(path)
    assert log.values("xy").tolist() == [[1.234 + i, i + 0.5] for i in range(4)]
    assert log.unix_seconds("time").tolist() == [AUGUST_24_S + i for i in range(4)]
    assert (log.lines.tolist(), log.left_out) == ([4, 5, 7, 8], {"blank": (6,)})
    assert log.sha256 == hashlib.sha256(path.read_bytes()).hexdigest()


def test_of_several_sheets_of_numbers_one_must_be_named(tmp_path):
    path = workbook(tmp_path / "log.xlsx", Cold=[[1, 2]], Hot=[[3, 4]])
    with pytest.raises(InputError, match=r"log.xlsx\[Cold\]"):
        read_log(path)
    assert read_log(tmp_path / "log.xlsx[hot]").values("12").tolist() == [[3, 4]]


def test_a_formula_that_was_never_calculated_is_not_a_zero(tmp_path):
    path = workbook(tmp_path / "log.xlsx", Data=[["x", "y"], [1, 2], [3, "=A3*2"], [5, 6]])
    assert read_log(path).complete("xy").left_out == {"unreadable in column y": (3,)}


def test_a_workbook_cut_short_is_refused(tmp_path):
    path = workbook(tmp_path / "log.xlsx", Data=[[1, 2]])
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="damaged"):
        read_log(path)


def test_suchai_telemetry_equals_what_openpyxl_reads(shared_data):
    path = shared_data / "suchai3/gyros-S3-240823.xlsx"
    rows = list(openpyxl.load_workbook(path).active.values)
    log = read_log(path)
    expected = [row for row in rows[1:] if row[1] is not None]
    np.testing.assert_array_equal(log.values(rows[0]), np.array(expected, float))
    assert (len(log), len(log.left_out["blank"])) == (3161, 254)


def test_a_bench_log_equals_what_numpy_reads_below_its_preamble(shared_data):
    path = shared_data / "imu-bench/imu/example_data_calibration.csv"
    log = read_log(path)
    np.testing.assert_array_equal(
        log.values(log.columns), np.loadtxt(path, delimiter=",", skiprows=5)
    )
    assert log.rate_hz == 100
