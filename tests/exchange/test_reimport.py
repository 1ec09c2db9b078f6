"""A new issue of a file, against a project that has worked on the last one."""

from pathlib import Path

HEADER = ["ID", "Text", "Parent", "Method", "Priority"]
POWER = ["R-1", "It shall draw at most 0.5 W.", "S-1", "A", "High"]
MASS = ["R-2", "It shall be light.", "S-1", "T", "Low"]


def test_a_limit_is_suggested_and_adopted_only_when_asked(demo, cli):
    file = demo.csv(HEADER, POWER)
    suggestion = {"id": "R-1", "name": "power", "limit": {"max": "0.5 W"}}
    assert cli("import", file, "--json").json["suggestions"] == [suggestion]
    assert "limits" not in demo.typed()["R-1"]
    cli("import", file, "--adopt-limits")
    assert demo.typed()["R-1"]["limits"] == {"power": {"max": "0.5 W"}}


def test_a_new_issue_updates_by_id_and_keeps_what_is_ours(demo, cli):
    cli("import", demo.csv(HEADER, POWER, MASS))
    path = Path("requirements/demo/reqs.yaml")
    ours = "parents: [S-1, R-2]  # ours\n    limits:\n      # agreed\n      power: {max: 0.5 W}"
    before = path.read_text().replace("parents: [S-1]", ours, 1)
    path.write_text(before)
    assert cli("import", "reqs.csv", "--json").json["files"] == []

    reworded = ["R-1", "It shall draw at most 0.4 W.", "S-1", "A", "Top"]
    file = demo.csv(HEADER, ["R-3", "It shall be new."], reworded, name="reqs issue 2.csv")
    done = cli("import", file, "--json").json
    assert (done["added"], done["gone"]) == (["R-3"], ["R-2"])
    assert (done["updated"], done["kept"]) == (
        {"R-1": ["text", "attributes"]},
        {"R-1": ["parents"]},
    )
    added = "  - id: R-3\n    text: It shall be new.\n    imported_from: reqs.csv\n"
    assert path.read_text() == before.replace("most 0.5", "most 0.4").replace("High", "Top") + added

    cli("import", file, "--overwrite")
    assert demo.typed()["R-1"]["parents"] == ["S-1"]
    assert "# ours" in path.read_text()


def test_importing_onto_someone_else_s_id_is_refused(demo, cli, write):
    write("requirements/demo/own.yaml", "requirements:\n  - {id: R-1, text: Ours shall stay.}\n")
    file, before = demo.csv(HEADER, POWER, MASS), demo.files()
    refused = cli("import", file)
    assert (refused.code, demo.files()) == (2, before)
    assert "requirements/demo/own.yaml:2" in refused.err
    assert cli("import", file, "--update").code == 0
    assert demo.typed()["R-1"]["text"] == POWER[1]


def test_another_team_s_file_with_the_same_numbering_is_no_new_issue(demo, cli):
    cli("import", demo.csv(HEADER, POWER, name="power.csv"))
    other = demo.csv(HEADER, ["R-1", "The antenna shall deploy."], name="comms.csv")
    assert cli("import", other).code == 2


def test_a_later_file_fills_in_an_external_parent(demo, cli):
    cli("import", demo.csv(HEADER, POWER))
    cli("import", demo.csv(HEADER, ["S-1", "The satellite shall work."], name="system.csv"))
    assert demo.typed()["S-1"] == {"text": "The satellite shall work."}


def test_a_sheet_cannot_stretch_an_entry_that_has_a_result(demo, cli, write):
    write("requirements/demo/r.yaml", "requirements: [{id: R-1, text: A}, {id: R-2, text: B}]")
    write(
        "verification/demo/t.yaml", "tests: [{id: T-1, verifies: [R-1], model: EM, result: passed}]"
    )
    before = demo.typed("tests")
    file = demo.csv(["Test ID", "Verifies", "Model", "Status"], ["T-1", "R-1, R-2", "FM", "Done"])
    done = cli("import", file, "--overwrite", "--json").json
    assert sorted(done["kept"]["T-1"]) == ["model", "status", "verifies"]
    assert demo.typed("tests")["T-1"] == before["T-1"] | {"attributes": {"Status": "Done"}}


def test_a_stricter_model_is_added_and_a_cleared_cell_is_reported(demo, cli):
    header = ["ID", "Text", "Parents", "Verification", "Model"]
    cli("import", demo.csv(header, ["R-1", "It shall hold.", "S-1", "T", "EM"]))
    file = demo.csv(header, ["R-1", "It shall hold.", "", "T", "FM"])
    done = cli("import", file, "--json").json
    assert (done["updated"], done["kept"]) == (
        {"R-1": ["verification"]},
        {"R-1": ["verification", "parents"]},
    )
    assert [entry["model"] for entry in demo.typed()["R-1"]["verification"]] == ["EM", "FM"]
    assert cli("import", file, "--json").json["files"] == []
    unscoped = demo.csv(header, ["R-1", "It shall hold.", "S-1", "T", ""])
    assert cli("import", unscoped, "--json").json["files"] == []


def test_a_failure_in_the_sheet_is_warned_of_until_it_is_recorded(demo, cli, write):
    header = ["Test ID", "Title", "Expected result", "Result"]
    file = demo.csv(header, ["T-1", "Spin", "", "FAILED"], ["T-2", "Cut", "Shall not fail", "Pass"])
    findings = cli("import", file, "--json").json["findings"]
    assert [(f["code"], f["id"]) for f in findings] == [("unrecorded-failure", "T-1")]
    assert "result" not in demo.typed("tests")["T-1"]
    plan = demo.files()["verification/demo/reqs.yaml"].decode()
    recorded = plan.replace("title: Spin", "title: Spin\n    status: done\n    result: failed")
    write("verification/demo/reqs.yaml", recorded)
    assert cli("import", file, "--json").json["findings"] == []
