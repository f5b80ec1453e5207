"""The search for the best constant policy, as a job with a report."""

import functools
import threading
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from .. import checks
from ..batch.executors import in_parallel
from ..batch.folder import manifest_for
from ..batch.tidy import stacked
from ..carbon.optimum import Optimum, Search
from ..carbon.transition import PANELS, Announcement, margin, prepare, solve_paths
from ..dynare.access import EngineAccess
from ..dynare.engine import pool
from ..dynare.engine.wire import Array
from ..errors import Error, InputError
from ..planning.plan import Case, Plan
from ..planning.request import Request
from ..planning.transitions import carbon_model
from ..progress import waiting
from ..report.document import Picture, Report, Section
from .generate import stored_models
from .output import Outcome, Output, versions
from .transition import transition_sections, transition_tables


def optimize(
    plan: Plan,
    no_losers: bool,
    size: int,
    timeout: float | None,
    tick: Callable[[int], object] = int,
) -> tuple[Optimum, Case]:
    """The best constant policy under a plan's one calibration. `tick` counts the paths solved."""
    definition, calibration = carbon_model(plan), plan.calibrations[0]
    size = checks.whole("The size of the map", size, 3, 200)
    if len(plan.calibrations) > 1:
        raise InputError("optimize takes one calibration. Choose it with --calibration.")
    for name in ("tax", "xi", "cap"):
        if name in calibration.values:
            raise InputError(f"{name} cannot be set: optimize chooses the tax and xi itself.")
    engines = EngineAccess(timeout=checks.seconds("timeout", timeout))
    base = dict(calibration.values)
    ready = functools.partial(
        prepare,
        "fixed_tax",
        template=definition.template,
        defines=plan.settings.defines,
        options=plan.settings.options,
    )
    # Welfare needs only the quarters that discounting leaves; the paths are not kept.
    short, _ = ready(base | {"tax": 0.0}, Announcement(periods=margin(base) + 40))
    if isinstance(untaxed := solve_paths(engines, short, [base | {"tax": 0.0}])[0], Error):
        raise untaxed

    def work(policies: Sequence[tuple[float, float]], cancel: threading.Event) -> list[list[float]]:
        found = solve_paths(
            engines, short, [base | {"tax": tax, "xi": xi} for tax, xi in policies], cancel
        )
        tick(len(found))
        return [
            [np.nan] * 3 if isinstance(t, Error) else t.welfare["gain_transition"].tolist()
            for t in found
        ]

    def evaluate(policies: Sequence[tuple[float, float]]) -> Array:
        step = min(8, -(-len(policies) // pool.cores()))
        chunks = [policies[start : start + step] for start in range(0, len(policies), step)]
        return np.array([row for rows in in_parallel(work, chunks) for row in rows])

    search = Search(evaluate, base)
    mapped = search.grid(size)
    tax, xi, notes = search.best(no_losers)
    problem, values = ready(base | {"tax": tax, "xi": xi}, Announcement())
    if isinstance(best := solve_paths(engines, problem, [values])[0], Error):
        raise best
    case = Case(plan.keys(calibration, "fixed_tax"), calibration, "fixed_tax", problem, values)
    return Optimum(tax, xi, no_losers, best, mapped, tuple(notes)), case


def run_optimize(
    request: Request, output: Output, no_losers: bool, size: int, timeout: float | None
) -> Outcome:
    """`optimize`, with its map and the transition to its policy."""
    plan = Plan(request)
    calibration = plan.calibrations[0]
    values = {**calibration.values, "tax": 0.0}
    problem, _ = prepare(
        "fixed_tax", values, Announcement(), carbon_model(plan).template, plan.settings.defines
    )
    inputs = {
        "parameters": dict(calibration.values),
        "files": problem.source.hashes,
        "no_losers": no_losers,
        "map": size,
    }
    given = {"defines": problem.source.defines, "options": plan.settings.options}
    inputs |= {key: value for key, value in given.items() if value}
    manifest = manifest_for("optimize", inputs, versions())
    with output.claim(calibration.name, manifest) as folder:
        with waiting("Transitions solved", unit="path") as tick:
            optimum, case = optimize(plan, no_losers, size, timeout, tick)
        solved = [(case, optimum.transition)]
        abated = optimum.transition.steady_state["mu"]
        verdict = (
            f"The best constant policy{' under which neither group loses' * no_losers} is "
            f"tax = {optimum.tax:.5f} with xi = {optimum.xi:.3f}. "
            f"It abates {abated:.1%} in the long run."
        )
        report = Report(
            "The best constant tax", notes=plan.notes, findings=[verdict, *optimum.notes]
        )
        report.sections += transition_sections(solved, PANELS)
        caption = (
            "Gains over the tax and the rebate share, interpolated between the policies in map.csv."
        )
        report.sections.insert(
            1, Section("Map of gains", pictures=[Picture("gains", caption, optimum.plot)])
        )
        best = pd.DataFrame([{**case.keys, "tax": optimum.tax, "xi": optimum.xi}])
        data = {
            "optimum": best,
            **transition_tables(solved, None),
            "map": stacked([(case.keys, optimum.grid.set_index("tax"))]),
        }
        return output.finish(
            folder, manifest, data, report, stored_models(plan, [case], report.notes)
        )
