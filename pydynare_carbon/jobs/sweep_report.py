"""The report of a sweep."""

import functools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from ..dynare.modfile.driver import Symbols
from ..planning.plan import Case, Plan
from ..report import tables
from ..report.document import Picture, Report, Section
from ..report.tables import Table
from . import sections

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Up to so many points are listed one by one.
_LISTED = 40
_STATISTICS = {"mean": "Means", "std": "Standard deviations"}


def build(
    plan: Plan,
    cases: Sequence[Case],
    symbols: Symbols,
    data: Mapping[str, pd.DataFrame],
    manifest: dict[str, Any],
) -> Report:
    """What was swept, the results point by point or in summary, figures, and the failures."""
    points, moments, swept = data["points"], data["moments"], manifest["swept"]
    report = Report(f"Sweep of {plan.title} over {', '.join(swept)}")
    names = symbols.names()
    own = dict(plan.known_parameters.defaults)
    base = {
        case.calibration.name: pd.Series(own | dict(case.values), dtype=float).drop(
            swept, errors="ignore"
        )
        for case in cases
    }
    ranges = [
        f"{name} runs from {points[name].min():g} to {points[name].max():g}." for name in swept
    ]
    rest = plan.definition.style.credit or ["Other parameters are as in the model's file."]
    report.sections.append(sections.calibration_section(base, names, [" ".join(ranges), *rest]))
    solved = int(points["status"].eq("ok").sum())
    if solved:
        method = "; ".join(manifest["methods"])
        shown = [
            _table(data, manifest, names, kind, f"{method[0].upper()}{method[1:]}.")
            for kind in _STATISTICS
        ]
        axes = sum(points[name].nunique() > 1 for name in swept)
        each = len(cases) if axes == 2 else 1
        plotted = manifest["plotted"][: max(1, 24 // each)]
        pictures = [
            Picture(
                f"sweep_{kind}",
                f"{title} over the sweep.",
                functools.partial(_draw, points, moments, manifest, plotted, kind),
            )
            for kind, title in _STATISTICS.items()
            if axes in (1, 2) and each <= 24
        ]
        report.sections.append(Section("Results", tables=shown, pictures=pictures))
    if solved == len(points):
        report.findings.append(f"Every point was solved, {solved:,} in all.")
    sections.add_outcomes(report, points, "point")
    return report


def _draw(*arguments: Any) -> "Figure":
    from ..report.sweep_plots import plot_sweep

    return plot_sweep(*arguments)


def _table(
    data: Mapping[str, pd.DataFrame],
    manifest: dict[str, Any],
    names: pd.DataFrame,
    kind: str,
    note: str,
) -> Table:
    points, order = data["points"], manifest["inputs"]["variables"]
    values = pd.DataFrame(data["moments"][kind].to_numpy().reshape(-1, len(order)), columns=order)
    labels, title = tables.labels(names), _STATISTICS[kind]
    if len(points) > _LISTED:
        summary = values.agg(["min", "median", "max"]).T.rename_axis("variable")
        note += " Over the points that were solved; moments.csv has each."
        return tables.tabulate(
            f"sweep_{kind}", f"{title} over the sweep", summary, rows=labels, note=note
        )
    keys = [
        key for key in ("calibration", "scenario") if key in points and points[key].nunique() > 1
    ]
    lead = points[[*keys, *(["label"] if "label" in points else []), *manifest["swept"]]]
    frame = pd.concat([lead, values[manifest["plotted"]]], axis=1).set_axis(
        pd.Index(points["point"])
    )
    heads = {name: tables.Label(name, tex=label.tex) for name, label in labels.items()}
    return tables.tabulate(
        f"sweep_{kind}",
        f"{title} at each point",
        frame,
        columns=heads,
        given=manifest["swept"],
        note=note,
    )
