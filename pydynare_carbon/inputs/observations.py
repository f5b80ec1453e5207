"""Observed series to take a model to: a row for every period, and NaN for what is missing."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from .. import checks
from ..errors import InputError
from . import names
from .frames import series_of, tells_time
from .series import Series, read_series, require_observed

Data = pd.DataFrame | Mapping[str, Any] | str | os.PathLike[str]
_FREQUENCIES = {"year": "Y", "quarter": "Q", "month": "M"}


@dataclass(frozen=True)
class Observations:
    """`values` by period and variable. `index` is evenly spaced."""

    variables: list[str]
    values: NDArray[np.float64]
    index: "pd.Index[Any]"
    notes: list[str]

    @property
    def first_date(self) -> list[int]:
        """The periods in a year, the first year, and the first period in it, for Dynare."""
        index = self.index
        if isinstance(index, pd.PeriodIndex | pd.DatetimeIndex) and len(index) > 1:
            first, second = index[:2]
            months = 12 * (second.year - first.year) + second.month - first.month
            if months in (1, 3, 12):
                return [12 // months, first.year, (first.month - 1) // months + 1]
        return [1, 1, 1]


def continued(index: "pd.Index[Any]", first: int, count: int) -> "pd.Index[Any]":
    """So many periods of an even index from a position on, beyond its end if need be."""
    if isinstance(index, pd.PeriodIndex):
        return pd.period_range(index[0] + first, periods=count, name="date")
    if isinstance(index, pd.DatetimeIndex):
        return pd.date_range(index[0], periods=first + count, freq=index.freq, name="date")[first:]
    return pd.RangeIndex(index[0] + first, index[0] + first + count, name="period")


def observations(data: Any, variables: Sequence[str], observed: Sequence[str]) -> Observations:
    """The `observed` variables from a table or a file; if none are named, all that it has."""
    if isinstance(data, str | os.PathLike):
        path = checks.path("The data", data)
        series = read_series(path, variables, "variable", observed=observed)
        return _complete(series.columns, *_by_timeline(series), series.name, series.notes)
    if not isinstance(data, pd.DataFrame | pd.Series | Mapping):
        raise InputError(f"The data must be a DataFrame or a file, not {type(data).__name__}.")
    try:
        frame = pd.DataFrame(data)
    except (TypeError, ValueError) as error:
        raise InputError(f"The data must be columns of one length: {error}") from None
    frame, timed = _named(frame, variables, observed)
    own = None if timed else _own_index(frame.index)
    series = series_of(
        frame if own is None else frame.reset_index(drop=True), variables, "The data"
    )
    values, index = _by_timeline(series) if own is None else _spread(series.values, *own)
    return _complete(series.columns, values, index, series.name, series.notes)


def _named(
    frame: pd.DataFrame, variables: Sequence[str], observed: Sequence[str]
) -> tuple[pd.DataFrame, bool]:
    """The columns that count, by proper name, and whether any of them is one of time."""
    kept, titles, timed = [], [], False
    for position, title in enumerate(map(str, frame.columns)):
        known = names.candidates(title, variables)
        if not known and tells_time(title, frame.iloc[:, position]):
            timed = True
        elif not observed or set(known) & set(observed):
            title = names.resolve(title, variables, "variable", "The data")  # noqa: PLW2901
        else:
            continue
        if title in titles:
            raise InputError(f"The data have two columns for {title}.")
        kept.append(position)
        titles.append(title)
    require_observed(observed, [*titles, *frame.columns], "The data")
    dated = isinstance(frame.index, pd.PeriodIndex | pd.DatetimeIndex)
    frame = frame.iloc[:, kept].set_axis(titles, axis=1)
    return (frame[[t for t in titles if t in variables]], False) if dated else (frame, timed)


def _own_index(index: "pd.Index[Any]") -> tuple["pd.Index[Any]", "pd.Index[Any]"] | None:
    """The index, and an even one that spans it; None if it takes reading."""
    if index.empty or index.hasnans if index.nlevels == 1 else True:
        return None
    if index.has_duplicates:
        raise InputError(f"The data have two rows for {index[index.duplicated()][0]}.")
    if isinstance(index, pd.PeriodIndex):
        return index, pd.period_range(index.min(), index.max())
    if isinstance(index, pd.DatetimeIndex):
        step = pd.DatetimeIndex(index.sort_values(), freq="infer").freq
        return (index, pd.date_range(index.min(), index.max(), freq=step)) if step else None
    # Larger numbers may be dates, such as 20201 or 202003.
    if index.dtype.kind in "iu" and (index.max() < 10_000 or np.ptp(index) == len(index) - 1):
        checks.whole("The periods that the data span", np.ptp(index) + 1, 1, checks.MAX_PERIODS)
        return index, pd.RangeIndex(index.min(), index.max() + 1)
    return None


def _spread(
    values: NDArray[np.float64], given: "pd.Index[Any]", even: "pd.Index[Any]"
) -> tuple[NDArray[np.float64], "pd.Index[Any]"]:
    return pd.DataFrame(values, given).reindex(even).to_numpy(), even


def _by_timeline(series: Series) -> tuple[NDArray[np.float64], "pd.Index[Any]"]:
    periods, rows, unit = series.in_order(quarterly=False)
    first, count = min(series.timeline.times), int(periods[-1] - periods[0]) + 1
    index: pd.Index[Any] = pd.RangeIndex(first, first + count)
    if unit != "period":
        start = pd.Period(year=first // 12, month=first % 12 + 1, freq="M")
        index = pd.period_range(start.asfreq(_FREQUENCIES[unit]), periods=count)
    return _spread(series.values[rows], index[periods - periods[0]], index)


def _complete(
    variables: list[str],
    values: NDArray[np.float64],
    index: "pd.Index[Any]",
    name: str,
    notes: list[str],
) -> Observations:
    if not variables:
        raise InputError(f"{name}: no column names a variable.")
    for variable, column in zip(variables, values.T, strict=True):
        if np.isinf(column).any():
            raise InputError(
                f"{name}: {variable} is infinite in {index[np.isinf(column).argmax()]}."
            )
        if np.isnan(column).all():
            raise InputError(f"{name}: {variable} has no values.")
    if len(values) < 2:
        raise InputError(f"{name}: one period is too few.")
    return Observations(variables, values, index, notes)
