import numpy as np
import pytest

from closeout.records.expressions import FUNCTIONS


def budget(inputs, formula="x", extra=""):
    return (
        f"budgets:\n  b:\n    trials: 20000\n    results:\n      y: {formula}\n"
        f"    inputs:\n      {inputs}\n    {extra}\n"
    )


def pointing(source, result="APE"):
    return (
        "pointing_budgets:\n  p:\n    unit: arcsec\n    interpretation: mixed\n    sigmas: 2\n"
        f"    results: {{r: {result}}}\n    sources:\n      s: {source}\n"
    )


@pytest.fixture
def run(cli, write):
    return lambda text, *options: cli("budget", write("b.yaml", text), *options)


def first(outcome):
    assert outcome.code == 0, outcome.err
    return outcome.json["budgets"][0]["results"][0]


@pytest.mark.parametrize(
    ("statement", "uncertainty", "freedom"),
    [
        ("uncertainty: 2 mV", 0.002, None),
        ("uncertainty: 1 %", 0.05, None),
        ("expanded: 0.3 V, coverage_factor: 2", 0.15, None),
        ("half_width: 3 V", 3**0.5, None),
        ("half_width: 6, unit: V, distribution: Triangular", 6**0.5, None),
        ("resolution: 12 V", 12**0.5, None),
        ("deviation: 1.8148 V, count: 750", 0.06627, 749),
    ],
)
def test_each_way_to_state_an_uncertainty_gives_the_gums_value(
    run, statement, uncertainty, freedom
):
    result = first(run(budget(f"x: {{value: 5 V, {statement}}}"), "--json"))
    assert result["uncertainty"] == pytest.approx(uncertainty, rel=1e-4)
    assert result["degrees_of_freedom"] == (freedom and pytest.approx(freedom))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_trials_and_first_order_mean_the_same_by_every_function(run, name):
    arguments = {"atan2": "x, 2", "hypot": "x, 2, 3", "min": "x, 2", "max": "x, 0.1"}.get(name, "x")
    given = (
        "value: 20 degC, uncertainty: 1 K" if name == "kelvin" else "value: 0.4, uncertainty: 1e-3"
    )
    result = first(run(budget(f"x: {{{given}}}", f"{name}({arguments})"), "--json"))
    assert result["monte_carlo"]["agrees"]


def test_a_temperature_keeps_its_scale_and_its_uncertainty_does_not(run):
    inputs = "x: {readings: [20, 21, 22], unit: degC}\n      e: {half_width: 0 degC}"
    result = first(run(budget(inputs, "x + e"), "--json"))
    assert (result["value"], result["unit"]) == (pytest.approx(21), "degC")
    assert result["uncertainty"] == pytest.approx(3**-0.5)


def test_a_budget_in_a_mission_reads_its_parameters(cli, write):
    write(
        "models/demo/p.yaml", "parameters:\n  m: {value: 2 kg, uncertainty: 3 g, basis: measured}"
    )
    result = first(cli("budget", write("models/demo/b.yaml", budget("x: m", "2 * x")), "--json"))
    assert (result["value"], result["uncertainty"]) == pytest.approx((4, 0.006))


def test_a_log_behind_a_moving_average_is_not_taken_for_independent_readings(run, write):
    smooth = np.convolve(np.random.default_rng(0).normal(30, 1.8, 5049), np.ones(50) / 50, "valid")
    write("bench.csv", "n;rate [°/s]\n" + "".join(f"{i};{x:.4f}\n" for i, x in enumerate(smooth)))
    outcome = run(budget("x: {log: bench.csv, column: rate}"), "--json")
    assert first(outcome)["uncertainty"] == pytest.approx(1.8 / 5000**0.5, rel=0.35)
    assert "times too hopeful" in outcome.err


def test_trials_outside_a_functions_domain_are_counted(run):
    outcome = run(budget("x: {value: 1, uncertainty: 1}", "sqrt(x)"), "--json")
    assert first(outcome)["monte_carlo"]["undefined"] == pytest.approx(0.1587 * 20000, rel=0.05)
    assert "has no value in" in outcome.err


def test_the_order_of_inputs_changes_no_figure(run):
    inputs = ["x: {uncertainty: 1}", "z: {half_width: 2}"]
    one, other = (
        first(run(budget("\n      ".join(each), "x * z"), "--json"))
        for each in (inputs, inputs[::-1])
    )
    assert one["expanded"] == other["expanded"] > 1


def test_names_stay_text_in_the_table_and_the_plot(run, tmp_path):
    text = budget("'[red]$\\\\x{$': {uncertainty: 1}", "\"'[red]$\\\\\\\\x{$'\"")
    assert "[red]$\\\\x{$" in run(text, "--plot", "b.png").out
    assert (tmp_path / "b.png").read_bytes().startswith(b"\x89PNG")


def test_a_pointing_source_is_scaled_and_converted(run):
    text = pointing("{kind: bias, low: -1 arcmin, high: 0, scale: [1, -0.5, 0]}")
    expected = 30 + 2 * 60 / 12**0.5
    assert first(run(text, "--json"))["total"] == pytest.approx([expected, expected / 2, 0])


def test_noise_that_is_assumed_to_average_out_gets_a_warning(run):
    outcome = run(pointing("{kind: random, value: 5}", "{index: MPE, window: 1 s}"))
    assert (outcome.code, "no `correlation_time`" in outcome.err) == (0, True)


def test_noise_in_the_ensemble_interpretation_gets_a_warning(run):
    outcome = run(pointing("{kind: random, value: 5}").replace("mixed", "ensemble"), "--json")
    assert (first(outcome)["total"], "taken as 3 σ" in outcome.err) == ([15, 15, 15], True)


TWO = "x: {readings: [1, 2, 4]}\n      z: {readings: [1, 2]}"


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        (budget("x: {uncertainty: 1}", "xx"), 5, "Did you mean x?"),
        (budget("x: {uncertainty: 1}\n      z: {uncertainty: 1}"), 8, "no formula uses `z`"),
        (budget("x: {uncertainty: 1 V}", "x + 1 A"), 5, "does not convert"),
        (budget("x: {uncertainty: 1 V}", "{formula: x, unit: A}"), 5, "does not convert"),
        (budget("x: {uncertainty: 1}", "1 / x"), 5, "divides by zero"),
        (budget("x: {uncertainty: 1}", "x ** 9**9**9"), 5, "larger than"),
        (budget("x: {value: 1 V, uncertainty: 1 A}"), 7, "does not convert"),
        (budget("x: {uncertainty: -1}"), 7, "negative"),
        (budget("x: {uncertainty: 1 vlot}"), 7, "not a known unit"),
        (budget("x: {uncertainty: 1, basis: guessed}"), 7, "not one of the choices"),
        (budget("x: {uncertanty: 1}"), 7, "Did you mean uncertainty?"),
        (budget("x: {uncertainty: 1, half_width: 1}"), 7, "both state"),
        (budget("x: {expanded: 1}"), 7, "needs `coverage_factor`"),
        (budget("x: {uncertainty: [1, 2]}"), 7, "one number is needed"),
        (budget("x: {readings: [1]}"), 7, "at least two readings"),
        (budget("x: {log: none.csv, column: a}"), 7, "no data file"),
        (budget("x: 5 V"), 2, "has an uncertainty"),
        (budget("x: nowhere"), 7, "no `nowhere` under `parameters`"),
        (budget(TWO, "x + z", "simultaneous: [[x, z]]"), 9, "differ in count"),
        (budget(TWO, "x + z", "correlations: [{between: [x, z], coefficient: 2}]"), 9, "-1 to 1"),
        (budget(TWO, "x + z", "probability: 95"), 9, "less than 1"),
        (pointing("{kind: periodic, value: 1}"), 8, "`period`"),
        (pointing("{kind: bias, low: 1}"), 8, "size is not clear"),
        (pointing("{kind: bias, low: 2, high: 1}"), 8, "above its high"),
        (pointing("{kind: bias, sigma: [1, 2]}"), 8, "one number or three"),
        (pointing("{kind: bias, sigma: 1 m}"), 8, "does not convert"),
        (pointing("{kind: bias, sigma: 1}", "RPE"), 6, "needs a `window`"),
    ],
)
def test_a_fault_is_named_with_its_line(run, text, line, message):
    outcome = run(text)
    assert (outcome.code, outcome.out) == (2, "")
    assert outcome.err.startswith(f"b.yaml:{line}: error")
    assert message in outcome.err


def test_a_file_without_the_budget_says_so(run):
    assert "no budget" in run("parameters: {}").err
    assert "Did you mean b?" in run(budget("x: {uncertainty: 1}"), "--name", "B").err


DOUBTED = "{value: [1, 2, 3], uncertainty: 0.5}"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (budget(f"x: {{readings: {DOUBTED}}}"), "would be lost"),
        (
            budget("x: '1'", "x * c.slope", f"lines: {{c: {{x: [1, 2, 4], y: {DOUBTED}}}}}"),
            "would be lost",
        ),
        (
            budget("{x: {readings: r}, z: {readings: r}}", "x + z")
            + "parameters: {r: {value: [1, 2], basis: measured}}",
            "are the same readings",
        ),
        (
            pointing("{kind: bias, value: e}\n      t: {kind: bias, value: e}")
            + "parameters: {e: {value: 1 deg, uncertainty: 1 deg, basis: measured}}",
            "the same `group`",
        ),
    ],
)
def test_an_uncertainty_that_would_be_lost_is_refused(run, text, cause):
    outcome = run(text)
    assert outcome.code != 0
    assert cause in outcome.err


def test_a_spread_that_is_itself_uncertain_counts_with_both_variances(run):
    given = "x: {value: 5 V, uncertainty: {value: 3 mV, uncertainty: 4 mV}}"
    assert first(run(budget(given), "--json"))["uncertainty"] == pytest.approx(0.005)


def test_a_pointing_total_is_shown_with_its_uncertainty(run):
    text = pointing("{kind: bias, sigma: {value: 3 arcsec, uncertainty: 1 arcsec}}")
    assert first(run(text, "--json"))["total_uncertainty"] == pytest.approx([2, 2, 2])
    assert "u of that total" in run(text).out
