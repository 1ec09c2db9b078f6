"""Close-out: what closes, on which approval, and what a parent says of its children."""

import pytest
from small_projects import BY_ANALYSIS, FEATURE, PARAMETERS, PLAIN, entry, evaluate, put, row

from closeout.records.project import Project
from closeout.verdicts.assessment import assess
from closeout.workflows.approve import approve
from closeout.workflows.checking import sound_graph

PARENT = {"id": "TOP", "text": "The bus shall work.", "verified_by_children": True}
CHILD = PLAIN | {"parents": ["TOP"]}


def approving(*keys, by="A. Reviewer"):
    return approve(Project.find().mission(), keys, by)[0]


def standing(key="R-1"):
    return row(key).status, row(key).reasons


def test_an_approval_closes_and_a_change_reopens(write):
    put(write, requirements=[PLAIN], tests=[entry()])
    assert standing() == ("open", ("awaiting approval",))
    approving("R-1")
    assert standing() == ("closed", ())
    put(write, tests=[entry(outcome="Slow")])
    assert standing() == ("open", ("reopened: the plan entry T-1 changed", "awaiting approval"))


def test_an_approval_that_matches_closes_nothing_whose_child_is_open(write):
    put(write, requirements=[PARENT, CHILD], tests=[entry()])
    approving("R-1", "TOP").unlink()
    assert row("TOP").approval.matches
    assert standing("TOP") == ("open", ("close its children first: R-1 (compliant)",))


def test_of_several_approvals_one_that_matches_counts_and_else_the_latest(write):
    put(write, requirements=[PLAIN])
    for by, date, outcome in (("Early", "2020-01-01", "A"), ("Late", "2021-01-01", "B")):
        put(write, tests=[entry(outcome=outcome)])
        path = approving("R-1", by=by)
        text = path.read_text(encoding="utf-8").replace(row().approval.date, date, 1)
        path.unlink()
        write(f"verification/demo/{by}.yaml", text)
    for outcome, by, status in (("A", "Early", "closed"), ("C", "Late", "open")):
        put(write, tests=[entry(outcome=outcome)])
        assert (row().approval.by, row().status) == (by, status)


@pytest.mark.parametrize(
    "parent", [PARENT | {"not_applicable": "Descoped"}, PLAIN | {"id": "TOP"}], ids=["n/a", "own"]
)
def test_children_hold_open_only_a_parent_that_rests_on_them(write, parent):
    tests = [entry(result="failed"), entry("T-2", verifies=["TOP"])]
    put(write, requirements=[parent, CHILD], tests=tests)
    assert (row("TOP").covered, row("TOP").reasons) == (True, ("awaiting approval",))


def test_an_external_child_holds_its_parent_open_and_fails_no_gate(write):
    external = {"id": "EXT", "external": True, "parents": ["TOP"], "not_applicable": "Theirs"}
    put(write, requirements=[PARENT, CHILD, external], tests=[entry()])
    approving("R-1")
    assert list(evaluate()[0].by_id) == ["TOP", "R-1"]
    assert (row("TOP").compliance, row("TOP").covered) == ("not-assessed", True)
    assert row("TOP").reasons == ("close its children first: EXT (not-assessed)",)


@pytest.mark.parametrize(("count", "tail"), [(5, ""), (6, " and 1 more")])
def test_five_open_children_are_named(write, count, tail):
    put(write, requirements=[PARENT, *(CHILD | {"id": f"C{n}"} for n in range(count))])
    named = ", ".join(f"C{n} (not-assessed)" for n in range(5))
    assert row("TOP").reasons == (f"close its children first: {named}{tail}",)


def test_a_parent_whose_children_are_closed_gives_only_its_own_reasons(write):
    put(write, requirements=[PARENT | {"verification": ["review"]}, CHILD], tests=[entry()])
    approving("R-1")
    assert row("TOP").reasons == ("needs a review",)


def test_a_parent_needs_a_child_that_applies(write):
    put(write, requirements=[PARENT, CHILD | {"not_applicable": "None fitted"}])
    assert row("TOP").reasons == ("it is verified through its children, but has none that applies",)
    put(write, requirements=[PARENT | {"not_applicable": "Descoped"}])
    assert row("TOP").reasons == ("awaiting approval",)


def test_what_does_not_apply_is_asked_for_no_evidence(write):
    put(write, requirements=[PLAIN | {"not_applicable": "None fitted"}])
    assert standing() == ("open", ("awaiting approval",))


def test_a_row_lists_nonconformances_and_waivers_apart(write):
    about = {"requirement": "R-1", "test": "T-1"}
    put(write, requirements=[PLAIN], tests=[entry(result="failed")])
    put(write, nonconformances=[{"id": "NCR-1", **about}], waivers=[{"id": "RFW-1", **about}])
    assert (row().nonconformances, row().waivers) == (("NCR-1",), ("RFW-1",))


def test_some_requirements_can_be_assessed_without_the_others_runs(write):
    put(write, requirements=[BY_ANALYSIS, PLAIN | {"id": "R-2"}], parameters=PARAMETERS)
    write("features/demo/a.feature", FEATURE)
    report = assess(sound_graph(Project.find().mission())[0], {}, ["R-2"])
    assert (list(report.by_id), report.scenarios) == (["R-2"], ())
