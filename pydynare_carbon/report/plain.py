"""Tables as terminal text, Markdown and CSV."""

import csv
import io
import re

from .tables import MISSING, ReportTable


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def terminal(table: ReportTable) -> str:
    """Aligned columns under their keys."""
    lines = [[table.corner, *(column.key for column in table.columns)]]
    lines += [[row.label.key, *row.shown] for row in table.rows]
    lines = [[_one_line(cell) for cell in line] for line in lines]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    left = [True, *(table.is_text(column) for column in range(len(table.columns)))]
    head, *body = (
        "  ".join(
            cell.ljust(width) if flush else cell.rjust(width)
            for cell, width, flush in zip(line, widths, left, strict=True)
        ).rstrip()
        for line in lines
    )
    rule = "-" * min(100, max(map(len, [head, *body])))
    return (
        "\n".join([_one_line(table.title), rule, head, rule, *body, rule, table.note]).rstrip()
        + "\n"
    )


def _markdown_text(text: str) -> str:
    text = _one_line(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def markdown(table: ReportTable) -> str:
    """A GitHub table under a heading."""
    extra = [""] if table.described else []
    heads = [f"{c.group}: {c.words}" if c.group else c.words for c in table.columns]
    rules = [":--" if table.is_text(n) else "--:" for n in range(len(heads))]
    lines = [[_markdown_text(cell) for cell in (table.corner, *extra, *heads)]]
    lines.append([":--"] * (1 + table.described) + rules)
    for row in table.rows:
        heading = [row.label.key, row.label.words] if table.described else [row.label.key]
        cells = (*heading, *row.shown)
        lines.append([_markdown_text(cell) for cell in cells])
    body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    parts = [f"### {_markdown_text(table.title)}", body, _markdown_text(table.note)]
    return "\n\n".join(filter(None, parts)) + "\n"


def _inert(text: str) -> str:
    """Text that a spreadsheet will not take for a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def comma_separated(table: ReportTable) -> str:
    """The table as it is shown, for a spreadsheet."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, lineterminator="\n")
    writer.writerow(map(_inert, [table.corner, *(column.key for column in table.columns)]))
    for row in table.rows:
        cells = [
            _inert(value) if isinstance(value, str) else shown.replace(MISSING, "")
            for value, shown in zip(row.values, row.shown, strict=True)
        ]
        writer.writerow([_inert(row.label.key), *cells])
    return buffer.getvalue()
