"""A loaded model, to be solved many times."""

import functools
import threading
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import Error, ModelWarning
from .engine import pool as pools
from .engine.discovery import Installation
from .engine.process import Clock
from .modfile.driver import Symbols
from .results.solution import SOLVE_DEFAULTS, Solution
from .spec import ModelSpec, numbers, perform, perform_once, tabulate


class EngineAccess:
    """Where work is done: in a pool while that is open, and then in the shared one.

    So a solution outlives the `with` block that made it, and can be pickled.
    """

    def __init__(self, pool: pools.Pool | None = None, timeout: float | None = None) -> None:
        self._pool = pool
        self.installation: Installation | None = pool.installation if pool else None
        self.timeout = timeout

    @property
    def pool(self) -> pools.Pool:
        """The pool to use now."""
        if self._pool is None or self._pool.closed:
            return pools.shared(self.installation)
        return self._pool

    def __getstate__(self) -> dict[str, Any]:
        return {"_pool": None, "installation": None, "timeout": self.timeout}

    def task(
        self, spec: ModelSpec, values: Mapping[str, float], task: str, **details: Any
    ) -> dict[str, Any]:
        """One task at one point."""
        with self.pool.lease() as engine:
            clock = Clock(self.timeout)
            compiled = spec.compile(engine, clock)
            return perform_once(engine, compiled, task, values, clock, **spec.options(), **details)

    def symbols(self, spec: ModelSpec) -> Symbols:
        """What the model declares. This preprocesses it, and solves nothing."""
        with self.pool.lease() as engine:
            return spec.compile(engine, Clock(self.timeout)).driver.symbols

    def solve_all(
        self,
        spec: ModelSpec,
        points: Sequence[Mapping[str, float]],
        horizon: int = 0,
        cancel: threading.Event | None = None,
        workers: int = 0,
    ) -> list[Solution | Error]:
        """The solution or the failure at each point, in one call."""
        names, values = tabulate(points)
        details = spec.options() | SOLVE_DEFAULTS | {"horizon": float(horizon)}
        with self.pool.lease(cancel, workers) as engine:
            clock = Clock(self.timeout, cancel)
            compiled = spec.compile(engine, clock)
            replies = perform(engine, compiled, "solve", names, values, clock, **details)
            log = compiled.log + engine.log
        return [
            reply
            if isinstance(reply, Error)
            else Solution(
                spec.source.stem,
                compiled.driver.symbols,
                reply,
                log,
                spec.validity,
                point,
                functools.partial(self.task, spec, dict(point)),
            )
            for point, reply in zip(points, replies, strict=True)
        ]

    def solve(self, spec: ModelSpec, values: Mapping[str, float]) -> Solution:
        """The solution at one point, with its notes given as warnings."""
        spec.validity.check(values)
        (solution,) = self.solve_all(spec, [values])
        if isinstance(solution, Error):
            raise solution
        for note in solution.notes:
            warnings.warn(note, ModelWarning, 3)
        return solution


class Model:
    """A .mod file as it was when `Dynare.load` read it.

    Attributes
    ----------
    name : str
    variables, shocks, parameters : tuple of str
        The names that the file declares.
    """

    def __init__(self, spec: ModelSpec, engines: EngineAccess) -> None:
        symbols = engines.symbols(spec)
        self._spec = spec
        self._engines = engines
        self.name = spec.source.stem
        self.variables = tuple(symbols.variable_names)
        self.shocks = tuple(symbols.shock_names)
        self.parameters = tuple(symbols.parameter_names)

    def solve(
        self,
        parameters: Mapping[str, float] | None = None,
        *,
        order: int | None = None,
        pruning: bool | None = None,
        periods: int | None = None,
    ) -> Solution:
        """Solve as if these parameters' lines, and these options, had been edited in the file.

        What is left out stays as in the file's last `stoch_simul`. `periods=0` gives theoretical
        moments where the file asks for simulated ones.
        """
        spec = replace(self._spec, order=order, pruning=pruning, periods=periods)
        return self._engines.solve(spec, numbers(parameters))

    def __repr__(self) -> str:
        return (
            f"<Model {self.name}: {len(self.variables)} variables, {len(self.shocks)} shocks, "
            f"{len(self.parameters)} parameters>"
        )
