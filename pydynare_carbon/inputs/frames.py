"""Series over time from Python: DataFrames, and mappings of columns."""

import datetime
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from .series import Series
from .time_columns import find_timeline, heading_kind
from .timeline import Timeline, looks_dated


def tells_time(title: str, column: "pd.Series[Any]") -> bool:
    """Whether a column of a DataFrame may be its time."""
    dated = column.dtype.kind != "f" and any(looks_dated(_label(each)) for each in column[:20])
    return dated or heading_kind(title) is not None


def _label(value: object) -> str:
    """A label of an index as a file would write it."""
    if isinstance(value, pd.Period):
        return str(value)
    if isinstance(value, datetime.date | np.datetime64):
        return str(pd.Timestamp(value))[:10]
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    return str(value).strip()


def _is_indexed(column: object) -> bool:
    own = isinstance(column, pd.Series) and not column.index.equals(pd.RangeIndex(len(column)))
    return own or isinstance(column, Mapping)


def _frame(columns: Mapping[Any, Any]) -> pd.DataFrame:
    """Columns with periods of their own are zero in those of the others; lists count from 1."""
    if not any(map(_is_indexed, columns.values())):
        return pd.DataFrame(columns)
    series = {name: pd.Series(column) for name, column in columns.items()}
    first = (
        0
        if any(_is_indexed(c) and 0 in pd.Series(c).index.tolist() for c in columns.values())
        else 1
    )
    for name, column in columns.items():
        if not _is_indexed(column):
            series[name] = series[name].set_axis(range(first, first + len(series[name])))
    if len(series) == 1:
        return pd.DataFrame(series)
    index = pd.DataFrame(series).index
    return pd.DataFrame({name: each.reindex(index, fill_value=0) for name, each in series.items()})


def series_of(data: pd.DataFrame | Mapping[Any, Any], known: Iterable[str], name: str) -> Series:
    """A table from Python, or a mapping of its columns. Its index counts, or a column of time."""
    try:
        frame = data if isinstance(data, pd.DataFrame) else _frame(data)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be columns of numbers of one length: {error}") from None
    if frame.empty:
        raise InputError(f"{name}: there is nothing in the table.")
    others = [
        n for n, title in enumerate(frame.columns) if isinstance(title, str) and title not in known
    ]
    labelled = [(frame.columns[n], frame.iloc[:, n]) for n in others]
    labelled = [
        (title, column)
        for title, column in labelled
        if heading_kind(title) or column.dtype.kind != "f"
    ]
    if not frame.index.equals(pd.RangeIndex(len(frame))):
        for level, title in enumerate(frame.index.names):
            values = frame.index.get_level_values(level)
            labelled.append(
                (str(title) if heading_kind(title) and title else "", values.to_series())
            )
    texts = [(title, [_label(value) for value in column]) for title, column in labelled]

    def where(row: int, _: int = 0) -> str:
        return f"{name}, row {row + 1}"

    timeline, timed = find_timeline(texts, where)
    if timeline is None and any(
        not title and column.dtype.kind in "if" for title, column in labelled
    ):
        raise InputError(f"{name}: the index holds numbers that are no periods.")
    frame = frame.drop(columns=[texts[n][0] for n in timed if texts[n][0] in frame.columns])
    try:
        numeric = frame.to_numpy(dtype=float, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be columns of numbers: {error}") from None
    timeline = timeline or Timeline(list(range(1, len(frame) + 1)), "period")
    return Series(list(frame.columns), numeric, timeline, name, where)
