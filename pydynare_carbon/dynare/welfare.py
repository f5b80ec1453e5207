"""The difference in welfare between two solutions, as a percentage of consumption."""

import math
from collections.abc import Callable

import numpy as np

from ..errors import Error, InputError, warn
from . import solving
from .errors import ConvergenceError
from .results.start import Start
from .solution import Solution


def consumption_equivalent(
    solution: Solution,
    reference: Solution,
    welfare: str = "welfare",
    *,
    conditional: bool = True,
    start: Start | None = None,
    parameter: str = "compensation",
) -> float:
    """The percentage to add to consumption under `reference` for it to be as good as `solution`.

    The model needs a parameter that scales consumption in the equation for welfare and nowhere
    else, as in ``W = log((1 + compensation)*c) + beta*W(+1)``. The carbon model has one, for
    `welfare`, `U_S` and `U_H`, and so has every template that extends it.

    Parameters
    ----------
    solution, reference : Solution
        Two solutions of one model, at order 2 or more.
    welfare : str, default "welfare"
        The variable for lifetime utility.
    conditional : bool, default True
        Whether to compare what households expect from one state, or else the means of welfare.
    start : mapping or Series, optional
        The state to start both from, as for `Solution.simulate`. By default each starts at its
        own steady state.
    parameter : str, default "compensation"
        The parameter that scales consumption. It may also be a factor, calibrated to 1.

    Returns
    -------
    float
        In percent of consumption under `reference`; positive if `solution` is the better one.

    Raises
    ------
    InputError
        If a solution is of order 1, or the parameter is missing or changes more than welfare.
    ConvergenceError
        If no change in consumption makes up for the difference.

    Examples
    --------
    What it would be worth to be rid of all shocks:

    >>> model = pc.load("bau")
    >>> print(round(pc.consumption_equivalent(model.solve({"sigma_a": 0}), model.solve()), 2))
    0.1
    """
    for each in solution, reference:
        if not isinstance(each, Solution):
            raise InputError(f"consumption_equivalent compares two solutions, not {each!r}.")
        if each.method.order < 2:
            raise InputError(
                f"{each.name} is solved at order 1, where risk has no effect on welfare, so rules "
                "and shocks cannot be compared. Solve it with order=2."
            )
    if start is not None and not conditional:
        raise InputError("A start goes with conditional welfare only.")
    measure = "conditional" if conditional else "mean"
    goal = solution.statistic(f"{measure}({welfare})", start=start)
    level = reference.statistic(f"{measure}({welfare})", start=start)
    if np.isnan(goal) or np.isnan(level):
        raise InputError(f"{measure}({welfare}) has no value, so there is nothing to compare.")
    parts = reference._parts
    spec, variable = parts.spec.compensated(parts.values, welfare)

    def solved(**values: float) -> Solution:
        (outcome,) = solving.solve_all(parts.engines, spec, [{**parts.values, **values}], None, ())
        if isinstance(outcome, Error):
            raise outcome
        return outcome

    plain = solved()
    if not np.isclose(plain.statistic(f"{measure}({variable})", start=start), level, 1e-6):
        raise InputError(
            f"Solved again, {reference.name} gives another {welfare}. If its files have changed, "
            "solve both models anew."
        )
    neutral = _neutral_value(plain, parameter, welfare)
    _require_welfare_only(plain, solved(**{parameter: neutral + 0.01}), parameter, variable)
    if conditional and start is None and not _same_states(solution, reference):
        warn(
            "The two steady states differ, and each solution starts at its own, which leaves out "
            "the way from one to the other. Give start=reference.steady_state to count it."
        )

    def shortfall(share: float) -> float:
        compensated = solved(**{parameter: neutral + share})
        return compensated.statistic(f"{measure}({variable})", start=start) - goal

    return 100 * compensation(shortfall)


def _neutral_value(reference: Solution, parameter: str, welfare: str) -> float:
    if parameter not in reference.parameters:
        raise InputError(
            f"{reference.name} has no parameter {parameter!r}. Declare it, set it to 0, and write "
            f"(1 + {parameter})*c for consumption in the equation for {welfare}, and only there."
        )
    value = float(reference.parameters[parameter])
    if value not in (0, 1):
        raise InputError(f"{parameter} must leave consumption as it is, at 0 or 1, not {value:g}.")
    return value


def _states(solution: Solution) -> list[str]:
    rules = solution._record.rules
    lagged = {name.partition("(")[0] for name in (rules.states if rules else ())}
    return [name for name in solution.steady_state.index if name in lagged]


def _same_states(one: Solution, other: Solution) -> bool:
    shared = [name for name in _states(one) if name in other.steady_state]
    return np.allclose(one.steady_state[shared], other.steady_state[shared], 1e-5, 1e-8)


def _require_welfare_only(plain: Solution, raised: Solution, parameter: str, welfare: str) -> None:
    if not raised.steady_state[welfare] > plain.steady_state[welfare]:
        raise InputError(f"{welfare} must rise with {parameter}, which scales consumption in it.")
    states = [name for name in _states(plain) if name != welfare]
    before, after = ((each.decision_rules or {})["ghx"].loc[states] for each in (plain, raised))
    if not _same_states(plain, raised) or not np.allclose(before, after, 1e-5, 1e-7):
        raise InputError(
            f"{parameter} changes the economy. It may stand only in the equation for welfare."
        )


def compensation(shortfall: Callable[[float], float]) -> float:
    """The share to add to consumption at which a shortfall in welfare is zero.

    The shortfall rises with the share. Beyond the range of utility it may be NaN, or fail. This is
    the one search behind all consumption equivalents, the costs of cycles included. It does
    without SciPy, whose import would add a seventh to the time of `reproduce`.
    """
    near = 0.0
    if (at_near := shortfall(near)) == 0:
        return near
    step = -math.copysign(0.01, at_near)
    while 1e-9 < abs(step) < 1e6:
        try:
            at_far = shortfall(near + step) if near + step > -1 else math.nan
        except Error:
            at_far = math.nan
        if math.isfinite(at_far) and at_far * at_near <= 0:
            return _between(shortfall, near, at_near, near + step, at_far)
        if abs(at_far) < abs(at_near):
            near, at_near, step = near + step, at_far, 3 * step
        else:
            step /= 4
    raise ConvergenceError("No change in consumption alone makes up for the difference in welfare.")


def _between(
    function: Callable[[float], float], old: float, at_old: float, new: float, at_new: float
) -> float:
    """The root between two points, by false position. Halving an end that stays hastens it."""
    while at_new != 0 and abs(new - old) > 1e-14 * (1 + abs(new)):
        guess = new - at_new * (new - old) / (at_new - at_old)
        at_guess = function(guess)
        old, at_old = (new, at_new) if at_guess * at_new < 0 else (old, at_old / 2)
        new, at_new = guess, at_guess
    return float(new)
