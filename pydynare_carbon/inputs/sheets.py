"""CSV, TSV and xlsx files as rows of cells, before any meaning is given to them."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..errors import InputError, unknown
from .text import decode, read_bytes, unicode_encoding

MAX_BYTES = 50_000_000
MAX_ROWS = 1_000_000
_DELIMITERS = ",;\t|"
_HEAD = 200


@dataclass(frozen=True)
class Unreadable:
    """A spreadsheet cell that holds something, but neither text nor a number."""

    what: str


Cell = str | float | Unreadable
#: How many cells of a row are known names.
Score = Callable[[list[Cell]], int]


@dataclass
class Sheet:
    """`rows` pairs each row's number, as an editor shows it, with its cells."""

    name: str
    rows: list[tuple[int, list[Cell]]]
    delimiter: str = ""
    notes: list[str] = field(default_factory=list)


def read_sheet(path: Path, score: Score, encoding: str | None, sheet: str | None) -> Sheet:
    """The rows of a file, in the reading under which its header makes most sense."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old .xls file, or has a password. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        return _workbook(path, data, score, sheet)
    if sheet is not None:
        raise InputError(f"{path} is a text file, so it has no sheet {sheet!r}.")
    legacy = unicode_encoding(data) is None
    # Greek names in the header tell the Greek code page from the Western one.
    pages = [encoding] if encoding else ["cp1252", "cp1253"] if legacy else ["utf-8"]
    readings = []
    for page in pages:
        try:
            text = decode(data, path, page)
        except InputError:
            if page == pages[0]:
                raise
            continue
        if text.count("\n") > MAX_ROWS + _HEAD:
            raise InputError(f"{path} has more than {MAX_ROWS:,} rows, which is the limit.")
        declared = re.match(r'"?sep=(.)"?[ \t]*(?=\n)', text)
        text = text[declared.end() :] if declared else text
        for delimiter in declared[1] if declared else _DELIMITERS:
            readings.append((_fit(text, delimiter, score), page, text, delimiter))
    _, page, text, delimiter = max(readings, key=lambda reading: reading[0])
    found = Sheet(str(path), [], delimiter)
    try:
        found.rows.extend(_rows(text, delimiter, strict=True))
    except csv.Error as error:
        row = found.rows[-1][0] + 1 if found.rows else 1
        raise InputError(
            f"{path}, row {row}: a quotation mark is out of place ({error})."
        ) from None
    if legacy and not encoding:
        found.notes.append(
            f"{path} is not Unicode, and was read as Windows-{page[2:]}. If its labels look "
            "wrong, name its encoding."
        )
    return found


def _rows(text: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[Cell]]]:
    # Spaces after a closing quotation mark are stray, not a fault.
    text = re.sub(rf'(?m)" +(?={re.escape(delimiter)}|$)', '"', text)
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
    )
    for number, row in enumerate(reader, 1):
        yield number, [cell.strip() for cell in row]


def _fit(text: str, delimiter: str, score: Score) -> tuple[int, bool, int]:
    """Names recognised in the best row; whether the rows below fit under it; the usual width."""
    try:
        rows = [
            row for _, row in _rows("\n".join(text.split("\n", _HEAD)[:_HEAD]), delimiter, False)
        ]
    except csv.Error:
        return -1, False, 0
    scores = [score(row) for row in rows] or [0]
    header = scores.index(max(scores))
    fits = all(not any(row[len(rows[header]) :]) for row in rows[header + 1 :])
    return max(scores), fits, len(rows[header]) if rows else 0


def _workbook(path: Path, data: bytes, score: Score, wanted: str | None) -> Sheet:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            if (size := sum(item.file_size for item in archive.infolist())) > MAX_BYTES:
                raise InputError(
                    f"{path} unpacks to {size:,} bytes, and the limit is {MAX_BYTES:,}. "
                    "Save it as CSV."
                )
            warnings.simplefilter("ignore")
            values = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
            formulas = openpyxl.load_workbook(io.BytesIO(data))
    except InputError:
        raise
    except Exception as error:  # A damaged file fails in too many ways to list.
        raise InputError(f"{path} is not an xlsx workbook ({error}). Save it as one.") from None
    if wanted is not None and wanted not in values.sheetnames:
        raise unknown("sheet", wanted, values.sheetnames, str(path))
    sheets = {
        page.title: _cells(f"{path}, sheet {page.title!r}", page, formulas[page.title])
        for page in values.worksheets
        if wanted in (None, page.title)
    }
    filled = {title: sheet for title, sheet in sheets.items() if sheet.rows} or sheets
    headed = [t for t, s in filled.items() if any(score(row) for _, row in s.rows[:_HEAD])]
    if len(headed) > 1:
        raise InputError(f"{path} has tables on the sheets {', '.join(headed)}. Name the sheet.")
    chosen = filled[(headed or list(filled))[0]]
    if len(filled) > 1:
        chosen.notes.append(f"{chosen.name} was read; the other sheets name no parameter.")
    return chosen


def _cells(name: str, page: Any, formulas: Any) -> Sheet:
    """Only the cells that exist are visited: formatting can stretch a sheet to a million rows."""
    filled: dict[int, dict[int, Cell]] = {}
    for (row, column), cell in page._cells.items():
        value = cell.value
        if value is None and cell.data_type == "n" and formulas.cell(row, column).data_type == "f":
            value = Unreadable("a formula that was never computed; open the file and save it")
        elif cell.data_type == "e":
            value = Unreadable(f"the error {value}")
        elif isinstance(value, str):
            value = value.strip()
        elif isinstance(value, int | float) and not isinstance(value, bool):
            value = float(value)
        elif value is not None:
            value = Unreadable(
                f"{value}, which is a {'truth value' if cell.data_type == 'b' else 'date'}"
            )
        if value not in (None, ""):
            filled.setdefault(row, {})[column] = value
    for merged in page.merged_cells.ranges:
        if isinstance(filled.get(merged.min_row, {}).get(merged.min_col), float):
            for row, column in list(merged.cells)[1:]:
                filled.setdefault(row, {})[column] = Unreadable("part of a merged cell; unmerge it")
    sheet = Sheet(name, [])
    for row, cells in sorted(filled.items()):
        sheet.rows.append((row, [cells.get(column, "") for column in range(1, max(cells) + 1)]))
    if any(page.row_dimensions[row].hidden for row in filled if row in page.row_dimensions):
        sheet.notes.append(f"{name} has hidden rows, which were read like the others.")
    return sheet
