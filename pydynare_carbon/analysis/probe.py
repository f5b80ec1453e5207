"""Statistics as a function of some free parameters, for a search to call."""

import contextlib
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import checks
from ..batch import executors
from ..batch.rows import Assignment
from ..batch.tidy import INVALID
from ..batch.worker import describe, solve_batch
from ..dynare import tasks
from ..dynare.access import EngineAccess
from ..dynare.engine import pool
from ..dynare.engine.process import Clock
from ..dynare.engine.wire import Array, matrix
from ..dynare.errors import ConvergenceError
from ..dynare.modfile.symbols import shocks_in
from ..dynare.spec import ModelSpec
from ..dynare.statistics import Statistics
from ..errors import Error, InputError
from ..progress import waiting

Bounds = Mapping[str, tuple[float, float]]


@dataclass(frozen=True)
class Question:
    """A model at its calibration, what is free in it, and what to compute."""

    spec: ModelSpec
    base: Mapping[str, float]
    bounds: Bounds
    expressions: Mapping[str, str]
    engines: EngineAccess
    workers: int | None = None


def bounds_of(free: Any, where: str = "free") -> dict[str, tuple[float, float]]:
    """Names, or names with (low, high) or None, as bounds. An end that is None is open."""
    given = free if isinstance(free, Mapping) else dict.fromkeys(checks.listed("parameter", free))
    if not given:
        raise InputError(f"{where}: name at least one parameter.")
    bounds = {}
    for name, ends in zip(checks.listed("parameter", list(given)), given.values(), strict=True):
        pair = (None, None) if ends is None else ends
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) not in (0, 2):
            raise InputError(f"{where}: the bounds of {name} are (low, high), not {ends!r}.")
        low, high = (
            open_end if end in (None, open_end) else checks.finite(f"A bound of {name}", end)
            for end, open_end in zip([*pair] or [None, None], (-np.inf, np.inf), strict=True)
        )
        if not low < high:
            raise InputError(f"{where}: the lower bound of {name} must be below the upper one.")
        bounds[name] = low, high
    return bounds


class Probe:
    """Solves points on every core. A search sees them scaled: the start is 1, and so is a unit."""

    def __init__(
        self,
        question: Question,
        executor: Executor,
        cancel: threading.Event,
        tick: Callable[[int], None],
    ) -> None:
        spec, model = question.spec, describe(question.spec, question.engines)
        self.names = list(question.bounds)
        self.model, self.executor = model, executor
        self._cancel, self._tick = cancel, tick
        self._workers = question.workers or pool.cores()
        statistics = Statistics(question.expressions, model.symbols)
        model.require_order(spec, statistics)
        self._assignment = Assignment(
            spec,
            question.base,
            tuple(self.names),
            values=np.empty(0),
            variables=(),
            shocks=(),
            horizon=0,
            model=model,
            engines=question.engines,
            statistics=statistics,
        )
        self._known: dict[bytes, Array] = {}
        #: Why the first point that failed did so.
        self.failure = ""
        self._all_invalid = True
        self.bounds = np.array([_natural(*each) for each in question.bounds.items()]).T
        self._origin, self._unit = self._start(question)
        self.low, self.high = 1 + (self.bounds - self._origin) / self._unit
        self.start = np.ones(len(self.names))

    def _start(self, question: Question) -> tuple[Array, Array]:
        """The calibration, or where that is out of bounds the middle; and a typical size."""
        with question.engines.pool.lease(self._cancel) as engine:
            clock = Clock(question.engines.timeout, self._cancel)
            compiled = question.spec.compile(engine, clock)
            slots = np.array(self.model.symbols.slots(self.names), dtype=float)
            reply = tasks.perform_once(
                engine, compiled, "settings", question.base, clock, wanted=slots
            )
        given, (low, high) = matrix(reply.value, -1), self.bounds
        with np.errstate(invalid="ignore"):
            middle = np.where(np.isfinite(high - low), (low + high) / 2, np.clip(0, low, high))
        origin = np.where((low <= given) & (given <= high), given, middle)
        unit = np.where(origin != 0, np.abs(origin), np.where(np.isinf(high - low), 1, np.inf))
        return origin, np.minimum(unit, (high - low) / 2)

    def values(self, point: Array) -> dict[str, float]:
        """The parameters at a scaled point."""
        plain = np.clip(self._origin + (point - 1) * self._unit, *self.bounds)
        plain = np.select([point <= self.low, point >= self.high], list(self.bounds), plain)
        return dict(zip(self.names, plain.tolist(), strict=True))

    def shown(self, point: Array) -> str:
        """A point in a message."""
        return ", ".join(f"{name} = {value:.6g}" for name, value in self.values(point).items())

    def __call__(self, point: Array) -> Array:
        """The statistics at one point, solved in this thread; NaN where it fails."""
        if point.tobytes() not in self._known:
            self._solve([point])
        return self._known[point.tobytes()]

    def at_all(self, points: Sequence[Array]) -> Array:
        """The statistics at several points, with a row for each."""
        new = [point for point in points if point.tobytes() not in self._known]
        shares = [new[first :: self._workers] for first in range(min(self._workers, len(new)))]
        for _ in executors.completed(self.executor, self._solve, enumerate(shares)):
            pass
        return np.array([self(point) for point in points])

    def _solve(self, points: Sequence[Array]) -> None:
        values = np.array([list(self.values(point).values()) for point in points])
        batch = solve_batch(replace(self._assignment, values=values), self._cancel, self._workers)
        for point, found, status, message in zip(
            points, batch["statistics"], batch["status"], batch["message"], strict=True
        ):
            self._known[point.tobytes()] = found
            self._all_invalid &= status == INVALID
            if np.isnan(found).any() and not self.failure:
                self.failure = f"At {self.shown(point)}: {message}"
        self._tick(len(points))

    def sample(self, count: int) -> list[Array]:
        """Points spread over the bounds, or over three units where an end is open."""
        from scipy.stats.qmc import Halton

        low, high = np.nan_to_num(self.low, neginf=-2), np.nan_to_num(self.high, posinf=4)
        return list(low + (high - low) * Halton(len(low), scramble=False).random(count + 1)[1:])

    def neighbours(self, point: Array, step: float) -> tuple[Array, Array]:
        """The points a step up and a step down each axis, within bounds, and their statistics."""
        steps = step * np.diag(np.maximum(np.abs(point - 1), 1))
        near = np.clip([point + steps, point - steps], self.low, self.high)
        found = self.at_all(list(near.reshape(-1, len(point))))
        return near, found.reshape(2, len(point), -1)

    def limits(self, point: Array) -> dict[str, str]:
        """What holds each parameter in place: a bound, or the edge of the region that solves."""
        _, found = self.neighbours(point, 1e-4)
        notes = {}
        for n, name in enumerate(self.names):
            for side, end, bound in zip(
                ("lower", "upper"), (self.low[n], self.high[n]), self.bounds[:, n], strict=True
            ):
                if abs(point[n] - end) < 1e-4:
                    notes[name] = f"{name} lies on its {side} bound, {bound:g}."
                    break
            else:
                if np.isnan(found[:, n]).any():
                    notes[name] = f"{name} lies at the edge of the region where the model solves."
        return notes

    def nothing_solves(self) -> Error:
        """The error of a search that has nowhere to start."""
        kind = InputError if self._all_invalid else ConvergenceError
        return kind(f"None of the points tried gives the statistics. {self.failure}")


def _natural(name: str, ends: tuple[float, float]) -> tuple[float, float]:
    """The bounds, within those that a standard deviation or a correlation has anyway."""
    low, high = ((-np.inf, np.inf), (0, np.inf), (-1, 1))[len(shocks_in(name))]
    return within(name, ends, (low, high))


def within(name: str, ends: tuple[float, float], own: tuple[float, float]) -> tuple[float, float]:
    """Bounds, cut to a parameter's own range."""
    low, high = max(ends[0], own[0]), min(ends[1], own[1])
    if not low < high:
        raise InputError(f"The bounds of {name} lie outside its range, {own[0]:g} to {own[1]:g}.")
    return low, high


@contextlib.contextmanager
def probing(question: Question) -> Iterator[Probe]:
    """A probe, with its threads and a sign of progress."""
    with (
        executors.threads(question.workers or pool.cores()) as (executor, cancel),
        waiting("Points solved", unit="point") as tick,
    ):
        yield Probe(question, executor, cancel, tick)
