"""Facts that folders from versions 0.1 and 0.2 hold only in words, read back as values."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ..inputs.points import COUNTS


def with_counts(points: pd.DataFrame) -> pd.DataFrame:
    """points.csv with its Blanchard-Kahn counts as the last two columns, empty or not."""
    if points.columns[-1] != "message":
        return points
    failed = points["message"].where(points["status"] == "blanchard_kahn", "")
    counts = failed.str.extract(r"(\d+) eigenvalue\(s\).* (\d+) forward").astype(float)
    # Where a parameter has the name of a count, that column is the parameter's.
    names = [f"{name} (count)" if name in points else name for name in COUNTS]
    return pd.concat([points, counts.set_axis(names, axis=1)], axis=1)


def with_units(manifest: Mapping[str, Any]) -> dict[str, Any]:
    """A sweep's manifest with `logs`: whether its moments are those of logs."""
    return {"logs": any("in logs" in method for method in manifest.get("methods", ())), **manifest}
