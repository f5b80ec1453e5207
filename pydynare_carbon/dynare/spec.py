"""A model with the options to solve it under, and the one way in which Octave is asked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .. import checks
from ..errors import Error, InputError, unknown
from .engine.process import Clock, Engine
from .engine.wire import Array
from .failures import error_for
from .modfile import compiler
from .modfile.compiler import Compiled
from .modfile.source import Source
from .validity import Validity


@dataclass(frozen=True)
class ModelSpec:
    """An option that is None stays as the file has it."""

    source: Source
    validity: Validity = field(default_factory=Validity)
    order: int | None = None
    pruning: bool | None = None
    periods: int | None = None

    def __post_init__(self) -> None:
        if self.order is not None:
            checks.whole("order", self.order, 1, 3)
        if self.periods is not None:
            checks.whole("periods", self.periods, 0, checks.MAX_PERIODS)
        if self.pruning not in (None, True, False):
            raise InputError(f"pruning must be True or False, not {self.pruning!r}.")

    def compile(self, engine: Engine, clock: Clock) -> Compiled:
        """The model, ready to be solved at this order."""
        return compiler.for_perturbation(engine, self.source, self.order, clock)

    def options(self) -> dict[str, float]:
        """The options as octave/pdc_prepare.m takes them."""
        return {
            "order": float(self.order or 0),
            "pruning": -1.0 if self.pruning is None else float(self.pruning),
            "periods": -1.0 if self.periods is None else float(self.periods),
        }


def numbers(parameters: Mapping[str, float] | None) -> dict[str, float]:
    """A user's parameter values, checked to be finite numbers."""
    if parameters is None:
        return {}
    if not hasattr(parameters, "items"):
        raise InputError(f"Parameters must be a mapping of names to numbers, not {parameters!r}.")
    return {name: checks.finite(name, value) for name, value in parameters.items()}


def positions(kind: str, names: Sequence[str], known: Sequence[str]) -> Array:
    """Octave's indices for these names. Names themselves never reach Octave."""
    for name in names:
        if name not in known:
            raise unknown(kind, name, known)
    return np.array([known.index(name) + 1 for name in names], dtype=float)


def tabulate(points: Sequence[Mapping[str, float]]) -> tuple[list[str], Array]:
    """The names that any point sets, and a row for each point, with NaN where it sets none."""
    names = list(dict.fromkeys(name for point in points for name in point))
    return names, np.array([[point.get(name, np.nan) for name in names] for point in points])


def perform(
    engine: Engine,
    compiled: Compiled,
    task: str,
    names: Sequence[str],
    values: Array,
    clock: Clock,
    **details: Any,
) -> list[Any]:
    """Run octave/pdc_task_<task>.m at each row of `values`: its reply there, or an Error."""
    request = compiled.address() | details
    request |= {
        "task": task,
        "parameters": positions("parameter", names, compiled.driver.symbols.parameter_names),
        "values": values,
        "count": float(len(values)),
    }
    return [
        error_for(reply["failure"], compiled, compiled.log + engine.log)
        if isinstance(reply, dict) and "failure" in reply
        else reply
        for reply in engine.call(request, clock)
    ]


def perform_once(
    engine: Engine,
    compiled: Compiled,
    task: str,
    parameters: Mapping[str, float],
    clock: Clock,
    **details: Any,
) -> dict[str, Any]:
    """`perform` at one point, raising its failure."""
    (reply,) = perform(engine, compiled, task, *tabulate([parameters]), clock, **details)
    if isinstance(reply, Error):
        raise reply
    return dict(reply)
