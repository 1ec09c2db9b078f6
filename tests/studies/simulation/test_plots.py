"""A run's plots show what was judged, and hide nothing of it."""

import numpy as np
import pytest
from simulated_satellite import models

from closeout.records.project import Project
from closeout.studies.ledger import Ledger
from closeout.studies.plots.simulation import knowledge_figure, results_figure, run_figure
from closeout.studies.simulation import load_simulation, replay


@pytest.fixture
def fly(write):
    def fly_case(*edits):
        write("models/demo/case.yaml", models(*edits))
        return replay(load_simulation(Ledger(Project.find().mission()), "hold"), 0)

    return fly_case


def panels(flown):
    return {axes.get_ylabel(): axes for axes in run_figure(flown).axes}


def test_a_turn_that_the_mode_leaves_free_is_not_drawn_as_an_error(fly):
    flown = fly(("        align: {axis: +x, at: velocity}\n", ""))
    time_s, error = panels(flown)["Pointing error, °"].lines[0].get_data()
    assert error[time_s > 29.99].max() == pytest.approx(flown.results["error"])
    assert "Attitude error, °" in panels(fly())
    assert list(panels(fly(("law: pd\n        bandwidth: bandwidth", "law: idle")))) == [
        "Rate, °/s"
    ]


def test_a_final_value_is_marked_alone(fly):
    flown = fly(("after: 30 s", "take: final"))
    dot = results_figure(flown, {}).axes[0].lines[0]
    np.testing.assert_allclose(dot.get_xydata(), [[40, flown.results["error"]]])


def test_a_brief_late_error_of_the_filter_stays_in_view(fly):
    flown = fly()
    flown.history.knowledge_error_rad[-3, 0] = np.radians(-7)
    assert knowledge_figure(flown).axes[0].get_ylim()[0] < -7
