"""The past that a start implies: the values of Dynare's own variables, from those of the file's."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...errors import InputError
from ..expressions import Expression, Node, parse

#: A name, and its lag as seen from period 1.
Dated = tuple[str, int]

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: sum(terms),
    "-": np.negative,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "max": max,
    "min": min,
    **{name: getattr(np, name) for name in "log log10 exp sqrt cbrt abs sign".split()},
    **{name: getattr(np, name) for name in "sin cos tan sinh cosh tanh".split()},
    **{f"a{name}": getattr(np, f"arc{name}") for name in "sin cos tan sinh cosh tanh".split()},
}


def dated(name: str) -> Dated:
    """`y(-2)` as its name and lag. A bare name is the value in period 0."""
    found = re.fullmatch(r"(\w+)\((-?\d+)\)", name)
    return (found[1], int(found[2])) if found else (name, -1)


class UnknownError(Exception):
    """A value that does not follow from past ones, such as an expectation."""


@dataclass
class Past:
    """Gives past values, and keeps account of what they rest on."""

    given: Mapping[Dated, float]
    #: Whether each variable has always stood where it does in period 0.
    at_rest: bool
    steady_state: Mapping[str, float]
    parameters: Mapping[str, float]
    #: What each of Dynare's own variables stands for, in the language of a .mod file.
    definitions: Mapping[str, str]
    #: The values that were taken from `given`, and those that it lacked.
    used: set[Dated] = field(default_factory=set)
    lacking: set[Dated] = field(default_factory=set)

    def value(self, name: str, lag: int) -> float:
        """A variable's or a shock's value. One that is not given is at its steady state."""
        if (name, lag) in self.given:
            self.used.add((name, lag))
            return self.given[name, lag]
        if name in self.definitions:
            try:
                tree = parse(re.sub(r"EXPECTATION\(-?\d+\)", "expected", self.definitions[name]))
            except InputError:
                raise UnknownError from None
            with np.errstate(all="ignore"):
                return self._evaluated(tree, lag)
        self.lacking.add((name, lag))
        if self.at_rest and (name, -1) in self.given:
            return self.value(name, -1)
        return self.steady_state[name]

    def _evaluated(self, tree: Expression, lag: int) -> float:
        if not isinstance(tree, Node):
            return tree
        if tree.name in self.parameters:
            return self.parameters[tree.name]
        if tree.name in self.steady_state:
            shift = math.fsum(self._evaluated(each, 0) for each in tree.arguments)
            return self.value(tree.name, lag + round(shift))
        if tree.name == "expected" and self.at_rest:
            return self._evaluated(tree.arguments[0], lag)
        if tree.name not in _FUNCTIONS:
            raise UnknownError
        return float(_FUNCTIONS[tree.name](*(self._evaluated(x, lag) for x in tree.arguments)))
