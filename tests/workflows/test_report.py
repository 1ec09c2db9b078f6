import hashlib
import io
import shutil
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pytest
from lxml import html
from PIL import Image

OUT = Path("generated/demo")
SETTINGS = "format: 1\nmissions:\n  demo: {title: Demo satellite}\ndocuments:\n  "
PARAMETERS = """
parameters:
  count: {value: 12, basis: design, source: Parts list}
  each: {value: %s mW, uncertainty: 1 mW, basis: measured, source: Bench log 7}
  guess: {value: 2 kg, basis: assumed}
"""


@pytest.fixture(autouse=True)
def project(write):
    """One requirement for each verdict."""
    write(
        "requirements/demo/all.yaml",
        """
        requirements:
          - {id: SYS-1, external: true}
          - {id: SYS-2, external: true}
          - id: R-C
            title: Sensor power
            text: The sensors shall draw at most 0.5 W.
            parents: [SYS-1]
            limits: {power: {max: 0.5 W}}
            verification: [{method: analysis, level: subsystem, stage: qualification}]
            notes: SECRET
            attributes: {price: SECRET}
            remarks: Agreed by phone.
            sets: [launch]
          - {id: R-EX, text: It shall weigh at most 3 kg., limits: {mass: {max: 3 kg}},
             verification: [analysis]}
          - {id: R-AR, text: It shall lift 5 kg., limits: {load: {min: 5 kg}},
             verification: [analysis]}
          - {id: R-PC, text: It shall give 5 V and 1 A., verification: [test],
             limits: {voltage: {min: 5 V}, current: {min: 1 A}}}
          - {id: R-NC, text: It shall wait 30 min., limits: {wait: {min: 30 min}},
             verification: [test], sets: [launch]}
          - {id: R-TBV, text: It shall stay below 40 °C., limits: {heat: {below: 40 °C}},
             verification: [test]}
          - {id: R-NA, text: Thrusters shall be safe., not_applicable: There is no thruster.}
        """,
    )
    write("models/demo/values.yaml", PARAMETERS % 30)
    write(
        "verification/demo/plan.yaml",
        """
        equipment:
          - {id: DMM, title: Multimeter, calibrated: 2019-01-10, calibration_due: 2020-01}
        tests:
          - {id: T-1, verifies: [R-PC], status: done, result: passed, measured: {voltage: 6 V},
             model: EM, date: 2020-08-05, equipment: [DMM], outcome: It held., notes: SECRET,
             further_work: Measure the current., procedure: [Switch on.]}
          - {id: T-2, verifies: [R-NC], status: done, measured: {wait: 20 min}, model: EM,
             date: 2020-02-01}
          - {id: 1.10, title: Oven, verifies: [R-TBV], model: FM, equipment: [DMM]}
        nonconformances:
          - {id: NCR-1, requirement: R-NC, limit: wait, up_to: 20 min, description: Too soon.}
        waivers:
          - {id: RFW-1, requirement: R-NC, limit: wait, up_to: 20 min, status: accepted,
             reason: The timer is fixed., nonconformance: NCR-1}
        """,
    )
    write(
        "features/demo/budget.feature",
        """
        Feature: Budgets
          @R-C @level:subsystem @stage:qualification
          Scenario: All sensors on
            When "power" is calculated as "count * each"
            Then "power" meets its limit
          @R-EX @R-AR
          Scenario: Weighing
            When "mass" is calculated as "guess"
            And "load" is calculated as "guess"
            Then "mass" meets its limit
            And "load" meets its limit
        """,
    )


@pytest.fixture
def no_scenarios():
    """They are the slow part."""
    shutil.rmtree("features")


@pytest.fixture
def page(cli):
    """Write one document as HTML, and return it parsed."""

    def written(name, *options):
        outcome = cli("report", "--doc", name, "--format", "html", "--json", *options)
        assert outcome.code == 0, outcome.err
        (file,) = outcome.json["files"]
        return html.fromstring(Path(file).read_text(encoding="utf-8")).body

    return written


def words(element):
    return " ".join(" ".join(element.itertext()).split())


def table(body, column):
    """Return the rows of the table that has this column, by their first cell."""
    (found,) = body.xpath("//table[thead//th = $title]", title=column)
    titles = [words(cell) for cell in found.iter("th")]
    rows = [[words(cell) for cell in row] for row in found.find("tbody")]
    return {row[0]: dict(zip(titles, row, strict=True)) for row in rows}


def test_only_a_compliant_requirement_prints_as_c_whatever_is_approved_or_waived(page, cli):
    plan = Path("verification/demo/plan.yaml")
    plan.write_text(plan.read_text().replace("done, measured", "done, result: passed, measured"))
    assert cli("approve", "R-NC", "--by", "A. Tester").code == 0
    matrix = table(page("compliance-matrix"), "Waiver")
    assert {name: row["Status"] for name, row in matrix.items()} == {
        f"R-{code}": code for code in ("C", "EX", "AR", "PC", "NC", "TBV", "NA")
    }
    assert (matrix["R-C"]["Close-out"], matrix["R-NC"]["Close-out"]) == ("open", "closed")
    assert "RFW-1 (waiver, accepted; wait as far as 20 min)" in matrix["R-NC"]["Waiver"]


def test_the_matrix_shows_each_value_against_its_limit_and_what_it_rests_on(page):
    matrix = table(page("compliance-matrix"), "Waiver")
    values = {name: row["Value against limit"] for name, row in matrix.items()}
    assert all(fact in values["R-C"] for fact in ("≤ 0.5 W", "0.36 W", "0.012 W", "0.14 W"))
    assert all(fact in values["R-EX"] for fact in ("assumed", "uncertainty not stated"))
    assert "≥ 1 A: no value" in values["R-PC"]
    assert matrix["R-TBV"]["Evidence"] == "No evidence Planned: 1.10"
    assert "There is no thruster." in matrix["R-NA"]["Evidence"]
    assert "Agreed by phone." in matrix["R-C"]["Evidence"]


def test_every_document_is_written_in_every_format_and_none_has_internal_notes(cli):
    files = [Path(file) for file in cli("report", "--format", "all", "--json").json["files"]]
    whole = ["compliance-matrix", "vcd", "requirements", "verification-plan", "traceability"]
    each = ["protocol/T-1", "protocol/T-2", "protocol/1.10", "analysis-report/budget"]
    assert set(files) == {
        OUT / f"{name}.{format}"
        for name in (*whole, *each, "nonconformance/NCR-1", "waiver/RFW-1")
        for format in ("pdf", "docx", "xlsx", "html", "md")
    }
    assert not [file for file in files if b"SECRET" in file.read_bytes()]


def test_the_vcd_has_the_ten_fields_of_ecss_and_keeps_compliance_apart_from_closeout(page):
    body = page("vcd")
    data = table(body, "Levels and stages")
    assert len(data["R-C"]) == 10
    assert data["R-C"]["Levels and stages"] == "subsystem, qualification"
    assert "SYS-1" in data["R-C"]["Traceability"]
    assert [name for name, row in data.items() if row["Compliance"].startswith("yes")] == ["R-C"]
    assert (data["R-C"]["Close-out"], data["R-NC"]["Compliance"]) == ("open", "no non-compliant")
    assert next(iter(table(body, "What remains"))) == "R-NC"


def test_the_test_plan_goes_by_model_and_then_by_date(page):
    text = words(page("verification-plan")).partition("Verification programme 8.1")[2]
    plan = text[text.rindex("8.1") if "8.1" in text else 0 :]
    order = [plan.index(word) for word in ("Engineering", "T-2", "T-1", "Flight", "1.10")]
    assert order == sorted(order)


def test_traceability_goes_both_ways_and_names_the_gaps(page):
    body = page("traceability")
    assert table(body, "Parents")["R-C"]["Parents"] == "SYS-1"
    assert table(body, "Children")["SYS-1"]["Children"] == "R-C"
    assert table(body, "Verifies")["Test T-1"]["Verifies"] == "R-PC"
    gaps = table(body, "Gap")
    assert gaps["External requirements that no requirement serves"]["Where"] == "SYS-2"


def test_a_planned_test_gets_a_procedure_with_criteria_and_nothing_filled_in(page):
    body = page("protocol", "--id", "1.10")
    assert words(body.find(".//h1")) == "Test procedure 1.10"
    assert table(body, "Criterion")["R-TBV"]["Criterion"] == "heat < 40 °C"
    assert "< 40 °C" in [step["Expected"] for step in table(body, "Action").values()]
    assert table(body, "Quantity")["R-TBV"]["Value"] == ""
    assert table(body, "Calibrated")["DMM"]["Calibrated"] == "2019-01-10"


def test_a_done_test_gets_a_report_that_flags_an_overdue_calibration(page):
    body = page("protocol", "--id", "T-1")
    assert words(body.find(".//h1")) == "Test report T-1"
    assert table(body, "Calibrated")["DMM"]["Calibration due"] == "2020-01 overdue"
    assert table(body, "Margin")["R-PC"]["Value"].startswith("6 V")
    assert all(said in words(body) for said in ("Switch on.", "It held.", "Measure the current."))


def test_a_report_invents_no_steps_and_no_result(page):
    text = words(page("protocol", "--id", "T-2"))
    assert "The steps that were followed are not recorded." in text
    assert "Result not judged" in text


def test_an_analysis_report_gives_each_input_with_its_source_and_basis(page):
    body = page("analysis-report")
    inputs = table(body, "Source")
    assert list(inputs["each"].values()) == ["each", "30 mW (u = 1 mW)", "measured", "Bench log 7"]
    assert inputs["guess"]["Value"] == "2 kg"
    assert "Where no u follows a value, its uncertainty is not stated." in words(body)
    assert "1 of the 3 inputs is assumed or synthetic" in words(body)


def test_an_analysis_report_says_which_scenarios_each_method_belongs_to(page, write):
    scenario = """
          @R-C
          Scenario: %s
            When "total" is calculated as "count * each"
            And "power" is calculated as "total * %s"
            Then "power" meets its limit"""
    factors = {"Day": 1, "Peak": 1.2, "Night": 1, "Safe": 1, "Burn": 1.2}
    cases = (scenario % case for case in factors.items())
    write("features/demo/budget.feature", "Feature: Budgets" + "".join(cases))
    (heading,) = page("analysis-report").xpath("//main/h3[contains(., 'Method')]")
    said = [words(element).partition(", with")[0] for element in heading.itersiblings()]
    assert said[:5] == [
        "total = count * each",
        *("Scenarios 1, 3, 4, in the order of the results", "power = total * 1"),
        *("Peak; Burn", "power = total * 1.2"),
    ]


def test_a_value_that_nobody_has_judged_is_not_said_to_be_missing(page):
    plan = Path("verification/demo/plan.yaml")
    plan.write_text(plan.read_text().replace("result: passed, measured: {v", "measured: {v"))
    values = table(page("compliance-matrix"), "Waiver")["R-PC"]["Value against limit"]
    assert values == "voltage ≥ 5 V: no value that counts current ≥ 1 A: no value"


def test_the_plan_counts_a_scenario_on_a_tests_data_under_that_test(page, write):
    write("verification/demo/log.csv", "rate\n30\n")
    plan = Path("verification/demo/plan.yaml")
    plan.write_text(plan.read_text().replace("notes: SECRET,", "files: [log.csv],"))
    write(
        "features/demo/steps.py",
        """
        from closeout.steps import then

        @then("the log is read")
        def read_log(sheet):
            sheet.confirm(bool(sheet.data_file("log.csv").read_bytes()), "It has content.")
        """,
    )
    write("features/demo/log.feature", "Feature: Log\n@T-1\nScenario: Log\nThen the log is read\n")
    methods = table(page("verification-plan"), "Scenarios")
    assert [row["Scenarios"] for row in methods.values()] == ["1", "2", "0", "0"]


def test_forms_come_filled_from_a_record_or_blank(page):
    assert "The timer is fixed." in words(page("waiver"))
    assert "RFW-1" in words(page("nonconformance"))
    assert "RFW-1" not in words(page("waiver", "--blank"))
    assert "Reason for the request" in words(page("deviation"))


def test_a_selection_has_its_own_file_and_says_that_it_is_one(page):
    body = page("compliance-matrix", "--only", "launch")
    assert list(table(body, "Waiver")) == ["R-C", "R-NC"]
    assert "2 of the 7 requirements" in words(body)
    assert (OUT / "compliance-matrix-launch.html").exists()
    by_pattern = page("compliance-matrix", "--only", "R-N*", "--only", "R-EX")
    assert list(table(by_pattern, "Waiver")) == ["R-EX", "R-NC", "R-NA"]


def test_a_report_after_a_change_never_shows_the_old_verdict(page, write, cli):
    assert table(page("compliance-matrix"), "Waiver")["R-C"]["Status"] == "C"
    write("models/demo/values.yaml", PARAMETERS % 50)
    assert table(page("compliance-matrix"), "Waiver")["R-C"]["Status"] == "NC"
    write("models/demo/values.yaml", "parameters: [")
    assert cli("report").code == 1
    assert not list(OUT.glob("compliance-matrix.*"))


def test_the_markdown_matrix_is_the_one_that_verify_writes(cli):
    cli("verify")
    committed = (OUT / "compliance-matrix.md").read_bytes()
    cli("report", "--doc", "compliance-matrix", "--format", "md")
    assert (OUT / "compliance-matrix.md").read_bytes() == committed
    assert b"commit" not in committed


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_the_cover_names_the_commit_and_marks_changes_to_the_inputs_only(page, write):
    def git(*arguments):
        identity = ["-c", "user.name=T", "-c", "user.email=t@example.org"]
        return subprocess.check_output(["git", *identity, *arguments], text=True)

    git("init", "-q"), git("add", "."), git("commit", "-qm", "Start")
    commit = git("rev-parse", "HEAD")[:12]
    assert f"Git commit {commit} Role" in words(page("vcd"))
    write("models/demo/more.yaml", "parameters: {}")
    assert f"{commit}, with uncommitted changes" in words(page("vcd"))


def test_a_pack_holds_a_true_manifest_and_the_same_bytes_after_a_fresh_run(cli):
    cli("report", "--pack", "--format", "docx")
    first = (OUT / "review-pack.zip").read_bytes()
    archive = zipfile.ZipFile(io.BytesIO(first))
    lines = archive.read("manifest.sha256").decode().splitlines()
    assert {name: digest for digest, name in map(str.split, lines)} == {
        name: hashlib.sha256(archive.read(name)).hexdigest() for name in archive.namelist()[1:]
    }
    assert b"SECRET" not in archive.read("compliance.json") + archive.read("site/index.html")
    assert {"vcd.docx", "protocol/T-1.docx", "compliance.json", "site/index.html"} < set(
        archive.namelist()
    )
    shutil.rmtree("generated")
    cli("report", "--pack", "--format", "docx")
    assert (OUT / "review-pack.zip").read_bytes() == first


def test_settings_give_numbers_issues_codes_and_a_logo(page, write, cli):
    Image.new("RGB", (40, 20)).save("logo.png")
    own = "{logo: logo.png, prefix: SAT, numbers: {protocol/T-1: TR-77}, issues: {vcd: B}, "
    write("closeout.yaml", SETTINGS + own + "codes: {not-assessed: Open}}")
    body = page("vcd")
    assert "Document number SAT-VCD Issue B" in words(body)
    assert body.xpath("//img[@alt='Logo']")
    assert "Document number TR-77 Issue 1" in words(page("protocol", "--id", "T-1"))
    cli("report", "--doc", "compliance-matrix", "--format", "xlsx")
    sheet = openpyxl.load_workbook(OUT / "compliance-matrix.xlsx").active
    assert [row[2] for row in sheet.values if row[0] == "R-TBV"] == ["Open"]


def test_a_team_replaces_one_block_or_adds_a_document(page, write):
    write(
        "templates/vcd.xml.j2",
        '{% extends "closeout/vcd.xml.j2" %}{% block subject %}<h1>Our bus</h1>{% endblock %}',
    )
    write("templates/demo/ids.xml.j2", '<document title="IDs"><p>{{ rows[0].id }}</p></document>')
    text = words(page("vcd"))
    assert ("Our bus" in text, "Verification subject" in text, "R-NC" in text) == (
        True,
        False,
        True,
    )
    assert words(page("ids").find("main")) == "R-C"


@pytest.mark.parametrize("name", ["compliance-matrix", "vcd", "protocol", "analysis-report"])
def test_built_in_templates_give_the_same_in_the_sandbox(cli, write, name):
    files = cli("report", "--doc", name, "--format", "md", "--json").json["files"]
    before = [Path(file).read_bytes() for file in files]
    write("templates/_unused.xml.j2", "")
    assert cli("report", "--doc", name, "--format", "md").code == 0
    assert [Path(file).read_bytes() for file in files] == before


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("\n{% for %}", "templates/vcd.xml.j2:2: error: the template is broken"),
        ("\n\n{{ rowz }}", "vcd.xml.j2:3: error: the template is broken: 'rowz' is undefined"),
        ("{{ 1 / 0 }}", "ZeroDivisionError"),
        ('{% extends "vcd.xml.j2" %}', '"closeout/vcd.xml.j2"'),
        ('{% include "_part.xml.j2" %}', "Did you mean _parts.xml.j2?"),
        ("{{ mission.root.joinpath('x').write_text('x') }}", "unsafe"),
        ('<document title="A"><p>a<br></p></document>', "Close every tag"),
        ('<document title="A"><tabel/></document>', "Did you mean table?"),
        ('<document title="A">Hello</document>', "stands loose"),
        ('<document title="A"><table><tr><th/></tr><tr/></table></document>', "has 0 cells"),
        ('<document title="A"><figure src="../x.png"/></document>', "outside the project"),
    ],
)
def test_a_broken_template_is_explained(cli, write, no_scenarios, template, message):
    write("templates/vcd.xml.j2", "").write_text(template)
    outcome = cli("report", "--doc", "vcd")
    assert outcome.code == 2
    assert message in outcome.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--doc", "vdc"], "Did you mean vcd?"),
        (["--format", "odt"], "Choose pdf, docx"),
        (["--only", "lanuch"], "Did you mean launch?"),
        (["--id", "T-11"], "Did you mean T-1?"),
        (["--code", "expected=c"], "as if it were compliant"),
        (["--code", "compliant=J", "--code", "partial=J"], "as if it were compliant"),
        (["--code", "expected=Passed"], "as if it were compliant"),
        (["--code", "good=Y"], "The verdicts are"),
        (["--doc", "vcd", "--blank"], "only forms"),
        (["--sheet", "A"], "--into"),
    ],
)
def test_wrong_usage_is_refused_with_a_remedy(cli, no_scenarios, options, message):
    outcome = cli("report", *options)
    assert outcome.code == 2
    assert message in outcome.err


def test_a_long_pdf_is_announced_and_other_formats_are_not(cli, no_scenarios, monkeypatch):
    monkeypatch.setattr("closeout.workflows.report._QUICK_PDF_ROWS", 6)
    assert "7 requirements take a while" in cli("report", "--doc", "compliance-matrix").err
    assert "take a while" not in cli("report", "--doc", "compliance-matrix", "--format", "md").err


def test_a_locked_output_is_named(cli, monkeypatch):
    cli("verify")

    def refuse(*_):
        raise PermissionError(13, "Permission denied")  # As Windows does while Word has it open.

    monkeypatch.setattr(Path, "replace", refuse)
    outcome = cli("report", "--doc", "vcd", "--format", "docx")
    assert outcome.code == 2
    assert "vcd.docx" in outcome.err
    assert "Close it" in outcome.err


def test_control_characters_in_a_cover_break_no_format(cli, write):
    write("closeout.yaml", SETTINGS + '{organization: "A\\e&P\\nB", prefix: "\\x01"}')
    assert cli("report", "--doc", "deviation", "--format", "all").code == 0
    assert "A␛&amp;P B" in (OUT / "deviation.html").read_text(encoding="utf-8")


def test_a_steps_table_and_plot_reach_the_analysis_report_and_the_tied_protocol(page, write):
    write(
        "features/demo/steps.py",
        """
        from closeout.scenarios.steps import then
        from closeout.studies.plots.style import new_figure

        @then("the log is reduced")
        def reduce_log(sheet):
            sheet.table("Squares", ["n", "Square"], [[n, n * n] for n in (2, 3)])
            sheet.figure("A <b>plot", new_figure(1, 1))
            sheet.confirm(sheet.parameter("count").magnitude > 0, "There are sensors.")
        """,
    )
    write(
        "features/demo/budget.feature",
        "Feature: Log\n  @T-1\n  Scenario: Reduction\n    Then the log is reduced\n",
    )
    for body in (page("analysis-report"), page("protocol", "--id", "T-1")):
        assert table(body, "Square")["3"]["Square"] == "9"
        assert body.xpath("//figure/img/@alt") == ["Figure 1. A <b>plot"]


def test_ids_that_differ_only_in_case_or_cannot_be_file_names_get_their_own_files(cli, write):
    write("verification/demo/more.yaml", "tests: [{id: t-1}, {id: CON}, {id: ../a}]")
    files = cli("report", "--doc", "protocol", "--format", "md", "--json").json["files"]
    assert {Path(file).parent for file in files} == {OUT / "protocol"}
    stems = {Path(file).stem.upper() for file in files}
    assert (len(stems), "CON" in stems) == (6, False)
