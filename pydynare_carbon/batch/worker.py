"""Solving a batch of points, in this process or in a worker anywhere."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..dynare.engine import pool as pools
from ..dynare.engine.process import Clock
from ..dynare.engine.wire import Array
from ..dynare.errors import DynareError, DynareTimeoutError, EngineDiedError
from ..dynare.modfile.driver import Symbols
from ..dynare.results.result import Method, deviation
from ..dynare.spec import ModelSpec, perform, positions
from ..errors import Error, InputError

#: A batch's results, as arrays with a row for each point: what is sent back and stored.
Batch = dict[str, NDArray[Any]]

INVALID = "invalid"


@dataclass(frozen=True)
class Job:
    """All that a worker needs, the model's files included. NaN in `values` means the base."""

    spec: ModelSpec
    base: Mapping[str, float]
    names: tuple[str, ...]
    values: Array
    variables: tuple[str, ...]
    horizon: int
    symbols: Symbols
    #: Seconds for each point.
    timeout: float | None


def status_of(error: Error) -> str:
    """A failure's name in points.csv."""
    return error.status if isinstance(error, DynareError) else INVALID


def describe(spec: ModelSpec, timeout: float | None = None) -> tuple[Symbols, dict[str, str]]:
    """What a model declares, and the versions of Dynare and Octave that this process has."""
    with pools.shared().lease() as engine:
        return spec.compile(engine, Clock(timeout)).driver.symbols, engine.versions


def solve_batch(job: Job, cancel: threading.Event | None = None, workers: int = 0) -> Batch:
    """Solve every point. A failure is recorded in its own row, which keeps NaN."""
    count, shocks = len(job.values), len(job.symbols.shocks)
    points = [
        {**job.base, **{n: v for n, v in zip(job.names, row, strict=True) if v == v}}
        for row in job.values.tolist()
    ]
    replies: dict[int, Array | Error] = {}
    for row, point in enumerate(points):
        try:
            job.spec.validity.check(point)
        except InputError as error:
            replies[row] = error
    solver = _Solver(job, points, cancel, workers)
    replies |= solver.solve([row for row in range(count) if row not in replies])
    batch = {
        "used": np.array([[point.get(name, np.nan) for name in job.names] for point in points]),
        "moments": np.full((count, len(job.variables), 3), np.nan),
        "irfs": np.full((count, shocks, len(job.variables), job.horizon), np.nan),
        "active": np.zeros((count, shocks), dtype=bool),
    }
    statuses, messages, methods = [], [], set()
    for row, point in enumerate(points):
        if isinstance(reply := replies[row], Error):
            statuses.append(status_of(reply))
            messages.append(" ".join(str(reply).split()))
        else:
            method, notes = _unpack(reply, job, point, batch, row, len(solver.names))
            methods.add(str(method))
            statuses.append("ok")
            messages.append(" ".join(notes))
    texts = {"status": statuses, "message": messages, "method": sorted(methods)}
    texts["versions"] = list(solver.versions.values())
    return batch | {key: np.array(items, dtype=str) for key, items in texts.items()}


class _Solver:
    """Solves rows in one call, and finds the one to blame when Octave dies or hangs."""

    def __init__(
        self, job: Job, points: list[dict[str, float]], cancel: threading.Event | None, workers: int
    ) -> None:
        self.job, self.cancel, self.workers = job, cancel, workers
        self.names = list(dict.fromkeys([*job.names, *job.base]))
        self.values = np.array([[point.get(n, np.nan) for n in self.names] for point in points])
        self.versions: dict[str, str] = {}

    def solve(self, rows: list[int]) -> dict[int, Array | Error]:
        replies: dict[int, Array | Error] = {}
        pending, suspects = [rows], set()
        while pending:
            if not (group := pending.pop()):
                continue
            finished, outcome = self._attempt(group)
            if not isinstance(outcome, Error):
                replies.update(zip(group, outcome, strict=True))
            elif group[0] in suspects:
                replies[group[0]] = outcome
            else:
                # It may have been killed from outside, so the point gets a second chance, alone.
                at = min(finished, len(group) - 1)
                suspects.add(group[at])
                pending += [group[at + 1 :], group[:at], [group[at]]]
        return replies

    def _attempt(self, rows: list[int]) -> tuple[int, list[Any] | Error]:
        job = self.job
        listed = positions("variable", job.variables, job.symbols.variable_names)
        details = job.spec.options() | {"listed": listed, "horizon": float(job.horizon)}
        with pools.shared().lease(self.cancel, self.workers) as engine:
            self.versions = engine.versions
            try:
                compiled = job.spec.compile(engine, Clock(None, self.cancel))
                clock = Clock(job.timeout, self.cancel)
                return len(rows), perform(
                    engine, compiled, "moments", self.names, self.values[rows], clock, **details
                )
            except (EngineDiedError, DynareTimeoutError) as error:
                return engine.finished, error


def _unpack(
    reply: Array, job: Job, point: Mapping[str, float], batch: Batch, row: int, parameters: int
) -> tuple[Method, list[str]]:
    """Put the vector from octave/pdc_task_moments.m in its row."""
    names, chosen, shocks = job.symbols.variable_names, len(job.variables), len(job.symbols.shocks)
    sizes = [4, shocks, parameters, len(names), chosen, chosen, shocks * chosen * job.horizon]
    method, variances, used, steady, mean, variance, irfs, text = np.split(reply, np.cumsum(sizes))
    levels = dict(zip(names, steady.tolist(), strict=True))
    batch["used"][row] = used[: len(job.names)]
    batch["active"][row] = variances > 0
    batch["moments"][row, :, 0] = [levels[name] for name in job.variables]
    batch["moments"][row, :, 1] = mean
    batch["moments"][row, :, 2] = deviation(variance)
    batch["irfs"][row] = irfs.reshape(shocks, chosen, job.horizon)
    for name in job.spec.validity.missing(levels):
        if name in job.variables:
            batch["moments"][row, job.variables.index(name)] = np.nan
            batch["irfs"][row, :, job.variables.index(name)] = np.nan
    order, pruning, periods, logs = method
    described = Method.of(order, pruning, periods, logs, text.astype(np.uint8).tobytes().decode())
    return described, job.spec.validity.notes(point, levels)
