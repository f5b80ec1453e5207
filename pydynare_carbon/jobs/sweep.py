"""A sweep: every case at every point, in batches that are stored as they finish."""

import contextlib
import functools
import hashlib
import math
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from typing import Any

import numpy as np
from tqdm import tqdm

from .. import checks
from ..batch import executors
from ..batch.executors import Workers
from ..batch.folder import Folder, manifest_for
from ..batch.results import load_results
from ..batch.store import Layout, Store
from ..batch.tidy import require_free
from ..batch.worker import Description, Job, describe, solve_batch
from ..dynare import statistics
from ..dynare.engine import pool
from ..dynare.modfile.symbols import Symbols
from ..dynare.spec import ModelSpec
from ..errors import unknown
from ..inputs.points import Points
from ..planning.plan import Case, Plan
from ..planning.points import Rows, sweep_points
from ..planning.request import Request
from . import sweep_report
from .output import Outcome, Output

_RESERVED = ("calibration", "scenario", "point", "label", "status", "message")


def run_sweep(
    request: Request, points: Points | Rows | None, workers: Workers, output: Output
) -> Outcome:
    """Sweep over `points`, or else over the study's own grid or table."""
    with executors.remote(workers.executor, workers.scheduler) as executor:

        @functools.cache
        def ask(spec: Any) -> Description:
            if executor is None:
                return describe(spec, workers.timeout)
            ((_, answer),) = executors.completed(executor, describe, [(0, spec)])
            return answer

        plan = Plan(request, lambda source: ask(ModelSpec(source)).symbols)
        points = sweep_points(plan, points)
        for name in points.names:
            require_free(name, name in _RESERVED)
        cases = plan.cases(points.names)
        models = [ask(case.spec) for case in cases]
        layout = _layout(plan, cases, points, models)
        manifest = _manifest(plan, cases, layout, models[0].symbols, models[0].versions)

        def job(number: int) -> Job:
            which, start = layout.place(number)
            return Job(
                cases[which].spec,
                cases[which].values,
                tuple(layout.points.names),
                layout.points.values[start : start + layout.size],
                tuple(layout.variables),
                tuple(layout.own_shocks[which]),
                layout.horizon,
                models[which],
                workers.timeout,
                layout.own_statistics[which],
            )

        with output.claim(plan.study.name, manifest) as folder:
            if folder is not None and folder.finished:
                stored = load_results(folder.path)
                manifest.update({key: stored.manifest[key] for key in ("methods", "logs")})
                tables = {name: stored[name] for name in stored}
            else:
                store = Store(layout, manifest["versions"])
                _fill(store, job, workers, executor, folder)
                manifest.update(methods=sorted(store.methods), logs=store.logs)
                tables = store.tables()
            report = sweep_report.build(plan, cases, models[0], tables, manifest)
            report.notes = [*plan.notes, *points.notes]
            report.notes += dict.fromkeys(note for model in models for note in model.notes)
            return output.finish(folder, manifest, tables, report)


def _layout(plan: Plan, cases: list[Case], points: Points, models: list[Description]) -> Layout:
    """What to keep, checked against the model and the limits."""
    symbols = [model.symbols for model in models]
    settings, declared = plan.settings, [each.variable_names for each in symbols]
    shared = [name for name in declared[0] if all(name in names for names in declared)]
    for name in settings.variables or ():
        if name not in shared:
            raise unknown("variable", name, shared, plan.study.where("variables"))
    wanted = settings.irf.periods if settings.sweep and settings.sweep.irfs else 0
    horizon = checks.whole("The number of IRF periods", wanted, 0, checks.MAX_PERIODS)
    labelled = settings.statistics or {}
    own = statistics.for_each(labelled, symbols, plan.study.where("statistics"))
    for case, model, each in zip(cases, models, own, strict=True):
        model.require_order(case.spec, each)
    variables = list(
        dict.fromkeys(settings.variables or (() if labelled and not horizon else shared))
    )
    for name in variables if any(model.paths for model in models) else ():
        require_free(name, name in ("calibration", "scenario", "point", "period"))
    own_shocks = [each.shock_names for each in symbols]
    shocks = list(dict.fromkeys(name for names in own_shocks for name in names))
    if settings.irf.shocks:
        shocks = checks.chosen("shock", settings.irf.shocks, shocks)
    own_shocks = [[name for name in names if name in shocks] for names in own_shocks]
    keys = [case.keys for case in cases]
    layout = Layout(keys, own_shocks, points, variables, shocks, horizon, list(labelled), own)
    checks.whole("The number of points", layout.total, 1, checks.MAX_POINTS)
    numbers_each = len(variables) * (3 + len(shocks) * horizon) + len(labelled)
    checks.fits("The sweep", layout.total * numbers_each)
    return layout


def _manifest(
    plan: Plan, cases: list[Case], layout: Layout, symbols: Symbols, versions: Mapping[str, str]
) -> dict[str, Any]:
    """What the sweep is, and what it takes to plot it again."""
    points = layout.points
    digest = hashlib.sha256(np.ascontiguousarray(points.values).data)
    digest.update(repr(points.labels).encode())
    inputs = {
        "cases": [case.inputs() for case in cases],
        "points": {"parameters": points.names, "count": layout.count, "sha256": digest.hexdigest()},
        "batch": layout.size,
        "variables": layout.variables,
        "irf": {"periods": layout.horizon, "shocks": layout.shocks},
    }
    if plan.settings.statistics:
        inputs["statistics"] = plan.settings.statistics
    long_names = {each.name: each.long_name for each in symbols.endogenous}
    style = plan.definition.style
    usual = () if plan.settings.variables else style.panels
    return manifest_for("sweep", inputs, versions) | {
        "title": plan.title,
        "swept": points.names,
        "plotted": list(layout.variables and (usual or layout.variables[:12])),
        "lines": style.lines,
        "long_names": {name: long_names[name] for name in layout.variables},
    }


def _fill(
    store: Store,
    job: Callable[[int], Job],
    workers: Workers,
    executor: Executor | None,
    folder: Folder | None,
) -> None:
    """Take the batches that the folder holds, and solve the others."""
    layout, missing = store.layout, []
    for each in range(layout.batches):
        if folder is not None and (batch := folder.stored(each)) is not None:
            store.put(each, batch)
        else:
            missing.append(each)
    if store.done and workers.progress:
        print(f"Resuming: {store.done:,} of {layout.total:,} points are stored.", file=sys.stderr)
    jobs = ((each, job(each)) for each in missing)
    with contextlib.ExitStack() as stack:
        if executor is None:
            # A handful of points is solved sooner than another Octave starts.
            count = workers.count or min(pool.cores(), math.ceil((layout.total - store.done) / 25))
            count = max(1, min(count, len(missing)))
            local, cancel = stack.enter_context(executors.threads(count))
            work = functools.partial(solve_batch, cancel=cancel, workers=count)
            batches = executors.completed(local, work, jobs, window=4 * count)
        else:
            batches = executors.completed(executor, solve_batch, jobs)
        stack.callback(batches.close)
        bar = tqdm(
            total=layout.total,
            initial=store.done,
            unit="point",
            disable=not workers.progress,
            mininterval=0.2 if sys.stderr.isatty() else 2,
            smoothing=0.05,
        )
        stack.callback(bar.close)
        for each, batch in batches:
            store.put(each, batch)
            if folder is not None:
                folder.store(each, batch)
            bar.update(len(batch["status"]))
