import pytest
from small_projects import PLAIN, POWER, codes, entry, findings, put


def test_all_faults_come_in_one_run_each_with_its_line(write):
    write(
        "requirements/demo/a.yaml",
        """
        requirements:
          - {id: R-CDP-020, external: true}
          - id: R-1
            text: It shall work.
            verification: [test]
            parents:
              - R-CDP-02
          - {id: R-2, text: It shall turn., verification: [test], parents: [R-3]}
          - {id: R-3, text: It shall stop., verification: [test], parents: [R-2]}
          - {id: R-4, text: It shall be small.}
        """,
    )
    write("verification/demo/b.yaml", "tests:\n  - {id: R-1}\n  - {id: T-1}\n")
    found = {(f.code, f.severity, str(f.place), f.id): f for f in findings()}
    assert set(found) == {
        ("unknown-reference", "error", "requirements/demo/a.yaml:7", "R-1"),
        ("cycle", "error", "requirements/demo/a.yaml:8", "R-2"),
        ("unverified", "warning", "requirements/demo/a.yaml:10", "R-4"),
        ("wording", "warning", "requirements/demo/a.yaml:10", "R-4"),
        ("duplicate-id", "error", "verification/demo/b.yaml:2", "R-1"),
        ("verifies-nothing", "warning", "verification/demo/b.yaml:3", "T-1"),
    }
    text = "\n".join(map(str, found.values()))
    assert "Did you mean R-CDP-020?" in text
    assert "R-2 -> R-3 -> R-2" in text
    assert "at requirements/demo/a.yaml:3 and at verification/demo/b.yaml:2" in text


@pytest.mark.parametrize("typed", ["R-AOCS-0777x", "R-AOSC-0777", "r-aocs-0777"])
def test_the_nearest_id_is_found_among_many(write, typed):
    many = [{"id": f"R-AOCS-{n:04}", "external": True} for n in range(1000)]
    put(write, requirements=[*many, PLAIN | {"parents": [typed]}])
    assert findings()[0].remedy.startswith("Did you mean R-AOCS-0777?")


def planning(**fields):
    return {"requirements": [PLAIN | {"verification": [{"method": "analysis"} | fields]}]}


NCR = {"id": "N-1", "requirement": "R-1", "limit": "power", "up_to": "1 W"}
SECOND = POWER | {"id": "R-2"}


@pytest.mark.parametrize(
    ("sections", "code"),
    [
        ({"requirements": [POWER | {"parents": ["R-1"]}]}, "cycle"),
        ({"tests": [entry(superseded_by="T-1")]}, "cycle"),
        ({"tests": [entry(superseded_by="T-2"), entry("T-2", superseded_by="T-1")]}, "cycle"),
        ({"tests": [entry(verifies=["R-9"], power="1 W")]}, "unknown-reference"),
        ({"tests": [entry(superseded_by="R-1")]}, "unknown-reference"),
        ({"tests": [entry(equipment=["EQ-1"])]}, "unknown-reference"),
        ({"tests": [entry(measured={"powr": "1 W"})]}, "unknown-reference"),
        ({"tests": [entry(power="1 kg")]}, "invalid"),
        ({"tests": [entry(power="0.4")]}, "invalid"),
        ({"tests": [entry(power={"min": "0.1 W"})]}, "invalid"),
        (
            {
                "requirements": [POWER, SECOND],
                "tests": [entry(power="1 W", verifies=["R-1", "R-2"])],
            },
            "invalid",
        ),
        ({"tests": [entry(files=["log.csv"])]}, "missing-file"),
        ({"data": {"log": {"path": "../../../log.csv", "basis": "measured"}}}, "missing-file"),
        ({"tests": [entry(status="planned")]}, "not-done"),
        ({"nonconformances": [NCR | {"limit": "mass"}]}, "unknown-reference"),
        ({"nonconformances": [NCR | {"up_to": "1 kg"}]}, "invalid"),
        ({"nonconformances": [NCR | {"requirement": "R-9"}]}, "unknown-reference"),
        (
            {"requirements": [POWER | {"verification": [{"method": "test", "limits": []}]}]},
            "unverified",
        ),
        ({"requirements": [PLAIN | {"verified_by_children": True}]}, "unverified"),
        ({"requirements": [PLAIN | {"silence": {"wordng": "Why"}}]}, "invalid"),
        ({"requirements": [PLAIN | {"silence": {"cycle": "Why"}}]}, "invalid"),
        (planning(risk="major"), "ecss-mitigation"),
        (planning(stage="acceptance"), "ecss-stage"),
        (planning(stage="in-orbit"), "ecss-before-launch"),
        (planning(similarity={"reference": "Mark 1", "heritage": "C"}), "ecss-similarity"),
        ({"tests": [entry(result="failed")]}, "ecss-nonconformance"),
        (
            {
                "tests": [entry(equipment=["EQ"], date="2020-09")],
                "equipment": [{"id": "EQ", "calibration_due": "2020-08-31"}],
            },
            "ecss-calibration",
        ),
        (
            {
                "tests": [
                    entry(stage="in-orbit", date="2021-01-01"),
                    entry("T-2", stage="acceptance", date="2021-02"),
                ]
            },
            "ecss-before-launch",
        ),
    ],
)
def test_each_fault_has_its_one_finding(write, sections, code):
    put(write, **{"requirements": [POWER]} | sections)
    assert codes() == [code]


def test_a_shared_limit_is_named_with_its_requirement(write):
    measured = {"R-1.power": "0.4 W", "R-2.power": "0.3 W"}
    put(
        write,
        requirements=[POWER, SECOND],
        tests=[entry(verifies=["R-1", "R-2"], measured=measured)],
    )
    assert codes() == []


@pytest.mark.parametrize(
    "file", ["requirements/a.yaml", "models/dmeo/a.yml", "models/demo/a.yaml.txt"]
)
def test_records_that_would_not_be_read_are_pointed_out(write, file):
    write(file, "tests: []")
    assert codes() == ["unread-file"]


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (
            "It shall have sufficient margin and/or more, etc.",
            '"etc" and "sufficient" and "and/or"',
        ),
        ("It shall minimise drift.", '"minimise"'),
        ("It must work.", '"must"'),
        ("It shall weigh TBD.", '"TBD"'),
        ("It works.", 'no "shall"'),
        ("It shall turn and shall stop.", "more than one"),
    ],
)
def test_wording_names_the_term(write, text, named):
    put(write, requirements=[PLAIN | {"text": text}])
    (finding,) = findings()
    assert (finding.code, named in finding.message) == ("wording", True)


def test_a_barred_term_inside_another_word_is_no_fault(write):
    put(write, requirements=[PLAIN | {"text": "The smallest enlarger shall be greater; willing."}])
    assert codes() == []


def test_a_project_sets_severities_and_a_record_silences_with_a_reason(write):
    vague = PLAIN | {"text": "It shall be small."}
    put(write, requirements=[vague, vague | {"id": "R-2", "silence": {"wording": "As contracted"}}])
    write("closeout.yaml", "{format: 1, missions: {demo: }, severity: {wording: error}}")
    assert [(f.id, f.severity) for f in findings()] == [("R-1", "error")]
    write("closeout.yaml", "{format: 1, missions: {demo: }, severity: {wording: off}}")
    assert codes() == []
    write("closeout.yaml", "{format: 1, missions: {demo: }, severity: {cycle: off, wording: off}}")
    assert codes() == ["invalid"]


def test_notes_come_when_asked_for_or_raised(write):
    lower = entry("T-2", status="planned", result=None, level="equipment", stage="acceptance")
    requirement = PLAIN | {"text": "It shall draw 1 W.", "verification": ["review"]}
    put(write, requirements=[requirement], tests=[entry(level="system", stage="acceptance"), lower])
    assert codes() == []
    expected = ("scope", "risk", "owner", "trace", "tolerance", "report", "order")
    assert set(codes(notes=True)) == {f"ecss-{name}" for name in expected}
    write("closeout.yaml", "{format: 1, missions: {demo: }, severity: {ecss-owner: warning}}")
    assert codes() == ["ecss-owner"]
