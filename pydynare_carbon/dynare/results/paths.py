"""Variables over time: a simulation, a perfect-foresight path, or OccBin's."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ..engine.wire import Array, matrix
from ..modfile.symbols import Symbols
from .labels import by_period


@dataclass(frozen=True)
class Trajectory:
    """Arrays with a row for each period from `first`."""

    values: Array
    first: int
    exogenous: Array | None
    #: OccBin's path without its constraints, and whether each of these binds.
    linear: Array | None
    regimes: Mapping[str, Array]

    @classmethod
    def of(cls, found: Mapping[str, Any], symbols: Symbols) -> "Trajectory":
        """From a record's `path` or `simulation`."""
        values = matrix(found["values"], -1, symbols.declared)
        names = found.get("constraints", [])
        binds: Any = matrix(found["regimes"], -1, len(names)).T if names else []
        return cls(
            values,
            int(found["first"]),
            matrix(found["exogenous"], -1) if "exogenous" in found else None,
            matrix(found["linear"], *values.shape) if "linear" in found else None,
            dict(zip(names, binds, strict=True)),
        )

    def table(self, symbols: Symbols) -> pd.DataFrame:
        """By period and variable."""
        return by_period(self.values, symbols.variable_names, self.first)

    def linear_table(self, symbols: Symbols) -> pd.DataFrame | None:
        """Likewise, as if no constraint could bind."""
        if self.linear is None:
            return None
        return by_period(self.linear, symbols.variable_names, self.first)

    def exogenous_table(self, symbols: Symbols) -> pd.DataFrame | None:
        """By period and exogenous variable."""
        if self.exogenous is None or not symbols.shocks:
            return None
        return by_period(self.exogenous, symbols.shock_names, self.first).rename_axis(
            columns="shock"
        )

    def regime_table(self) -> pd.DataFrame | None:
        """By period and constraint: whether it binds."""
        if not self.regimes:
            return None
        periods = pd.RangeIndex(self.first, self.first + len(self.values), name="period")
        return pd.DataFrame(dict(self.regimes), periods, dtype=bool).rename_axis(
            columns="constraint"
        )
