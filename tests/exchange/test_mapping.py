"""Which field a column fills, and what is said of cells and rows that need a second look."""

import openpyxl
import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

ROWS = [
    ["R-1", "It shall be light.", "S-1", "T", "Ana"],
    ["R-2", "It shall be black.", "R-1", "Visual", "Bo"],
]
ODD = ["ID", "Text", "Up", "How", "Lead"]
MAP = ["--map", "parents=Up", "--map", "verification=How", "--map", "owner=Lead"]
SECOND = {
    "text": "It shall be black.",
    "parents": ["R-1"],
    "verification": [{"method": "inspection"}],
    "owner": "Bo",
}


@pytest.mark.parametrize("method", ["V Method", "Means of compliance", "Qual. method"])
def test_abbreviated_headers_need_no_map(demo, cli, method):
    cli("import", demo.csv(["ID", "Text", "Traces From", method, "Resp."], *ROWS))
    assert demo.typed()["R-2"] == SECOND


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Method", cell) for cell in ("Verified", "by", "✗", "x", "TBD", "TVAC")),
        ("Parent", "TBC"),
        ("Parent", "S-1, TBD"),
        ("Model", "Flight model"),
    ],
)
def test_a_cell_that_fills_no_field_is_kept_as_typed_and_reported(demo, cli, header, cell):
    file = demo.csv(["ID", "Text", header], ["R-1", "It shall be light.", cell])
    assert cli("import", file, "--json").json["unread"] == {header: ["reqs.csv:2"]}
    assert demo.typed()["R-1"]["attributes"] == {header: cell}


def test_method_and_verification_name_the_same_column(demo, cli):
    cli("import", demo.csv(ODD, *ROWS), "--map", "method=How")
    assert demo.typed()["R-2"]["verification"] == SECOND["verification"]
    plan = demo.csv(
        ["Test ID", "Title", "Verifies", "How"], ["T-1", "Weigh", "R-1", "I"], name="p.csv"
    )
    cli("import", plan, "--map", "verification=How")
    assert demo.typed("tests")["T-1"]["method"] == "inspection"


def test_a_column_that_exists_is_never_said_to_be_missing(demo, cli):
    file = demo.csv(ODD, *ROWS)
    assert "have no field `engineer`" in cli("import", file, "--map", "engineer=Lead").err
    twice = cli("import", file, "--map", "owner=Lead", "--map", "source=Lead")
    assert "cannot fill both `owner` and `source`" in twice.err


def test_columns_that_go_to_attributes_come_with_a_hint(demo, cli):
    file = demo.csv(ODD, *ROWS)
    assert '--map "FIELD=Up"' in cli("import", file, "--dry-run").out
    assert "--map" not in cli("import", file, *MAP).out


@pytest.mark.parametrize(
    ("header", "options"),
    [
        (ODD, MAP),
        (
            ["ID", "Text", "Parent", "Method", "Owner"],
            ["--map", "parents=", "--map", "method=Method"],
        ),
        (["ID", "Text", "Up", "How", "Owner"], ["--map", "source=Owner", "--map", "title=Up"]),
        (["Label", "Text", "Up", "How", "ID"], ["--map", "id=Label"]),
        (["ID", "Needs", "Up", "How", "Text"], ["--map", "text=Needs"]),
    ],
)
def test_an_unchanged_file_changes_nothing_without_its_earlier_map(demo, cli, header, options):
    file = demo.csv(header, *ROWS)
    first = cli("import", file, *options, "--json").json
    again = cli("import", file, "--json").json
    assert (again["unchanged"], again["files"]) == (["R-1", "R-2"], [])
    assert again["tables"] == first["tables"]


def test_a_new_issue_follows_the_earlier_map_until_another_is_given(demo, cli):
    cli("import", demo.csv(ODD, *ROWS), *MAP)
    file = demo.csv(ODD, *ROWS, ["R-3", *ROWS[1][1:]], name="reqs rev C.csv")
    assert "Lead  ->  owner, as in the earlier import" in cli("import", file).out
    assert demo.typed()["R-3"] == SECOND
    cli("import", file, "--map", "owner=")
    assert demo.typed()["R-3"]["attributes"] == {"Lead": "Bo"}


def deletions(cli, file):
    findings = cli("import", file, "--json").json["findings"]
    return [f["message"] for f in findings if f["code"] == "marked-deleted"]


def test_struck_rows_cells_and_words_are_named(demo, cli):
    rows = [[f"R-{n}", "It shall hold."] for n in range(2, 7)]
    file = demo.xlsx({"Reqs": [["ID", "Text"], *rows, [None, "And last."]]}, [("Reqs", "A6:A7")])
    workbook = openpyxl.load_workbook(file)
    sheet = workbook.active
    sheet["A2"].font = sheet["B2"].font = sheet["B7"].font = Font(strike=True)
    sheet["B3"] = CellRichText("It shall weigh ", TextBlock(InlineFont(strike=True), "4"), " 5 kg.")
    sheet["B4"].font = Font(strike=False, bold=True)
    sheet["C5"].font = Font(strike=True)  # Empty, so nothing is struck.
    workbook.save(file)
    (message,) = deletions(cli, file)
    assert message.endswith("in rows 2 (R-2), 3 (R-3), 6 (R-6)")


def test_struck_words_among_shared_strings_are_named(demo, cli):
    with xlsxwriter.Workbook("reqs.xlsx") as workbook:
        sheet, struck = workbook.add_worksheet(), workbook.add_format({"font_strikeout": True})
        sheet.write_column(0, 0, ["ID", "R-1", "R-2"])
        sheet.write(0, 1, "Text")
        sheet.write_rich_string(1, 1, "It shall ", struck, "not ", "hold.")
        sheet.write(2, 1, "It shall last.")
    (message,) = deletions(cli, "reqs.xlsx")
    assert message.endswith("in row 2 (R-1)")


def test_a_row_that_says_deleted_is_named(demo, cli):
    file = demo.csv(
        ["ID", "Text", "Comments"],
        ["R-1", "It shall hold.", "DELETED at PDR"],
        ["R-2", "Deleted files shall be recoverable.", "The cover is removed first"],
        ["R-3", "[Deleted]"],
    )
    (message,) = deletions(cli, file)
    assert message.endswith("in rows 2 (R-1), 4 (R-3)")
