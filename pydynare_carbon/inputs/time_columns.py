"""Which columns of a table tell its time."""

import re
from collections.abc import Callable, Sequence

from . import names
from .table import INDEX_HEADS
from .timeline import COUNTS, DATES, UNKNOWN, YEARS, Timeline, looks_dated, read_timeline

_HEADINGS = {
    DATES: "date dates observationdate daten datum data fecha day month yq yearquarter timeperiod",
    YEARS: "year years yr jahr anno année annee año",
    UNKNOWN: "time",
    COUNTS: "period periods quarter quarters qtr q t step horizon no no. # id point",
}
_QUARTERS = ("quarter", "qtr", "q", "quartal", "trimestre")


def heading_kind(title: object) -> str | None:
    """What a column's title says of its times, if it is a title for time."""
    folded = names.fold(str(title or ""))
    found = next((kind for kind, heads in _HEADINGS.items() if folded in heads.split()), None)
    return found or (UNKNOWN if folded in INDEX_HEADS else None)


def find_timeline(
    columns: Sequence[tuple[str, list[str]]], where: Callable[[int, int], str]
) -> tuple[Timeline | None, list[int]]:
    """The time in these titled columns of text, and the positions of those that tell of time."""
    kinds = [
        DATES if any(map(looks_dated, texts[:20])) and _dated(title, texts) else heading_kind(title)
        for title, texts in columns
    ]
    timed = [
        n
        for n, (kind, (title, texts)) in enumerate(zip(kinds, columns, strict=True))
        # An index or a column `id` may hold mere labels.
        if (kind and any(text[:1].isdigit() for text in texts))
        or kind in (DATES, YEARS)
        or names.fold(title) in (*_QUARTERS, "period", "time")
    ]
    year = next((n for n in timed if kinds[n] == YEARS), None)
    for n in timed if year is not None else ():
        title, texts = names.fold(columns[n][0]), columns[n][1]
        within = all(re.fullmatch(r"(?i)[QM]?\d\d?|I{1,3}|IV", text) for text in texts)
        if year is not None and within and title in (*_QUARTERS, "month"):
            letter = "M" if title == "month" else "Q"
            pairs = zip(columns[year][1], texts, strict=True)
            joined = [f"{whole}{letter}{part.upper().lstrip('QM')}" for whole, part in pairs]
            return read_timeline(joined, DATES, lambda row: where(row, n)), timed  # noqa: B023
    if not timed:
        return None, []
    # A date says more than a count, and a count more than an index.
    best = min(
        timed,
        key=lambda n: (
            names.fold(columns[n][0]) in (*INDEX_HEADS, "no", "no.", "#", "id")
            and kinds[n] != DATES,
            [*_HEADINGS].index(kinds[n] or COUNTS),
        ),
    )
    return read_timeline(
        columns[best][1], kinds[best] or COUNTS, lambda row: where(row, best)
    ), timed


def _dated(title: str, texts: Sequence[str]) -> bool:
    """Whether a column with dates in it is the time, and not a remark."""
    return heading_kind(title) is not None or 2 * sum(map(looks_dated, texts)) > len(texts)
