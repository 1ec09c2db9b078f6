"""What must hold for any records at all."""

from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from closeout.records.base import BASES, METHODS
from closeout.records.departures import Waiver
from closeout.records.mission import Mission
from closeout.records.plan import PlanEntry
from closeout.records.requirements import Requirement
from closeout.records.settings import Settings
from closeout.trace.graph import TraceGraph
from closeout.verdicts.assessment import assess
from closeout.verdicts.report import VERDICTS

SETTINGS = Settings(format=1, missions={"demo": None})
WATTS = {"W": 1000, "mW": 1, "kW": 1e6, "J/s": 1000, "uW": 0.001}
quick = settings(max_examples=150)

milliwatts = st.sampled_from([100, 300, 480, 490, 500, 510, 700])
scope = {"method": st.sampled_from(METHODS[:2]), "model": st.sampled_from([None, None, "FM"])}
requirements = st.fixed_dictionaries(
    {
        "limits": st.dictionaries(st.sampled_from("ab"), st.sampled_from(["max", "below", "min"])),
        "verification": st.lists(st.fixed_dictionaries(scope), max_size=2),
    }
)
entries = st.fixed_dictionaries(
    {
        "status": st.sampled_from(["done"] * 5 + ["planned", "skipped"]),
        "result": st.sampled_from(["passed"] * 6 + ["failed", "inconclusive", None]),
        "basis": st.sampled_from(BASES),
        "measured": st.dictionaries(st.sampled_from("ab"), st.tuples(milliwatts, st.booleans())),
        "superseded": st.sampled_from([False] * 4 + [True]),
        **scope,
    }
)
plans = st.lists(entries, max_size=4)


def assessed(requirement, plan, units=("W", "W"), order=list, waivers=()):
    def power(value, unit):
        return f"{value / WATTS[unit]:.10g} {unit}"

    limits = {name: {kind: power(500, units[0])} for name, kind in requirement["limits"].items()}
    record = Requirement(
        id="R", text="It shall.", limits=limits, verification=order(requirement["verification"])
    )
    tests = []
    for number, fields in enumerate(plan):
        measured = {
            name: {"value": power(value, units[1]), "uncertainty": power(10 * unsure, units[1])}
            for name, (value, unsure) in fields["measured"].items()
            if name in limits
        }
        later = f"T{number - 1}" if fields["superseded"] and number else None
        given = {key: value for key, value in fields.items() if key != "superseded"}
        given |= {"id": f"T{number}", "measured": measured, "superseded_by": later}
        tests.append(PlanEntry(verifies="R", **given))
    mission = Mission("demo", Path(), SETTINGS, {"R": record}, {t.id: t for t in order(tests)})
    mission.waivers = {waiver.id: waiver for waiver in waivers}
    return assess(TraceGraph(mission), {}).by_id["R"]


def rank(*arguments, **options):
    return VERDICTS.index(assessed(*arguments, **options).compliance)


@quick
@given(requirements, plans, entries)
def test_adding_a_failure_never_improves_a_verdict(requirement, plan, extra):
    failure = extra | {"result": "failed", "superseded": False}
    assert assessed(requirement, [*plan, failure]).compliance == "non-compliant"
    doubt = failure | {"result": "inconclusive"}
    assert rank(requirement, [*plan, doubt]) >= rank(requirement, plan)


@quick
@given(requirements, plans.filter(bool), st.data())
def test_weakening_a_basis_never_makes_it_compliant_unless_firm_evidence_stands(
    requirement, plan, data
):
    index = data.draw(st.integers(0, len(plan) - 1))
    weakened = [*plan[:index], plan[index] | {"basis": "assumed"}, *plan[index + 1 :]]
    after = assessed(requirement, weakened)
    if after.compliance == "compliant":
        assert all(f"T{index}" not in obligation.met_by for obligation in after.obligations)
        # The one way up: a miss that is no longer firm yields to firm evidence that meets.
        missed = any(c.evidence == f"T{index}" and c.outcome == "missed" for c in after.checks)
        assert missed or assessed(requirement, plan).compliance == "compliant"


@quick
@given(requirements, plans)
def test_nothing_is_compliant_without_firm_evidence(requirement, plan):
    weak = [fields | {"basis": "synthetic"} for fields in plan]
    assert assessed(requirement, weak).compliance != "compliant"


@quick
@given(requirements, plans, st.randoms(), st.tuples(*[st.sampled_from(list(WATTS))] * 2))
def test_order_and_units_change_nothing(requirement, plan, random, units):
    usual = assessed(requirement, plan)
    other = assessed(requirement, plan, units, lambda items: random.sample(items, len(items)))
    assert (other.compliance, other.closable) == (usual.compliance, usual.closable)


@quick
@given(requirements.filter(lambda r: "a" in r["limits"]), plans, milliwatts)
def test_a_waiver_never_changes_compliance(requirement, plan, up_to):
    waiver = Waiver(id="W", requirement="R", limit="a", up_to=f"{up_to} mW", status="accepted")
    assert rank(requirement, plan, waivers=[waiver]) == rank(requirement, plan)


@quick
@given(requirements, plans)
def test_what_is_open_has_a_reason_and_nothing_closes_unapproved(requirement, plan):
    result = assessed(requirement, plan)
    assert result.status == "open"
    assert result.reasons
    assert result.closable == (result.compliance == "compliant")
