"""The plot of a tether's payout."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from closeout.studies.plots.style import new_figure
from closeout.studies.tethers import Deployment


def payout_figure(deployment: Deployment) -> Figure:
    """Return the tension and the spin against the length that is out."""
    payout, lengths_m = deployment.payout, deployment.lengths_m
    figure = new_figure(1, 2, height_in=2.6)
    curves = {
        "Tension at the root, mN": deployment.tensions_mn,
        "Spin, °/s": np.degrees(payout.rate_rad_s(lengths_m)),
    }
    for axes, (label, values) in zip(figure.axes, curves.items(), strict=True):
        axes.plot(lengths_m, values)
        axes.set(xlabel="Length paid out, m", ylabel=label, xlim=(0, lengths_m[-1]), ylim=(0, None))
    return figure
