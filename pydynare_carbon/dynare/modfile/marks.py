"""Marks that carry the line of each command through the preprocessor, which keeps none."""

import bisect
import re
from dataclasses import replace

from .. import commands
from . import modtext
from .source import Source

#: A mark holds the number of a file among the source's `macro_files`, and a line in it.
MARK = re.compile(r"[ \t]*pdc_\.place = \[(\d+), (\d+)\];[ \t]*")
_LEAD = re.compile(r"\s*((?:else|otherwise)\b[,;]?|(?:elseif|case)\b[^,;(\n]*[,;])?")


def marked(source: Source) -> Source:
    """The source with a mark before each line that holds a command."""
    texts = {name: _marked(source.text(name), n) for n, name in enumerate(source.macro_files)}
    return replace(source, files={**source.files, **{k: t.encode() for k, t in texts.items()}})


def _marked(text: str, file: int) -> str:
    code = re.sub(r"(?m)^[ \t]*@#.*", lambda line: " " * len(line[0]), modtext.statements(text))
    starts = [0, *(found.end() for found in re.finditer("\n", code))]
    lines = {bisect.bisect_right(starts, found.start(1)) for found in commands.calls(code)}
    for line in sorted(lines, reverse=True):
        while line > 1 and "..." in code[starts[line - 2] : starts[line - 1]]:
            line -= 1  # noqa: PLW2901
        rest = code[starts[line - 1] :]
        # On a line that opens a branch, the mark belongs inside that branch.
        lead = _LEAD.match(rest)
        assert lead is not None
        at, mark = starts[line - 1] + lead.end(), f"pdc_.place = [{file}, {line}];"
        text = text[:at] + (f" {mark} " if lead[1] else f"{mark}\n") + text[at:]
    return text


def unmarked(text: str) -> str:
    """A text without the marks in it."""
    return re.sub(MARK.pattern + r"\n?", "", text)
