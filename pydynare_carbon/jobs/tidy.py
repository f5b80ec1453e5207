"""Labelled results as the tidy tables of a results folder."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..batch.rows import status_of
from ..dynare.results.labels import by_name
from ..dynare.results.result import Result
from ..errors import Error, InputError
from ..planning.plan import Case


def require_free(name: object, taken: object) -> None:
    """Refuse a user's name that a column of the results needs."""
    if taken:
        raise InputError(f"The name {name!r} is needed for a column of the results. Rename it.")


def stacked(parts: Sequence[tuple[Mapping[str, Any], pd.DataFrame]]) -> pd.DataFrame:
    """The tables of several cases as one: their keys, their index if it is named, their columns."""
    table = pd.concat([table for _, table in parts])
    named = table.index.names[0] is not None
    for name in (*parts[0][0], *table.index.names * named):
        require_free(name, name in table.columns)
    table = table.reset_index(drop=not named).rename_axis(columns=None)
    lengths = [len(part) for _, part in parts]
    for position, key in enumerate(parts[0][0]):
        values = pd.Series([keys[key] for keys, _ in parts]).to_numpy()
        table.insert(position, key, values.repeat(lengths))
    return table


def tidy_responses(
    irfs: pd.DataFrame, shocks: Sequence[str] | None, variables: Sequence[str] | None
) -> pd.DataFrame:
    """Responses by period and (shock, variable) in long form, for these names or else all."""
    found: dict[Any, int] = {pair: n for n, pair in enumerate(irfs.columns.tolist())}
    pairs = list(found)
    shocks = list(dict.fromkeys(shocks or [pair[0] for pair in pairs]))
    variables = list(dict.fromkeys(variables or [pair[1] for pair in pairs]))
    pairs = [pair for pair in itertools.product(shocks, variables) if pair in found]
    names = np.array(pairs, dtype=object).reshape(-1, 2).repeat(len(irfs), axis=0)
    values = irfs.to_numpy()[:, [found[pair] for pair in pairs]].ravel(order="F")
    periods = np.tile(irfs.index, len(pairs))
    return pd.DataFrame(
        {"shock": names[:, 0], "variable": names[:, 1], "period": periods, "value": values}
    )


def outcomes_table(
    cases: Sequence[Case], outcomes: Sequence[Error | Sequence[str]]
) -> pd.DataFrame:
    """points.csv for cases: each outcome is a failure, or the notes on a success."""
    rows = [
        {"status": status_of(each), "message": " ".join(str(each).split())}
        if isinstance(each, Error)
        else {"status": "ok", "message": " ".join(each)}
        for each in outcomes
    ]
    parts = ([dict(case.keys) for case in cases], [dict(case.values) for case in cases], rows)
    table = pd.concat([pd.DataFrame(part) for part in parts], axis=1)
    for name, repeated in zip(table.columns, table.columns.duplicated(), strict=True):
        require_free(name, repeated)
    return table


def objective_table(result: Result) -> pd.DataFrame:
    """objective.csv: the loss of `osr`, and the planner's objective."""
    planner = {} if result.planner_objective is None else by_name(result.planner_objective)
    values = ({} if result.loss is None else {"loss": result.loss}) | planner
    return pd.DataFrame({"value": values}, dtype=float).rename_axis("objective")
