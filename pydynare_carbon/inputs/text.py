"""Reading a user's file however it was saved, and remembering that it was read."""

import codecs
import contextlib
import os
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path

from ..errors import InputError, nearest

#: The largest study, table or model file that is read.
MAX_BYTES = 200_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_inputs: ContextVar[set[Path]] = ContextVar("inputs")
_kept: ContextVar[dict[Path, bytes]] = ContextVar("kept")


@contextlib.contextmanager
def one_command(read_earlier: Iterable[Path] = ()) -> Iterator[None]:
    """Within this block, `is_input` knows each file that has been read."""
    token = _inputs.set(set(read_earlier))
    try:
        yield
    finally:
        _inputs.reset(token)


@contextlib.contextmanager
def as_first_read(files: dict[Path, bytes]) -> Iterator[None]:
    """Within this block a file is read from `files`, which it joins when it is first read.

    So a loaded model stays what it was, whatever becomes of its files.
    """
    token = _kept.set(files)
    try:
        yield
    finally:
        _kept.reset(token)


def is_readable(path: Path) -> bool:
    """Whether there is such a file, on the disk or as it was first read."""
    return path.absolute() in _kept.get({}) or path.is_file()


def is_input(path: Path) -> bool:
    """Whether this command has read the file, under any of its names."""
    return path.exists() and any(
        each.exists() and each.samefile(path) for each in _inputs.get(set())
    )


def read_bytes(path: Path, limit: int = MAX_BYTES) -> bytes:
    """A file's content, or an error that says what is in the way."""
    kept, key = _kept.get({}), path.absolute()
    _inputs.get(set()).add(key)
    if key in kept:
        return kept[key]
    try:
        if (size := path.stat().st_size) > limit:
            raise InputError(f"{path} holds {size:,} bytes, and the limit is {limit:,}.")
        return kept.setdefault(key, path.read_bytes())
    except FileNotFoundError:
        guess = nearest(path.name, os.listdir(path.parent)) if path.parent.is_dir() else None
        hint = f" Did you mean {guess!r}?" if guess else ""
        raise InputError(f"There is no file {path}.{hint}") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def unicode_encoding(data: bytes) -> str | None:
    """The Unicode encoding that the bytes are in, or None for a legacy code page."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return "utf-8"


def decode(data: bytes, name: object, code_page: str = "cp1252") -> str:
    """Text with plain line ends. Bytes that are not Unicode are read in `code_page`."""
    encoding = unicode_encoding(data) or code_page
    try:
        # Windows-1252 leaves five bytes undefined; in a comment they should do no harm.
        text = data.decode(encoding, "replace" if encoding == "cp1252" else "strict")
    except LookupError:
        raise InputError(f"Unknown encoding {encoding!r}. Try cp1250, cp1251 or cp1253.") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{name} is not valid {encoding} at byte {error.start}.") from None
    if "\0" in text:
        raise InputError(f"{name} is not a text file.")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")


def read_text(path: Path) -> str:
    """A text file's content."""
    return decode(read_bytes(path), path)
