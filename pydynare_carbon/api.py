"""The package's functions that span several layers."""

import os
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from . import checks
from .analysis.fit import Fit
from .batch.executors import Workers
from .batch.results import Results
from .carbon.model import base_and_changes, calibrated
from .carbon.optimum import Optimum
from .carbon.transition import Announcement, Transition, prepare, solve_paths
from .dynare.access import EngineAccess
from .dynare.engine import pool
from .dynare.modfile.defines import Define
from .dynare.spec import numbers
from .errors import Error, InputError, warn
from .inputs import grid as grids
from .inputs.study import Table
from .inputs.text import one_command
from .jobs import generate as generating
from .jobs import optimize as optimizing
from .jobs import search, study
from .jobs import sweep as sweeps
from .jobs.output import Output
from .model import Model
from .planning.plan import Plan
from .planning.request import Request, Target, default_calibrations, is_study, request_for
from .progress import waiting, watched

Folder = str | os.PathLike[str]
Free = str | Sequence[str] | Mapping[str, tuple[float | None, float | None] | None]


def _listed(names: str | Sequence[str] | None) -> list[str] | None:
    return None if names is None else checks.listed("variable or calibration", names)


def _request_for_loaded(model: Model, request: Request, here: bool) -> Request:
    """The request with the model's files as they were loaded."""
    if request.study.settings.defines or request.study.settings.options:
        raise InputError("A loaded model has its defines and options already. Give them to `load`.")
    if here and model._engines.installation not in (None, pool.shared().installation):
        raise InputError(
            f"{model.name} was loaded with another Octave or Dynare than sweeps use. Name those "
            "in OCTAVE_EXECUTABLE and DYNARE_PATH."
        )
    return replace(request, source=model._spec.source).with_settings(fast=model._spec.fast)


def sweep(
    target: Target | Model,
    grid: Mapping[str, Any] | None = None,
    *,
    points: pd.DataFrame | Iterable[Mapping[str, Any]] | Folder | None = None,
    calibration: str | None = None,
    parameters: Mapping[str, float] | None = None,
    defines: Mapping[str, Define] | None = None,
    options: Sequence[str] | None = None,
    order: int | None = None,
    pruning: bool | None = None,
    osr: bool | None = None,
    fast: bool | None = None,
    variables: str | Sequence[str] | None = None,
    irf_periods: int | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    timeout: float | None = checks.TIMEOUT,
    progress: bool | None = None,
    out: Folder | None = None,
    overwrite: bool = False,
    figures: bool = True,
    statistics: str | Sequence[str] | Mapping[str, str] | None = None,
) -> Results:
    """Solve a model at many points. A point that fails gets its status, and the rest go on.

    A perfect-foresight or OccBin file gives its `paths` too, and an `osr` file its optimised rule.

    Parameters
    ----------
    target
        A scenario, a .mod file, a study file, or a model from `Dynare.load`.
    grid
        The values of each parameter; all combinations are solved.
    points
        A table instead: a DataFrame, a mapping for each point, or a file.
    calibration, parameters
        What holds at every point.
    defines, options, fast, order, pruning, osr
        As for `Dynare.load` and `Model.solve`.
    variables
        Those whose moments to keep; by default all, or none if there are `statistics`.
    statistics
        Expressions as for `Solution.statistic`, or a mapping from labels to them.
    irf_periods
        Give this to get impulse responses too.
    workers
        The number of Octaves here; by default one for each core.
    executor
        Solve there instead: any `concurrent.futures` executor, or a Dask client.
    timeout
        Seconds for one point.
    progress
        Show a bar; by default in a terminal or a notebook.
    out, overwrite, figures
        A folder to store results in and to resume from, with a report.
    """
    if grid is not None and points is not None:
        raise InputError("Give a grid or a table of points, not both.")
    crew = Workers(workers, executor, None, timeout, watched() if progress is None else progress)
    given: Any = points if grid is None else grids.product(grid)
    with _reading(target):
        request = _request(target, calibration, parameters, defines, options, executor is None)
        if isinstance(points, str | os.PathLike):
            file = os.path.abspath(os.path.expanduser(points))
            request, given = request.over({}, Table(file=file)), None
        request = request.with_settings(order=order, pruning=pruning, variables=_listed(variables))
        request = request.with_settings(osr=osr, fast=fast).with_responses(irf_periods)
        request = request.with_statistics(statistics)
        outcome = sweeps.run_sweep(request, given, crew, Output(out, overwrite, figures))
    warn(*outcome.report.notes)
    return outcome.results


def run_study(
    path: Folder, *, out: Folder | None = None, overwrite: bool = False, figures: bool = True
) -> Results:
    """Solve a study file. With `out`, also write its .mod files, tables, figures and report.

    A case that fails gives a warning, and has its status in `points`.
    """
    if not is_study(path):
        raise InputError(f"{path} is not a study: its name should end in .toml.")
    with one_command():
        outcome = study.run_study(request_for([path]), Output(out, overwrite, figures))
    report = outcome.report
    warn(*report.notes, *(report.findings if report.failed else ()))
    return outcome.results


def generate(
    out: Folder,
    target: Target | None = None,
    *,
    calibrations: str | Sequence[str] | None = None,
    parameters: Mapping[str, float] | None = None,
    overwrite: bool = False,
) -> list[Path]:
    """Write <out>/<calibration>/<scenario>.mod, and give their paths. This needs no Octave.

    `target` is a scenario or a study file; without one, the paper's five scenarios are written.
    A file that has been edited is replaced only with `overwrite`.
    """
    changes = numbers(parameters)
    named = _listed(calibrations) or default_calibrations(target, changes)
    with one_command():
        request = request_for([target] if target else [], named, changes)
        written, notes = generating.generate(request, out, overwrite)
    warn(*notes)
    return written


def transition(
    scenario: str,
    /,
    calibration: str | Mapping[str, float] = "baseline",
    *,
    phase_in: int | None = None,
    path: Iterable[float] | None = None,
    between: str | None = None,
    periods: int | None = None,
    **parameters: float,
) -> Transition:
    """Solve a surprise, permanent switch from business as usual to a policy.

    Parameters
    ----------
    scenario, calibration, **parameters
        As for `solve`.
    phase_in
        For fixed_tax and cap: the quarter in which a straight ramp reaches the full policy.
    path
        Instead, the tax or the cap in each quarter from the first. It stays at the last value.
        The index of a Series, DataFrame or mapping counts.
    between
        Where that index has gaps: "steps" or straight "lines".
    periods
        The quarters to solve for; by default chosen from `beta` and `eta`.
    """
    announcement = Announcement(phase_in, path, periods, between)
    spec, values = prepare(scenario, calibrated(calibration, parameters), announcement)
    with waiting(f"Solving the transition to {scenario}"):
        (outcome,) = solve_paths(EngineAccess(), spec, [values])
    if isinstance(outcome, Error):
        raise outcome
    warn(*outcome.notes)
    return outcome


def optimize(
    calibration: str | Mapping[str, float] = "baseline",
    *,
    no_losers: bool = False,
    map_size: int = 11,
    **parameters: float,
) -> Optimum:
    """Find the constant tax and `xi` that maximise welfare, the transition included.

    Parameters
    ----------
    calibration, **parameters
        As for `solve`.
    no_losers
        Allow only policies under which neither group loses.
    map_size
        The taxes, and the values of `xi`, on the map from which the search starts.
    """
    base, changes = base_and_changes(calibration, parameters)
    plan = Plan(request_for([], [base], changes))
    with waiting("Transitions solved", unit="path") as tick:
        optimum, _ = optimizing.optimize(plan, no_losers, map_size, None, tick)
    warn(*optimum.notes)
    return optimum


def _request(
    target: Target | Model,
    calibration: str | None,
    parameters: Mapping[str, float] | None,
    defines: Mapping[str, Define] | None,
    options: Sequence[str] | None,
    here: bool = True,
) -> Request:
    """What a call about a scenario, a file or a loaded model asks for."""
    named = f"{target.name}.mod" if isinstance(target, Model) else target
    request = request_for([named], _listed(calibration) or (), numbers(parameters), defines)
    request = request.with_options(options)
    return _request_for_loaded(target, request, here) if isinstance(target, Model) else request


def _reading(target: Target | Model) -> AbstractContextManager[None]:
    return one_command(target._spec.source.paths if isinstance(target, Model) else [])


def calibrate(
    target: Target | Model,
    free: Free,
    targets: Mapping[str, float],
    *,
    weights: Mapping[str, float] | None = None,
    calibration: str | None = None,
    scenario: str | None = None,
    parameters: Mapping[str, float] | None = None,
    defines: Mapping[str, Define] | None = None,
    options: Sequence[str] | None = None,
    order: int | None = None,
    pruning: bool | None = None,
    workers: int | None = None,
    timeout: float | None = checks.TIMEOUT,
    out: Folder | None = None,
    overwrite: bool = False,
) -> Fit:
    """Find the parameters at which statistics hit their targets. A failed search is an error.

    Parameters
    ----------
    target
        A scenario, a .mod file, a study file, or a model from `Dynare.load`.
    free
        The parameters to find: names, or a mapping from names to (low, high) or None. The search
        starts at their calibrated values.
    targets
        A value for each statistic. As many as are free must be hit; more are fitted by least
        squares.
    weights
        Then the weight of a squared miss; by default 1/target^2, or 1 for a target of 0.
    calibration, scenario
        Which case, where there are several.
    parameters, defines, options, order, pruning, workers, timeout, out, overwrite
        As for `sweep`.
    """
    with _reading(target):
        request = _request(target, calibration, parameters, defines, options)
        request = request.with_settings(order=order, pruning=pruning, scenarios=_listed(scenario))
        crew = Workers(workers, timeout=timeout)
        fit, _ = search.run_calibrate(request, free, targets, weights, crew, Output(out, overwrite))
    warn(*fit.notes)
    return fit


def maximize(
    target: Target | Model,
    objective: str,
    free: Free,
    *,
    starts: int = search.STARTS,
    calibration: str | None = None,
    scenario: str | None = None,
    parameters: Mapping[str, float] | None = None,
    defines: Mapping[str, Define] | None = None,
    options: Sequence[str] | None = None,
    order: int | None = None,
    pruning: bool | None = None,
    workers: int | None = None,
    timeout: float | None = checks.TIMEOUT,
    out: Folder | None = None,
    overwrite: bool = False,
) -> Fit:
    """Find the parameters at which a statistic is highest, among those at which the model solves.

    For the lowest, put a minus before it. A file's own `osr` is left out.

    Parameters
    ----------
    objective
        A statistic, such as "conditional(W)".
    starts
        The number of local searches. They start at the best of the calibration and of points that
        are spread over the bounds.
    target, free, and the rest
        As for `calibrate`.
    """
    with _reading(target):
        request = _request(target, calibration, parameters, defines, options)
        request = request.with_settings(order=order, pruning=pruning, scenarios=_listed(scenario))
        crew, output = Workers(workers, timeout=timeout), Output(out, overwrite)
        fit, _ = search.run_maximize(request, objective, 1, free, starts, crew, output)
    warn(*fit.notes)
    return fit
