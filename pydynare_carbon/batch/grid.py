"""Points from Python: the product of a grid, or a table."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sized
from typing import Any

import numpy as np
import pandas as pd

from .. import checks
from ..errors import InputError
from ..inputs.points import Points


def _limit(count: int) -> None:
    if count > checks.MAX_POINTS:
        raise InputError(f"The sweep has {count:,} points, and the limit is {checks.MAX_POINTS:,}.")
    if not count:
        raise InputError("The sweep has no points.")


def size(grid: Mapping[str, Any]) -> int:
    """The number of points in a grid, which must be within the limit."""
    if not isinstance(grid, Mapping):
        raise InputError("A grid maps parameter names to their values. Pass a table as points=.")
    for name, values in grid.items():
        if isinstance(values, str | bytes | Mapping) or not isinstance(values, Sized):
            raise InputError(f"The grid of {name} must be a list or an array, not {values!r}.")
    count = math.prod(len(values) for values in grid.values()) if grid else 0
    _limit(count)
    return count


def product(grid: Mapping[str, Any]) -> Points:
    """Every combination, with the last parameter changing fastest."""
    size(grid)
    axes = [[checks.finite(name, value) for value in values] for name, values in grid.items()]
    columns = np.meshgrid(*axes, indexing="ij", copy=False)
    return Points(list(grid), np.stack(columns, axis=-1).reshape(-1, len(axes)))


def table(rows: pd.DataFrame | Iterable[Mapping[str, Any]]) -> Points:
    """A DataFrame, or a mapping for each point. A missing value keeps the base value."""
    if isinstance(rows, Sized):
        _limit(len(rows))
    if not isinstance(rows, pd.DataFrame | Mapping):
        rows = list(itertools.islice(rows, checks.MAX_POINTS + 1))
    try:
        frame = pd.DataFrame(rows)
    except (TypeError, ValueError) as error:
        raise InputError(f"The points do not form a table: {error}") from None
    _limit(len(frame))
    if frame.columns.has_duplicates:
        raise InputError(f"The points name {frame.columns[frame.columns.duplicated()][0]} twice.")
    labels = None
    if "label" in frame:
        labels = frame["label"].fillna("").astype(str).tolist()
        frame = frame.drop(columns="label")
    elif not pd.api.types.is_integer_dtype(frame.index):
        labels = [str(label) for label in frame.index]
    if frame.columns.empty:
        raise InputError("The points name no parameter.")
    notes = []
    for name, column in frame.items():
        given = column.dropna()
        if column.dtype.kind not in "fiu" or np.isinf(given.to_numpy(dtype=float)).any():
            for value in given:
                checks.finite(str(name), value)
        if empty := len(column) - len(given):
            notes.append(f"{name} is missing in {empty:,} point(s), where it keeps its base value.")
    values = frame.astype("Float64").to_numpy(dtype=float, na_value=np.nan)
    return Points([str(name) for name in frame.columns], values, labels, notes=notes)
