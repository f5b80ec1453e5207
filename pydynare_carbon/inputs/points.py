"""Tables of numbers under a header of known names: parameter points, shocks, a tax path."""

import math
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError, nearest
from . import names, numbers
from .sheets import Cell, Sheet, Unreadable, read_sheet

_LABEL_HEADERS = {
    *("label", "name", "calibration", "case", "id", "point", "run", "no", "no.", "#"),
    *("description", "comment", "comments", "note", "notes"),
}


_TOTALS = {"total", "totals", "grandtotal", "sum", "average", "mean"}


@dataclass(frozen=True)
class Points:
    """A row for each point, with NaN for an empty cell, and what the user should know."""

    names: list[str]
    values: NDArray[np.float64]
    labels: list[str] | None = None
    #: Where each point stands in its file.
    places: Sequence[int] = ()
    notes: Sequence[str] = ()


def letter(index: int) -> str:
    """A column as a spreadsheet names it."""
    return (letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def read_points(
    path: Path,
    known: Sequence[str],
    *,
    kind: str = "parameter",
    reserved: Collection[str] = (),
    encoding: str | None = None,
    sheet: str | None = None,
) -> Points:
    """Read a table. Text in `reserved` means something elsewhere, so it cannot pass as a label."""
    folded = {names.fold(name) for name in known}

    def score(row: list[Cell]) -> int:
        return sum(isinstance(cell, str) and names.fold(cell) in folded for cell in row if cell)

    found = read_sheet(path, score, encoding, sheet)
    rows = [(number, row) for number, row in found.rows if any(cell != "" for cell in row)]
    notes = list(found.notes)
    if comments := {n for n, row in rows if _is_comment(row)}:
        notes.append(f"{found.name}: skipped as comments: row {_listed(sorted(comments))}.")
        rows = [(number, row) for number, row in rows if number not in comments]
    top = _header(found, rows, [score(row) for _, row in rows[:200]])
    if top:
        titles = _listed([number for number, _ in rows[:top]])
        notes.append(f"{found.name}: skipped as a title above the header: row {titles}.")
    if not rows[top + 1 :]:
        raise InputError(f"{found.name} has a header, but no rows under it.")
    table = _Table(found, rows[top], rows[top + 1 :])
    columns, labels = table.sort_columns(known, kind, reserved)
    values = table.numbers(columns)
    if labels:
        listed = ", ".join(table.column_name(column) for column in labels)
        notes.append(f"{found.name}: labels are taken from column {listed}.")
    places = [number for number, _ in table.rows]
    texts = table.labels(labels) if labels else None
    if texts and len(texts) > 1 and names.fold(texts[-1]).rstrip(":") in _TOTALS:
        raise InputError(
            f"{found.name}, row {places[-1]}: {texts[-1]!r} looks like a summary of the rows "
            "above, not a point. Remove the row, or give it another label."
        )
    for position, name in enumerate(columns):
        if empty := [places[row] for row in np.flatnonzero(np.isnan(values[:, position]))]:
            notes.append(
                f"{found.name}: {name} is empty in row {_listed(empty)}, "
                "so it keeps its base value."
            )
    return Points(list(columns), values, texts, places, notes)


def read_series(path: Path, known: Sequence[str], kind: str) -> dict[str, list[float]]:
    """Columns that run over time from period 1, where a gap would shift all that follows."""
    table = read_points(path, [*known, "period"], kind=kind)
    if np.isnan(table.values).any():
        row, column = np.argwhere(np.isnan(table.values))[0]
        raise InputError(f"{path}, row {table.places[row]}: {table.names[column]} is empty.")
    series = {name: table.values[:, n].tolist() for n, name in enumerate(table.names)}
    first = table.places[0]
    counted = series.pop("period", [place - first + 1 for place in table.places])
    for period, (given, place) in enumerate(zip(counted, table.places, strict=True), 1):
        if given != period:
            raise InputError(
                f"{path}, row {place}: period {period} is missing. Periods run 1, 2, 3 and so "
                "on, with no empty row."
            )
    if not series:
        raise InputError(f"{path} has no column for {' or '.join(known)}.")
    return series


def _is_comment(row: list[Cell]) -> bool:
    return bool(re.match(r"#\s|```", str(row[0]))) and not any(map(_numeric, row[1:]))


def _numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and numbers.looks_numeric(cell))


def _listed(rows: Sequence[int]) -> str:
    more = f" and {len(rows) - 10:,} more" if len(rows) > 10 else ""
    return ", ".join(map(str, rows[:10])) + more


def _header(sheet: Sheet, rows: list[tuple[int, list[Cell]]], scores: list[int]) -> int:
    """The row that names most, or else the last one before the numbers."""
    if not rows:
        raise InputError(f"{sheet.name} is empty.")
    data = next(
        (n for n, (_, row) in enumerate(rows) if all(map(_numeric, filter(None, row)))), None
    )
    if max(scores):
        top = scores.index(max(scores))
        # A title such as "gamma" scores as well as the header below it.
        while top + 1 < len(scores) and scores[top + 1] == scores[top]:
            if any(map(_numeric, rows[top + 1][1])):
                break
            top += 1
    else:
        top = next((n for n, (_, row) in enumerate(rows) if any(map(_numeric, row))), 1) - 1
    valued = (n for n in range(max(top, 0)) if scores[n] and any(map(_numeric, rows[n][1])))
    stray = next(valued, data if data is not None and data < top else None)
    if top < 0 or stray is not None:
        raise InputError(
            f"{sheet.name}, row {rows[stray or 0][0]}: numbers come before any header. "
            "The table needs a row of names, then a row for each point."
        )
    return top


class _Table:
    def __init__(
        self, sheet: Sheet, header: tuple[int, list[Cell]], rows: list[tuple[int, list[Cell]]]
    ) -> None:
        self.sheet = sheet
        self.header_row, cells = header
        self.rows = rows
        self.width = max(len(cells), *(len(row) for _, row in rows))
        self.header = [_text(cell) for cell in cells] + [""] * (self.width - len(cells))

    def column(self, index: int) -> list[Cell]:
        return [row[index] if index < len(row) else "" for _, row in self.rows]

    def column_name(self, index: int) -> str:
        return letter(index) + (f" ({self.header[index]})" if self.header[index] else "")

    def where(self, row: int, index: int) -> str:
        return f"{self.sheet.name}, row {row}, column {self.column_name(index)}"

    def sort_columns(
        self, known: Sequence[str], kind: str, reserved: Collection[str]
    ) -> tuple[dict[str, int], list[int]]:
        """The column of each name, and the columns of labels."""
        columns: dict[str, int] = {}
        labels = []
        for index, title in enumerate(self.header):
            cells = self.column(index)
            filled = [cell for cell in cells if cell != ""]
            where = self.where(self.header_row, index)
            if not title and not filled:
                continue
            if not names.candidates(title, known) and self._is_label(
                index, filled, known, reserved
            ):
                labels.append(index)
                continue
            if not title:
                row = self.rows[cells.index(filled[0])][0]
                raise InputError(
                    f"{self.where(row, index)}: {_text(filled[0])!r} has no name above it."
                    + " Is a decimal comma splitting a number?" * (self.sheet.delimiter == ",")
                )
            name = names.resolve(title, known, kind, where)
            if name in columns:
                raise InputError(f"{where}: {name} is already in column {letter(columns[name])}.")
            columns[name] = index
        if not columns:
            names.resolve(
                self.header[labels[0]], known, kind, self.where(self.header_row, labels[0])
            )
        return columns, labels

    def _is_label(
        self, index: int, filled: list[Cell], known: Sequence[str], reserved: Collection[str]
    ) -> bool:
        title = names.fold(self.header[index])
        if title in _LABEL_HEADERS:
            return True
        if not title and index == 0:
            count = [_text(cell) for cell in filled]
            if count in ([str(n + first) for n in range(len(self.rows))] for first in (0, 1)):
                return True
        if title == "base" or any(cell in reserved for cell in filled):
            return False
        words = bool(filled) and all(
            isinstance(c, str) and re.search(r"[^\W\d]|^=", c) for c in filled
        )
        slip = nearest(names.spell(self.header[index]), known)
        return words and not any(map(_numeric, filled)) and not (slip and index > 0)

    def numbers(self, columns: dict[str, int]) -> NDArray[np.float64]:
        cells = {index: self.column(index) for index in columns.values()}
        marks = numbers.decimal_marks(
            {cell for column in cells.values() for cell in column if isinstance(cell, str)}
        )
        # Semicolons go with decimal commas so often that a point there needs evidence too.
        marks = marks or (set() if self.sheet.delimiter == ";" and self.width > 1 else {"."})
        mark = marks.pop() if len(marks) == 1 else None
        read: dict[Cell, float] = {"": math.nan}
        values = np.empty((len(self.rows), len(columns)))
        for row, (number, _) in enumerate(self.rows):
            for position, (index, column) in enumerate(cells.items()):
                if (cell := column[row]) not in read:
                    read[cell] = _number(cell, self.where(number, index), mark)
                values[row, position] = read[cell]
        return values

    def labels(self, columns: list[int]) -> list[str]:
        parts = zip(*(map(_text, self.column(index)) for index in columns), strict=True)
        return [" - ".join(filter(None, row)) for row in parts]


def _number(cell: Cell, where: str, mark: str | None) -> float:
    if isinstance(cell, Unreadable):
        raise InputError(f"{where} holds {cell.what}.")
    return cell if isinstance(cell, float) else numbers.parse(cell, where, mark)


def _text(cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        return cell.what.partition(", which")[0]
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
