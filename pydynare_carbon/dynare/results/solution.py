"""A solved model, which can go on to give impulse responses and simulations."""

import warnings
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import checks
from ...errors import InputError, ModelWarning, unknown
from ..engine.wire import Array, matrix
from ..errors import ConvergenceError
from ..modfile.driver import Symbols
from ..spec import positions
from ..validity import Validity
from .result import Method, Result, by_name, by_period

IRF_PERIODS = 40
SOLVE_DEFAULTS = {"horizon": 0.0, "settle": 0.0, "workspace": 0.0}

Shocks = pd.DataFrame | Mapping[str, ArrayLike] | ArrayLike


class Solution(Result):
    """A perturbation solution. It has all that a `Result` has, for every variable."""

    def __init__(
        self,
        name: str,
        symbols: Symbols,
        found: Mapping[str, Any],
        log: str,
        validity: Validity,
        values: Mapping[str, float],
        again: Callable[..., dict[str, Any]],
    ) -> None:
        """`again` runs another task at the same point; Octave keeps nothing of a solution."""
        levels = matrix(found["steady_state"], -1).tolist()
        self._levels = dict(zip(symbols.variable_names, levels, strict=False))
        missing, notes = validity.missing(self._levels), validity.notes(values, self._levels)
        super().__init__(name, symbols, found, log, missing, notes)
        self._validity = validity
        self._again = again

    @cached_property
    def _in_full(self) -> dict[str, Any]:
        return self._again("solve", **SOLVE_DEFAULTS | {"settle": 1.0, "workspace": 1.0})

    def _workspace(self) -> Mapping[str, dict[str, Any]]:
        workspace: Mapping[str, dict[str, Any]] = self._in_full["workspace"]
        return workspace

    @cached_property
    def steady_state(self) -> "pd.Series[float]":
        """The deterministic steady state."""
        return self._by_variable(self._found["steady_state"], "steady_state")

    @property
    def method(self) -> Method:
        """Whether the moments are theoretical or simulated, filtered or not, and their order."""
        return Method.of(**self._found["method"])

    @cached_property
    def moments(self) -> pd.DataFrame:
        """The `steady_state`, `mean` and `std` of every variable, in its own units."""
        return self._moments()

    @cached_property
    def stochastic_steady_state(self) -> "pd.Series[float]":
        """Where the economy settles when shocks are expected but none comes."""
        found = self._found if "settled" in self._found else self._in_full
        if np.isnan(found["settled"]).all():
            raise ConvergenceError(
                f"{self.name} settles nowhere without shocks: it has no stochastic steady state."
            )
        return self._by_variable(found["settled"], "stochastic_steady_state")

    @property
    def _active_shocks(self) -> list[str]:
        names = self._symbols.shock_names
        variances = np.diag(matrix(self._found["covariance"], len(names), len(names)))
        return [name for name, variance in zip(names, variances, strict=True) if variance > 0]

    @cached_property
    def irfs(self) -> pd.DataFrame | None:
        """`irf` for every shock that has a variance, by period and (shock, variable)."""
        names = self._symbols
        if "responses" in self._found:
            all_shocks = matrix(self._found["responses"], -1, names.declared, len(names.shocks))
            tables = {
                shock: self._table(all_shocks[:, :, names.shock_names.index(shock)])
                for shock in self._active_shocks
            }
        else:
            tables = {shock: self.irf(shock=shock) for shock in self._active_shocks}
        return pd.concat(tables, axis=1, names=["shock", "variable"]) if tables else None

    def _table(self, values: Any) -> pd.DataFrame:
        return self._mask(by_period(values, self._symbols.variable_names))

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
        if shock is None:
            if len(active := self._active_shocks or self._symbols.shock_names) > 1:
                raise InputError(f"Name the shock: shock= one of {', '.join(active)}.")
            shock = active[0]
        index = positions("shock", [shock], self._symbols.shock_names)
        if shock not in self._active_shocks:
            warnings.warn(f"{shock} has no variance, so nothing responds.", ModelWarning, 2)
        found = self._again("irf", horizon=horizon, shock=index, scale=checks.finite("size", size))
        return self._table(found["responses"])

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
        if not np.isfinite(found["path"]).all():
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
