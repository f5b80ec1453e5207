"""Figures of impulse responses, paths over time, and the gains from policies."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.colors import TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from .. import checks
from ..carbon.scenarios import SCENARIOS
from . import canvas

# The paper's five lines, with cyan and green darkened enough to print, and three of our own.
_PAPER: dict[str, dict[str, Any]] = {
    "bau": {"color": "#d62728", "marker": "o", "markersize": 2.4, "markevery": 0.07},
    "unconstrained": {"color": "black"},
    "to_savers": {"color": "#1f3fd0", "linestyle": "--"},
    "uniform": {"color": "#00b0c8", "linestyle": "-."},
    "to_htm": {"color": "#14902c", "linestyle": ":", "linewidth": 1.8},
    "constrained": {"color": "#8c564b"},
    "fixed_tax": {"color": "#8e44ad"},
    "cap": {"color": "#e67e00", "linestyle": "--"},
}
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_DASHES = ("-", "--", "-.", ":")


def _style(key: str, position: int) -> dict[str, Any]:
    other = {"color": _COLOURS[position % len(_COLOURS)], "linestyle": _DASHES[position % 4]}
    return {"linewidth": 1.3} | _PAPER.get(key, other)


def panel_title(names: pd.DataFrame, variable: str) -> str:
    """A long name that tells the variable from all others, or else its name."""
    long = names["long_name"].get(variable, variable)
    return str(long) if (names["long_name"] == long).sum() == 1 else variable


def plot_lines(
    series: Mapping[str, pd.DataFrame],
    names: pd.DataFrame,
    variables: Sequence[str],
    texts: tuple[str, str, str],
    *,
    legend: Mapping[str, str] | None = None,
    zero: bool = False,
) -> Figure:
    """A panel for each variable and a line for each table.

    `texts` are the heading, the line below it, and the name of the horizontal axis.
    """
    known = dict.fromkeys(str(name) for table in series.values() for name in table.columns)
    variables = checks.chosen("variable", variables, known)
    titles = [panel_title(names, variable) for variable in variables]
    with canvas.styled():
        figure, axes = canvas.panels(titles, *texts[:2], legend=len(series))
        for panel, variable in zip(axes, variables, strict=True):
            if zero:
                panel.axhline(0, color="0.75", linewidth=0.6)
            for position, (key, table) in enumerate(series.items()):
                if variable in table:
                    # Rounding error is not worth an axis of its own.
                    values = table[variable].to_numpy().round(11)
                    panel.plot(table.index.to_numpy(), values, **_style(key, position))
            panel.margins(x=0)
        canvas.label_bottom(axes, texts[2])
        words = {key: item.label for key, item in SCENARIOS.items()} | dict(legend or {})
        handles = [Line2D([], [], **_style(key, position)) for position, key in enumerate(series)]
        canvas.add_legend(figure, handles, [words.get(key, key) for key in series])
    return figure


def plot_responses(
    responses: Mapping[str, pd.DataFrame],
    names: pd.DataFrame,
    variables: Sequence[str],
    shock: str,
    *,
    title: str = "",
    origin: str = "stochastic steady state",
    unit: str = "Period",
    legend: Mapping[str, str] | None = None,
) -> Figure:
    """Impulse responses, times 100 as in the paper."""
    cause = f"{panel_title(names, shock)}, one standard deviation"
    units = f"Deviations from the {origin} × 100"
    texts = (title, f"{cause}. {units}", unit) if title else (cause, units, unit)
    scaled = {key: 100 * table for key, table in responses.items()}
    return plot_lines(scaled, names, variables, texts, legend=legend, zero=True)


def plot_paths(
    paths: Mapping[str, pd.DataFrame],
    names: pd.DataFrame,
    variables: Sequence[str],
    years: float = 300,
    title: str = "From business as usual to a policy",
) -> Figure:
    """Quarterly transition paths, in years."""
    last = 4 * checks.finite("years", years)
    shown = {key: table.loc[1 : int(last)] for key, table in paths.items()}
    yearly = {key: table.set_axis(table.index / 4) for key, table in shown.items()}
    texts = (title, "Levels under perfect foresight; dots mark business as usual", "Years")
    figure = plot_lines(yearly, names, variables, texts)
    start = next(iter(paths.values())).iloc[0]
    for panel, variable in zip(
        figure.axes, checks.chosen("variable", variables, start.index), strict=True
    ):
        panel.plot(
            0, start[variable], "o", color=_PAPER["bau"]["color"], markersize=4, clip_on=False
        )
        panel.margins(x=0.02)
    return figure


def plot_gains(grid: pd.DataFrame, best: tuple[float, float]) -> Figure:
    """The gains over the tax and `xi`, the region where both groups gain, and the best point."""
    titles = {"savers": "Savers", "htm": "Hand-to-mouth", "all": "All"}
    heading = "Gains from a constant tax, transition included"
    units = "Percent of consumption under business as usual"
    if grid["xi"].nunique() == 1:
        names = pd.DataFrame({"long_name": titles})
        line = {"Gain": grid.set_index("tax")}
        return plot_lines(line, names, list(titles), (heading, units, "Tax"), zero=True)
    taxes, shares, gains = _refined(grid, list(titles))
    both = np.minimum(gains["savers"], gains["htm"])
    with canvas.styled():
        figure, axes = canvas.panels(
            list(titles.values()), heading, units, legend=3, size=(3.2, 3.3)
        )
        for panel, group in zip(axes, titles, strict=True):
            values = gains[group]
            reach = max(float(np.nanmax(np.abs(values))), 1e-9)
            shading: dict[str, Any] = {
                "cmap": "RdBu",
                "norm": TwoSlopeNorm(0, -1.5 * reach, 1.5 * reach),
            }
            filled = panel.contourf(taxes, shares, values, levels=10, **shading)
            levels = [level for level in filled.levels if abs(level) > 1e-9]
            lines = panel.contour(taxes, shares, values, levels, colors="0.3", linewidths=0.4)
            panel.clabel(lines, fontsize=7, fmt="%g")
            panel.contour(taxes[1:], shares, values[:, 1:], [0], colors="black", linewidths=1.1)
            if np.nanmax(both[:, 1:]) > 0:
                region = [0, np.inf]
                panel.contourf(taxes[1:], shares, both[:, 1:], region, colors="#14902c", alpha=0.45)
            panel.plot(
                *best,
                "*",
                color="gold",
                markeredgecolor="black",
                markersize=12,
                clip_on=False,
                zorder=5,
            )
            panel.set_xlabel("Tax")
        axes[0].set_ylabel("Share of revenue paid to the hand-to-mouth, ξ")
        handles: list[Artist] = [
            Line2D([], [], color="black", linewidth=1.1),
            Patch(color="#14902c", alpha=0.45),
            Line2D(
                [],
                [],
                marker="*",
                linestyle="",
                color="gold",
                markeredgecolor="black",
                markersize=12,
            ),
        ]
        canvas.add_legend(figure, handles, ["No gain or loss", "Both groups gain", "Best policy"])
    return figure


def _refined(grid: pd.DataFrame, groups: list[str]) -> tuple[Any, Any, dict[str, Any]]:
    """The map on a finer grid, by splines, so that a narrow region shows whole."""
    from scipy.interpolate import RectBivariateSpline, make_interp_spline

    tables = {group: grid.pivot(index="xi", columns="tax", values=group) for group in groups}
    taxes, shares = tables[groups[0]].columns.to_numpy(), tables[groups[0]].index.to_numpy()
    if grid[groups].isna().any(axis=None) or len(taxes) < 4:
        return taxes, shares, {group: table.to_numpy() for group, table in tables.items()}
    steps, fine = np.linspace(0, 1, len(taxes)), np.linspace(0, 1, 161)
    gains = {
        g: RectBivariateSpline(steps, steps, t.to_numpy())(fine, fine) for g, t in tables.items()
    }
    return np.maximum.accumulate(make_interp_spline(steps, taxes)(fine).clip(0)), fine, gains
