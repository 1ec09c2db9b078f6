from closeout.steps import when
from closeout.studies.plots.style import new_figure


@when("the loads are plotted", example="When the loads are plotted")
def plot_loads(sheet):
    """Attach a plot, and a table too wide for a phone."""
    figure = new_figure()
    figure.axes[0].plot([0, 12], [0, 0.36])
    sheet.figure("Power against sensors", figure)
    sheet.table("Loads", [f"Sensor{n}" for n in range(12)], [["0.030000"] * 12])
