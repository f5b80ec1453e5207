"""Finding the parameters at which a statistic is highest, or lowest."""

import functools
from typing import Any

import numpy as np

from ..batch import executors
from ..dynare.engine.wire import Array
from ..dynare.errors import ConvergenceError
from .fit import Fit, fit_at
from .probe import Probe, Question, probing

#: How far, in units of its start, a parameter without a bound may go.
_REACH = 1000


def best(question: Question, sign: int, starts: int) -> Fit:
    """Nelder-Mead from the best of the calibration and points spread over the bounds.

    `sign` is 1 for a maximum and -1 for a minimum. A point that does not solve is worst of all.
    """
    (label,) = question.expressions
    with probing(question) as probe:
        loss = functools.partial(_loss, probe, sign)
        tried = [probe.start, *probe.sample(4 * starts * len(probe.names))]
        probe.at_all(tried)
        solved = sorted((point for point in tried if np.isfinite(loss(point))), key=loss)
        if not solved:
            raise probe.nothing_solves()
        noise = 1e-12 * abs(loss(solved[0]))
        if len(solved) > 1 and loss(solved[-1]) - loss(solved[0]) <= noise:
            raise ConvergenceError(
                f"{label} does not depend on {' or '.join(probe.names)}. A mean does so only "
                "through the steady state at order 1."
            )
        climb = functools.partial(_climb, probe, sign, step=0.25, tolerance=1e-3)
        found = dict(executors.completed(probe.executor, climb, enumerate(solved[:starts])))
        ends = sorted((found[number] for number in sorted(found)), key=loss)
        # A simplex can flatten against a bound or an edge, so start afresh until nothing is gained.
        point = ends[0]
        for _ in range(10):
            point, before = _climb(probe, sign, point, 0.02, 1e-6), point
            if np.abs(point - before).max() < 2e-3:
                break
        far = [name for name, x in zip(probe.names, point, strict=True) if abs(x) > 0.9 * _REACH]
        if far := [n for n in far if np.isinf(probe.bounds[:, probe.names.index(n)]).any()]:
            moves = "move" if far[1:] else "moves"
            raise ConvergenceError(
                f"{label} keeps improving as {' and '.join(far)} {moves} away: "
                f"the search got to {probe.shown(point)}. Give bounds."
            )
        idle = _idle(probe, point, noise)
        notes = [f"{name} does not move {label} here, so its value means nothing." for name in idle]
        notes += [note for name, note in probe.limits(point).items() if name not in idle]
        gap = 1e-3 * (loss(solved[len(solved) // 2]) - loss(point))
        if others := [
            e for e in ends if np.abs(e - point).max() > 0.1 and loss(e) - loss(point) > gap
        ]:
            notes.append(f"Another start ended at a worse point: {probe.shown(others[0])}.")
        return fit_at(question, probe, point, notes, {})


def _loss(probe: Probe, sign: int, point: Array) -> float:
    (value,) = probe(point)
    return np.inf if np.isnan(value) else float(-sign * value)


def _climb(probe: Probe, sign: int, start: Array, step: float, tolerance: float) -> Array:
    from scipy.optimize import minimize

    low, high = np.nan_to_num(probe.low, neginf=-_REACH), np.nan_to_num(probe.high, posinf=_REACH)
    inward = np.where(high - start > start - low, step, -step)
    options = {
        "initial_simplex": np.vstack([start, start + np.diag(inward)]),
        "xatol": tolerance,
        "fatol": np.inf,
        "maxfev": 1000 * len(start),
        "adaptive": len(start) > 3,
    }
    solver: Any = minimize
    with np.errstate(invalid="ignore"):
        found = solver(
            functools.partial(_loss, probe, sign),
            start,
            method="Nelder-Mead",
            bounds=list(zip(low, high, strict=True)),
            options=options,
        )
    if not found.success:
        raise ConvergenceError(
            f"The search did not settle in {found.nfev:,} steps, at {probe.shown(found.x)}."
        )
    return np.asarray(found.x)


def _idle(probe: Probe, point: Array, noise: float) -> list[str]:
    _, found = probe.neighbours(point, 0.2)
    changes = np.abs(found - probe(point))[..., 0]
    return [name for name, own in zip(probe.names, changes.T, strict=True) if (own <= noise).all()]
