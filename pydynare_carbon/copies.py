"""Results that a user's edit of a returned table cannot change."""

from typing import TYPE_CHECKING, Any

import pandas as pd


def _copy(value: Any) -> Any:
    if isinstance(value, pd.DataFrame | pd.Series):
        return value.copy()
    if isinstance(value, dict) and any(isinstance(each, pd.DataFrame) for each in value.values()):
        return {key: _copy(each) for key, each in value.items()}
    return value


class GivesCopies:
    """Each public attribute that is a table, or a dict of tables, is a new copy at every access."""

    # A type checker would take this as leave to ask for any attribute.
    if not TYPE_CHECKING:

        def __getattribute__(self, name: str) -> Any:
            value = super().__getattribute__(name)
            return value if name.startswith("_") else _copy(value)
