"""Finding the parameters at which statistics hit their targets."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import checks
from ..dynare.engine.wire import Array
from ..dynare.errors import ConvergenceError
from ..errors import InputError, unknown
from .fit import Fit, fit_at
from .probe import Probe, Question, probing

#: A target is hit to this relative miss. Dynare's own search for a steady state is no closer.
_HIT = 1e-5
_RESTARTS = 3


def goals_of(targets: Any, weights: Any, free: int) -> tuple[dict[str, float], dict[str, float]]:
    """The targets and the weights that were given, checked."""
    if not hasattr(targets, "items") or not hasattr(weights or {}, "items"):
        raise InputError("Targets and weights are mappings from statistics to numbers.")
    goals = {text: checks.finite(f"The target for {text}", x) for text, x in targets.items()}
    if len(goals) < free:
        raise InputError(
            f"{len(goals)} target(s) cannot decide {free} free parameter(s). Give at least as many "
            "targets as free parameters."
        )
    given = {t: checks.finite(f"The weight of {t}", x) for t, x in (weights or {}).items()}
    for text, weight in given.items():
        if text not in goals:
            raise unknown("target", text, goals)
        if weight <= 0:
            raise InputError(f"The weight of {text} must be positive.")
    return goals, given


def hit(question: Question, goals: Mapping[str, float], weights: Mapping[str, float]) -> Fit:
    """Least squares in the misses, which must vanish if the targets are as many as are free."""
    with probing(question) as probe:
        search = _Search(probe, goals, weights)
        point = search.best()
        notes = list(probe.limits(point).values())
        slopes = search.slopes(point) / np.sqrt(search.weights)[:, None] / search.sizes[:, None]
        if idle := [
            n for n, own in zip(probe.names, slopes.T, strict=True) if max(abs(own)) < 1e-8
        ]:
            moves = "move" if idle[1:] else "moves"
            raise ConvergenceError(
                f"{' and '.join(idle)} {moves} none of the targets at "
                f"{probe.shown(point)}. Free another parameter, or add a target that depends on it."
            )
        if search.exact and not search.hits(point):
            missed = [
                f"{text} is {value:.6g}, not {goal:.6g}"
                for (text, goal), value, size in zip(
                    goals.items(), probe(point), search.sizes, strict=True
                )
                if abs(value - goal) > _HIT * size
            ]
            raise ConvergenceError(
                f"The targets are out of reach. At the closest point found, {probe.shown(point)}, "
                f"{'; '.join(missed)}. {' '.join(notes)}".strip()
            )
        spread = np.linalg.svd(slopes / np.linalg.norm(slopes, axis=0), compute_uv=False)
        if spread[-1] < 1e-6:
            notes.append(
                "The targets do not tell the free parameters apart: other values fit as well."
            )
        return fit_at(question, probe, point, notes, goals)


class _Search:
    def __init__(self, probe: Probe, goals: Mapping[str, float], weights: Mapping[str, float]):
        self.probe = probe
        self.goals = np.array(list(goals.values()))
        self.exact = len(goals) == len(probe.names)
        self.sizes = np.where(self.goals == 0, 1, np.abs(self.goals))
        chosen = {} if self.exact else weights
        self.weights = np.array(
            [chosen.get(text, size**-2) for text, size in zip(goals, self.sizes, strict=True)]
        )

    def misses(self, statistics: Array) -> Array:
        return np.asarray(np.sqrt(self.weights) * (statistics - self.goals))

    def loss(self, point: Array) -> float:
        return float(
            np.nan_to_num(np.sum(self.misses(self.probe(point)) ** 2), nan=np.inf, posinf=np.inf)
        )

    def hits(self, point: Array) -> bool:
        return bool((np.abs(self.probe(point) - self.goals) <= _HIT * self.sizes).all())

    def slopes(self, point: Array) -> Array:
        """Central differences, or one-sided ones where a neighbour does not solve."""
        near, found = self.probe.neighbours(point, 1e-4)
        failed = np.asarray(np.isnan(found).any(axis=2))
        ends = np.where(failed, point, np.diagonal(near, axis1=1, axis2=2))
        misses = self.misses(np.where(failed[..., None], self.probe(point), found))
        return np.asarray((misses[0] - misses[1]).T / np.maximum(ends[0] - ends[1], 1e-300))

    def descend(self, start: Array) -> Array:
        from scipy.optimize import least_squares

        # Its trust region shrinks wherever the misses are not finite.
        solver: Any = least_squares
        inside = np.clip(start, self.probe.low + 1e-9, self.probe.high - 1e-9)
        if not np.isfinite(self.loss(inside)):
            return start
        found = solver(
            lambda point: self.misses(self.probe(point)),
            inside,
            self.slopes,
            (self.probe.low, self.probe.high),
            xtol=1e-11,
            ftol=1e-12,
            gtol=None,
            max_nfev=200,
        )
        if found.status == 0 and not self.exact:
            raise ConvergenceError(
                f"The search did not settle in {found.nfev} steps. It ended at "
                f"{self.probe.shown(found.x)}. Give the parameters bounds."
            )
        return np.asarray(found.x)

    def best(self) -> Array:
        """From the calibration; if that fails or falls short, from points spread more widely."""
        probe, ends = self.probe, []
        with np.errstate(all="ignore"):
            if np.isfinite(self.loss(probe.start)):
                ends.append(self.descend(probe.start))
                if not self.exact or self.hits(ends[0]):
                    return ends[0]
            others = probe.sample(12 * len(probe.names))
            probe.at_all(others)
            for start in sorted(others, key=self.loss)[:_RESTARTS]:
                if np.isfinite(self.loss(start)) and not any(map(self.hits, ends)):
                    ends.append(self.descend(start))
        if not ends:
            raise probe.nothing_solves()
        return min(ends, key=self.loss)
