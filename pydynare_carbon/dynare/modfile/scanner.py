"""The one place that knows strings and comments, in a .mod file and in Octave's code.

Search `Scan.code`, where they are blanked, and change the text with `Scan.sub` or `Scan.edited`.

In a .mod file, comments are `//`, `%` and `/* */`, and strings are 'text', "text" and $TeX$.
Macro directives are code, even inside `/* */`. A line of Octave among Dynare's statements has
Octave's comments too, but in a model block `#` begins a local variable. A `verbatim` block is
Octave's alone, and ends at the first `end;`, even one in a string.

In Octave, comments are `%`, `#`, nested `%{ %}` blocks and the rest of a line after `...`.
A `'` is a transpose or begins a string, depending on what stands before it.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

Language = Literal["mod", "octave"]
Kind = Literal["code", "string", "comment"]
#: The start and the end of a stretch of text, and what takes its place.
Edit = tuple[int, int, str]

#: A macro directive, with the lines that continue it.
DIRECTIVE = re.compile(r"(?m)^[ \t]*@#(?:.*\\\\[ \t]*\n)*.*")

# The group that matches tells what a token is. A quote is matched alone, as it may be a transpose.
_TOKENS = {
    "mod": re.compile(
        r"""(?=[/%.\#'"$vme])(?:
            (?P<comment>/\*(?s:.*?)(?:\*/|\Z) | (?://|%).*)
          | \.\.\.(?P<continued>.*?)(?=/[/*]|%|$)
          | (?P<hash>(?<!@)\#.*?)(?=/[/*]|%|$)
          | (?P<quote>')
          | (?P<string>"(?:[^"\\\n]|\\.)*" | "[^"\n]*" | \$[^$\n]*\$)
          | (?<![\w.])verbatim\s*;(?P<verbatim>(?s:.*?))(?=end\s*;|\Z)
          | (?<![\w.])(?:(?P<model>model(?:_replace)?)\s*[(;] | (?P<end>end)\s*;))""",
        re.VERBOSE | re.MULTILINE,
    ),
    "octave": re.compile(
        r"""(?=[%.\#'"])(?:
            (?P<block>[%\#]\{[ \t\r]*$)
          | (?P<comment>(?:%|(?<!@)\#).*)
          | \.\.\.(?P<continued>.*)
          | (?P<quote>')
          | (?P<string>"(?:[^"\\\n]|\\(?s:.)|"")*"))""",
        re.VERBOSE | re.MULTILINE,
    ),
}
_SINGLE_QUOTED = re.compile(r"'(?:[^'\n]|'')*+'")
_BLOCK_MARKER = re.compile(r"(?m)^[ \t]*[%#]([{}])[ \t\r]*$")
_LOCAL_VARIABLE = re.compile(r"#\s*(?:\w|@\{[^}]*\})+\s*=")

_KEYWORD = r"(?<![\w.])(?:if|elseif|else|while|until|switch|case|otherwise|try|do)\b"
_ENDS_IN_VALUE = re.compile(r"""[\w)\]}.'"]""")
_AWAITS_VALUE = re.compile(rf"(?:{_KEYWORD}|@\s*\([^()]*\))\s*$")
#: A call without brackets, such as `warning off 'id'`.
_COMMAND = re.compile(
    rf"(?:^|[;,]|\b(?:else|try) )\s*(?!{_KEYWORD})[A-Za-z_]\w*\s+(?:-?\w[^;,=(]*)?$"
)


class Piece(NamedTuple):
    """A stretch of code, a string with its quotes, or a comment without its line's end."""

    kind: Kind
    text: str


class Scan(NamedTuple):
    """A text, and two views of it in which every position and line is the same."""

    text: str
    #: With comments and the insides of strings blanked.
    code: str
    #: With only comments blanked.
    uncommented: str

    def lines(self) -> list["Scan"]:
        """Each line, as it reads within the whole."""
        return list(map(Scan, *(view.split("\n") for view in self)))

    def sub(self, pattern: str | re.Pattern[str], new: str) -> str:
        """The text with `new` wherever its code matches."""
        return self.edited((*found.span(), new) for found in re.finditer(pattern, self.code))

    def edited(self, edits: Iterable[Edit]) -> str:
        """The text after edits that do not overlap. Comments and line ends within them stay."""
        parts, position = [], 0
        for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
            before, after = self.text[position:start], ""
            for gap in re.finditer(r"\s+", self.uncommented[start:end]):
                kept = self.text[start + gap.start() : start + gap.end()]
                if kept.strip(" \t") and start + gap.end() == end:
                    after = kept
                elif kept.strip(" \t"):
                    before += kept
            parts += [before, new, after]
            position = end
        return "".join([*parts, self.text[position:]])


@lru_cache(maxsize=32)
def scan(text: str, language: Language) -> Scan:
    """The views of a text."""
    code, uncommented = [], []
    for piece in pieces(text, language):
        code.append(_as_code(piece))
        uncommented.append(code[-1] if piece.kind == "comment" else piece.text)
    return Scan(text, "".join(code), "".join(uncommented))


def blank(text: str) -> str:
    """As many spaces, with the same line ends."""
    return "\n".join(" " * len(line) for line in text.split("\n"))


def statement_start(lines: list[Scan], number: int) -> int:
    """The line on which a statement begins, if earlier lines are continued into this one."""
    for earlier in reversed(range(number)):
        code = lines[earlier].code.rstrip()
        if code.endswith(("...", "\\")):
            number = earlier
        elif code or not lines[earlier].text.strip():
            break
    return number


@lru_cache(maxsize=8)
def pieces(text: str, language: Language) -> tuple[Piece, ...]:
    """The text cut into code, strings and comments. A quote that nothing closes is code."""
    return tuple(_pieces(text, language))


def _pieces(text: str, language: Language) -> Iterator[Piece]:
    context = _Context()
    done = position = 0
    in_model: bool | None = None
    while token := _TOKENS[language].search(text, position):
        name = token.lastgroup or ""
        start, position = token.span(name)
        if name in ("model", "end"):
            if name == "model" or in_model:
                in_model = name == "model"
            continue
        # An included file may hold equations without the block around them.
        if name == "hash" and (
            _LOCAL_VARIABLE.match(text, start) if in_model is None else in_model
        ):
            position = start + 1
            continue
        found = [Piece("code", text[done:start])]
        context.add(found[0].text)
        if name == "quote":
            string = None if context.transposes() else _SINGLE_QUOTED.match(text, start)
            position = string.end() if string else position
            found.append(Piece("string" if string else "code", text[start:position]))
        elif name == "verbatim":
            found += _pieces(token[name], "octave")
        else:
            position = _end_of_block(text, position) if name == "block" else position
            found.append(Piece("string" if name == "string" else "comment", text[start:position]))
        for piece in found[1:]:
            context.add(_as_code(piece))
        for piece in found:
            if language == "mod" and piece.kind == "comment" and "@#" in piece.text:
                yield from _around_directives(piece.text)
            elif piece.text:
                yield piece
        done = position
    if text[done:]:
        yield Piece("code", text[done:])


def _as_code(piece: Piece) -> str:
    kind, text = piece
    if kind == "string":
        # A backslash that continues the string on the next line stays, for `statement_start`.
        inside = "\\\n".join(" " * len(line) for line in text[1:-1].split("\\\n"))
        return text[0] + inside + text[-1]
    return text if kind == "code" else blank(text)


def _end_of_block(text: str, position: int) -> int:
    depth = 1
    for marker in _BLOCK_MARKER.finditer(text, position):
        depth += 1 if marker[1] == "{" else -1
        if not depth:
            return marker.end()
    return len(text)


def _around_directives(comment: str) -> Iterator[Piece]:
    """The macro processor runs first, and knows no block comments."""
    position = 0
    for directive in DIRECTIVE.finditer(comment):
        yield Piece("comment", comment[position : directive.start()])
        yield from _pieces(directive[0], "mod")
        position = directive.end()
    if comment[position:]:
        yield Piece("comment", comment[position:])


class _Context:
    """The code so far, for telling a transpose from a string. Brackets are counted on demand."""

    def __init__(self) -> None:
        self.line = ""
        self.uncounted: list[str] = []
        self.brackets: list[str] = []

    def add(self, code: str) -> None:
        self.uncounted.append(code)
        # The end of a long line tells enough.
        self.line = (self.line + code)[-200:].rpartition("\n")[2]

    def transposes(self) -> bool:
        """Whether a `'` here is a transpose."""
        if not _ENDS_IN_VALUE.match(self.line.rstrip()[-1:]) or _AWAITS_VALUE.search(self.line):
            return False
        for bracket in re.findall(r"[][(){}]", "".join(self.uncounted)):
            if bracket in "([{":
                self.brackets.append(bracket)
            elif self.brackets:
                self.brackets.pop()
        self.uncounted.clear()
        if not self.brackets:
            return not _COMMAND.search(self.line)
        # Between square or curly brackets, a space separates two elements.
        return self.brackets[-1] == "(" or not self.line[-1].isspace()
