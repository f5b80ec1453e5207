"""Whether a parameter that scales consumption in welfare changes anything else.

Welfare may be built in steps, from period utility or from the welfare of groups. So the parameter
may stand in several equations, if each only keeps account of an economy that stays as it was.
"""

from collections.abc import Sequence, Set

from .modfile.equations import Equation


def leaks(
    equations: Sequence[Equation], parameters: Set[str], moved: Set[str], welfare: str
) -> bool:
    """`parameters` are it and those derived from it, and `moved` the variables that it changes."""
    # What is left of each equation is the variables that move, with their leads and lags.
    holding, others = list[Equation](), list[Equation]()
    for equation in equations:
        left = {name: lags for name, lags in equation.items() if name in moved}
        (holding if parameters & equation.keys() else others).append(left)
    counted = _in_welfare([*holding, *others], welfare)
    for equation in holding:
        # It must determine one variable, from others that stay as they were.
        own = {name for name in equation if not _looks_ahead(name, equation.keys(), others)}
        if len(own) != 1 or not own <= counted:
            return True
    return False


def _looks_ahead(name: str, among: Set[str], equations: Sequence[Equation]) -> bool:
    """Whether a variable only stands for another's future, as under Epstein-Zin preferences."""
    return any(
        equation.keys() == {name, other} and min(equation[other]) > 0 and equation[name] == {0}
        for equation in equations
        for other in among - {name}
    )


def _in_welfare(equations: Sequence[Equation], welfare: str) -> set[str]:
    """The variables that are tied to welfare, or to another sum over the future."""
    found = {welfare} | {x for each in equations for x, lags in each.items() if {0, 1} <= lags}
    while more := {x for each in equations if found & each.keys() for x in each} - found:
        found |= more
    return found
