"""A solved model, which can go on to give impulse responses and simulations."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...errors import InputError, ModelWarning, unknown
from ..engine import wire
from ..engine.wire import Array, indices, matrix
from ..errors import ConvergenceError
from ..modfile.compiler import Compiled
from ..modfile.symbols import Symbols
from ..tasks import positions
from ..validity import Validity
from .labels import by_name, by_period, masked
from .moments import Method
from .record import Record
from .result import Result, Step

IRF_PERIODS = 40
#: What octave/solving/pdc_task_solve.m computes besides the decision rules.
SOLVE_DEFAULTS = {"moments": 0.0, "horizon": 0.0, "settle": 0.0, "workspace": 0.0, "planner": 0.0}

_PARTIAL = "Under partial information Dynare gives no decision rules, and only prints the moments."

Shocks = pd.DataFrame | Mapping[str, ArrayLike] | ArrayLike


@dataclass(frozen=True)
class Solved:
    """A solve's record, and the further parts that were asked for."""

    record: Record
    #: Whether the moments were left for later.
    deferred: bool
    #: Whether the file evaluates a planner's objective with the solution.
    planned: bool
    settled: Array | None
    #: From the stochastic steady state, by period, variable and shock.
    responses: Array | None
    workspace: bytes

    @classmethod
    def of(cls, found: Mapping[str, Any], compiled: Compiled) -> "Solved":
        """From octave/solving/pdc_task_solve.m."""
        symbols, record = compiled.driver.symbols, Record.of(found, compiled)
        if solved := compiled.driver.outline.solved:
            record = replace(record, command=solved.name)
        if found["options"]["partial_information"] and not record.moments:
            record = replace(record, notes=(*record.notes, _PARTIAL))
        shape = (-1, symbols.declared, len(symbols.shocks))
        return cls(
            record,
            bool(found["deferred"]),
            bool(compiled.driver.outline.planner or record.command == "ramsey_policy"),
            matrix(found["settled"], -1) if "settled" in found else None,
            matrix(found["from_rest"], *shape) if "from_rest" in found and shape[2] else None,
            found.get("workspace", b""),
        )


class Solution(Result):
    """A perturbation solution. It has all that a `Result` has, for every variable."""

    def __init__(
        self,
        name: str,
        symbols: Symbols,
        solved: Solved,
        log: str,
        validity: Validity,
        values: Mapping[str, float],
        again: Callable[..., Any],
    ) -> None:
        """`again` runs another task at the same point; Octave keeps nothing of a solution."""
        record = solved.record
        assert record.steady_state is not None
        self._levels = dict(zip(symbols.variable_names, record.steady_state.tolist(), strict=True))
        missing = validity.missing(self._levels)
        record = replace(record, notes=(*record.notes, *validity.notes(values, self._levels)))
        step = Step(name, symbols, record, log, missing)
        super().__init__(name, symbols, record, log, [step], missing=missing)
        self._solved = solved
        self._validity = validity
        self._again = again

    def _with(self, part: str) -> Solved:
        solved: Solved = self._again("solve", **SOLVE_DEFAULTS | {part: 1.0})
        return solved

    @cached_property
    def _statistics(self) -> Record:
        if not self._solved.deferred:
            return self._record
        record = self._with("moments").record
        for note in record.notes:
            if note not in self.notes:
                self.notes += (note,)
                warnings.warn(note, ModelWarning, 5)
        return record

    @cached_property
    def _workspace(self) -> Mapping[str, dict[str, Any]]:
        return dict(wire.read(self._with("workspace").workspace))

    @cached_property
    def steady_state(self) -> "pd.Series[float]":
        """The deterministic steady state, in levels."""
        return self._by_variable(np.array([*self._levels.values()]), "steady_state")

    @property
    def method(self) -> Method:
        """Whether the moments are theoretical or simulated, filtered or not, and their order."""
        assert self._record.method is not None
        return self._record.method

    @cached_property
    def moments(self) -> pd.DataFrame:
        """The `steady_state`, `mean` and `std` of every variable, in its own units."""
        if moments := self._statistics.moments:
            return masked(moments.table(), self._missing)
        centre = np.log(self.steady_state) if self.method.logs else self.steady_state
        return pd.DataFrame({"steady_state": centre, "mean": np.nan, "std": np.nan})

    @cached_property
    def stochastic_steady_state(self) -> "pd.Series[float]":
        """Where the economy settles when shocks are expected but none comes, in levels."""
        settled = self._solved.settled
        settled = self._with("settle").settled if settled is None else settled
        if settled is None or np.isnan(settled).all():
            raise ConvergenceError(
                f"{self.name} settles nowhere without shocks: it has no stochastic steady state."
            )
        levels = np.exp(settled) if self.method.logs else settled
        return self._by_variable(levels, "stochastic_steady_state")

    @cached_property
    def planner_objective(self) -> "pd.Series[float] | None":
        """The planner's objective, where the file evaluates it with this solution."""
        record = self._with("planner").record if self._solved.planned else self._record
        return Step(self.name, self._symbols, record, "").planner_objective

    @property
    def _active_shocks(self) -> list[str]:
        variances = np.diag(self.shock_covariance)
        return [name for name, x in zip(self._symbols.shock_names, variances, strict=True) if x > 0]

    @cached_property
    def irfs(self) -> pd.DataFrame | None:
        """`irf` for every shock that has a variance, by period and (shock, variable)."""
        active, names = self._active_shocks, self._symbols
        if not active:
            return None
        shocks = positions("shock", active, names.shock_names)
        if self._solved.responses is None:
            found = self._again("irf", horizon=float(IRF_PERIODS), shocks=shocks, scale=1.0)
            values = matrix(found, IRF_PERIODS, names.declared, len(active))
        else:
            values = self._solved.responses[:, :, indices(shocks)]
        values = np.where(np.isin(names.variable_names, self._missing)[:, None], np.nan, values)
        pairs = pd.MultiIndex.from_product(
            [active, names.variable_names], names=["shock", "variable"]
        )
        periods = pd.RangeIndex(1, len(values) + 1, name="period")
        return pd.DataFrame(values.transpose(0, 2, 1).reshape(len(values), -1), periods, pairs)

    @property
    def _response_units(self) -> dict[str, Any]:
        origin = "stochastic " * (self.method.order > 1) + "steady state"
        return {"origin": origin, "logs": self.method.logs, "relative": False}

    def _table(self, values: Any) -> pd.DataFrame:
        return masked(by_period(values, self._symbols.variable_names), self._missing)

    def irf(
        self, periods: int = IRF_PERIODS, shock: str | None = None, *, size: float = 1.0
    ) -> pd.DataFrame:
        """Impulse responses from the stochastic steady state, by period and variable.

        Parameters
        ----------
        periods
            How many; period 1 is the impact.
        shock
            Needed where more than one shock has a variance.
        size
            In standard deviations. Above order 1 responses are not proportional to it.
        """
        horizon = self._horizon(periods)
        if not self._symbols.shocks:
            raise InputError(f"{self.name} has no shocks to respond to.")
        if shock is None:
            if len(active := self._active_shocks or self._symbols.shock_names) > 1:
                raise InputError(f"Name the shock: shock= one of {', '.join(active)}.")
            shock = active[0]
        index = positions("shock", [shock], self._symbols.shock_names)
        if shock not in self._active_shocks:
            warnings.warn(f"{shock} has no variance, so nothing responds.", ModelWarning, 2)
        found = self._again("irf", horizon=horizon, shocks=index, scale=checks.finite("size", size))
        return self._table(found)

    def simulate(
        self, periods: int | None = None, *, seed: int | None = None, shocks: Shocks | None = None
    ) -> pd.DataFrame:
        """A path from the deterministic steady state, by period and variable, run by Dynare.

        Parameters
        ----------
        periods
            How many. With `shocks` it may be left out, or be longer: then no more shocks come.
        seed
            For Dynare's own draws, as in `set_dynare_seed`; 0 if left out.
        shocks
            Your own innovations instead, in the shocks' own units: a table or mapping by shock
            name (one left out is zero), or an array with a column for each shock.
        """
        innovations = np.empty((0, 0))
        if shocks is not None:
            if seed is not None:
                raise InputError("Give a seed or your own shocks, not both.")
            innovations = self._innovations(shocks)
            periods = len(innovations) if periods is None else periods
            if self._horizon(periods) < len(innovations):
                raise InputError(
                    f"There are {len(innovations):,} periods of shocks, but periods = {periods}."
                )
            innovations = np.pad(innovations, ((0, int(periods) - len(innovations)), (0, 0)))
        elif periods is None:
            raise InputError("Give the number of periods, or your own shocks.")
        seed = checks.whole("seed", 0 if seed is None else seed, 0, checks.MAX_SEED)
        found = self._again(
            "simulate", horizon=self._horizon(periods), seed=float(seed), innovations=innovations
        )
        path = self._table(found["path"])
        problems = self._validity.inspect(path, by_name(self.parameters), self._levels)
        if found["exploded"]:
            problems = ["it explodes, which pruning would prevent"]
        if problems:
            text = f"The simulation leaves the region where the model holds: {'; '.join(problems)}."
            warnings.warn(text, ModelWarning, 2)
        return path

    def _horizon(self, periods: object) -> float:
        count = checks.whole("periods", periods, 1, checks.MAX_PERIODS)
        checks.fits("The path", count * len(self._symbols.endogenous))
        return float(count)

    def _innovations(self, shocks: Shocks) -> Array:
        names = self._symbols.shock_names
        if isinstance(shocks, pd.Series) and shocks.name in names:
            shocks = shocks.to_frame()
        try:
            if isinstance(shocks, pd.DataFrame | Mapping):
                table = pd.DataFrame(shocks)
                for name in table.columns:
                    if name not in names:
                        raise unknown("shock", name, names)
                shocks = table.reindex(columns=names, fill_value=0.0)
            values = np.array(shocks, dtype=float)
        except InputError:
            raise
        except (TypeError, ValueError) as error:
            raise InputError(f"Shocks must be columns of numbers of one length: {error}") from None
        values = values[:, None] if values.ndim == 1 else values
        if values.ndim != 2 or values.shape[1] != len(names) or not len(values):
            raise InputError(
                f"Shocks need a row per period and a column for each of {', '.join(names)}; "
                f"these have the shape {values.shape}."
            )
        if not np.isfinite(values).all():
            row, column = np.argwhere(~np.isfinite(values))[0]
            raise InputError(f"The shock {names[column]} is not finite in period {row + 1}.")
        return values
