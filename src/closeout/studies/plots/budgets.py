"""Plots of uncertainty and pointing budgets."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import special

from closeout.records.errors import shortened
from closeout.studies.budgets import BudgetResult, Measurand, PointingBudgetResult
from closeout.studies.plots.style import COLOURS, new_figure

_MOST_BARS = 12


def budget_figure(budget: BudgetResult | PointingBudgetResult) -> Figure:
    """Return what each input or source adds to each result."""
    if isinstance(budget, PointingBudgetResult):
        return _pointing_figure(budget)
    figure = new_figure(len(budget.results), 2, height_in=0.2 + 2.4 * len(budget.results))
    for row, (name, result) in enumerate(budget.results.items()):
        _shares(figure.axes[2 * row], name, result)
        _trials(figure.axes[2 * row + 1], name, result)
    return figure


def _shares(axes: Axes, name: str, result: Measurand) -> None:
    parts = result.first_order.contributions
    largest = sorted(parts, key=lambda key: -abs(parts[key].share))[:_MOST_BARS]
    axes.barh(range(len(largest)), [100 * parts[key].share for key in largest], height=0.6)
    axes.set_yticks(range(len(largest)), [shortened(key, 24) for key in largest])
    axes.invert_yaxis()
    axes.set_xlabel(f"Share in the variance of {shortened(name, 20)} (%)")


def _trials(axes: Axes, name: str, result: Measurand) -> None:
    first, scale = result.first_order, result.unit.scale
    density, edges = result.histogram
    errors = edges - first.value
    axes.stairs(density * scale, errors / scale, fill=True, alpha=0.4, label="Monte Carlo")
    if first.uncertainty:
        shares = np.diff(special.stdtr(first.degrees_of_freedom, errors / first.uncertainty))
        middles, heights = (errors[1:] + errors[:-1]) / 2 / scale, shares / np.diff(errors) * scale
        axes.plot(middles, heights, color=COLOURS[1], label="First order")
    ends = np.array([-1, 1]) * result.expanded / scale
    axes.vlines(ends, 0, 0.6 * axes.get_ylim()[1], "black", "dashed", linewidth=0.8, label="±U")
    unit = f" ({result.unit})" if result.unit.text else ""
    axes.set(xlabel=f"{shortened(name, 20)} less its estimate{unit}", yticks=[])
    axes.margins(y=0.25)
    axes.legend(fontsize=7, frameon=False, ncols=3, loc="upper center", columnspacing=1)


def _pointing_figure(budget: PointingBudgetResult) -> Figure:
    names = list(budget.budget.sources)
    height_in = 0.9 + 0.3 * min(len(names), _MOST_BARS)
    figure = new_figure(len(budget.sums), height_in=height_in * len(budget.sums))
    for axes, (name, summed) in zip(figure.axes, budget.sums.items(), strict=True):
        alone = np.abs(summed.source_means) + summed.sigmas * summed.source_sigmas
        order = np.argsort(-alone.max(axis=1), kind="stable")[:_MOST_BARS]
        rows = np.vstack([summed.total, alone[order]])
        for axis, label in enumerate("xyz"):
            axes.barh(np.arange(len(rows)) + (axis - 1) / 4, rows[:, axis], 0.25, label=label)
        axes.set_yticks(range(len(rows)), ["Total", *(shortened(names[i], 30) for i in order)])
        axes.invert_yaxis()
        axes.set_xlabel(f"{shortened(name, 30)}: |μ| + {summed.sigmas:.3g} σ ({budget.unit})")
        axes.legend(fontsize=8, frameon=False, loc="lower right")
    return figure
