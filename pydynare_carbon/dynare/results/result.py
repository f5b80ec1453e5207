"""Dynare's output as labelled pandas objects."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from html import escape
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..engine.wire import Array, indices, matrix
from ..modfile.driver import Symbols

# Below this a standard deviation is rounding error, and its correlations would be noise.
_CONSTANT = 1e-13
_Labelled = TypeVar("_Labelled", pd.DataFrame, "pd.Series[float]")


@dataclass(frozen=True)
class Method:
    """How moments were computed. `periods` is 0 for theoretical ones."""

    order: int
    pruning: bool
    periods: int
    filter: str | None
    logs: bool

    @classmethod
    def of(cls, order: float, pruning: float, periods: float, logs: float, filter: str) -> "Method":
        """From the fields of octave/pdc_method.m."""
        return cls(int(order), bool(pruning), int(periods), filter or None, bool(logs))

    @property
    def kind(self) -> str:
        """Either "theoretical" or "simulated"."""
        return "simulated" if self.periods else "theoretical"

    def __str__(self) -> str:
        parts = [
            f"simulated over {self.periods:,} periods" if self.periods else "theoretical",
            f"order {self.order}" + (" with pruning" if self.pruning else ""),
            f"filtered ({self.filter})" if self.filter else "unfiltered",
        ]
        if self.logs:
            parts.append("in logs")
        if not self.periods and not self.pruning and self.order == 2:
            parts.append("variances of order 1, as there is no pruning")
        if not self.periods and not self.pruning and self.order > 2:
            parts.append("not available without pruning")
        return ", ".join(parts)


@dataclass(frozen=True)
class BlanchardKahn:
    """The verdict, from `unstable` eigenvalues, `forward` variables and the rank condition."""

    satisfied: bool
    unstable: int
    forward: int


def deviation(variance: Array) -> Array:
    """Standard deviations, where a constant's variance may have been rounded below zero."""
    return np.sqrt(np.where(variance > -1e-12, np.maximum(variance, 0), np.nan))


def by_name(values: "pd.Series[float]") -> dict[str, float]:
    """Labelled numbers as a plain mapping."""
    return {str(name): value for name, value in values.items()}


def by_period(values: Any, columns: Sequence[str], first: int = 1) -> pd.DataFrame:
    """A period by variable table."""
    data = matrix(values, -1, len(columns))
    periods = pd.RangeIndex(first, first + len(data), name="period")
    return pd.DataFrame(data, periods, pd.Index(columns, name="variable"), copy=False)


class Result:
    """What a .mod file computed. Whatever it did not compute is None.

    Attributes
    ----------
    name : str
        The model's name.
    log : str
        All that Dynare printed.
    notes : tuple of str
        Caveats, each of which was also given as a warning.
    """

    def __init__(
        self,
        name: str,
        symbols: Symbols,
        found: Mapping[str, Any],
        log: str,
        missing: Sequence[str] = (),
        notes: Sequence[str] = (),
    ) -> None:
        self.name = name
        self.log = log
        self.notes = tuple(notes)
        self._symbols = symbols
        self._found = found
        self._missing = list(missing)

    def _mask(self, table: _Labelled) -> _Labelled:
        """Blank the variables that do not exist, in rows and in columns."""
        if not self._missing:
            return table
        values = table.to_numpy(copy=True)
        values[table.index.isin(self._missing)] = np.nan
        if isinstance(table, pd.Series):
            return pd.Series(values, table.index, name=table.name)
        values[:, table.columns.isin(self._missing)] = np.nan
        return pd.DataFrame(values, table.index, table.columns, copy=False)

    def _by_variable(self, values: Any, name: str) -> "pd.Series[float]":
        names = pd.Index(self._symbols.variable_names, name="variable")
        return self._mask(pd.Series(matrix(values, -1)[: len(names)], names, name=name))

    @cached_property
    def _listed(self) -> "pd.Index[str]":
        listed = indices(self._found["listed"])
        names: list[str] = [self._symbols.endogenous[row].name for row in listed]
        return pd.Index(names, name="variable")

    def _workspace(self) -> Mapping[str, dict[str, Any]]:
        workspace: Mapping[str, dict[str, Any]] = self._found["workspace"]
        return workspace

    @property
    def M_(self) -> dict[str, Any]:  # noqa: N802
        """Dynare's `M_`, as dicts, lists, arrays, numbers and text."""
        return self._workspace()["M_"]

    @property
    def oo_(self) -> dict[str, Any]:
        """Dynare's `oo_`, likewise."""
        return self._workspace()["oo_"]

    @property
    def options_(self) -> dict[str, Any]:
        """Dynare's `options_`, likewise."""
        return self._workspace()["options_"]

    @cached_property
    def names(self) -> pd.DataFrame:
        """The `kind`, `long_name` and `tex_name` of each variable, shock and parameter."""
        return self._symbols.names()

    @cached_property
    def parameters(self) -> "pd.Series[float]":
        """The parameters, derived ones included."""
        names = pd.Index(self._symbols.parameter_names, name="parameter")
        return pd.Series(matrix(self._found["parameters"], -1), names, name="value")

    @cached_property
    def steady_state(self) -> "pd.Series[float] | None":
        """The deterministic steady state; the last one, if the file computed several."""
        if "steady_state" not in self._found:
            return None
        return self._by_variable(self._found["steady_state"], "steady_state")

    @cached_property
    def eigenvalues(self) -> pd.DataFrame | None:
        """Their `modulus`, `real` and `imaginary` parts, from the smallest."""
        if "eigenvalues" not in self._found.get("stability", ()):
            return None
        values = np.asarray(self._found["stability"]["eigenvalues"], dtype=complex).reshape(-1)
        table = pd.DataFrame(
            {"modulus": abs(values), "real": values.real, "imaginary": values.imag}
        )
        return table.sort_values("modulus", kind="stable", ignore_index=True)

    @property
    def blanchard_kahn(self) -> BlanchardKahn | None:
        """Whether there is one stable solution, and the counts behind that."""
        found = self._found.get("stability", {})
        if "unstable" not in found:
            return None
        return BlanchardKahn(found["code"] == 0, int(found["unstable"]), int(found["forward"]))

    @cached_property
    def decision_rules(self) -> dict[str, pd.DataFrame] | None:
        """Dynare's `ghx`, `ghu`, `ghxx` and so on, by variable and by lagged state or shock."""
        if "rules" not in self._found:
            return None
        order = np.argsort(indices(self._found["rows"]))[: self._symbols.declared]
        names = pd.Index(self._symbols.variable_names, name="variable")
        factors = {"x": self._found["states"], "u": self._symbols.shock_names}
        rules = {}
        for key, values in self._found["rules"].items():
            if key.startswith("g_"):
                pool = factors["x"] + factors["u"]
                terms = list(itertools.combinations_with_replacement(pool, int(key[2])))
            else:
                terms = list(itertools.product(*(factors[c] for c in key[2:] if c in factors)))
            data = matrix(values, len(self._symbols.endogenous), len(terms))[order]
            columns = ["*".join(term) or "constant" for term in terms]
            rules[key] = self._mask(pd.DataFrame(data, names, pd.Index(columns, name="term")))
        return rules

    @property
    def method(self) -> Method | None:
        """Whether the moments are theoretical or simulated, filtered or not, and their order."""
        return Method.of(**self._found["method"]) if "method" in self._found else None

    @cached_property
    def moments(self) -> pd.DataFrame | None:
        """The `steady_state`, `mean` and `std` of the variables that the command listed."""
        return self._moments() if "mean" in self._found else None

    def _moments(self) -> pd.DataFrame:
        steady = matrix(self._found["centre"], -1)[indices(self._found["listed"])]
        values = np.full((len(steady), 3), np.nan)
        values[:, 0] = steady
        if "mean" in self._found:
            values[:, 1] = self._found["mean"]
            values[:, 2] = deviation(np.diag(self._covariance()))
        return self._mask(pd.DataFrame(values, self._listed, ["steady_state", "mean", "std"]))

    def _covariance(self) -> Array:
        return matrix(self._found["var"], len(self._listed), -1)

    def _spread(self) -> Array:
        spread = deviation(np.diag(self._covariance()))
        return np.where(spread > _CONSTANT, spread, np.nan)

    @cached_property
    def correlations(self) -> pd.DataFrame | None:
        """Contemporaneous correlations; NaN for a constant."""
        if "var" not in self._found:
            return None
        values = self._covariance() / np.outer(self._spread(), self._spread())
        return self._mask(pd.DataFrame(values, self._listed, self._listed))

    @cached_property
    def autocorrelations(self) -> pd.DataFrame | None:
        """Each variable's correlation with its own past, by lag."""
        if "autocorr" not in self._found:
            return None
        size = len(self._listed)
        lags = [np.diag(matrix(lag, size, size)) for lag in self._found["autocorr"]]
        values = np.where(np.isnan(self._spread()), np.nan, lags).T
        columns = pd.RangeIndex(1, len(lags) + 1, name="lag")
        return self._mask(pd.DataFrame(values, self._listed, columns))

    @cached_property
    def variance_decomposition(self) -> pd.DataFrame | None:
        """The percentage of each variance that is due to each shock."""
        if "variance_decomposition" not in self._found:
            return None
        values = matrix(self._found["variance_decomposition"], len(self._listed), -1)
        shocks = pd.Index(self._symbols.shock_names, name="shock")
        return self._mask(pd.DataFrame(values, self._listed, shocks))

    @cached_property
    def irfs(self) -> pd.DataFrame | None:
        """Dynare's impulse responses, by period and (shock, variable). Period 1 is the impact."""
        found = self._found.get("irfs", {})
        pairs = itertools.product(self._symbols.shock_names, self._symbols.variable_names)
        keys = {pair: f"{pair[1]}_{pair[0]}" for pair in pairs}
        # Dynare files y_a to b and y to a_b under one name, and keeps only one of them.
        clashing = pd.Series(list(keys.values())).duplicated(keep=False)
        series = {
            pair: pd.Series(matrix(found[key], -1))
            for (pair, key), clash in zip(keys.items(), clashing, strict=True)
            if key in found and not clash
        }
        if not series:
            return None
        table = pd.concat(series, axis=1, names=["shock", "variable"])
        return table.set_axis(pd.RangeIndex(1, len(table) + 1, name="period"))

    @cached_property
    def simulation(self) -> pd.DataFrame | None:
        """The path that `stoch_simul(periods=...)` drew, unfiltered and with no period dropped."""
        if "simulation" not in self._found:
            return None
        return self._mask(by_period(self._found["simulation"], self._symbols.variable_names))

    @cached_property
    def paths(self) -> pd.DataFrame | None:
        """The perfect-foresight path, with its initial (period 0) and terminal conditions."""
        if "paths" not in self._found:
            return None
        first = int(self._found["first_period"])
        return by_period(self._found["paths"], self._symbols.variable_names, first)

    def _summary(self) -> tuple[str, pd.DataFrame]:
        if self.moments is not None:
            return f"moments ({self.method})", self.moments
        if self.steady_state is not None:
            return "steady state", self.steady_state.to_frame()
        return "parameters", self.parameters.to_frame()

    def __repr__(self) -> str:
        title, table = self._summary()
        return "\n".join(
            [f"{type(self).__name__} of {self.name}: {title}", str(table), *self.notes]
        )

    def _repr_html_(self) -> str:
        title, table = self._summary()
        table = table.join(self.names["long_name"].rename("description"))
        notes = "".join(f"<p><em>{escape(note)}</em></p>" for note in self.notes)
        heading = f"<p><strong>{escape(self.name)}</strong>: {escape(title)}</p>"
        return heading + notes + table.to_html(max_rows=60, float_format="{:.5g}".format)
