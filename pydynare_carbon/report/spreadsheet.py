"""Tables as an xlsx workbook, with numbers at full precision and text that stays text."""

import datetime
import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter

from ..inputs.names import slugs
from .tables import ReportTable


def workbook(tables: Sequence[ReportTable]) -> bytes:
    """A sheet for each table."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same file.
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        # A sheet's name holds 31 characters; the end of a table's name tells its statistic.
        short = {
            t.name: t.name if len(t.name) <= 31 else f"{t.name[:18]}_{t.name[-8:]}" for t in tables
        }
        names = slugs(f"{name}{' ' * n}" for n, name in enumerate(short.values()))
        styles: dict[str, Any] = {}
        for table, name in zip(tables, names.values(), strict=True):
            _fill(book, book.add_worksheet(name[-31:]), table, styles)
    return buffer.getvalue()


def _fill(book: Any, sheet: Any, table: ReportTable, styles: dict[str, Any]) -> None:
    bold = book.add_format({"bold": True})
    first = 1 + table.described
    sheet.write_string(0, 0, table.title, bold)
    sheet.write_string(1, 0, table.corner, bold)
    sheet.set_column(0, 0, 18)
    sheet.set_column(1, 1, 38)
    for column, label in enumerate(table.columns):
        heading = book.add_format(
            {"bold": True, "align": "left" if table.is_text(column) else "right"}
        )
        sheet.write_string(1, first + column, label.words, heading)
        sheet.set_column(first + column, first + column, max(12, len(label.words) + 2))
    for number, row in enumerate(table.rows, 2):
        sheet.write_string(number, 0, row.label.key)
        if table.described:
            sheet.write_string(number, 1, row.label.words)
        for column, (value, shown) in enumerate(zip(row.values, row.shown, strict=True), first):
            if isinstance(value, str) or math.isinf(value):
                sheet.write_string(number, column, str(value))
            elif math.isfinite(value):
                decimals = len(shown.partition(".")[2])
                pattern = "General" if "e" in shown else f"{0:.{decimals}f}"
                if pattern not in styles:
                    styles[pattern] = book.add_format({"num_format": pattern})
                sheet.write_number(number, column, value, styles[pattern])
    sheet.write_string(len(table.rows) + 3, 0, table.note)
    sheet.freeze_panes(2, 1)
