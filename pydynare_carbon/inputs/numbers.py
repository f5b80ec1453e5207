"""Numbers as people type them: 20%, 4E-04, a Unicode minus, a decimal comma, 1/3."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING

from .. import checks
from ..errors import InputError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_TIDY = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u202f\u2009'\u2019", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | dict(zip("０１２３４５６７８９．％", "0123456789.%", strict=True))
)
_NUMBER = re.compile(r"([+-]?) ?([\d., ]*\d[.,]?)(?:[eE]([+-]?\d{1,4}))? ?(%?)", re.ASCII)
_SIMPLE = re.compile(r"\d*[.,]?\d*")
_GROUPED = re.compile(r"[1-9]\d{0,2}([., ])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?")
#: 1,234 and 1.234 are a thousand and more in one country, and less than two in the next.
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")


def _parts(text: str) -> re.Match[str] | None:
    return _NUMBER.fullmatch(text.translate(_TIDY).strip())


def looks_numeric(text: str) -> bool:
    """Whether the text is meant as a number."""
    return text.count("/") < 2 and all(map(_parts, text.split("/")))


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these texts use beyond doubt."""
    marks: set[str] = set()
    for text in texts:
        parts = _parts(text)
        if parts and _SIMPLE.fullmatch(parts[2]) and not _in_doubt(parts):
            marks.update(mark for mark in ".," if mark in parts[2])
    return marks


def _in_doubt(parts: re.Match[str]) -> bool:
    return bool(_EITHER.fullmatch(parts[2])) and not parts[3]


def parse(text: str, where: str, mark: str | None = ".") -> float:
    """A finite number. `mark` is the decimal mark that settles 1,234 or 1.234, if known."""
    parts = _parts(text)
    shown = text.strip()
    if "/" in text and looks_numeric(text):
        above, below = (parse(part, where, mark) for part in text.split("/"))
        if not below or not math.isfinite(above / below):
            raise InputError(f"{where}: {shown!r} is not a finite number.")
        return above / below
    if parts is None:
        hint = "a finite number" if re.fullmatch(r"(?i)[+-]?(nan|inf\w*)", shown) else "a number"
        raise InputError(f"{where}: {shown!r} is not {hint}.")
    sign, digits, exponent, percent = parts.groups()
    if _in_doubt(parts) and digits[-4] != mark:
        small, large = digits.replace(",", "."), digits[:-4] + digits[-3:]
        raise InputError(
            f"{where}: {shown!r} could be {small} or {large}. Write {large}, or add a zero: "
            f"{digits}0."
        )
    if not _SIMPLE.fullmatch(digits):
        grouped = _GROUPED.fullmatch(digits)
        if grouped is None:
            raise InputError(f"{where}: {shown!r} is not a number.")
        digits = digits.replace(grouped[1], "")
    power = int(exponent or 0) - (2 if percent else 0)
    value = float(f"{sign}{digits.replace(',', '.')}e{power}")
    if not math.isfinite(value):
        raise InputError(f"{where}: {shown!r} is not a finite number.")
    return value


def assignments(texts: Iterable[str], option: str) -> dict[str, str]:
    """NAME=VALUE arguments, by name."""
    found: dict[str, str] = {}
    for text in texts:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not (name and equals and value):
            raise InputError(f"{option} takes NAME=VALUE, not {text!r}.")
        if name in found:
            raise InputError(f"{option} gives {name} twice.")
        found[name] = value
    return found


class Range:
    """`count` evenly spaced numbers, made only once the whole grid is known to be within limits."""

    def __init__(self, start: float, stop: float, count: int) -> None:
        self._start, self._stop, self._count = Decimal(repr(start)), Decimal(repr(stop)), count

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> float:
        """In decimal arithmetic, so that 0.1:0.3:3 holds 0.2 and not a neighbour of it."""
        if not 0 <= index < self._count:
            raise IndexError(index)
        return float(self._start + (self._stop - self._start) * index / max(self._count - 1, 1))

    def values(self) -> "NDArray[np.float64]":
        """All of them. Whole numbers below 2**53 divide exactly as decimals do, and much sooner."""
        import numpy as np

        steps = max(self._count - 1, 1)
        scale = 10 ** max(0, *(-int(end.as_tuple().exponent) for end in (self._start, self._stop)))
        first, last = int(self._start * scale), int(self._stop * scale)
        if max(abs(first), abs(last), scale) * steps < 2**52:
            return np.asarray(
                (first * steps + (last - first) * np.arange(self._count)) / (scale * steps)
            )
        if self._count > 100_000:
            return np.linspace(float(self._start), float(self._stop), self._count)
        return np.array([self[index] for index in range(self._count)])


def axis(text: str, where: str) -> Range | list[float]:
    """The values of START:STOP:COUNT, or of A,B,C (or A;B;C, with decimal commas)."""
    if ":" in text:
        parts = [parse(part, where) for part in text.split(":")]
        if len(parts) != 3:
            raise InputError(f"{where}: a range is START:STOP:COUNT, not {text!r}.")
        least = 1 if parts[0] == parts[1] else 2
        count = checks.whole(f"{where}: the COUNT", parts[2], least, checks.MAX_POINTS)
        return Range(parts[0], parts[1], count)
    items = text.split(";" if ";" in text else ",")
    if ";" not in text and ((items.count("0") > 1) or any(re.match(r"0\d", i) for i in items)):
        raise InputError(
            f"{where}: {text!r} seems to use decimal commas. Write 0.1,0.2 or 0,1;0,2."
        )
    mark = "," if decimal_marks(items) == {","} else "."
    return [parse(item, where, mark) for item in items]
