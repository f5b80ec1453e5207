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
#: The first statement of the arithmetic; all arguments are final by then.
_START = re.compile(r"(?m)^(?:T\(\d+\) = |(?:residual|g1|g2_i|g[12]_v) = (?:zeros|NaN)\()")


def tune(package: Path) -> None:
    """Rewrite the functions that each solve calls, in a model's +<name> folder."""
    for file in (package / name for name in _TUNED):
        if file.is_file():
            file.write_text(_hoisted(_joined(file.read_text("latin-1"))), "latin-1")


def _joined(code: str) -> str:
    """The Hessian's constant indices as vectors, not one statement each."""

    def vector(run: re.Match[str]) -> str:
        places, values = zip(*re.findall(r"\((\d+)\)=(\d+)", run[0]), strict=True)
        return f"{run[1]}([{' '.join(places)}])=[{' '.join(values)}];\n"

    return re.sub(r"(?m)^(g2_[ij])\(\d+\)=\d+;\n(?:\1\(\d+\)=\d+;\n)*", vector, code)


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
