"""Making the preprocessor's Octave code quicker, with the same arithmetic.

Evaluating a model's derivatives is a third of a solve, and most of that is Octave's cost for each
statement and each index. Code that does not look as expected is left as it is.
"""

import re
from collections import Counter
from pathlib import Path

_TUNED = [
    f"{kind}_{part}{suffix}.m"
    for kind, parts in (("dynamic", ("resid", "g1", "g2")), ("static", ("resid",)))
    for part in parts
    for suffix in ("", "_tt")
]
_ELEMENT = re.compile(r"\b(y|params|T)\((\d+)\)")
_RUN = re.compile(r"(?m)^(g[12](?:_[ijv])?)\([\d, ]+\) ?=.*;\n(?:\1\([\d, ]+\) ?=.*;\n)*")
#: The first statement of the arithmetic; all arguments are final by then.
_START = re.compile(r"(?m)^(?:T\(\d+\) = |(?:residual|g1|g2_i|g[12]_v) = (?:zeros|NaN)\()")


def tune(package: Path) -> None:
    """Rewrite the functions that each solve calls, in a model's +<name> folder."""
    for file in (package / name for name in _TUNED):
        if file.is_file():
            file.write_text(_joined(_hoisted(file.read_text("latin-1"))), "latin-1")


def _joined(code: str) -> str:
    """Each run of assignments to the elements of one array as a single statement."""
    height = re.search(r"(?m)^g1 = zeros\((\d+),", code)

    def position(row: int, column: int = 1) -> int:
        return row + (column - 1) * int(height[1]) if height else row

    def joined(run: re.Match[str]) -> str:
        name, entries = run[1], re.findall(r"\(([\d, ]+)\) ?=(.*);", run[0])
        lines = []
        # An element that repeats another one is set once that one is.
        for copied in (False, True):
            own = [(at, value) for at, value in entries if (f"{name}(" in value) == copied]
            places = " ".join(str(position(*map(int, at.split(",")))) for at, _ in own)
            values = ";".join(f"({value})" for _, value in own)
            lines += [f"{name}([{places}])=[{values}];\n"] * bool(own)
        return "".join(lines)

    return _RUN.sub(joined, re.sub(r"(?m)^assert\(length\(T\) >= \d+\);\n", "", code))


def _hoisted(code: str) -> str:
    """Elements that are read often, and never written, read once into variables."""
    start = _START.search(code)
    if start is None:
        return code
    head, body = code[: start.start()], code[start.start() :]
    written = set(re.findall(r"\b(y|params|T)\b(?:\([^=\n]*\))?\s*=(?!=)", body))
    counts = Counter(found.groups() for found in _ELEMENT.finditer(body))
    often = {
        f"{array}({index})": f"pdc_{array}{index}"
        for (array, index), count in counts.items()
        if count > 1 and array not in written
    }
    reads = "".join(f"{name}={element};\n" for element, name in often.items())
    return head + reads + _ELEMENT.sub(lambda found: often.get(found[0], found[0]), body)
