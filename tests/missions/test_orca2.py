"""Holds the OrCa2 example to what DiStasio and Gunter's paper does and does not give."""

from pathlib import Path

import numpy as np
import pytest

from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.simulation import load_simulation

JUDGED = {
    "detumble": ("R-ADCS-110", "final rate"),
    "sun pointing": ("R-ADCS-120", "sun angle"),
    "sun lost at perigee": ("R-ADCS-230", "knowledge error"),
    "sun lost anywhere": ("R-ADCS-230", "knowledge error"),
}


@pytest.fixture(scope="module")
def mission():
    return Project.find(Path(__file__).parent).mission("orca2")


def test_every_requirement_is_marked_as_derived_and_cites_the_paper(mission):
    assert mission.findings == []
    assert {(r.derived, r.source[:11]) for r in mission.requirements.values()} == {
        (True, "OrCa2 paper")
    }


def test_no_simulation_is_firm_since_the_paper_gives_no_orbit_or_inertia(mission):
    assert set(mission.section("simulations")) == set(JUDGED)
    for case in JUDGED:
        load_simulation(ledger := Ledger(mission), case)
        assert ledger.basis == "assumed"


@pytest.mark.parametrize("case", JUDGED)
def test_half_the_step_moves_a_result_by_under_a_twentieth_of_its_margin(mission, case):
    requirement, result = JUDGED[case]
    limit_si = mission.requirements[requirement].limits[result].max.si
    simulation = load_simulation(Ledger(mission), case)
    runs = [simulation.campaign().run(number) for number in range(2)]
    whole, half = (
        np.array([each(run)[result] for run in runs])
        for each in (simulation, simulation.with_half_the_step())
    )
    assert (np.abs(half - whole) < np.abs(whole - limit_si) / 20).all()
