"""The tidy tables of a results folder: first the keys of a case or a point, then its numbers."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ..dynare.errors import BlanchardKahnError, DynareError
from ..errors import Error, InputError
from ..inputs.points import COUNTS

#: The columns that tell cases or points apart, with a value for each.
Keys = Mapping[str, NDArray[Any]]

INVALID = "invalid"


class Verdict(NamedTuple):
    """What became of a case or a point: the last columns of points.csv."""

    status: str
    message: str
    #: The unstable roots and the forward-looking variables, where their numbers do not match.
    unstable: float = math.nan
    forward: float = math.nan

    @classmethod
    def on(cls, outcome: Error | Iterable[str]) -> "Verdict":
        """From a failure, or from the notes on a success."""
        if not isinstance(outcome, Error):
            return cls("ok", " ".join(" ".join(dict.fromkeys(outcome)).split()))
        status = outcome.status if isinstance(outcome, DynareError) else INVALID
        counts = (
            (outcome.unstable, outcome.forward) if isinstance(outcome, BlanchardKahnError) else ()
        )
        return cls(
            status, " ".join(str(outcome).split()), *(float(n) for n in counts if n is not None)
        )


def require_free(name: object, taken: object) -> None:
    """Refuse a user's name that a column of the results needs."""
    if taken:
        raise InputError(f"The name {name!r} is needed for a column of the results. Rename it.")


def key_columns(cases: Sequence[Mapping[str, Any]]) -> Keys:
    """The keys of each case, as columns."""
    return {key: pd.Series([case[key] for case in cases]).to_numpy() for key in cases[0]}


def keyed(keys: Keys, rows: Any, columns: Mapping[Any, Any]) -> pd.DataFrame:
    """The columns after the keys. `rows` is the number of rows that all cases have, or each."""
    for name in keys:
        require_free(name, name in columns)
    repeated = {name: values.repeat(rows) for name, values in keys.items()}
    return pd.DataFrame({**repeated, **columns}, copy=False)


def stacked(parts: Sequence[tuple[Mapping[str, Any], pd.DataFrame]]) -> pd.DataFrame:
    """The tables of several cases as one: their keys, their index if it is named, their columns."""
    table = pd.concat([part for _, part in parts])
    named = table.index.names[0] is not None
    for name in table.index.names:
        require_free(name, name in table.columns)
    columns = dict(table.reset_index(drop=not named).items())
    return keyed(key_columns([keys for keys, _ in parts]), [len(p) for _, p in parts], columns)


def crossed(keys: Keys, inner: Mapping[str, Sequence[Any]]) -> Keys:
    """The keys of each case with every combination of the inner keys, the last changing fastest."""
    for name, values in inner.items():
        count = len(next(iter(keys.values()))) if keys else 1
        kind = object if isinstance(values[0], str) else np.int64
        keys = {key: column.repeat(len(values)) for key, column in keys.items()}
        keys = {**keys, name: np.tile(np.array(values, dtype=kind), count)}
    return keys


def points_table(
    keys: Keys, settings: Mapping[Any, Any], verdicts: Mapping[Any, Any]
) -> pd.DataFrame:
    """points.csv, from the columns of the values that were set and of the verdicts.

    The counts come only if a point has them, and give way to a parameter of the same name.
    """
    if np.isnan(verdicts["unstable"]).all() or not settings.keys().isdisjoint(COUNTS):
        verdicts = {name: column for name, column in verdicts.items() if name not in COUNTS}
    for name in settings:
        require_free(name, name in verdicts)
    return keyed(keys, 1, {**settings, **verdicts})
