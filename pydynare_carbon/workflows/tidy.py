"""Labelled results as the tidy tables of a results folder."""

from collections.abc import Mapping, Sequence

import pandas as pd

from ..batch.worker import status_of
from ..errors import Error, InputError
from .plan import Case


def require_free(name: object, taken: object) -> None:
    """Refuse a user's name that a column of the results needs."""
    if taken:
        raise InputError(f"The name {name!r} is needed for a column of the results. Rename it.")


def keyed(keys: Mapping[str, str], table: pd.DataFrame) -> pd.DataFrame:
    """A table with its index as columns, after the keys."""
    for name in (*keys, *table.index.names):
        require_free(name, name in table.columns)
    table = table.reset_index().rename_axis(columns=None)
    for position, (key, value) in enumerate(keys.items()):
        table.insert(position, key, value)
    return table


def stacked(parts: Sequence[tuple[Mapping[str, str], pd.DataFrame]]) -> pd.DataFrame:
    """The tables of several cases as one."""
    return pd.concat([keyed(keys, table) for keys, table in parts], ignore_index=True)


def tidy_responses(irfs: pd.DataFrame) -> pd.DataFrame:
    """Responses by period and (shock, variable) as one column, by shock, variable and period."""
    periods = len(irfs)
    index = pd.MultiIndex.from_arrays(
        [
            *(irfs.columns.get_level_values(level).repeat(periods) for level in (0, 1)),
            irfs.index.tolist() * len(irfs.columns),
        ],
        names=["shock", "variable", "period"],
    )
    return pd.DataFrame({"value": irfs.to_numpy().ravel(order="F")}, index)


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
