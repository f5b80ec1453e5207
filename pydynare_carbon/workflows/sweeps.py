"""A sweep: every case at every point, in batches that are stored as they finish."""

import contextlib
import functools
import hashlib
import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from tqdm import tqdm

from .. import checks
from ..batch import executors, grid
from ..batch.folder import Folder, manifest_for
from ..batch.results import load_results
from ..batch.worker import Batch, Job, describe, solve_batch
from ..carbon import published
from ..carbon.parameters import DERIVED
from ..dynare import pool
from ..dynare.driver import Symbols
from ..dynare.errors import DynareError
from ..errors import InputError, unknown
from ..inputs import names, numbers
from ..inputs.points import Points
from . import sweep_report
from .calibrations import number
from .output import Outcome, Output
from .plan import Case, Plan
from .targets import Request
from .tidy import require_free

DEFAULT_TIMEOUT = 300.0
_RESERVED = ("calibration", "scenario", "point", "label", "status", "message")


@dataclass(frozen=True)
class Workers:
    """Who solves: so many Octaves here, or an executor, or the Dask scheduler at an address."""

    count: int | None = None
    executor: Any = None
    scheduler: str | None = None
    timeout: float | None = DEFAULT_TIMEOUT
    progress: bool = False

    def __post_init__(self) -> None:
        if sum(each is not None for each in (self.count, self.executor, self.scheduler)) > 1:
            raise InputError("Give only one of workers, executor and scheduler.")
        if self.count is not None:
            checks.whole("workers", self.count, 1, checks.MAX_WORKERS)
        checks.seconds("timeout", self.timeout)


def run_sweep(request: Request, points: Points | None, workers: Workers, output: Output) -> Outcome:
    """Sweep over `points`, or else over the study's own grid or table."""
    with executors.remote(workers.executor, workers.scheduler) as executor:

        @functools.cache
        def ask(problem: Any) -> tuple[Symbols, dict[str, str]]:
            if executor is None:
                return describe(problem, workers.timeout)
            ((_, answer),) = executors.completed(executor, describe, [(0, problem)])
            return answer

        plan = Plan(request, lambda problem: ask(problem)[0])
        points = _proper(plan, points or _study_points(plan))
        cases = plan.cases(points.names)
        described = [ask(case.problem) for case in cases]
        sweep = _Sweep(plan, cases, points, [symbols for symbols, _ in described], workers)
        manifest = sweep.manifest(described[0][1])
        with output.claim(plan.study.name, manifest) as folder:
            if folder is not None and folder.finished:
                stored = load_results(folder.path)
                manifest["methods"] = stored.manifest["methods"]
                tables = {name: stored[name] for name in stored}
            else:
                tables = sweep.solve(executor, folder, manifest)
            report = sweep_report.build(plan, cases, described[0][0], tables, manifest)
            report.notes = [*plan.notes, *points.notes]
            return output.finish(folder, manifest, tables, report)


def _study_points(plan: Plan) -> Points:
    study, sweep = plan.study, plan.settings.sweep
    if sweep is None or bool(sweep.grid) == (sweep.points is not None):
        raise study.fault(
            "A sweep needs a grid or a table of points, and only one of them.", "sweep"
        )
    if sweep.points is not None:
        return plan.vocabulary.table(study, sweep.points)
    axes: dict[str, Any] = {}
    for key, given in sweep.grid.items():
        where = study.where("sweep", "grid", key)
        name = names.resolve(key, plan.vocabulary.parameters, "parameter", where)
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
    proper = [names.resolve(name, plan.vocabulary.parameters, "parameter") for name in points.names]
    fixed = {
        names.resolve(name, plan.vocabulary.parameters, "parameter")
        for name in plan.request.changes
    }
    for name in proper:
        if plan.family.carbon and name in DERIVED:
            plan.vocabulary.check({name: 0})
        if proper.count(name) > 1:
            raise InputError(f"The sweep gives {name} twice.")
        require_free(name, name in _RESERVED)
        if name in fixed and not np.isnan(points.values[:, proper.index(name)]).any():
            raise InputError(f"{name} is both set and swept, so the value set would never be used.")
    return replace(points, names=proper)


class _Sweep:
    def __init__(
        self,
        plan: Plan,
        cases: list[Case],
        points: Points,
        symbols: list[Symbols],
        workers: Workers,
    ) -> None:
        self.plan, self.cases, self.points, self.symbols, self.workers = (
            plan,
            cases,
            points,
            symbols,
            workers,
        )
        settings = plan.settings
        shared = [
            n
            for n in symbols[0].variable_names
            if all(n in each.variable_names for each in symbols)
        ]
        for name in settings.variables or ():
            if name not in shared:
                raise unknown("variable", name, shared, plan.study.where("variables"))
        self.variables = list(dict.fromkeys(settings.variables or shared))
        self.shocks = list(dict.fromkeys(name for each in symbols for name in each.shock_names))
        if settings.irf.shocks:
            self.shocks = checks.chosen("shock", settings.irf.shocks, self.shocks)
        wanted = settings.irf.periods if settings.sweep and settings.sweep.irfs else 0
        self.horizon = checks.whole("The number of IRF periods", wanted, 0, checks.MAX_PERIODS)
        self.count = len(points.values)
        self.total = checks.whole(
            "The number of points", self.count * len(cases), 1, checks.MAX_POINTS
        )
        checks.fits(
            "The sweep", self.total * len(self.variables) * (3 + len(self.shocks) * self.horizon)
        )
        # By the points alone, so that a sweep resumes with any number of workers.
        self.size = min(math.ceil(self.count / 8), 64)
        self.starts = range(0, self.count, self.size)

    def manifest(self, versions: Mapping[str, str]) -> dict[str, Any]:
        points = self.points
        digest = hashlib.sha256(np.ascontiguousarray(points.values).data)
        digest.update(repr(points.labels).encode())
        inputs = {
            "cases": [case.inputs() for case in self.cases],
            "points": {
                "parameters": points.names,
                "count": self.count,
                "sha256": digest.hexdigest(),
            },
            "variables": self.variables,
            "irf": {"periods": self.horizon, "shocks": self.shocks},
        }
        long_names = {each.name: each.long_name for each in self.symbols[0].endogenous}
        usual = self.plan.family.carbon and not self.plan.settings.variables
        return manifest_for("sweep", inputs, versions) | {
            "title": self.plan.title,
            "swept": points.names,
            "plotted": list(published.PANELS) if usual else self.variables[:12],
            "long_names": {name: long_names[name] for name in self.variables},
        }

    def _job(self, number: int) -> Job:
        which, part = divmod(number, len(self.starts))
        case, start = self.cases[which], self.starts[part]
        values = self.points.values[start : start + self.size]
        names, variables = tuple(self.points.names), tuple(self.variables)
        return Job(
            case.problem,
            case.values,
            names,
            values,
            variables,
            self.horizon,
            self.symbols[which],
            self.workers.timeout,
        )

    def solve(
        self, executor: Executor | None, folder: Folder | None, manifest: dict[str, Any]
    ) -> dict[str, pd.DataFrame]:
        """Solve what the folder does not hold yet."""
        store = _Store(self, manifest)
        missing = []
        for each in range(len(self.cases) * len(self.starts)):
            if folder is not None and (batch := folder.stored(each)) is not None:
                store.put(each, batch)
            else:
                missing.append(each)
        if store.done and self.workers.progress:
            print(f"Resuming: {store.done:,} of {self.total:,} points are stored.", file=sys.stderr)
        bar = tqdm(
            total=self.total,
            initial=store.done,
            unit="point",
            disable=not self.workers.progress,
            mininterval=0.2 if sys.stderr.isatty() else 2,
            smoothing=0.05,
        )
        with bar, contextlib.closing(self._batches(executor, missing)) as batches:
            for each, batch in batches:
                store.put(each, batch)
                if folder is not None:
                    folder.store(each, batch)
                bar.update(len(batch["status"]))
        return store.tables()

    def _batches(self, executor: Executor | None, missing: Sequence[int]) -> Any:
        jobs = ((each, self._job(each)) for each in missing)
        if executor is not None:
            yield from executors.completed(executor, solve_batch, jobs)
            return
        # An Octave takes as long to start as a hundred points take to solve.
        count = self.workers.count or min(pool.cores(), math.ceil(len(missing) * self.size / 25))
        count = max(1, min(count, len(missing)))
        with executors.threads(count) as (local, cancel):
            work = functools.partial(solve_batch, cancel=cancel, workers=count)
            yield from executors.completed(local, work, jobs, window=4 * count)


class _Store:
    """The results in input order, in arrays that are allocated once."""

    def __init__(self, sweep: _Sweep, manifest: dict[str, Any]) -> None:
        self.sweep = sweep
        self.manifest = manifest
        self.done = 0
        total, variables = sweep.total, len(sweep.variables)
        self.used = np.empty((total, len(sweep.points.names)))
        self.moments = np.empty((total, variables, 3))
        self.irfs = np.full((total, len(sweep.shocks), variables, sweep.horizon), np.nan)
        self.active = np.zeros(len(sweep.shocks), dtype=bool)
        self.status = np.empty(total, dtype=object)
        self.message = np.empty(total, dtype=object)
        self.methods: set[str] = set()

    def put(self, number: int, batch: Batch) -> None:
        sweep = self.sweep
        expected = [self.manifest["versions"][name] for name in ("dynare", "octave")]
        if batch["versions"].tolist() not in ([], expected):
            raise DynareError(
                f"The workers differ: one has Dynare and Octave {' and '.join(expected)}, another "
                f"{' and '.join(batch['versions'])}. Give them all the same versions."
            )
        which, part = divmod(number, len(sweep.starts))
        start = which * sweep.count + sweep.starts[part]
        rows = slice(start, start + len(batch["status"]))
        self.used[rows], self.moments[rows] = batch["used"], batch["moments"]
        self.status[rows] = [sys.intern(text) for text in batch["status"].tolist()]
        self.message[rows] = batch["message"].tolist()
        self.methods.update(batch["method"].tolist())
        for own, shock in enumerate(sweep.symbols[which].shock_names):
            if shock in sweep.shocks:
                self.irfs[rows, sweep.shocks.index(shock)] = batch["irfs"][:, own]
                self.active[sweep.shocks.index(shock)] |= batch["active"][:, own].any()
        self.done += len(batch["status"])

    def _keys(self, *inner: tuple[str, Sequence[Any]]) -> Iterator[tuple[str, Any]]:
        """The key columns of a table with a row for each case, point and inner key."""
        sweep = self.sweep
        levels: list[list[tuple[str, Sequence[Any]]]] = [
            [(key, [case.keys[key] for case in sweep.cases]) for key in sweep.cases[0].keys]
        ]
        levels += [[("point", range(1, sweep.count + 1))], *([each] for each in inner)]
        sizes = [len(sweep.cases), sweep.count, *(len(values) for _, values in inner)]
        for depth, level in enumerate(levels):
            for key, values in level:
                array = np.array(values, dtype=object if isinstance(values[0], str) else np.int64)
                yield (
                    key,
                    np.tile(array.repeat(math.prod(sizes[depth + 1 :])), math.prod(sizes[:depth])),
                )

    def tables(self) -> dict[str, pd.DataFrame]:
        sweep = self.sweep
        self.manifest["methods"] = sorted(self.methods)
        points = dict(self._keys())
        if sweep.points.labels is not None:
            points["label"] = sweep.points.labels * len(sweep.cases)
        points |= dict(zip(sweep.points.names, self.used.T, strict=True))
        moments = dict(self._keys(("variable", sweep.variables)))
        moments |= dict(
            zip(("steady_state", "mean", "std"), self.moments.reshape(-1, 3).T, strict=True)
        )
        tables = {
            "points": pd.DataFrame(points | {"status": self.status, "message": self.message}),
            "moments": pd.DataFrame(moments, copy=False),
        }
        if sweep.horizon and self.active.any():
            shocks = [
                shock for shock, active in zip(sweep.shocks, self.active, strict=True) if active
            ]
            keys = self._keys(
                ("shock", shocks),
                ("variable", sweep.variables),
                ("period", range(1, sweep.horizon + 1)),
            )
            values = self.irfs if self.active.all() else self.irfs[:, self.active]
            tables["irfs"] = pd.DataFrame(dict(keys) | {"value": values.reshape(-1)}, copy=False)
        return tables
