import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

HEADER = ["Req. ID", "Requirement", "Compliance (C/NC)", "Remarks"]
COPY = "generated/demo/theirs.xlsx"


@pytest.fixture(autouse=True)
def project(write):
    write(
        "requirements/demo/launch.yaml",
        """
        requirements:
          - {id: L-1, text: The mass shall be at most 4 kg., limits: {mass: {max: 4 kg}},
             verification: [test], notes: SECRET}
          - {id: L-2, text: It shall wait 30 min., limits: {wait: {min: 30 min}},
             verification: [test]}
          - {id: L-3, text: It shall have a pin., verification: [inspection]}
          - {id: CDS-1.1, text: It shall be tidy., verification: [inspection]}
          - {id: CDS-1.10, text: It shall be clean., verification: [inspection]}
        """,
    )
    write(
        "verification/demo/plan.yaml",
        """
        tests:
          - {id: T-1, verifies: [L-1], status: done, result: passed, measured: {mass: 3.9 kg}}
          - {id: T-2, verifies: [L-2], status: done, measured: {wait: 20 min}}
          - {id: T-3, verifies: [CDS-1.1], status: done, result: passed}
        """,
    )


def workbook(rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save("theirs.xlsx")


def column(letter, sheet=0):
    return [cell.value for cell in openpyxl.load_workbook(COPY).worksheets[sheet][letter]]


@pytest.fixture
def fill(cli):
    return lambda *options: cli("report", "--into", "theirs.xlsx", *options)


def test_columns_are_found_under_titles_and_both_sides_missing_ids_are_listed(fill):
    titles = [["Rideshare compliance matrix", "Rev. C"], ["Status", "Draft"], []]
    rows = [["Mechanical"], ["L-1", "Mass"], ["l–2 ", "Wait"], ["L-3", "Pin"], ["L-9", "Other"]]
    workbook([*titles, HEADER, *rows])
    filling = fill("--json").json
    assert column("C")[4:] == [None, "C", "NC", "TBV", None]
    assert filling["only_in_workbook"] == ["L-9"]
    assert filling["only_in_project"] == ["CDS-1.1", "CDS-1.10"]
    met, _, empty = column("D")[5:8]
    assert all(fact in met for fact in ("≤ 4 kg", "3.9 kg", "T-1"))
    assert "SECRET" not in met
    assert "No evidence" in empty


def test_remarks_say_when_an_analysis_rests_on_assumed_inputs(fill, write):
    write(
        "features/demo/mass.feature",
        """
        Feature: Mass
          @L-1
          Scenario: Guess
            When "mass" is calculated as "3 kg"
            Then "mass" meets its limit
        """,
    )
    workbook([HEADER, ["L-1", "Mass"]])
    fill()
    assert "analysis “Guess” (assumed inputs)" in column("D")[1]


def test_formatting_formulas_and_the_original_are_kept(fill, tmp_path):
    def style(sheet):
        sheet["C2"].fill, sheet["C2"].font = PatternFill("solid", "FFFF00"), Font(bold=True)
        sheet["F1"] = '=COUNTIF(C2:C9,"C")'
        sheet.column_dimensions["B"].width = 55

    workbook([HEADER, ["L-1", "Mass"], ["L-2", "Wait", "=C2"]], style)
    before = (tmp_path / "theirs.xlsx").read_bytes()
    assert "C3 holds a formula" in fill().err
    sheet = openpyxl.load_workbook(COPY).active
    assert (sheet["C2"].value, sheet["C2"].font.b) == ("C", True)
    assert sheet["C2"].fill.fgColor.rgb.endswith("FFFF00")
    assert (sheet["F1"].value, sheet["C3"].value) == ('=COUNTIF(C2:C9,"C")', "=C2")
    assert sheet.column_dimensions["B"].width == 55
    assert (tmp_path / "theirs.xlsx").read_bytes() == before


def test_shapes_survive_and_no_total_from_before_is_left_showing(fill):
    with xlsxwriter.Workbook("theirs.xlsx") as book:
        book.calc_on_load = False  # As Excel saves it.
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, ["L-2", "Wait", "C"])
        sheet.set_column("D:D", 40, book.add_format({"text_wrap": True}))
        sheet.insert_textbox("F4", "Return by Friday")
        book.add_worksheet().write_formula("A1", '=COUNTIF(Sheet1!C:C,"C")', None, 1)
    fill()
    theirs, ours = zipfile.ZipFile("theirs.xlsx"), zipfile.ZipFile(COPY)
    changed = {name for name in theirs.namelist() if theirs.read(name) != ours.read(name)}
    assert changed == {"xl/workbook.xml", "xl/worksheets/sheet1.xml", "xl/worksheets/sheet2.xml"}
    assert b'fullCalcOnLoad="1"' in ours.read("xl/workbook.xml")
    first, second = openpyxl.load_workbook(COPY, data_only=True)
    assert (first["C2"].value, second["A1"].value) == ("NC", None)
    assert first["D2"].alignment.wrap_text


@pytest.mark.parametrize(
    "header",
    [
        ["Clause", "Text", "Status", "Comments"],
        ["REQUIREMENT\nID", "Description", "Compliant?", "Supplier remarks"],
        ["Req #", "Shall", "C / PC / NC", "Justification"],
        ["Tunnus", "Text", "Conformance", "Notes"],
    ],
)
def test_usual_titles_need_no_options(fill, header):
    workbook([header, ["L-1", "Mass"]])
    assert fill().code == 0
    assert column("C")[1] == "C"
    assert column("D")[1].startswith("Compliant")


def test_a_column_of_parents_is_never_taken_for_the_ids(fill):
    workbook([["Parent ID", "ID", "Compliance"], ["L-1", "L-2"], ["L-1", "X-1"], ["L-1", "X-2"]])
    fill()
    assert column("C")[1:] == ["NC", None, None]


def test_ids_that_only_another_column_mentions_fill_nothing(fill):
    workbook([["ID", "See also", "Compliance"], ["X-1", "L-1"]])
    assert "share no ID" in fill().err


def test_a_header_of_two_rows_is_read(fill):
    def merge(sheet):
        for cells in ("A1:A2", "B1:B2", "C1:D1"):
            sheet.merge_cells(cells)

    top = ["ID", "Text", "Supplier response"]
    workbook([top, [None, None, "Compliance", "Remarks"], ["L-1", "Mass"]], merge)
    fill()
    assert column("C")[1:] == ["Compliance", "C"]


def test_options_name_columns_by_title_or_letter(fill):
    workbook([["Nõue", "Vastavus", "Märkus"], ["L-1"]])
    assert "--compliance-column" in fill().err
    assert "B (Vastavus)" in fill("--compliance-column", "Vastav").err
    assert fill("--compliance-column", "vastavus", "--remarks-column", "C").code == 0
    assert column("B")[1] == "C"


def test_two_likely_columns_are_not_guessed_between(fill):
    workbook([["ID", "EM compliance", "FM compliance"], ["L-1"]])
    refusal = fill()
    assert refusal.code == 2
    assert "B (EM compliance), C (FM compliance)" in refusal.err


def test_a_cell_shared_by_two_requirements_is_left_alone(fill):
    workbook([HEADER, ["L-1", "a"], ["L-2", "b"]], lambda sheet: sheet.merge_cells("C2:C3"))
    assert "merged" in fill().err
    assert column("C")[1:] == [None, None]


def test_a_number_that_could_be_two_clauses_is_left_alone(fill):
    workbook([HEADER, [1.1, "Typed as 1.10"], ["1.1", "Tidy"], ["1.10", "Clean"]])
    assert "--id-prefix CDS-" in fill().err
    assert "could mean CDS-1.1 or CDS-1.10" in fill("--id-prefix", "CDS-").err
    assert column("C")[1:] == [None, "C", "TBV"]


def test_codes_are_mapped_and_checked_against_the_drop_down_list(fill):
    rule = DataValidation(type="list", formula1='"Yes,No"', sqref="C2:C9")
    workbook([HEADER, ["L-1"], ["L-2"]], lambda sheet: sheet.add_data_validation(rule))
    assert "--code non-compliant=CODE" in fill().err
    assert fill("--code", "compliant=Yes", "--code", "non-compliant=No").err == ""
    assert column("C")[1:] == ["Yes", "No"]


def test_their_remarks_are_kept_and_our_old_ones_are_replaced(fill):
    old = "Ask Ann.\nCompliant (not yet closed out). Evidence: test T-0."
    workbook([HEADER, ["L-2", "Wait", "C", old], ["L-9", "Other", "C"]])
    assert "C3 still says `C`" in fill().err
    assert column("D")[1].startswith("Ask Ann.\nNon-compliant (")
    assert "T-0" not in column("D")[1]


def test_every_sheet_of_requirements_is_filled_and_a_cover_is_not(fill):
    def more(sheet):
        for rows in ([HEADER, ["L-1"]], [HEADER, ["L-2"]]):
            added = sheet.parent.create_sheet()
            for row in rows:
                added.append(row)

    workbook([["Compliance matrix"], ["Status", "Draft"]], more)
    assert fill("--json").json["filled"] == ["L-1", "L-2"]
    assert (column("B"), column("C", 1)[1], column("C", 2)[1]) == ([None, "Draft"], "C", "NC")


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"ID,Status\n", "not an XLSX"), (b"PK\x03\x04cut", "damaged"), (b"\xd0\xcf\x11\xe0", ".xls")],
)
def test_a_file_that_is_no_workbook_is_named(fill, tmp_path, content, cause):
    (tmp_path / "theirs.xlsx").write_bytes(content)
    refusal = fill()
    assert (refusal.code, cause in refusal.err) == (2, True)


def test_the_copy_never_replaces_its_own_source(fill, cli):
    workbook([HEADER, ["L-1"]])
    fill()
    assert "output folder" in cli("report", "--into", COPY).err


def test_the_sheet_and_the_header_row_can_be_named(fill):
    workbook([["ID", "Compliance", "Remarks"], [], ["Nr", "Text", "Status"], ["L-1", "Mass"]])
    assert "Did you mean Sheet?" in fill("--sheet", "Shet").err
    fill("--sheet", "sheet", "--header-row", "3")
    assert (column("B")[3], column("C")[3]) == ("Mass", "C")


def test_a_legend_above_the_header_is_not_taken_for_it(fill):
    legend = ["Codes", "Compliant", "Non-compliant", "Partial", "Notes", "Reference"]
    workbook([legend, ["No.", "Requirement", "Status"], ["L-1", "Mass"]])
    fill()
    assert (column("B")[2], column("C")[2]) == ("Mass", "C")


def test_a_row_grows_with_its_remarks_unless_its_height_is_fixed(fill):
    def narrow(sheet):
        sheet["D2"].alignment = sheet["D3"].alignment = Alignment(wrap_text=True)
        sheet.column_dimensions["D"].width, sheet.row_dimensions[3].height = 30, 20

    workbook([HEADER, ["L-1"], ["L-2"], ["L-3"]], narrow)
    assert "D3 may not show all" in fill().err
    rows = openpyxl.load_workbook(COPY).active.row_dimensions
    assert rows[2].height >= 15 * len(column("D")[1]) / 30
    assert (rows[3].height, rows[4].height) == (20, None)


def test_compliance_is_not_claimed_for_the_providers_other_figure(fill):
    workbook([HEADER, ["L-1", "The mass shall be at most 3 kg.", "C"], ["L-2", "Wait 45 min"]])
    outcome = fill("--json")
    assert column("C")[1:] == ["", "NC"]
    assert (outcome.json["figures_differ"], outcome.json["filled"]) == (["L-1", "L-2"], ["L-2"])
    assert "C2 is left empty: for L-1, only this row states 3 kg" in outcome.err
    remark = column("D")[1]
    assert remark.startswith("Figures differ") and "at most 4 kg" in remark
    assert "With other figures in the workbook (2): L-1, L-2" in fill().out
    workbook([HEADER, ["L-1", "At most 4 kg", None, remark]])
    fill()
    assert column("C")[1] == "C" and "differ" not in column("D")[1]


@pytest.mark.parametrize(
    ("title", "wording", "differs"),
    [
        ("Requirement", "3.2 The mass shall not exceed 4000 g (Table 2, GSFC-STD-7000).", False),
        ("Requirement", "Per section 3.2 and 4.1.7, it weighs 4,0 kg or less.", False),
        ("Description", "At most 4 lb", True),
        ("Description", "At most 4 kg, and 100 mm wide", True),
        ("Limit (kg)", 4, False),
        ("Limit (kg)", 3.5, True),
        ("Limit [lb]", 4, True),
        ("Limit", 4, False),
        ("Anything", "It shall survive 14 grms.", True),
        ("Verification reference", "Report 12", False),
    ],
)
def test_figures_are_compared_by_value_and_only_in_the_wording(fill, title, wording, differs):
    workbook([["ID", title, "Compliance"], ["L-1", wording]])
    assert fill("--json").json["figures_differ"] == ["L-1"] * differs
    assert column("C")[1] == ("" if differs else "C")


def test_a_figure_in_any_row_of_a_merged_answer_counts(fill):
    def merge(sheet):
        sheet.merge_cells("A2:A3")
        sheet.merge_cells("C2:C3")

    workbook([HEADER, ["L-1", "At most 4 kg"], [None, "and 3 kg when dry"]], merge)
    assert fill("--json").json["figures_differ"] == ["L-1"]
    assert not column("C")[1]


def test_a_cell_with_several_ids_is_named_and_they_are_not_called_missing(fill):
    workbook([HEADER, ["L-1, L-2; L-9", "Mass and wait"], ["L-3", "Pin"]])
    outcome = fill("--json")
    assert "A2 holds several IDs" in outcome.err
    assert column("C")[1:] == [None, "TBV"]
    assert outcome.json["only_in_workbook"] == ["L-9"]
    assert outcome.json["only_in_project"] == ["CDS-1.1", "CDS-1.10"]
