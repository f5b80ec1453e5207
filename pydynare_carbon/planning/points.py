"""The points that a sweep asks for, under their parameters' proper names and with their bases."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ..dynare.modfile.symbols import shocks_in
from ..errors import InputError
from ..inputs import grid, numbers
from ..inputs.points import Points
from .calibrations import number
from .plan import Plan

Rows = pd.DataFrame | Iterable[Mapping[str, Any]]


def sweep_points(plan: Plan, given: Points | Rows | None) -> Points:
    """The points that are given, or else those of the study's own grid or table."""
    return _based(plan, _proper(plan, _read(plan, given)))


def _read(plan: Plan, points: Points | Rows | None) -> Points:
    if points is None or isinstance(points, Points):
        return points or _study_points(plan)
    known = plan.known_parameters
    return grid.table(points, known.parameters, [*known.given, *plan.settings.calibrations])


def _based(plan: Plan, points: Points) -> Points:
    """The points with all that the calibrations named as their bases have otherwise."""
    known = plan.known_parameters
    bases = {name: plan.chain.calibration(name).values for name in set(points.bases) - {""}}
    fixed, run = set(plan.changes), [each.values for each in plan.calibrations]
    differing = {
        name
        for values in bases.values()
        for other in run
        for name in {*values, *other} - fixed
        if values.get(name) != other.get(name)
    }
    if not differing:
        return points
    columns = dict(zip(points.names, points.values.T, strict=True))
    for name in sorted(differing):
        given = [
            bases[base].get(name, known.defaults.get(name)) if base else np.nan
            for base in points.bases
        ]
        if None in given and any(name in other for other in run):
            raise InputError(
                f"The table's bases do not set {name}. Leave out the calibration that does."
            )
        own = columns.get(name, np.nan)
        columns[name] = np.where(np.isnan(own), np.array(given, dtype=float), own)
    return replace(points, names=list(columns), values=np.column_stack([*columns.values()]))


def _study_points(plan: Plan) -> Points:
    study, sweep = plan.study, plan.settings.sweep
    if sweep is None or bool(sweep.grid) == (sweep.points is not None):
        raise study.fault(
            "A sweep needs a grid or a table of points, and only one of them.", "sweep"
        )
    if sweep.points is not None:
        return plan.known_parameters.table(study, sweep.points)
    axes: dict[str, Any] = {}
    for key, given in sweep.grid.items():
        where = study.where("sweep", "grid", key)
        name = plan.known_parameters.resolve(key, where)
        if name in axes:
            raise study.fault(f"{name} is given twice.", "sweep", "grid", key)
        if isinstance(given, str):
            axes[name] = numbers.axis(given, where or f"--grid {key}")
        else:
            axes[name] = [
                number(each, where, name)
                for each in (given if isinstance(given, list) else [given])
            ]
    return grid.product(axes)


def _proper(plan: Plan, points: Points) -> Points:
    """The points under their parameters' proper names."""
    # The sizes in draws may be those of measurement errors, which only the model can tell.
    resolve = plan.known_parameters.resolve
    proper = [name if points.drawn and shocks_in(name) else resolve(name) for name in points.names]
    for name in proper:
        if name in plan.known_parameters.derived:
            plan.known_parameters.check({name: 0})
        if proper.count(name) > 1:
            raise InputError(f"The sweep gives {name} twice.")
        if name in plan.changes and not np.isnan(points.values[:, proper.index(name)]).any():
            raise InputError(f"{name} is both set and swept, so the value set would never be used.")
    return replace(points, names=proper)
