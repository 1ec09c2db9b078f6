import numpy as np
import openpyxl
import pytest

from closeout.records.errors import InputError
from closeout.records.field_book import read_field_book

HEADER = "setup,theodolite,target,horizontal,vertical\n"


def angles(readings):
    return np.degrees([(each.horizontal_rad, each.vertical_rad) for each in readings])


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "1,T1,+x,45,90.9\n1,T1,+x,225,269.1\n",
        "Lab 3\n\nSetup;Instrument;Target;Hz (gon);V (gon)\n1;T1;+x;50;101,0\n;;;250;299\n\n",
        "setup,theodolite,target,hz_dms,v_dms,Hz II,V II\n1,T1,+x,45,90.54,225,269.06\n",
    ],
    ids=["plain", "title, gon, semicolons and blank labels", "packed, both faces in a row"],
)
def test_every_layout_gives_the_same_two_faces(tmp_path, text):
    (tmp_path / "book.csv").write_text(text, encoding="utf-16")
    readings = read_field_book(tmp_path / "book.csv")
    assert angles(readings) == pytest.approx(np.array([[45, 90.9], [225, 269.1]]))
    assert {(each.setup, each.theodolite, each.target) for each in readings} == {("1", "T1", "+x")}


def test_a_workbook_gives_its_stored_digits_and_not_the_rounded_ones_on_show(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEADER.strip().split(","))
    book.active.append([1, "T1", "prism +x", 45.12345, "90°30′"])
    book.active["D2"].number_format = "0.00"
    book.save(tmp_path / "book.xlsx")
    assert angles(read_field_book(tmp_path / "book.xlsx"))[0] == pytest.approx([45.12345, 90.5])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (HEADER + "1,T1,+x,45,\n", 2, "no `vertical`"),
        (HEADER + "1,T1,+x,390,90\n", 2, "more than a full turn"),
        (HEADER + "1,T1,+x,45,1,90,9\n", 2, "more cells than the header"),
        (HEADER + "1,T1,+x,45,90\n1,T1,T2,4S,90\n", 3, "not an angle"),
        (HEADER + "1,T1,+x,45,90\n2,,,45,90\n", 3, "no theodolite"),
        ("setup,target,horizontal,vertical\n1,+x,45,90\n", 1, "no column `theodolite`"),
        ("a,b\n1,2\n", 0, "no table of theodolite readings"),
    ],
)
def test_a_fault_is_named_with_its_line(tmp_path, text, line, cause):
    (tmp_path / "book.csv").write_text(text)
    with pytest.raises(InputError, match=cause) as refusal:
        read_field_book(tmp_path / "book.csv")
    assert refusal.value.place.line == line
