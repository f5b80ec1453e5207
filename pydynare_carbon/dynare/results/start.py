"""A state to start from, in place of the steady state."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Union

import numpy as np

from ... import checks
from ...errors import InputError, unknown
from ..engine.wire import Array

if TYPE_CHECKING:
    import pandas as pd

Start = Union[Mapping[str, float], "pd.Series[float]"]


def start_rows(
    start: Start | None, states: Sequence[str], variables: Sequence[str], logs: bool
) -> Array:
    """A row for each state that is given: its place among `states`, such as k(-1), and its value.

    A row of a table may be given, but not just any variable: that would do nothing.
    """
    if start is None:
        return np.empty((0, 2))
    if not hasattr(start, "items"):
        raise InputError(f"start must be a mapping from variables to their levels, not {start!r}.")
    given = {str(name).replace(" ", ""): value for name, value in start.items()}
    needed = {name for name in variables if f"{name}(-1)" in states}
    whole, rows = (
        bool(needed) and needed <= set(given) and len(given) >= len(variables) / 2,
        dict[int, float](),
    )
    for name, value in given.items():
        lagged = name if "(" in name else f"{name}(-1)"
        if lagged in states:
            level = checks.finite(f"The start of {name}", value)
            if logs and level <= 0:
                raise InputError(f"Under loglinear, the start of {name} must be a positive level.")
            if rows.setdefault(states.index(lagged) + 1, level) != level:
                raise InputError(f"start gives {lagged} twice.")
        elif name.partition("(")[0] not in variables and not whole:
            raise unknown("state", name, [state.removesuffix("(-1)") for state in states])
        elif not whole:
            raise InputError(
                f"{name} is no state: nothing depends on its past value. The states are "
                f"{', '.join(states) or 'none'}."
            )
    # An empty start is the steady state, and still a start.
    return np.array([[place, np.log(x) if logs else x] for place, x in rows.items()] or [[0, 0]])
