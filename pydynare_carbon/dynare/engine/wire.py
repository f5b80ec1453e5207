"""Values to and from Octave, in the format of its own `save -binary`.

Octave reads and writes that in compiled code. Unlike a MAT file it carries any text and any size
whole. A variable is its name, a comment, a flag, the name of its type, and then that type's data.
"""

import contextlib
import math
import struct
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_HEADER = b"Octave-1-L\0" if sys.byteorder == "little" else b"Octave-1-B\1"
#: A large array of whole numbers may be stored in a smaller type, by these codes.
_STORED = ("u1", "u2", "u4", "i1", "i2", "i4", "f4", "f8", "u8", "i8")
_DOUBLE = bytes([_STORED.index("f8")])
#: A sparse matrix with more cells than this stays a list of its entries.
_DENSE = 1e7


def packed(request: Mapping[str, Any]) -> bytes:
    """A file that holds the struct `request`, whose fields are numbers, arrays or ASCII words."""
    fields = b"".join(_field(name, value) for name, value in request.items())
    return _HEADER + _lead("request", "scalar struct") + struct.pack("i", len(request)) + fields


def _lead(name: str, kind: str) -> bytes:
    layout = f"=i{len(name)}siBBi{len(kind)}s"
    return struct.pack(layout, len(name), name.encode(), 0, 0, 255, len(kind), kind.encode())


def _field(name: str, value: Any) -> bytes:
    if isinstance(value, str):
        return _lead(name, "string") + struct.pack("3i", -2, 1, len(value)) + value.encode("ascii")
    array = np.atleast_2d(np.asarray(value, dtype=np.float64))
    if array.size == 1:
        return _lead(name, "scalar") + _DOUBLE + array.tobytes()
    shape = struct.pack("3i", -2, *array.shape)
    return _lead(name, "matrix") + shape + _DOUBLE + array.tobytes(order="F")


def read(data: bytes) -> Any:
    """Structs become dicts, cells lists, 1 by 1 arrays numbers, and vectors 1-D arrays.

    Arrays of uint8 become bytes, and those of other whole numbers floats. EOFError if cut short.
    """
    return _Stream(data).variable()[1]


def read_all(data: bytes) -> Iterator[Any]:
    """Each of the values that were saved one after another, but for one that was cut short."""
    stream = _Stream(data)
    with contextlib.suppress(EOFError):
        while True:
            yield stream.variable()[1]


def matrix(value: Any, *shape: int) -> Array:
    """A value with the shape that it had before its dimensions of length 1 were dropped."""
    return np.asarray(value, dtype=np.float64).reshape(shape)


def indices(value: Any) -> NDArray[np.int64]:
    """Octave's indices as Python's."""
    return np.asarray(value, dtype=np.int64).reshape(-1) - 1


class _Stream:
    def __init__(self, data: bytes) -> None:
        self.data = memoryview(data)
        self.position = len(_HEADER)

    def take(self, count: int) -> memoryview:
        self.position += count
        if self.position > len(self.data):
            raise EOFError
        return self.data[self.position - count : self.position]

    def whole(self) -> int:
        return int.from_bytes(self.take(4), sys.byteorder, signed=True)

    def word(self) -> str:
        return str(self.take(self.whole()), "utf-8", "replace")

    def shape(self) -> tuple[int, ...]:
        return tuple(self.whole() for _ in range(-self.whole()))

    def raw(self, dtype: str, count: int) -> NDArray[Any]:
        return np.frombuffer(self.take(count * np.dtype(dtype).itemsize), dtype)

    def numbers(self, kind: str, count: int) -> NDArray[Any]:
        """The elements of a type such as "complex matrix" or "int32 scalar"."""
        if "bool" in kind:
            return self.raw("u1", count).astype(bool)
        if "int" in kind:
            return self.raw(kind.split()[0], count).astype(float)
        pairs = "complex" in kind
        values = self.raw(_STORED[self.take(1)[0]], count * (1 + pairs)).astype(float)
        return values.view(complex) if pairs else values

    def variable(self) -> tuple[str, Any]:
        name, _ = self.word(), self.word()
        self.take(2)
        return name, self.value(self.word())

    def value(self, kind: str) -> Any:
        if kind == "bool" or kind.endswith("scalar"):
            return self.numbers(kind, 1).item()
        if kind == "scalar struct":
            return dict(self.variable() for _ in range(self.whole()))
        if kind == "lazy_index":
            return self.variable()[1]
        if kind.endswith("range"):
            first, last, step = self.numbers(kind, 3).tolist()
            # With no step, `last` is the count.
            count = max(math.floor((last - first) / step + 1e-10) + 1, 0) if step else int(last)
            return _shaped(first + step * np.arange(count), (1, count))
        if "diagonal" in kind or "permutation" in kind or "sparse" in kind:
            return self.special(kind)
        shape = self.shape()
        size = math.prod(shape)
        if kind.endswith("string"):
            text, rows = self.take(size).tobytes(), shape[0]
            lines = [text[row::rows].decode("utf-8", "replace") for row in range(rows)]
            return [line.rstrip() for line in lines] if rows > 1 else "".join(lines)
        if kind == "cell":
            return _nest([self.variable()[1] for _ in range(size)], shape)
        if kind == "struct":
            fields = dict(self.cells() for _ in range(self.whole()))
            items = [{name: cells[n] for name, cells in fields.items()} for n in range(size)]
            return items[0] if size == 1 else _nest(items, shape)
        if kind == "uint8 matrix":
            return self.take(size).tobytes()
        return _shaped(self.numbers(kind, size), shape)

    def cells(self) -> tuple[str, list[Any]]:
        """A field of a struct array, with its value in each element."""
        name, _, _, _ = self.word(), self.word(), self.take(2), self.word()
        return name, [self.variable()[1] for _ in range(math.prod(self.shape()))]

    def special(self, kind: str) -> Any:
        """A matrix of which only the entries that are not zero are stored."""
        if "diagonal" in kind:
            shape: tuple[int, ...] = self.whole(), self.whole()
            rows = columns = np.arange(min(shape))
            values = self.numbers(kind, min(shape))
        elif "permutation" in kind:
            size, _ = self.whole(), self.take(1)
            shape, values = (size, size), np.ones(size)
            rows, columns = self.raw("i8", size), np.arange(size)
        else:
            shape, count = self.shape(), self.whole()
            columns = np.arange(shape[1]).repeat(np.diff(self.raw("i4", shape[1] + 1)))
            rows, values = self.raw("i4", count), self.numbers(kind, count)
        if "sparse" in kind and math.prod(shape) > _DENSE:
            places = {"rows": rows + 1.0, "columns": columns + 1.0}
            return {"size": np.array(shape, dtype=float), **places, "values": values}
        dense = np.zeros(shape, dtype=values.dtype, order="F")
        dense[rows, columns] = values
        return _shaped(dense.ravel(order="F"), shape)


def _shaped(values: NDArray[Any], shape: tuple[int, ...]) -> Any:
    if values.size == 1:
        return values.item()
    return values if len(shape) == 2 and min(shape) == 1 else values.reshape(shape, order="F")


def _nest(items: list[Any], shape: tuple[int, ...]) -> list[Any]:
    """A list for a vector, a list of rows for a matrix."""
    if len(shape) == 2 and min(shape) > 1:
        return [items[row :: shape[0]] for row in range(shape[0])]
    return items
