"""Solving a batch of points, in this process or in a worker anywhere."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..dynare import solving, tasks
from ..dynare.commands import PATHS
from ..dynare.engine import pool as pools
from ..dynare.engine.process import Clock, Engine
from ..dynare.engine.wire import Array
from ..dynare.errors import DynareTimeoutError, EngineDiedError, SteadyStateError
from ..dynare.modfile import compiler
from ..dynare.modfile.compiler import Compiled
from ..dynare.modfile.symbols import Symbols, shocks_in
from ..dynare.spec import ModelSpec
from ..dynare.statistics import NO_RISK, Kind, Statistics
from ..errors import Error, InputError
from .rows import Batch, Rows


@dataclass(frozen=True)
class Description:
    """What a sweep must know of a model before it starts, and the versions that told it."""

    symbols: Symbols
    #: Whether the file computes paths, and whether it asks for no decision rules.
    paths: bool
    deterministic: bool
    notes: tuple[str, ...]
    versions: Mapping[str, str]
    #: Whether the file itself solves at order 1.
    first_order: bool

    def require_order(self, spec: ModelSpec, statistics: Statistics) -> None:
        """Refuse statistics that would fail at every point."""
        first_order = self.first_order if spec.order is None else spec.order == 1
        if statistics.depth == Kind.CONDITIONAL and first_order:
            raise InputError(NO_RISK)


@dataclass(frozen=True)
class Job:
    """All that a worker needs, the model's files included. NaN in `values` means the base."""

    spec: ModelSpec
    base: Mapping[str, float]
    names: tuple[str, ...]
    values: Array
    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    horizon: int
    model: Description
    #: Seconds for each point.
    timeout: float | None
    statistics: Statistics

    @property
    def needs_paths(self) -> bool:
        """Whether the file has paths, and any variable is kept."""
        return self.model.paths and bool(self.variables)

    @property
    def needs_moments(self) -> bool:
        """Whether a point fails without them. Otherwise they come where they can be had."""
        asked = self.spec.order is not None or self.spec.pruning is not None or self.horizon > 0
        asked |= self.statistics.depth > Kind.STEADY_STATE
        return asked or not self.model.deterministic


def describe(spec: ModelSpec, timeout: float | None = None) -> Description:
    """Preprocess a model here."""
    with pools.shared().lease() as engine:
        compiled = compiler.cached(engine, spec.run_source, Clock(timeout))
        outline = compiled.driver.outline
        last = outline.last_path.position if outline.last_path else -1
        left_out = [call for call in outline.left_out if call.position > last]
        notes = solving.scope_notes(compiled, left_out)
        if outline.has("occbin") and compiled.driver.random:
            notes.append("The moments are those of the model without its OccBin constraints.")
        facts = outline.has(*PATHS), outline.deterministic
        first_order = bool(outline.solved) and compiled.driver.derivatives == 1
        return Description(
            compiled.driver.symbols, *facts, tuple(notes), engine.versions, first_order
        )


def solve_batch(job: Job, cancel: threading.Event | None = None, workers: int = 0) -> Batch:
    """Solve every point. A failure is recorded in its own row, which keeps NaN."""
    points = [
        {**job.base, **{n: v for n, v in zip(job.names, row, strict=True) if v == v}}
        for row in job.values.tolist()
    ]
    solver = _Solver(job, points, cancel, workers)
    rows = Rows(
        job.spec,
        job.model.symbols,
        points,
        solver.names,
        job.variables,
        (len(job.shocks), job.horizon),
        job.statistics,
    )
    for row, point in enumerate(points):
        try:
            job.spec.check(point)
        except InputError as error:
            rows.fail(row, error)
    if job.needs_paths:
        for row, reply in solver.solve(rows.standing, solver.paths).items():
            rows.put_path(row, reply)
    # A file that also has a stochastic command keeps its moments where a path fails.
    wanted = rows.valid if job.needs_moments else rows.standing
    for row, reply in solver.solve(wanted, solver.moments).items():
        if job.needs_paths and not job.needs_moments and isinstance(reply, SteadyStateError):
            rows.notes[row].append(f"There is a path, but no steady state: {reply}")
        else:
            rows.put_moments(row, reply)
    return rows.batch(len(job.names), solver.versions)


_Task = Callable[[Engine, Array], list[tasks.Reply | Error]]


class _Solver:
    """Solves rows in one call, and finds the one to blame when Octave dies or hangs."""

    def __init__(
        self, job: Job, points: list[dict[str, float]], cancel: threading.Event | None, workers: int
    ) -> None:
        self.job, self.cancel, self.workers = job, cancel, workers
        self.names = list(dict.fromkeys([*job.names, *job.base]))
        self.values = np.array([[point.get(n, np.nan) for n in self.names] for point in points])
        self.versions: dict[str, str] = {}

    def solve(self, rows: list[int], task: _Task) -> dict[int, tasks.Reply | Error]:
        replies: dict[int, tasks.Reply | Error] = {}
        pending, suspects = [rows], set()
        while pending:
            if not (group := pending.pop()):
                continue
            with pools.shared().lease(self.cancel, self.workers) as engine:
                self.versions = engine.versions
                try:
                    replies.update(zip(group, task(engine, self.values[group]), strict=True))
                except (EngineDiedError, DynareTimeoutError) as error:
                    if group[0] in suspects:
                        replies[group[0]] = error
                        continue
                    # It may have been killed from outside, so the point gets a second try, alone.
                    at = min(engine.finished, len(group) - 1)
                    suspects.add(group[at])
                    pending += [group[at + 1 :], group[:at], [group[at]]]
        return replies

    def _as_written(self, engine: Engine) -> Compiled:
        return compiler.cached(engine, self.job.spec.run_source, Clock(None, self.cancel))

    def _perform(
        self, engine: Engine, compiled: Compiled, task: str, values: Array, **details: Any
    ) -> list[tasks.Reply | Error]:
        clock = Clock(self.job.timeout, self.cancel)
        return tasks.perform(engine, compiled, task, self.names, values, clock, **details)

    def paths(self, engine: Engine, values: Array) -> list[tasks.Reply | Error]:
        return self._perform(engine, self._as_written(engine), "paths", values)

    def moments(self, engine: Engine, values: Array) -> list[tasks.Reply | Error]:
        job, compiled = self.job, self._as_written(engine)
        if job.needs_moments or compiled.driver.random or any(map(shocks_in, self.names)):
            compiled = job.spec.compile(engine, Clock(None, self.cancel))
        details = job.spec.options() | {
            "listed": tasks.positions("variable", job.variables, job.model.symbols.variable_names),
            "shocks": tasks.positions("shock", job.shocks, job.model.symbols.shock_names),
            "horizon": float(job.horizon),
            "atoms": job.statistics.atoms,
            "optional": float(not job.needs_moments),
        }
        return self._perform(engine, compiled, "moments", values, **details)
