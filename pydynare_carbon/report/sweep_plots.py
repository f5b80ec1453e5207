"""Figures of a sweep: lines over one parameter, heat maps over two."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import checks
from ..errors import InputError
from . import canvas
from .plots import panel_title, plot_lines

_STATISTICS = {"steady_state": "Steady states", "mean": "Means", "std": "Standard deviations"}


def varying(points: pd.DataFrame, swept: Sequence[str]) -> list[str]:
    """The parameters that take more than one value."""
    return [name for name in swept if points[name].nunique() > 1]


def plot_sweep(
    points: pd.DataFrame,
    moments: pd.DataFrame,
    manifest: Mapping[str, Any],
    variables: str | Sequence[str] | None,
    statistic: str,
) -> Figure:
    """A panel for each variable, and for each case as well where there are two parameters."""
    checks.chosen("statistic", statistic, _STATISTICS)
    names = pd.DataFrame({"long_name": manifest["long_names"]})
    chosen = checks.chosen(
        "variable", variables or manifest["plotted"], manifest["inputs"]["variables"]
    )
    axes = varying(points, manifest["swept"]) or list(manifest["swept"][:1])
    if len(axes) > 2:
        raise InputError(f"A figure shows one or two parameters, and this sweep has {len(axes)}.")
    keys = [key for key in ("calibration", "scenario") if key in moments]
    telling = [key for key in keys if points[key].nunique() > 1] or keys[-1:]
    # Every point has a row for every variable, in one order.
    order = manifest["inputs"]["variables"]
    values = pd.DataFrame(moments[statistic].to_numpy().reshape(-1, len(order)), columns=order)[
        chosen
    ]
    case = (
        points[telling].agg(", ".join, axis=1)
        if len(telling) > 1
        else points[telling[0]]
        if telling
        else None
    )
    groups = (
        points.groupby(case, sort=False).indices
        if case is not None
        else {manifest["title"]: points.index}
    )
    cases = {str(key): (points.iloc[rows][axes], values.iloc[rows]) for key, rows in groups.items()}
    heading = f"{_STATISTICS[statistic]} over {' and '.join(axes)}"
    logs = any("in logs" in method for method in manifest.get("methods", ()))
    units = "Of the log of each variable" if logs else "In each variable's own units"
    units += "; gaps have no solution" * bool(points["status"].ne("ok").any())
    if len(axes) == 2:
        return _heat_maps(cases, names, heading, units)
    lines = {
        key: table.set_axis(pd.Index(at[axes[0]])).sort_index()
        for key, (at, table) in cases.items()
    }
    figure = plot_lines(
        lines, names, chosen, (heading, units, axes[0]), lines=manifest.get("lines")
    )
    for panel in figure.axes:
        panel.margins(x=0.03)
        for line in panel.lines:
            # Without a mark, a point between two gaps would not show.
            if len(points) <= 25 * len(lines):
                line.set(marker="o", markersize=3, markevery=None)
        low, high = points[axes[0]].min(), points[axes[0]].max()
        if low < high:
            panel.set_xlim(low - 0.03 * (high - low), high + 0.03 * (high - low))
    return figure


def _heat_maps(
    cases: Mapping[str, tuple[pd.DataFrame, pd.DataFrame]],
    names: pd.DataFrame,
    heading: str,
    units: str,
) -> Figure:
    maps = [(key, at, table[name]) for key, (at, table) in cases.items() for name in table]
    titles = [
        f"{key}: {values.name}" if len(cases) > 1 else panel_title(names, str(values.name))
        for key, _, values in maps
    ]
    with canvas.styled():
        figure, axes = canvas.panels(titles, heading, units, size=(3.1, 2.3), gap=1.35, right=0.85)
        for panel, (_, at, values) in zip(axes, maps, strict=True):
            (across, column), (up, row) = (np.unique(at[name], return_inverse=True) for name in at)
            shades = values.to_numpy().round(11)
            if len(across) * len(up) <= 2 * len(at):
                cells = np.full((len(up), len(across)), np.nan)
                cells[row, column] = shades
                drawn: Any = panel.pcolormesh(across, up, cells, shading="nearest", rasterized=True)
            else:
                drawn = panel.scatter(across[column], up[row], c=shades, s=14, rasterized=True)
            bar = figure.colorbar(drawn, cax=panel.inset_axes((1.04, 0, 0.06, 1)), format="%.4g")
            bar.ax.locator_params(nbins=4)
            if panel.get_position().x0 == axes[0].get_position().x0:
                panel.set_ylabel(at.columns[1])
        canvas.label_bottom(axes, maps[0][1].columns[0])
    return figure
