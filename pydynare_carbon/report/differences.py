"""A comparison of two results folders, for a terminal."""

import pandas as pd

from . import plain, tables

#: So many changes are listed for each table, and so many lines of anything else.
_LARGEST, _LINES = 5, 12
#: The remark on what only one folder has, by its kind and that folder.
ONE_SIDED = {
    (kind, side): f"{kind} only in {side}"
    for kind in ("table", "row", "column")
    for side in ("old", "new")
}


def text(differences: pd.DataFrame) -> str:
    """The largest changes in each table, what only one side has, and how the runs differ."""
    parts = []
    moved = differences[differences["change"].notna()]
    for name, cells in moved.groupby("table", sort=False):
        shown = cells.head(_LARGEST).set_index("variable")[
            ["key", "old", "new", "change", "remark"]
        ]
        shown = shown.loc[:, shown.ne("").any()]
        title = f"{name}.csv: {len(cells):,} cell(s) differ"
        if len(cells) > 1:
            title += ", the largest first"
        table = tables.tabulate(str(name), title, shown, show=tables.precise)
        parts.append(plain.terminal(table))
    alone = []
    unmatched = differences[differences["change"].isna()]
    for (file, remark), rows in unmatched.groupby(["table", "remark"], sort=False):
        kind, side = next(key for key, words in ONE_SIDED.items() if words == remark)
        first = " ".join(filter(None, rows[["variable", "key"]].iloc[0]))
        what = (
            f"{len(rows):,} {kind}(s) only in {side}, such as {first}"
            if first
            else f"the table is only in {side}"
        )
        alone.append(f"{file}.csv: {what}")
    parts += _listed("Not in both:", alone) + _listed(
        "The runs differ in:", differences.attrs["runs"]
    )
    verdict = f"{len(differences):,} difference(s)." if len(differences) else "The results agree."
    return "\n".join([*parts, verdict])


def _listed(title: str, lines: list[str]) -> list[str]:
    if len(lines) > _LINES:
        lines = [*lines[:_LINES], f"and {len(lines) - _LINES:,} more"]
    return ["\n  ".join([title, *lines]) + "\n"] if lines else []
