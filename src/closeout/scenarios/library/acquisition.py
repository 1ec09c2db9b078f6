"""Steps for a simulated optical pass."""

from closeout.records.errors import InputError, counted, did_you_mean
from closeout.scenarios.library._optics import attach
from closeout.scenarios.steps import Worksheet, when


@when(
    'the acquisition "{name}" is flown with each configuration',
    example='When the acquisition "night_pass" is flown with each configuration',
)
def fly_configurations(sheet: Worksheet, name: str) -> None:
    """Flies a Monte Carlo campaign for each flight configuration, and compares them."""
    from closeout.studies.optics.acquisition import compare_configurations, summarise_comparison
    from closeout.studies.plots.acquisition import comparison_figure
    from closeout.studies.simulation import wording

    comparison = sheet.state["acquisition"] = compare_configurations(sheet.ledger, name)
    simulation = comparison.model.simulation
    sheet.method(
        wording.method(simulation, counted(comparison.outcome.runs, "run"), comparison.seed)
    )
    sheet.method(
        "Every configuration has the same draws and noise. The absolute error is the angle from "
        "the camera's centre to the beacon, and the relative error its RPE over the loop's period."
    )
    sheet.assume(wording.idealisations(simulation))
    sheet.assume("The body is rigid and its wheels are balanced, so there is no micro-vibration.")
    attach(sheet, summarise_comparison(comparison))
    sheet.figure("The configurations compared", comparison_figure(comparison))


@when(
    'the runs with the configuration "{name}" are judged',
    example='When the runs with the configuration "corrected mounting" are judged',
)
def judge_configuration(sheet: Worksheet, name: str) -> None:
    """Records each run's "absolute error" and "relative error", and the "acquisition probability"
    that the runs show at 95 % confidence.
    """
    import numpy as np

    comparison = sheet.state.get("acquisition")
    if comparison is None:
        remedy = 'Begin with `When the acquisition "NAME" is flown with each configuration`.'
        raise InputError("no acquisition has been flown", remedy)
    if name not in (flown := comparison.model.configurations):
        remedy = did_you_mean(name, flown) + "List it under the acquisition's `configurations`."
        raise InputError(f"the configuration `{name}` was not flown", remedy)
    sheet.record_runs("absolute error", np.degrees(comparison.absolute_rad(name)), "deg")
    sheet.record_runs("relative error", 1e6 * comparison.relative_rad(name), "urad")
    sheet.record("acquisition probability", 100 * comparison.probability(name), "%")
