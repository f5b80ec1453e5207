"""Marks that carry the line of each command through the preprocessor, which keeps none."""

import bisect
import re
from dataclasses import replace

from .. import commands
from . import modtext
from .scanner import scan, statement_start
from .source import Source

#: A mark holds the number of a file among the source's `macro_files`, and a line in it.
MARK = re.compile(r"[ \t]*pdc_\.place = \[(\d+), (\d+)\];[ \t]*")
_LEAD = re.compile(r"\s*((?:else|otherwise)\b[,;]?|(?:elseif|case)\b[^,;(\n]*[,;])?")


def marked(source: Source) -> Source:
    """The source with a mark before each line that holds a command."""
    texts = {name: _marked(source.text(name), n) for n, name in enumerate(source.macro_files)}
    return replace(source, files={**source.files, **{k: t.encode() for k, t in texts.items()}})


def _marked(text: str, file: int) -> str:
    whole = scan(text, "mod")._replace(code=modtext.statements(text))
    lines = whole.lines()
    starts = [0, *(found.end() for found in re.finditer("\n", text))]
    held = {bisect.bisect_right(starts, found.start(1)) - 1 for found in commands.calls(whole.code)}
    edits = []
    for line in {statement_start(lines, line) for line in held}:
        # On a line that opens a branch, the mark belongs inside that branch.
        lead = _LEAD.match(whole.code, starts[line])
        assert lead is not None
        mark = f"pdc_.place = [{file}, {line + 1}];"
        edits.append((lead.end(), lead.end(), f" {mark} " if lead[1] else f"{mark}\n"))
    return whole.edited(edits)


def unmarked(text: str) -> str:
    """A text without the marks in it."""
    return re.sub(MARK.pattern + r"\n?", "", text)
