"""Periods as people write them: numbers, years, quarters, months and dates."""

import calendar
import contextlib
import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..errors import InputError

#: What a column is headed, as far as that tells what its numbers are.
COUNTS, YEARS, DATES, UNKNOWN = "counts", "years", "dates", "unknown"

_ROMAN = {"I": 1, "II": 2, "III": 3, "IV": 4}
_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
_MONTH = rf"(?P<name>{_MONTHS.replace(' ', '|')})[A-Z]*\.?"
_YEAR, _SHORT, _GAP = r"(?P<year>\d{4})", r"(?P<year>\d{4}|\d\d)", r"[-:/._ ,']*"
_CLOCK = r"(?:[T ]+\d\d?:\d\d[\d:.+Z -]*(?:[AP]M)?)?"
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        rf"{_YEAR}{_GAP}[QTK] ?0?(?P<quarter>[1-4])",
        rf"{_YEAR}{_GAP}Q?(?P<quarter>I{{1,3}}|IV)",
        rf"{_YEAR}:(?P<quarter>[1-4])",
        rf"[QTK](?P<quarter>[1-4]){_GAP}{_SHORT}",
        rf"(?P<quarter>[1-4]) ?[QT]{_GAP}{_SHORT}",
        rf"{_YEAR}(?:[-/:]|{_GAP}M)(?P<month>\d\d)",
        rf"{_YEAR}{_GAP}M(?P<month>\d)",
        rf"{_YEAR}[-/.](?P<month>\d\d?)[-/.](?P<day>\d\d?){_CLOCK}",
        rf"(?P<day>\d\d?)\.(?P<month>\d\d?)\.{_SHORT}{_CLOCK}",
        rf"(?P<first>\d\d?)[-/](?P<second>\d\d?)[-/]{_SHORT}{_CLOCK}",
        rf"(?P<day>\d\d?){_GAP}{_MONTH}{_GAP}{_SHORT}",
        rf"{_MONTH} (?P<day>\d\d?),? {_YEAR}",
        rf"{_MONTH}{_GAP}{_SHORT}",
        rf"(?P<month>\d\d?)[/.]{_YEAR}",
    )
]
_PLAIN = re.compile(r"\d+(?:[.,]\d+)?", re.ASCII)
_DYNARES_YEAR = re.compile(r"\d{4}[Yy]", re.ASCII)
_LENGTHS = {"month": 1, "quarter": 3, "year": 12}


@dataclass(frozen=True)
class Timeline:
    """The time of each row: as a period's number, or in months since the year 0."""

    times: list[int]
    #: "period" for numbers; else the length of what is named, or "date" where only a day is.
    unit: str

    def periods(self, quarterly: bool, where: str) -> tuple[list[int], str]:
        """Each row's period from 1, and how long a period of the data is.

        The first date is period 1. For a `quarterly` model, periods are quarters whatever the data.
        """
        first = min(self.times)
        if self.unit == "period":
            return [time + (first == 0) for time in self.times], "period"
        months = [time - first for time in self.times]
        unit = self.unit
        if unit in ("date", "month"):
            longest = ["quarter"] if quarterly or unit == "month" else ["year", "quarter"]
            fits = (name for name in longest if not any(n % _LENGTHS[name] for n in months))
            unit = next(fits, "month")
        if quarterly and unit == "month":
            raise InputError(f"{where}: the dates are months apart, and the model is quarterly.")
        return [1 + n // (3 if quarterly else _LENGTHS[unit]) for n in months], unit


def looks_dated(text: str) -> bool:
    """Whether the text is a quarter, a month or a date, and no plain number."""
    return _match(text) is not None and not _PLAIN.fullmatch(text)


def _match(text: str) -> re.Match[str] | None:
    tidy = " ".join(text.upper().split())
    return next(filter(None, (form.fullmatch(tidy) for form in _FORMS)), None)


def read_timeline(texts: Sequence[str], heading: str, where: Callable[[int], str]) -> Timeline:
    """`heading` is COUNTS, YEARS, DATES or UNKNOWN, and `where` places a row in a message."""
    if all(_DYNARES_YEAR.fullmatch(text) for text in texts):
        texts, heading = [text[:-1] for text in texts], YEARS
    if all(_PLAIN.fullmatch(text) for text in texts):
        with contextlib.suppress(_Other):
            return _from_numbers([float(text.replace(",", ".")) for text in texts], heading, where)
    found = []
    for row, text in enumerate(texts):
        if (match := _match(text)) is None:
            raise InputError(
                f"{where(row)}: {text!r} is not a period like the others. Write 1, 2, 3, or "
                "2020, 2020Q1 or 2020-01-31."
            )
        found.append(match.groupdict())
    kinds = [
        "quarter" if "quarter" in f else "date" if {"day", "first"} & {*f} else "month"
        for f in found
    ]
    if len(set(kinds)) > 1:
        row = next(n for n, kind in enumerate(kinds) if kind != kinds[0])
        raise InputError(
            f"{where(row)}: {texts[row]!r} is a {kinds[row]}, and the first is a {kinds[0]}."
        )
    readings = {order: [_day(parts, order) for parts in found] for order in ("first", "second")}
    valid = {tuple(filter(None, days)) for days in readings.values() if all(days)}
    if not valid:
        row = max(days.index(None) for days in readings.values())
        raise InputError(f"{where(row)}: {texts[row]!r} is not a date, as the others are written.")
    if len(valid) > 1:
        # In one reading they may be the starts of quarters, or those of a year's months.
        valid = {days for days in valid if _regular(days)}
    if len(valid) != 1:
        row = next(
            n for n, pair in enumerate(zip(*readings.values(), strict=True)) if len({*pair}) > 1
        )
        raise InputError(
            f"{where(row)}: {texts[row]!r} could have its day or its month first. Write the dates "
            "as 2020-01-31, or as 2020Q1."
        )
    return _from_days(valid.pop(), kinds[0])


class _Other(Exception):  # noqa: N818
    """The numbers are not periods."""


def _day(parts: dict[str, str], month_is: str) -> datetime.date | None:
    """The date, with the month as the `first` or the `second` number where that is open."""
    year = int(parts["year"])
    year += 0 if year > 99 else 2000 if year < 69 else 1900
    day = parts.get("day") or parts.get("second" if month_is == "first" else "first") or 1
    if quarter := parts.get("quarter"):
        month = 3 * (_ROMAN.get(quarter) or int(quarter)) - 2
    elif name := parts.get("name"):
        month = _MONTHS.split().index(name) + 1
    else:
        month = int(parts.get("month") or parts[month_is])
    with contextlib.suppress(ValueError):
        return datetime.date(year, month, int(day))
    return None


def _regular(days: Sequence[datetime.date]) -> bool:
    starts = all(day.day == 1 for day in days) and len(days) > 1
    return starts and (len(days) > 12 or all(day.month % 3 == 1 for day in days))


def _from_days(days: Sequence[datetime.date], unit: str) -> Timeline:
    return Timeline([12 * day.year + day.month - 1 for day in days], unit)


def _from_numbers(values: list[float], heading: str, where: Callable[[int], str]) -> Timeline:
    fractions = {round(value % 1, 4) for value in values}
    if all(1700 <= value < 2600 for value in values):
        if heading == COUNTS and fractions == {0}:
            raise InputError(
                f"{where(0)}: {values[0]:g} could be a year or a period's number. Head the column "
                "`year`, or begin with period 1."
            )
        if fractions == {0}:
            return Timeline([12 * int(value) for value in values], "year")
        if fractions <= {0, 0.25, 0.5, 0.75}:
            return Timeline([round(12 * value) for value in values], "quarter")
        if fractions <= {0.1, 0.2, 0.3, 0.4}:
            return Timeline([12 * int(x) + 3 * round(x % 1 * 10) - 3 for x in values], "quarter")
    if fractions != {0} or max(values) > 1e8:
        raise _Other
    whole = [int(value) for value in values]
    if heading == YEARS:
        return Timeline([12 * year for year in whole], "year")
    if min(whole) < 10_000:
        return Timeline(whole, "period")
    if max(whole) < 80_000:
        # Excel counts days, and 20201 is also a way to write 2020Q1.
        days = [datetime.date(1899, 12, 30) + datetime.timedelta(count) for count in whole]
        edges = all(day.day in (1, calendar.monthrange(day.year, day.month)[1]) for day in days)
        if edges and heading != COUNTS:
            return _from_days(days, "date")
        if all(1 <= count % 10 <= 4 and 17_000 < count < 26_000 for count in whole):
            return Timeline([count // 10 * 12 + 3 * (count % 10) - 3 for count in whole], "quarter")
    for digits, layout, unit in ((8, "%Y%m%d", "date"), (6, "%Y%m", "month")):
        with contextlib.suppress(ValueError):
            if all(len(str(count)) == digits for count in whole):
                return _from_days([datetime.datetime.strptime(str(n), layout) for n in whole], unit)
    if heading != COUNTS:
        raise _Other
    return Timeline(whole, "period")
