"""Decision rules."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..engine.wire import indices, matrix
from ..modfile.symbols import Symbols


@dataclass(frozen=True)
class DecisionRules:
    """Dynare's matrices by name, the variable in each of their rows, and the lagged states."""

    terms: Mapping[str, Any]
    rows: NDArray[np.int64]
    states: list[str]

    @classmethod
    def of(cls, found: Mapping[str, Any]) -> "DecisionRules":
        """From octave/commands/pdc_record_stochastic.m."""
        return cls(found["terms"], indices(found["rows"]), found["states"].split())

    def tables(self, symbols: Symbols) -> dict[str, pd.DataFrame]:
        """Each matrix by variable, and by products of lagged states and shocks."""
        order = np.argsort(self.rows)[: symbols.declared]
        names = pd.Index(symbols.variable_names, name="variable")
        factors = {"x": self.states, "u": symbols.shock_names}
        tables = {}
        for key, values in self.terms.items():
            if key.startswith("g_"):
                pool = factors["x"] + factors["u"]
                terms = list(itertools.combinations_with_replacement(pool, int(key[2:])))
            else:
                terms = list(itertools.product(*(factors[c] for c in key[2:] if c in factors)))
            data = matrix(values, len(symbols.endogenous), len(terms))[order]
            columns = ["*".join(term) or "constant" for term in terms]
            tables[key] = pd.DataFrame(data, names, pd.Index(columns, name="term"))
        return tables
