"""Solving a batch of points, in this process or in a worker anywhere."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..dynare import solving, tasks
from ..dynare.access import EngineAccess
from ..dynare.commands import PATHS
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
class Assignment:
    """All that a worker needs, the model's files included. NaN in `values` means the base."""

    spec: ModelSpec
    base: Mapping[str, float]
    names: tuple[str, ...]
    values: Array
    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    horizon: int
    model: Description
    #: Their time limit is for each point.
    engines: EngineAccess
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


def describe(spec: ModelSpec, engines: EngineAccess) -> Description:
    """Preprocess a model here."""
    with engines.pool.lease() as engine:
        compiled = compiler.cached(engine, spec.run_source, Clock(engines.timeout))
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


def solve_batch(
    assignment: Assignment, cancel: threading.Event | None = None, workers: int = 0
) -> Batch:
    """Solve every point. A failure is recorded in its own row, which keeps NaN."""
    points = [
        {**assignment.base, **{n: v for n, v in zip(assignment.names, row, strict=True) if v == v}}
        for row in assignment.values.tolist()
    ]
    solver = _Solver(assignment, points, cancel, workers)
    rows = Rows(
        assignment.spec,
        assignment.model.symbols,
        points,
        solver.names,
        assignment.variables,
        (len(assignment.shocks), assignment.horizon),
        assignment.statistics,
    )
    for row, point in enumerate(points):
        try:
            assignment.spec.check(point)
        except InputError as error:
            rows.fail(row, error)
    if assignment.needs_paths:
        for row, reply in solver.solve(rows.standing, solver.paths).items():
            rows.put_path(row, reply)
    # A file that also has a stochastic command keeps its moments where a path fails.
    wanted = rows.valid if assignment.needs_moments else rows.standing
    for row, reply in solver.solve(wanted, solver.moments).items():
        if (
            assignment.needs_paths
            and not assignment.needs_moments
            and isinstance(reply, SteadyStateError)
        ):
            rows.notes[row].append(f"There is a path, but no steady state: {reply}")
        else:
            rows.put_moments(row, reply)
    return rows.batch(len(assignment.names), solver.versions)


_Task = Callable[[Engine, Array], list[tasks.Reply | Error]]


class _Solver:
    """Solves rows in one call, and finds the one to blame when Octave dies or hangs."""

    def __init__(
        self,
        assignment: Assignment,
        points: list[dict[str, float]],
        cancel: threading.Event | None,
        workers: int,
    ) -> None:
        self.assignment, self.cancel, self.workers = assignment, cancel, workers
        self.names = list(dict.fromkeys([*assignment.names, *assignment.base]))
        self.values = np.array([[point.get(n, np.nan) for n in self.names] for point in points])
        self.versions: dict[str, str] = {}

    def solve(self, rows: list[int], task: _Task) -> dict[int, tasks.Reply | Error]:
        replies: dict[int, tasks.Reply | Error] = {}
        pending, suspects = [rows], set()
        while pending:
            if not (group := pending.pop()):
                continue
            with self.assignment.engines.pool.lease(self.cancel, self.workers) as engine:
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
        return compiler.cached(engine, self.assignment.spec.run_source, Clock(None, self.cancel))

    def _perform(
        self, engine: Engine, compiled: Compiled, task: str, values: Array, **details: Any
    ) -> list[tasks.Reply | Error]:
        clock = Clock(self.assignment.engines.timeout, self.cancel)
        return tasks.perform(engine, compiled, task, self.names, values, clock, **details)

    def paths(self, engine: Engine, values: Array) -> list[tasks.Reply | Error]:
        return self._perform(engine, self._as_written(engine), "paths", values)

    def moments(self, engine: Engine, values: Array) -> list[tasks.Reply | Error]:
        assignment, compiled = self.assignment, self._as_written(engine)
        if assignment.needs_moments or compiled.driver.random or any(map(shocks_in, self.names)):
            compiled = assignment.spec.compile(engine, Clock(None, self.cancel))
        details = assignment.spec.options() | {
            "listed": tasks.positions(
                "variable", assignment.variables, assignment.model.symbols.variable_names
            ),
            "shocks": tasks.positions(
                "shock", assignment.shocks, assignment.model.symbols.shock_names
            ),
            "horizon": float(assignment.horizon),
            "atoms": assignment.statistics.atoms,
            "optional": float(not assignment.needs_moments),
        }
        return self._perform(engine, compiled, "moments", values, **details)
