"""The package's functions that span several layers."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import checks
from .batch import grid as grids
from .batch.results import Results
from .carbon.model import base_and_changes, calibrated
from .carbon.optimum import Optimum
from .carbon.style import STYLE
from .carbon.transition import Announcement, Transition, prepare, solve_paths
from .dynare.access import EngineAccess
from .dynare.engine import pool
from .dynare.model import Model
from .dynare.modfile.defines import Define
from .dynare.results.result import Result
from .dynare.results.solution import IRF_PERIODS, Solution
from .dynare.spec import numbers
from .errors import Error, InputError, ModelWarning
from .inputs.study import Table
from .inputs.text import one_command
from .jobs import generate as generating
from .jobs import optimize as optimizing
from .jobs import study
from .jobs import sweep as sweeps
from .jobs.output import Output
from .planning.plan import Plan
from .planning.request import Request, Target, default_calibrations, is_study, request_for
from .progress import waiting, watched

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Folder = str | os.PathLike[str]


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, ModelWarning, 3)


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
    timeout: float | None = sweeps.DEFAULT_TIMEOUT,
    progress: bool | None = None,
    out: Folder | None = None,
    overwrite: bool = False,
    figures: bool = True,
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
        Those to keep; all by default.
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
    crew = sweeps.Workers(
        workers, executor, None, timeout, watched() if progress is None else progress
    )
    given: Any = points if grid is None else grids.product(grid)
    loaded = target._spec.source.paths if isinstance(target, Model) else []
    named = f"{target.name}.mod" if isinstance(target, Model) else target
    with one_command(loaded):
        request = request_for([named], _listed(calibration) or (), numbers(parameters), defines)
        request = request.with_options(options)
        if isinstance(target, Model):
            request = _request_for_loaded(target, request, here=executor is None)
        if isinstance(points, str | os.PathLike):
            file = os.path.abspath(os.path.expanduser(points))
            request, given = request.over({}, Table(file=file)), None
        request = request.with_settings(order=order, pruning=pruning, variables=_listed(variables))
        request = request.with_settings(osr=osr, fast=fast).with_responses(irf_periods)
        outcome = sweeps.run_sweep(request, given, crew, Output(out, overwrite, figures))
    _warn(outcome.report.notes)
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
    _warn([*report.notes, *(report.findings if report.failed else ())])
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
    _warn(notes)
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
    _warn(outcome.notes)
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
    _warn(optimum.notes)
    return optimum


def plot_irfs(
    solutions: Result | Mapping[str, Result],
    variables: str | Sequence[str] | None = None,
    *,
    shock: str | None = None,
    periods: int | None = None,
    title: str = "",
) -> "Figure":
    """Draw impulse responses, times 100, with a line for each solution or result.

    Parameters
    ----------
    solutions
        One, or several by the label to give them. Scenario names get the paper's line styles.
    variables
        By default the paper's twelve for the carbon model, and else the first twelve.
    shock
        By default the first.
    periods
        By default 40, or as many as the file computed.
    """
    from .report.plots import plot_responses

    results = {solutions.name: solutions} if isinstance(solutions, Result) else solutions
    if (
        not isinstance(results, Mapping)
        or not results
        or not all(isinstance(r, Result) for r in results.values())
    ):
        raise InputError("plot_irfs takes a solution, or a mapping from labels to solutions.")
    responses = {}
    for label, result in results.items():
        if result.irfs is None:
            raise InputError(
                f"{label} has no impulse responses: no shock has a variance, or irf=0."
            )
        shocks = result.irfs.columns.unique("shock")
        (shock,) = checks.chosen("shock", shock or shocks[0], shocks)
        if isinstance(result, Solution) and periods not in (None, len(result.irfs)):
            responses[str(label)] = result.irf(periods or IRF_PERIODS, shock)
        else:
            responses[str(label)] = pd.DataFrame(result.irfs.xs(shock, axis=1)).iloc[:periods]
    first, known = next(iter(results.values())), list(next(iter(responses.values())).columns)
    carbon = set(STYLE.panels) <= set(known)
    if (
        len({(r._response_units["logs"], r._response_units["relative"]) for r in results.values()})
        > 1
    ):
        raise InputError(
            "These responses are in different units, as only some are under `loglinear` or "
            "`relative_irf`. Draw them in separate figures."
        )
    return plot_responses(
        responses,
        first.names,
        _listed(variables) or (STYLE.panels if carbon else known[:12]),
        shock or "",
        title=title,
        unit=STYLE.periods if carbon else "Periods",
        lines=STYLE.lines,
        **first._response_units,
    )
