from closeout.cli import optics
from closeout.cli.common import JsonOption, MissionOption

PANEL = "Analysis"


def command(
    source: optics.SourceArgument = None,
    name: optics.NameOption = None,
    mission: MissionOption = None,
    plot: optics.PlotOption = None,
    as_json: JsonOption = False,
) -> None:
    """Analyse flown optical passes, listed in a record under `pass_logs`.

    Each pass's error is split into orbit knowledge, control and misalignment. Together they give
    the camera's rotation, its covariance, and its trend with temperature.
    """
    from closeout.studies.optics.postpass import analyse_passes, summarise_postpass
    from closeout.workflows.sources import open_record

    result = analyse_passes(*open_record("pass_logs", source, mission, name))
    if plot:
        from closeout.studies.plots.postpass import postpass_figure

        optics.save_plot(postpass_figure(result), plot)
    optics.show(summarise_postpass(result), as_json)
