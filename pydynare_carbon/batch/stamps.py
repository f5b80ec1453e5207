"""A checksum on the last line of a generated file, by which an edit can be told."""

import hashlib
import re
from pathlib import Path

_WORDS = b"Checksum, by which pydynare_carbon leaves this file alone once it is edited: "
_STAMP = re.compile(rb"\n(?://|%) " + re.escape(_WORDS) + rb"(\w+)\s*")
_COMMENT = {".mod": b"//", ".dyn": b"//", ".inc": b"//", ".m": b"%"}


def _checksum(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest()[:12].encode()


def stamp(name: str, data: bytes) -> bytes:
    """A model file with its checksum; any other file as it is."""
    comment = _COMMENT.get(Path(name).suffix)
    if comment is None:
        return data
    data = _STAMP.sub(b"", data)
    return b"%s\n%s %s%s\n" % (data, comment, _WORDS, _checksum(data))


def edited(file: Path) -> bool:
    """Whether a model file is other than as it was generated. Line ends do not count."""
    if file.suffix not in _COMMENT:
        return False
    data = file.read_bytes().replace(b"\r\n", b"\n")
    found = _STAMP.search(data)
    return not found or found.end() != len(data) or found[1] != _checksum(data[: found.start()])


def generated(file: Path) -> bool:
    """Whether a file began as a generated model file, edited since or not."""
    return file.is_file() and _WORDS in file.read_bytes()
