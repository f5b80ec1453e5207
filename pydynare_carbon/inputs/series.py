"""Series over time, in order and each in its own period; and reading them from files."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import checks
from ..errors import InputError, nearest
from . import names
from .cells import Cell, Unreadable, as_text
from .table import HeadedTable, open_sheet
from .time_columns import find_timeline
from .timeline import Timeline

BETWEEN = ("steps", "lines")


@dataclass(frozen=True)
class Series:
    """Columns of numbers, with the time of each row."""

    columns: list[Any]
    values: NDArray[np.float64]
    timeline: Timeline
    #: The series, and each of its rows, in a message.
    name: str
    where: Callable[[int], str]
    notes: list[str] = field(default_factory=list)

    def in_order(self, quarterly: bool) -> tuple[NDArray[np.int64], NDArray[np.int64], str]:
        """The periods from first to last, their rows, and how long a period of the data is."""
        counted, unit = self.timeline.periods(quarterly, self.name)
        rows = np.argsort(counted, kind="stable")
        periods = np.array(counted)[rows]
        if len(twice := np.flatnonzero(np.diff(periods) == 0)):
            raise InputError(
                f"{self.where(rows[twice[0] + 1])}: an earlier row has the same {unit}."
            )
        checks.whole(f"{self.name}: the last period", periods[-1], 1, checks.MAX_PERIODS)
        return periods, rows, unit

    def _counted(self, quarterly: bool) -> tuple[NDArray[np.int64], NDArray[np.int64], str]:
        """The same, where the dates are dropped."""
        periods, rows, unit = self.in_order(quarterly)
        if unit != "period":
            step = "quarter" if quarterly else unit
            self.notes.append(f"{self.name}: the earliest date is period 1, and a period a {step}.")
        return periods, rows, unit

    def shocks(self, quarterly: bool) -> NDArray[np.float64]:
        """A row for each period from 1, with no shock between those that are given."""
        periods, rows, unit = self._counted(quarterly)
        if quarterly and unit == "year":
            raise InputError(
                f"{self.name}: the shocks are yearly, and the model is quarterly. Give the quarter "
                "in which each comes, as in 2020Q1."
            )
        if missing := periods[-1] - len(periods):
            self.notes.append(f"{self.name}: no shock comes in the {missing:,} period(s) left out.")
        checks.fits("The shocks", int(periods[-1]) * len(self.columns))
        dense = np.zeros((periods[-1], len(self.columns)))
        dense[periods - 1] = self.values[rows]
        return dense

    def policy(self, between: str | None) -> NDArray[np.float64]:
        """A row for each quarter from 1, with `steps` or straight `lines` between milestones."""
        if between is not None:
            checks.chosen("way between milestones", str(between), BETWEEN)
        periods, rows, unit = self._counted(quarterly=True)
        if periods[0] > 1:
            raise InputError(
                f"{self.where(rows[0])}: the path begins in quarter {periods[0]}. Give its value "
                "in quarter 1 too."
            )
        if len(gaps := np.flatnonzero(np.diff(periods) > 1)) and between is None:
            missing = (
                f"{periods[-1] - len(periods):,} quarter(s) are missing, first before this row"
            )
            raise InputError(
                f"{self.where(rows[gaps[0] + 1])}: "
                f"{'the path is yearly, and the model quarterly' if unit == 'year' else missing}. "
                "Say what holds in the gaps: --between steps keeps each value until the next, and "
                "--between lines joins them by straight lines. In Python and in a study's "
                '[transition], that is between="steps" or "lines".'
            )
        every = np.arange(1, periods[-1] + 1)
        if between == "lines":
            return np.column_stack(
                [np.interp(every, periods, each) for each in self.values[rows].T]
            )
        return self.values[rows[np.searchsorted(periods, every, "right") - 1]]


def _text(cell: Cell) -> str:
    return cell.date.isoformat() if isinstance(cell, Unreadable) and cell.date else as_text(cell)


def _is_gap(cell: Cell) -> bool:
    """Whether a cell is one of the ways in which programs write a missing observation."""
    text = cell.what if isinstance(cell, Unreadable) else cell
    return isinstance(text, str) and bool(re.fullmatch(r"(?i)nan|null|n/a|\.\.|.*#N/A\b.*", text))


def require_observed(observed: Sequence[str], columns: Sequence[object], name: str) -> None:
    """Refuse data that lack a variable of `varobs`."""
    for variable in observed:
        if variable not in columns:
            guess = nearest(variable, (str(each) for each in columns if each not in observed))
            raise InputError(
                f"{name}: there is no column for {variable}, which the file's varobs lists."
                + (f" Is it {guess!r}?" if guess else f" It needs {', '.join(observed)}.")
            )


def read_series(
    path: Path, known: Sequence[str], kind: str, observed: Sequence[str] | None = None
) -> Series:
    """A file's columns with known names. Without a column of time, rows are periods from 1.

    Data, for which `observed` is given, may have missing values. If it names any variables, all
    other columns are left alone.
    """
    sheet = open_sheet(path, known, None, None)
    if observed is not None:
        sheet.rows = [
            (n, ["NA" if _is_gap(cell) else cell for cell in row]) for n, row in sheet.rows
        ]
    table = HeadedTable(sheet, known, kind)
    # FRED heads a series with its own code.
    fred = len(table.header) == 2 and table.header[0] in ("observation_date", "DATE")
    if (
        fred
        and table.header[1].isupper()
        and len(only := observed or known) == 1
        and not table.named()
    ):
        sheet.notes.append(f"{sheet.name}: the column {table.header[1]} is taken as {only[0]}.")
        table.header[1] = only[0]
    rows = [number for number, _ in table.rows]
    others = [n for n in range(len(table.header)) if n not in table.named()]
    # Numbers without a head are an index only at the start of a row.
    others = [n for n in others if table.header[n] or n < min(table.named(), default=1)]
    texts = [(table.header[n], [_text(cell) for cell in table.column(n)]) for n in others]
    timeline, timed = find_timeline(texts, lambda row, n: table.where(rows[row], others[n]))
    apart = [others[n] for n in timed]
    if observed:
        wanted = [
            n for n in table.named() if {*names.candidates(table.header[n], known)} & {*observed}
        ]
        apart = [
            n for n, title in enumerate(table.header) if n in apart or (title and n not in wanted)
        ]
        require_observed(
            observed,
            [*(names.resolve(table.header[n], known, kind) for n in wanted), *table.header],
            sheet.name,
        )
    columns, _ = table.sort_columns(apart=apart)
    values = table.numbers(columns.values())
    for row, column in np.argwhere(np.isnan(values) & (observed is None))[:1]:
        raise InputError(f"{sheet.name}, row {rows[row]}: {[*columns][column]} is empty.")
    if timeline is None:
        for gap in np.flatnonzero(np.diff(rows) > 1)[:1]:
            raise InputError(
                f"{sheet.name}, row {rows[gap + 1]}: period {gap + 2} is missing. Leave no row "
                "out, or add a column of periods or dates."
            )
        timeline = Timeline(list(range(1, len(rows) + 1)), "period")
    places = [f"{sheet.name}, row {number}" for number in rows]
    return Series(list(columns), values, timeline, sheet.name, places.__getitem__, sheet.notes)
