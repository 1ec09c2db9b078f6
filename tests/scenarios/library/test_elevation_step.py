import json

import pytest

MODELS = """
orbits:
  low: {epoch: 2026-03-29T11:02:00Z, altitude: 500 km, inclination: 98 deg}
spacecraft:
  sat: {inertia: {value: [1, 1, 1], unit: kg m^2}}
simulations:
  case:
    spacecraft: sat
    orbit: low
    duration: 10 s
    control_rate: 1 Hz
    filter: none
    initial: {attitude: random}
    modes:
      earth: {law: idle, point: {axis: +z, at: nadir}}
"""


@pytest.fixture
def follow(cli, write):
    def run(face, mode, models=MODELS):
        step = f'its "{face}" axis follows the target of the mode "{mode}"'
        write("models/demo/case.yaml", models)
        write(
            "requirements/demo/antenna.yaml",
            """
            requirements:
              - id: R-1
                text: The antenna shall keep a mean elevation of at least 80 deg.
                limits: {mean elevation: {min: 80 deg}}
                verification: [analysis]
            """,
        )
        write(
            "features/demo/antenna.feature",
            f"""
            Feature: Antenna
              @R-1
              Scenario: A day
                Given the simulation case "case"
                When {step} for "1 day", below "1000 km"
                Then "mean elevation" meets its limit
            """,
        )
        return cli("verify")

    return run


def test_the_axis_opposite_the_nadir_is_at_the_zenith(follow, tmp_path):
    assert follow("-z", "earth").code == 0
    report = json.loads((tmp_path / "generated/demo/compliance.json").read_text("utf-8"))
    (row,) = report["requirements"]
    assert (row["compliance"], row["checks"][0]["value"]) == ("expected", pytest.approx(90))


@pytest.mark.parametrize(
    ("face", "mode", "expected"),
    [("z", "earth", "no body axis"), ("-z", "eart", "no mode"), ("+x", "earth", "free to turn")],
)
def test_a_wrong_axis_or_mode_fails_the_run_with_the_reason(follow, face, mode, expected):
    outcome = follow(face, mode)
    assert outcome.code == 1
    assert expected in outcome.out + outcome.err


def test_an_uncertain_orbit_reaches_the_elevation(follow, tmp_path):
    # The orbit's normal is level all the way round, and tilting the orbit by i lifts the pole by i.
    models = MODELS.replace("98 deg", "{value: 0 deg, uncertainty: 5 deg}").replace(
        "at: nadir", "inertial: [0, 0, 1]"
    )
    follow("+z", "earth", models)
    report = json.loads((tmp_path / "generated/demo/compliance.json").read_text("utf-8"))
    results = {each["name"]: each for each in report["scenarios"][0]["results"]}
    assert results["lowest elevation"]["uncertainty"] == pytest.approx(5, abs=0.3)
