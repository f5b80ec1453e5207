"""Tidy results, as a sweep or a study returns them and as a folder stores them."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from .. import checks
from ..errors import InputError, StorageError, unknown
from . import upgrades

if TYPE_CHECKING:
    from matplotlib.figure import Figure

FORMAT = 1
MANIFEST = "manifest.json"
_MEND = "Put the file back, or run the command that made the folder again, with --overwrite."

_PANDAS = tuple(map(int, pd.__version__.split(".")[:2]))
# Before 3.1, pandas read the last digit of a number exactly only on request.
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _PANDAS < (3, 1) else {}


class Results:
    """Tidy tables, named like their files. One that the run did not make is None.

    Any table is also at ``results["name"]``, and ``list(results)`` gives the names.

    Attributes
    ----------
    manifest : dict
        The inputs, their hashes, the seed and the versions.
    folder : Path or None
        Where the results are stored.
    """

    def __init__(
        self, tables: Mapping[str, pd.DataFrame], manifest: dict[str, Any], folder: Path | None
    ) -> None:
        self._tables = dict(tables)
        self.manifest = manifest
        self.folder = folder

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            raise unknown("table", name, self._tables)
        # Since pandas 3, a shallow copy is as safe from edits, and takes no memory.
        return self._tables[name].copy(deep=_PANDAS < (3, 0))

    def _get(self, name: str) -> pd.DataFrame | None:
        return self[name] if name in self._tables else None

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    @property
    def points(self) -> pd.DataFrame | None:
        """Each point's or case's parameters, `status` and `message`."""
        return self._get("points")

    @property
    def moments(self) -> pd.DataFrame | None:
        """`variable, steady_state, mean, std`, after the keys."""
        return self._get("moments")

    @property
    def statistics(self) -> pd.DataFrame | None:
        """`statistic, value`, after the keys."""
        return self._get("statistics")

    @property
    def irfs(self) -> pd.DataFrame | None:
        """`shock, variable, period, value`, after the keys."""
        return self._get("irfs")

    @property
    def simulation(self) -> pd.DataFrame | None:
        """`period` and a column for each variable, after the keys."""
        return self._get("simulation")

    @property
    def paths(self) -> pd.DataFrame | None:
        """Perfect-foresight or OccBin paths, laid out like `simulation`."""
        return self._get("paths")

    @property
    def welfare(self) -> pd.DataFrame | None:
        """`group, gain_long_run, gain_transition`, after the keys."""
        return self._get("welfare")

    def plot(
        self, variables: str | Sequence[str] | None = None, statistic: str = "mean"
    ) -> "Figure":
        """A sweep as lines over one parameter, or as heat maps over two.

        `statistic` is `steady_state`, `mean` or `std`; or `outcome`, for a map of where the model
        solves, is indeterminate or explodes. `variables` may name the sweep's own statistics, which
        are the default where it has any.
        """
        from ..report.sweep_plots import plot_sweep

        if "swept" not in self.manifest:
            raise InputError("Only the results of a sweep can be plotted this way.")
        tables = self._tables | {"points": upgrades.with_counts(self._tables["points"])}
        return plot_sweep(tables, upgrades.with_units(self.manifest), variables, statistic)

    def __repr__(self) -> str:
        sizes = ", ".join(f"{name} ({len(table):,} rows)" for name, table in self._tables.items())
        return f"<Results of {self.manifest['command']}: {sizes}>"

    def _repr_html_(self) -> str:
        first = next(iter(self._tables.values()))
        return f"<p>{escape(repr(self)[1:-1])}</p>{first.to_html(max_rows=12, index=False)}"


def read_manifest(folder: Path) -> dict[str, Any]:
    """A folder's manifest, in a format that this version knows."""
    try:
        manifest: dict[str, Any] = json.loads((folder / MANIFEST).read_text(encoding="utf-8-sig"))
        version = int(manifest["format"])
        if version <= FORMAT and not {"command", "id"} <= set(manifest):
            raise ValueError("it names no run")
    except FileNotFoundError:
        raise StorageError(
            f"{folder} is not a results folder: it has no {MANIFEST}. If it had one, put that "
            "back, or run the command again into a new folder."
        ) from None
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise StorageError(f"{folder / MANIFEST} is damaged, or is not ours: {error}.") from None
    if version > FORMAT:
        raise StorageError(
            f"{folder} holds results in format {version}, and this version of pydynare_carbon "
            f"reads up to format {FORMAT}. Upgrade the package."
        )
    return manifest


def load_results(folder: str | os.PathLike[str]) -> Results:
    """Read a results folder back. This needs neither Octave nor Dynare."""
    path = checks.path("The folder", folder)
    manifest = read_manifest(path)
    if not manifest.get("complete"):
        raise StorageError(f"The run in {path} is not finished. The same command finishes it.")
    tables = {name: _read_table(path, name, shape) for name, shape in manifest["tables"].items()}
    return Results(tables, manifest, path)


def describe_table(table: pd.DataFrame) -> dict[str, Any]:
    """What it takes to read a table back as it was: a label `1` or `NA` must stay text."""
    kinds = {"f": "float64", "i": "int64"}
    columns = {str(name): kinds.get(dtype.kind, "str") for name, dtype in table.dtypes.items()}
    return {"rows": len(table), "columns": columns}


def _read_table(folder: Path, name: str, shape: Mapping[str, Any]) -> pd.DataFrame:
    file = folder / f"{Path(name).name}.csv"
    columns = shape["columns"]
    try:
        table: pd.DataFrame = pd.read_csv(
            file,
            dtype=columns,
            keep_default_na=False,
            na_values={column: [""] for column, kind in columns.items() if kind != "str"},
            **_EXACT,
        )
    except FileNotFoundError:
        raise StorageError(f"{file} is missing. {_MEND}") from None
    except (OSError, ValueError) as error:
        raise StorageError(f"Cannot read {file}: {error}. {_MEND}") from None
    if len(table) != shape["rows"] or list(table.columns) != list(columns):
        raise StorageError(
            f"{file} is not as it was written: it should have {shape['rows']:,} rows and the "
            f"columns {', '.join(columns)}. {_MEND}"
        )
    return table
