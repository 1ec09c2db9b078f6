"""Each test edits a committed project. What must show is typed out, or is what `verify` says."""

import json
import subprocess
import zipfile
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

from closeout.records.limits import Limit
from closeout.trace.comparison.limits import direction

REQUIREMENTS = "requirements/demo/sensors.yaml"
MODEL = "models/demo/sensors.yaml"
FEATURE = "features/demo/budgets.feature"
PLAN = "verification/demo/plan.yaml"


def git(*arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    done = subprocess.run(["git", *identity, *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def commit():
    git("add", "-A")
    git("commit", "-m", "Work")


def edit(file, old, new):
    text = Path(file).read_text(encoding="utf-8")
    assert old in text
    Path(file).write_text(text.replace(old, new), encoding="utf-8")


def snapshot():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture
def project(tmp_path, monkeypatch, cli):
    """The starter project, in a folder of a repository, with R-104 approved."""
    git("init", "-b", "main", str(tmp_path / "repository"))
    cli("init", tmp_path / "repository" / "satellite")
    monkeypatch.chdir(tmp_path / "repository" / "satellite")
    assert cli("approve", "R-104", "--by", "A. Reviewer").code == 0
    commit()


def lists(cli, *options):
    content = cli("diff", "HEAD", "--json", *options).json
    keys = ("added", "removed", "changed", "impacted", "renamed", "relaxed")
    reopened = [entry["id"] for entry in content["reopened"]]
    return {k: v for k, v in ({k: content[k] for k in keys} | {"reopened": reopened}).items() if v}


def test_moves_and_reformatting_show_nothing(project, cli):
    edit(REQUIREMENTS, "{max: 0.5 W}", "\n        max: 500 mW  # the same")
    edit(
        REQUIREMENTS,
        "text: The sensors together shall weigh",
        "text: >\n      The  sensors together\n      shall weigh",
    )
    edit(REQUIREMENTS, "- {method: analysis}", "- Analysis")
    Path(REQUIREMENTS).rename("requirements/demo/moved.yml")
    moved = Path(FEATURE).rename("features/demo/moved.feature")
    moved.write_bytes(b"# Now from Windows\r\n" + moved.read_bytes().replace(b"\n", b"\r\n"))
    assert cli("diff", "HEAD", "--json").json["changes"] == []
    assert "No change of meaning" in cli("diff", "HEAD").out


@pytest.mark.parametrize(
    ("file", "old", "new", "expected"),
    [
        (
            REQUIREMENTS,
            "max: 0.5 W",
            "max: 0.6 W",
            {"changed": ["R-104"], "relaxed": ["R-104"], "reopened": ["R-104"]},
        ),
        (REQUIREMENTS, "title: Sensor power", "title: Power", {"changed": ["R-104"]}),
        (REQUIREMENTS, "shall weigh", "should weigh", {"changed": ["R-105"], "relaxed": ["R-105"]}),
        (
            REQUIREMENTS,
            "method: test",
            "method: review",
            {"changed": ["R-106"], "relaxed": ["R-106"], "impacted": ["T-001"]},
        ),
        (
            REQUIREMENTS,
            "    external: true",
            "    text: It shall work.\n    external: true",
            {
                "changed": ["R-SYS-010"],
                "impacted": ["R-104", "R-105", "R-106", "T-001"],
                "reopened": ["R-104"],
            },
        ),
        (MODEL, "30 mW", "31 mW", {"impacted": ["R-104"], "reopened": ["R-104"]}),
        (MODEL, "9 g", "8 g", {"impacted": ["R-105"]}),
        (
            FEATURE,
            "* sensor_power",
            "* sensor_power / 2",
            {"impacted": ["R-104"], "reopened": ["R-104"]},
        ),
        (FEATURE, "@R-104\n", "@R-104 @slow\n", {}),
        (
            FEATURE,
            "@R-104\n",
            "@R-104 @level:system\n",
            {"impacted": ["R-104"], "reopened": ["R-104"]},
        ),
        (PLAN, "status: planned", "status: done", {"changed": ["T-001"], "impacted": ["R-106"]}),
    ],
)
def test_an_edit_shows_what_it_reaches_and_reopens_what_verify_reopens(
    project, cli, file, old, new, expected
):
    edit(file, old, new)
    assert lists(cli) == expected
    reopens = cli("show", "R-104", "--json").json["status"] == "open"
    assert reopens == ("reopened" in expected)


def test_a_rename_is_one_change_that_reaches_nothing(project, cli):
    cli("rename", "R-104", "R-1"), cli("rename", "R-SYS-010", "S-1")
    renamed = [{"from": "R-SYS-010", "to": "S-1"}, {"from": "R-104", "to": "R-1"}]
    assert lists(cli) == {"renamed": renamed}
    assert len(cli("diff", "HEAD", "--json").json["changes"]) == 2


def test_untracked_records_are_added_and_a_changed_data_file_reaches_its_entry(project, cli):
    Path("log.csv").write_text("1\n")
    edit(PLAN, "status: planned", "status: done\n    files: [log.csv]")
    Path("requirements/demo/more.yaml").write_text("requirements: [{id: R-8, text: One.}]")
    assert lists(cli)["added"] == ["R-8"]
    commit()
    Path("log.csv").write_text("2\n")
    Path("requirements/demo/more.yaml").write_text("requirements: [{id: R-9, text: Two.}]")
    assert lists(cli) == {"added": ["R-9"], "removed": ["R-8"], "impacted": ["R-106", "T-001"]}


def test_a_report_that_git_ignores_is_no_change_and_one_no_longer_named_is_no_error(project, cli):
    for name in ("made.xml", "kept.xml"):
        Path(name).write_text('<testsuite><testcase name="a"/></testsuite>')
    edit(".gitignore", ".nox/", ".nox/\nmade.xml")
    edit(PLAN, "status: planned", "status: done\n    junit: [made.xml, kept.xml]")
    commit()
    content = cli("diff", "--json").json
    warnings = ["git ignores made.xml, so changes there do not show"]
    assert (content["changes"], content["warnings"]) == ([], warnings)
    edit(PLAN, ", kept.xml", "")
    content = cli("diff", "--json").json
    assert (content["changed"], content["warnings"]) == (["T-001"], warnings)


def test_verify_gives_margins_before_and_after_and_leaves_the_tree_alone(project, cli):
    """Twelve sensors of 30 mW draw 0.36 W."""
    edit(REQUIREMENTS, "0.5 W", "0.3 W")
    before = snapshot(), git("status", "--porcelain")
    content = cli("diff", "main", "--verify", "--json").json
    assert (snapshot(), git("status", "--porcelain")) == before
    assert "power is 0.36 W" in content["verdicts"][0].pop("reasons")[0]
    assert content["verdicts"] == [
        {
            "id": "R-104",
            "before": {
                "compliance": "compliant",
                "status": "closed",
                "margins": {"power": "0.14 W (28 %)"},
            },
            "after": {
                "compliance": "non-compliant",
                "status": "open",
                "margins": {"power": "-0.06 W (-20 %)"},
            },
        }
    ]
    assert [entry["id"] for entry in content["reopened"]] == ["R-104"]
    assert content["changes"][0]["details"][0]["words"][1:3] == [
        ["removed", "0.5"],
        ["added", "0.3"],
    ]


def test_the_comment_and_the_record_show_users_text_as_text(project, cli):
    edit(REQUIREMENTS, "shall weigh", "shall <img src=x> | **b** [a](b) @team weigh")
    html = MarkdownIt("commonmark").enable("table").render(cli("diff", "--markdown").out)
    assert "<ins>&lt;img src=x&gt; | **b** [a](b) @\u200bteam</ins>" in html
    assert cli("diff", "--record", "../record.html").code == 0
    assert "&lt;img src=x&gt;" in Path("../record.html").read_text(encoding="utf-8")


def test_the_review_pack_gets_a_change_record_without_internal_notes(project, cli):
    edit(REQUIREMENTS, "title: Sensor mass", "title: Sensor weight\n    notes: Between us")
    options = ("--pack", "--doc", "vcd", "--format", "md", "--since", "main")
    with zipfile.ZipFile(cli("report", *options, "--json").json["files"][0]) as pack:
        record = pack.read("change-record.md").decode()
    assert "weight" in record
    assert "Between us" not in record


def test_a_long_comment_fits_github_s_limit_and_says_what_it_left_out(project, cli):
    records = [{"id": f"N-{n}", "text": "It shall hold. " * 10} for n in range(600)]
    Path("requirements/demo/many.yaml").write_text(json.dumps({"requirements": records}))
    comment = cli("diff", "--markdown").out
    assert len(comment) < 65_536
    assert f"And {600 - comment.count('| N-')} more" in comment


def test_a_missing_revision_says_what_to_do(project, cli, tmp_path, monkeypatch):
    assert "git fetch" in cli("diff", "nowhere").err
    assert cli("diff", "--", "--output=x").code == 2
    edit(MODEL, "9 g", "8 g")
    commit()
    git("clone", "--depth=1", (tmp_path / "repository").as_uri(), str(tmp_path / "shallow"))
    monkeypatch.chdir(tmp_path / "shallow" / "satellite")
    shallow = cli("diff", "HEAD~1")
    assert shallow.code == 2
    assert "git fetch --unshallow" in shallow.err


def test_a_revision_that_is_ahead_is_said_to_read_backwards(project, cli):
    git("switch", "-c", "relax")
    edit(REQUIREMENTS, "0.5 W", "0.6 W")
    commit()
    assert cli("diff", "main", "--json").json["warnings"] == []
    git("switch", "main")
    ahead = cli("diff", "relax").out
    assert "relax is ahead of main" in ahead
    assert "`git checkout relax`, then `closeout diff main`" in ahead
    edit(MODEL, "9 g", "8 g")
    commit()
    assert "relax has commits that main lacks" in cli("diff", "relax", "--markdown").out
    assert cli("diff", "relax", "--merge-base", "--json").json["warnings"] == []


def test_a_range_is_answered_with_the_commands_that_compare_its_ends(project, cli):
    git("branch", "relax")
    for typed, remedy in {
        "main..relax": "Run `git checkout relax`, then `closeout diff main`.",
        "main...relax": "then `closeout diff main --merge-base`.",
        "relax..main": "Run `closeout diff relax`.",
        "v1.0..": "Run `closeout diff v1.0`.",
        "relaks": "Did you mean relax?",
    }.items():
        done = cli("diff", typed)
        assert (done.code, remedy in done.err) == (2, True), done.err


def test_a_verdict_that_worsens_while_its_margin_grows_gives_its_reason(project, cli):
    edit(REQUIREMENTS, "{max: 0.5 W}", "{max: 0.6 W}")
    verdicts = cli("diff", "--verify").out.partition("Verdicts")[2].partition("Approvals")[0]
    assert "compliant, closed → expected, open" in verdicts
    assert any("why:" in line and "text" in line for line in verdicts.splitlines()), verdicts


def test_outside_git_it_says_so(write, cli, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    done = cli("diff", "HEAD")
    assert done.code == 2
    assert "git init" in done.err


def test_a_revision_with_errors_is_compared_with_a_warning(project, cli):
    edit(REQUIREMENTS, "title: Sensor mass", "titel: Sensor mass")
    commit()
    assert cli("diff", "HEAD").code == 1
    edit(REQUIREMENTS, "titel", "title")
    content = cli("diff", "HEAD", "--json").json
    assert content["added"] == []
    assert "HEAD has 1 error" in content["warnings"][0]


def test_two_branches_merge_and_a_clash_of_ids_names_both_places(project, cli):
    edit(MODEL, "basis: assumed", "basis: design")
    Path("verification/demo/approvals/R-104.yaml").unlink()
    commit()
    for branch, key in (("one", "R-104"), ("two", "R-105")):
        git("switch", "-c", branch, "main")
        assert cli("approve", key, "--by", branch).code == 0
        cli("new", "--file", f"requirements/demo/{branch}.yaml", "--text", f"It shall be {branch}.")
        commit()
    git("merge", "one", "-m", "Merge")
    (error,) = [f for f in cli("check", "--json").json["findings"] if f["severity"] == "error"]
    assert error["code"] == "duplicate-id"
    assert "one.yaml:2 and at requirements/demo/two.yaml:2" in error["message"]
    lines = cli("check", "--github").out.splitlines()
    assert lines[-2].startswith("::error file=satellite/requirements/demo/two.yaml,line=2,")
    assert "%0AGive one" in lines[-2]


@pytest.mark.parametrize(
    ("looser", "tighter"),
    [
        ({"max": "1 W"}, {"max": "900 mW"}),
        ({"min": "-5 degC"}, {"min": "273.15 K"}),
        ({"max": "1 W"}, {"below": "1 W"}),
        ({"max": "1 W"}, {"min": "0 W", "max": "1 W"}),
        ({"covers": ["0 m", "1 m"]}, {"covers": ["0 m", "2 m"]}),
        ({"equals": "5 V", "tolerance": "10 %"}, {"equals": "5 V", "tolerance": "0.1 V"}),
        ({"max": "1 W", "coverage_factor": 0}, {"max": "1 W"}),
        ({"max": "1 W", "probability": 0.9}, {"max": "1 W", "probability": 0.99}),
    ],
)
def test_a_limit_is_relaxed_one_way_and_tightened_the_other(looser, tighter):
    looser, tighter = Limit(**looser), Limit(**tighter)
    assert (direction(looser, tighter), direction(tighter, looser)) == ("tightened", "relaxed")


def test_a_limit_that_admits_anything_new_is_relaxed():
    band = Limit(min="1 V", max="2 V")
    others = [None, Limit(min="1.5 V", max="2.1 V"), Limit(covers=["1 V", "2 V"]), Limit(max="1 W")]
    assert {direction(band, other) for other in others} == {"relaxed"}
