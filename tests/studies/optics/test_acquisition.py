import numpy as np
import pytest


def fly(cli, runs=3):
    return cli("acquisition", "--runs", runs, "--jobs", 1, "--json").json["configurations"]


def test_in_closed_loop_each_configuration_leaves_the_error_that_geometry_gives_it(edit, cli):
    edit("pointing.yaml", "0.03 deg", "0 deg")
    edit("pointing.yaml", "[1000, 200, 100]", "[0, 0, 0]")
    edit("pointing.yaml", "uncertainty: 50 ms", "uncertainty: 0 ms")
    applied = cli("align", "terminal", "--json").json["configurations"]
    for name, flown in fly(cli).items():
        left = applied[name]["remaining_error_deg"]
        assert flown["absolute_error_deg"] == pytest.approx([left] * 3, abs=0.05)


def test_a_narrow_field_loses_the_beacon_unless_it_is_corrected(edit, cli):
    edit("terminal.yaml", "143.1 mm", "400 mm")
    edit("pointing.yaml", "0.03 deg", "0 deg")
    edit("alignment.yaml", "[971.1, 694.7]", "[1066, 498]")
    acquired = {name: flown["acquired"] for name, flown in fly(cli).items()}
    assert list(acquired.values()) == [0, 3, 3, 0]


def test_halving_the_step_changes_neither_error(edit, cli):
    whole = fly(cli, 2)["corrected mounting"]
    edit("pointing.yaml", "    duration: 357 s\n", "    duration: 357 s\n    step: 0.1 s\n")
    halved = fly(cli, 2)["corrected mounting"]
    for error in ("absolute_error_deg", "relative_error_urad"):
        assert halved[error] != whole[error]
        assert np.array(halved[error]) == pytest.approx(whole[error], rel=0.01)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("T00:53", "T03:53", "below the station's horizon"),
        ("station: holomondas}", "at: nadir}", "tracks no station"),
        ("hold: 1 s\n    after: 60 s", "hold: 1 s\n    after: 600 s", "time that is judged"),
        ("[no correction,", "[no corection,", "Did you mean no correction?"),
    ],
)
def test_a_case_that_is_no_optical_pass_is_refused(edit, cli, old, new, message):
    edit("pointing.yaml", old, new)
    refusal = cli("acquisition")
    assert refusal.code == 2
    assert message in refusal.err
