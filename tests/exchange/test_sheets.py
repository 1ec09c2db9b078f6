"""Workbooks laid out as teams lay them out. The expected records are typed out beside them."""

import csv
import datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from closeout.exchange.headers import kind_of

HEADER = ["ID", "Text", "Parents"]


def test_a_student_workbook_imports_and_every_row_is_accounted_for(demo, cli):
    power = [
        ["DemoSat power requirements"],
        ["Legend: T = test, A = analysis"],
        [],
        [" Req. No ", "Requirement", "Parent(s)", "Verif. Method", "Status", "Priority"],
        ["BATTERIES"],
        [" EPS-1\xa0", " The EPS shall store at least 20 Wh. ", "MIS-1; MIS-2", "T/A", "Passed"],
        ["EPS – 2", "The EPS shall be safe.", "N/A", "by design, by test", None, "High"],
        [None, "It shall have a fuse.", "eps-1"],
        ["Solar panels"],
        ["EPS-3", "The panels shall deploy.", "MIS-1\nEPS-1", "TBD", None, True],
        ["Legend"],
        ["T", "Test"],
    ]
    comms = [["Description", "Identifier", "T", "A"], ["It shall beacon.", "COM-1", None, "x"]]
    cover = [["Prepared by", "The team"], ["Issue", 2]]
    merged = [("Power", "A1:F1"), ("Power", "A5:F5"), ("Power", "A7:A8")]
    done = cli(
        "import", demo.xlsx({"Cover": cover, "Power": power, "Comms": comms}, merged), "--json"
    )

    assert demo.typed() == {
        "COM-1": {"text": "It shall beacon.", "verification": [{"method": "analysis"}]},
        "MIS-1": {"external": "true"},
        "MIS-2": {"external": "true"},
        "EPS-1": {
            "text": "The EPS shall store at least 20 Wh.",
            "parents": ["MIS-1", "MIS-2"],
            "verification": [{"method": "test"}, {"method": "analysis"}],
            "attributes": {"Status": "Passed", "Section": "BATTERIES"},
        },
        "EPS-2": {
            "text": "The EPS shall be safe.\nIt shall have a fuse.",
            "parents": ["EPS-1"],
            "verification": [{"method": "review"}, {"method": "test"}],
            "attributes": {"Priority": "High", "Section": "BATTERIES"},
        },
        "EPS-3": {
            "text": "The panels shall deploy.",
            "parents": ["MIS-1", "EPS-1"],
            "attributes": {"Verif. Method": "TBD", "Priority": "TRUE", "Section": "Solar panels"},
        },
    }
    skipped = [(s["file"], s["line"]) for s in done.json["skipped"]]
    power_lines = [("reqs.xlsx[Power]", line) for line in (1, 2, 5, 9, 11, 12)]
    assert skipped == [("reqs.xlsx[Cover]", 1), *power_lines]
    assert done.json["tables"][0]["mapping"]["Req. No"] == "id"
    assert done.json["findings"] == []
    assert "requirements/demo/power.yaml" in done.json["files"]


def test_a_header_of_two_rows_names_the_ticked_methods(demo, cli):
    rows = [
        ["ID", "Text", "Verification"],
        [None, None, "Test", "Inspection"],
        ["R-1", "It shall fit.", None, "X"],
    ]
    cli("import", demo.xlsx({"S": rows}, [("S", "A1:A2"), ("S", "B1:B2"), ("S", "C1:D1")]))
    assert demo.typed()["R-1"]["verification"] == [{"method": "inspection"}]


def test_what_stands_around_the_records_is_no_record(demo, cli):
    rows = [
        ["ID", "Text", "Status"],
        ["OBC2"],
        ["R-1", "It shall boot.", "Open"],
        [None, None, "Open"],
        ["Note: each shall be reviewed."],
        ["Shall = binding, should = a goal"],
        ["T", "Test"],
        ["R-2", "It shall log.", None, "T", "Test"],
        [None, None, None, "A", "Analysis"],
    ]
    done = cli("import", demo.xlsx({"S": rows}), "--json").json
    assert [skipped["line"] for skipped in done["skipped"]] == [2, 4, 5, 6, 7, 9]
    assert {key: data["attributes"]["Section"] for key, data in demo.typed().items()} == {
        "R-1": "OBC2",
        "R-2": "OBC2",
    }


def test_a_legacy_code_page_is_warned_of_and_can_be_named(demo, cli):
    Path("reqs.csv").write_bytes("ID;Text\nR-1;Спутник\n".encode("cp1251"))
    assert "--encoding" in cli("import", "reqs.csv", "--dry-run").err
    cli("import", "reqs.csv", "--encoding", "cp1251")
    assert demo.typed() == {"R-1": {"text": "Спутник"}}


@pytest.mark.parametrize(
    ("headers", "title", "kind"),
    [
        ("Req ID,Description,Test ID", "Matrix", "requirements"),
        ("ID,Description,Date", "Test bench requirements", "requirements"),
        ("ID,Description,Req. no.", "Test plan", "tests"),
        ("Dsgnt.,Test no.,Req. no.,Description,Method", "Sheet1", "tests"),
    ],
)
def test_a_plan_is_told_from_requirements(headers, title, kind):
    assert kind_of(headers.split(","), title) == kind


def test_map_overrides_the_choice_and_a_dry_run_writes_nothing(demo, cli):
    file = demo.csv(["Tunnus", "Kuvaus", "Text"], ["A1", "Sen pitää toimia.", "other"])
    options = ("--map", "id=Tunnus", "--map", "text=kuvaus")
    assert "Kuvaus  ->  text" in cli("import", file, *options, "--dry-run").out
    assert demo.files() == {}
    cli("import", file, *options)
    assert demo.typed() == {"A1": {"text": "Sen pitää toimia.", "attributes": {"Text": "other"}}}
    wrong = cli("import", file, "--map", "text=Kuvauz")
    assert wrong.code == 2
    assert "Did you mean Kuvaus?" in wrong.err


@pytest.mark.parametrize("text", ["a: b", "# c", "one\ntwo", "", "1.10", "- x", "{y}", "NO", "'q"])
def test_text_that_means_something_in_yaml_loads_again_unchanged(demo, cli, text):
    cli("import", demo.csv(HEADER, ["1.10", text], ["007", "It shall work."]))
    assert demo.typed() == {"1.10": {"text": text}, "007": {"text": "It shall work."}}


def test_faulty_rows_are_all_named_and_nothing_is_written(demo, cli):
    rows = [["R-1", "First."], ["", "No ID."], ["R-1", "Second."], ["TBD", "It shall get one."]]
    rows.append(["It shall stand in the wrong column."])
    done = cli("import", demo.csv(HEADER, *rows), "--json")
    found = [(f["code"], f["line"]) for f in done.json["findings"]]
    assert found == [("missing-id", 3), ("duplicate-id", 4), ("missing-id", 5), ("missing-id", 6)]
    assert "reqs.csv:2 and at reqs.csv:4" in done.err
    assert (done.code, demo.files()) == (2, {})


@pytest.mark.parametrize(
    ("way", "texts"),
    [("first", {"R-1": "A"}), ("last", {"R-1": "B"}), ("suffix", {"R-1": "A", "R-1-2": "B"})],
)
def test_duplicates_are_settled_as_told(demo, cli, way, texts):
    file = demo.csv(HEADER, ["R-1", "A"], ["R-1", "B"], ["", "No ID."])
    done = cli("import", file, "--duplicates", way, "--missing-ids", "skip", "--json")
    assert {key: data["text"] for key, data in demo.typed().items()} == texts
    assert len(done.json["added"]) + len(done.json["skipped"]) == 3


def test_a_generated_id_does_not_depend_on_the_row(demo, cli):
    cli("import", demo.csv(HEADER, ["", "No ID."], ["R-1", "A"]), "--missing-ids", "generate")
    file = demo.csv(HEADER, ["R-1", "A"], ["", "No ID."])
    assert len(cli("import", file, "--missing-ids", "generate", "--json").json["unchanged"]) == 2


def test_a_formula_without_a_stored_value_is_named(demo, cli):
    done = cli("import", demo.xlsx({"S": [["ID", "Text", "Safe"], ["R-1", "A", "=TRUE()"]]}))
    assert (done.code, demo.files()) == (2, {})
    assert "S!C2" in done.err


def test_a_formula_is_read_as_its_stored_value(demo, cli):
    with xlsxwriter.Workbook("reqs.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["ID", "Text", "Safe"])
        sheet.write_formula(1, 0, '="R-"&ROW()', value="R-2")
        sheet.write_string(1, 1, "A")
        sheet.write_formula(1, 2, "=TRUE()", value=True)
    cli("import", "reqs.xlsx")
    assert demo.typed() == {"R-2": {"text": "A", "attributes": {"Safe": "TRUE"}}}


def test_parents_in_a_circle_are_refused(demo, cli):
    done = cli("import", demo.csv(HEADER, ["R-1", "A", "R-2"], ["R-2", "B", "R-1"]))
    assert (done.code, demo.files()) == (2, {})
    assert "R-1 -> R-2 -> R-1" in done.err


def test_estcube2_as_published_gives_exactly_its_five_faults(demo, cli):
    """The IDs, links and layout of Teras (2020), appendix A. The texts are stand-ins."""
    groups = {
        "GENERAL": "001:ENV-010 002:ENV-011 003:ENV-020 004:CDP-010 005:CAM-010 006 007",
        "SENSORS": "101 104:FUN-030 102:CDP-020:AOCS-011 103:CDP-060:AOCS-013 105 106 107 108 109"
        " 161 161 141 142 143 143:PHY-020 151 151",
        "ACTUATORS": "331:FUN-030 332:PHY-020 311:PHY-020 333 334 301:CDP-020 302:CDP-120"
        " 321:PHY-020",
        "CONTROL": "401:CDP-050 402:CDP-021 403",
        "DETERMINATION": "501:CDP-060 502:CDP-070 503 631 641 642",
    }
    rows = [["VERSION", "DATE", "NAME", "CHANGELOG"], ["v1.0", "AUG 16 2020", "", "First Issue"]]
    for group, entries in groups.items():
        rows.append(["REQ,", "SOURCE", f"{group} / DESCRIPTION"])
        for number, *parents in (entry.split(":") for entry in entries.split()):
            cited = "\n".join(f"R-{parent}" for parent in parents) or "N/A"
            rows.append([f"R-AOCS-{number}", cited, "It shall hold."])
    file = demo.xlsx({"AOCS": rows})
    found = sorted(
        (f["code"], f["id"][-3:]) for f in cli("import", file, "--json").json["findings"]
    )
    assert found == [
        *(("duplicate-id", number) for number in ("143", "151", "161")),
        *(("unknown-reference", number) for number in ("102", "103")),
    ]
    done = cli("import", file, "--duplicates", "suffix", "--dangling", "drop", "--json").json
    assert (len(done["added"]), len(done["external"])) == (41, 13)


@pytest.mark.parametrize(("name", "count", "dotted"), [("cFE", 397, 115), ("cf", 106, 53)])
def test_nasa_s_sheets_import_as_the_csv_module_reads_them(
    demo, cli, shared_data, name, count, dotted
):
    path = shared_data / "requirement-sheets" / f"{name}_FunctionalRequirements.csv"
    with path.open(newline="", encoding="utf-8") as file:
        expected = {row[1]: "".join(row[2:3]).split() for row in list(csv.reader(file))[1:]}
    assert cli("import", path, "--dotted-parents").code == 0
    records = demo.typed()
    assert {key: data["text"].split() for key, data in records.items()} == expected
    assert len(records) == count
    children = {key: data["parents"] for key, data in records.items() if "parents" in data}
    assert 0.9 * dotted < len(children) <= dotted
    assert all(key.startswith(f"{parent}.") for key, (parent,) in children.items())
    assert cli("import", path, "--json").json["files"] == []


def plan(*dates):
    rows = [[f"1.{n}", "R-1", "Thermal", date, "Done. Passed."] for n, date in enumerate(dates)]
    return {"Plan": [["Test no.", "Req. no.", "Description", "Date", "Status/Result"], *rows]}


def test_a_plan_s_dates_read_and_its_status_is_no_evidence(demo, cli):
    day = datetime.datetime(2020, 8, 5)
    file = demo.xlsx(
        plan(
            "July 18, .2020", "SEPT, 2020", day, day, 44048, "05.08.2020", "30.07.2020", "after CDR"
        )
    )
    workbook = openpyxl.load_workbook(file)
    workbook.active["D5"].number_format = "mmm-yy"
    workbook.save(file)
    assert cli("import", file).code == 0
    tests = list(demo.typed("tests").values())
    assert [test.get("date") for test in tests] == [
        *("2020-07-18", "2020-09", "2020-08-05", "2020-08", "2020-08-05", "2020-08-05"),
        *("2020-07-30", None),
    ]
    assert tests[-1] == {
        "title": "Thermal",
        "verifies": ["R-1"],
        "status": "done",
        "attributes": {"Date": "after CDR", "Status/Result": "Done. Passed."},
    }


def test_an_ambiguous_date_is_refused_until_an_option_settles_it(demo, cli):
    file = demo.xlsx(plan("05.08.2020"))
    refused = cli("import", file)
    assert (refused.code, demo.files()) == (2, {})
    assert "--day-first" in refused.err
    cli("import", file, "--month-first")
    assert demo.typed("tests")["1.0"]["date"] == "2020-05-08"
