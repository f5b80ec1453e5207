"""Reading what octave/serving/pdc_write.m wrote: any Octave value, as plain Python data.

The format is a stream of doubles. A value is its tag, its number of dimensions, the dimensions,
then its content in column order. Unlike a MAT file it carries any text and any size whole.
"""

import contextlib
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_REAL, _COMPLEX, _LOGICAL, _TEXT, _CELL, _STRUCT = range(6)


def read(path: Path) -> Any:
    """Structs become dicts, cells lists, 1 by 1 arrays numbers, and vectors 1-D arrays."""
    return _Stream(np.fromfile(path, dtype=np.float64)).value()


def read_all(data: bytes) -> Iterator[Any]:
    """Each of the values that were written one after another, but for one that was cut short."""
    stream = _Stream(np.frombuffer(data, dtype=np.float64, count=len(data) // 8))
    with contextlib.suppress(EOFError):
        while True:
            yield stream.value()


def matrix(value: Any, *shape: int) -> Array:
    """A value with the shape that it had before its dimensions of length 1 were dropped."""
    return np.asarray(value, dtype=np.float64).reshape(shape)


def indices(value: Any) -> NDArray[np.int64]:
    """Octave's indices as Python's."""
    return np.asarray(value, dtype=np.int64).reshape(-1) - 1


class _Stream:
    def __init__(self, data: Array) -> None:
        self.data = data
        self.position = 0

    def take(self, count: int) -> Array:
        self.position += count
        if self.position > len(self.data):
            raise EOFError
        return self.data[self.position - count : self.position]

    def value(self) -> Any:
        tag, rank = self.take(2)
        shape = tuple(int(length) for length in self.take(int(rank)))
        size = math.prod(shape)
        if tag == _TEXT:
            rows = (
                self.take(size)
                .astype(np.uint8)
                .reshape(shape[0], size // (shape[0] or 1), order="F")
            )
            lines = [row.tobytes().decode("utf-8", "replace") for row in rows]
            return [line.rstrip() for line in lines] if len(lines) > 1 else "".join(lines)
        if tag == _CELL:
            return _nest([self.value() for _ in range(size)], shape)
        if tag == _STRUCT:
            names = self.value()
            items = [{name: self.value() for name in names} for _ in range(size)]
            return items[0] if size == 1 else _nest(items, shape)
        array: NDArray[Any] = self.take(size)
        if tag == _COMPLEX:
            array = array + 1j * self.take(size)
        elif tag == _LOGICAL:
            array = array != 0
        if size == 1:
            return array.item()
        return array if len(shape) == 2 and min(shape) == 1 else array.reshape(shape, order="F")


def _nest(items: list[Any], shape: tuple[int, ...]) -> list[Any]:
    """A list for a vector, a list of rows for a matrix."""
    if len(shape) == 2 and min(shape) > 1:
        return [items[row :: shape[0]] for row in range(shape[0])]
    return items
