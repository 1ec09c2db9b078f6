"""Export, then import. The reference is the project that was exported."""

import csv
import shutil
from pathlib import Path

import openpyxl
import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from closeout.records.editing.emitting import pairs

FORMATS = ["xlsx", "csv", "reqif", "reqifz"]
REQUIREMENTS = """
    requirements:
      - {id: S 1, external: true}
      - id: "1.10"  # a comment
        title: "=1+1"
        text: >
          It shall draw at most 0.5 W, <b>always</b> & everywhere.
        parents: [S 1, "007"]
        limits:
          power: {max: 0.5 W, coverage_factor: 1}
        verification:
          - {method: test, model: FM, limits: [power]}
          - analysis
        notes: Ours alone.
        sets: [launch]
        silence: {wording: Quoted from the customer}
        attributes:
          Section: Power
          nested: {a: [x, {b: c}], d: ""}
          Title: clashes with a column
          Status: Passed
      - id: "007"
        text: "Two\\n\\n  lines\\twith  spaces "
        not_applicable: No such unit
        derived: true
"""
TESTS = """
    tests:
      - id: 1.0.221
        verifies: ["1.10"]
        status: done
        result: {"1.10": passed}
        date: 2020-08
        measured: {power: {value: 0.41 W, uncertainty: 0.01 W}}
        procedure: [Switch on, {action: Measure, expected: Low}]
      - {id: T-2, title: Look, method: inspection, status: planned, model: EM}
"""


@pytest.fixture
def project(demo, write):
    write("requirements/demo/all.yaml", REQUIREMENTS)
    write("verification/demo/plan.yaml", TESTS)
    return demo


def export(cli, suffix):
    kinds = {"csv": ["requirements", "tests"], "xlsx": [None]}.get(suffix, ["tests"])
    for kind in kinds:
        assert cli("export", f"{kind}.{suffix}", *(["--kind", kind] if kind else [])).code == 0
    return [f"{kind}.{suffix}" for kind in kinds]


def empty_the_project():
    for folder in ("requirements", "verification"):
        shutil.rmtree(folder, ignore_errors=True)


@pytest.mark.parametrize("suffix", FORMATS)
def test_export_then_import_changes_no_file_and_loses_nothing(project, cli, suffix):
    files, records = project.files(), (project.typed(), project.typed("tests"))
    exported = export(cli, suffix)
    for file in exported:
        done = cli("import", file, "--json")
        assert (done.code, done.json["kept"], done.json["gone"]) == (0, {}, [])
    assert project.files() == files
    empty_the_project()
    assert [cli("import", file).code for file in exported] == [0] * len(exported)
    assert (project.typed(), project.typed("tests")) == records


words = st.text(st.characters(exclude_categories=["Cs"]), max_size=8) | st.sampled_from(
    [
        "=A1",
        "-5",
        "'x",
        "_x000D_",
        "a\r\nb",
        "N/A",
        "<r>x</r>",
        "a  b",
        "ID",
        "closeout data",
        "a,b",
    ]
)
fields = st.fixed_dictionaries(
    {"text": words},
    optional={
        "title": words,
        "attributes": st.dictionaries(words.filter(lambda k: k != "<<"), words, min_size=1),
    },
)


@pytest.mark.parametrize("suffix", FORMATS[:3])
@settings(max_examples=25, suppress_health_check=list(HealthCheck))
@given(st.lists(fields, min_size=1, max_size=4))
@example([{"text": "<r>x</r>", "attributes": {"<r>x</r>": "0"}}])
def test_any_text_survives_the_round_trip(demo, cli, write, suffix, records):
    empty_the_project()
    expected = {f"R-{number}": data for number, data in enumerate(records)}
    listed = [{"id": key} | data for key, data in expected.items()]
    write("requirements/demo/r.yaml", "").write_bytes(pairs({"requirements": listed}).encode())
    assert cli("export", f"out.{suffix}").code == 0
    empty_the_project()
    assert cli("import", f"out.{suffix}").code == 0
    assert demo.typed() == expected


@pytest.mark.parametrize("suffix", FORMATS[:3])
def test_links_to_ids_of_any_spelling_survive_the_round_trip(demo, cli, write, suffix):
    keys = ["R–1", "R - 2", "a and b", "x;y", "p,q", "(3)", "N/A", "r-4", "R-4", "5."]
    listed = [{"id": key, "text": "A"} for key in keys]
    listed += [{"id": f"C-{n}", "text": "B", "parents": [key, "0"]} for n, key in enumerate(keys)]
    write("requirements/demo/r.yaml", pairs({"requirements": [*listed, {"id": "0", "text": "C"}]}))
    records = demo.typed()
    cli("export", f"out.{suffix}")
    empty_the_project()
    assert cli("import", f"out.{suffix}").code == 0
    assert demo.typed() == records


@pytest.mark.parametrize("example", ["estcube2", "orca2", "peaksat"])
def test_an_example_mission_comes_back_as_it_was(example, tmp_path, monkeypatch, cli):
    monkeypatch.chdir(tmp_path)
    cli("init", ".", "--example", example)
    for suffix in FORMATS[:3]:
        for file in export(cli, suffix):
            done = cli("import", file, "--overwrite", "--json").json
            assert done["unchanged"]
            assert (done["files"], done["kept"], done["gone"]) == ([], {}, [])


def test_text_never_becomes_a_formula(project, cli):
    cli("export", "out.xlsx"), cli("export", "out.csv")
    cell = openpyxl.load_workbook("out.xlsx")["Requirements"]["B3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.DictReader(file))[1]["Title"] == "'=1+1"


def test_a_row_is_as_tall_as_its_text(project, cli):
    cli("export", "out.xlsx")
    assert openpyxl.load_workbook("out.xlsx")["Requirements"].row_dimensions[4].height == 3 * 15


def test_an_edited_cell_comes_back_but_not_a_limit_or_a_result(project, cli):
    cli("export", "out.xlsx")
    workbook = openpyxl.load_workbook("out.xlsx")
    edits = {
        ("Requirements", "Text"): "It shall draw at most 0.9 W.",
        ("Requirements", "Limits"): "power: {max: 0.9 W}",
        ("Test plan", "Result"): "passed",
    }
    for (name, header), text in edits.items():
        column = [cell.value for cell in workbook[name][1]].index(header) + 1
        workbook[name].cell(3, column, text)
    workbook.save("out.xlsx")
    assert cli("import", "out.xlsx", "--json").json["kept"] == {"1.10": ["limits"]}
    assert project.typed()["1.10"]["text"] == "It shall draw at most 0.9 W."
    assert project.typed()["1.10"]["limits"]["power"]["max"] == "0.5 W"
    assert "result" not in project.typed("tests")["T-2"]


def test_notes_can_be_left_out(project, cli):
    assert "internal notes" in cli("export", "with.csv").err
    cli("export", "without.csv", "--no-notes")
    assert b"Ours alone" in Path("with.csv").read_bytes()
    assert b"Ours alone" not in Path("without.csv").read_bytes()
