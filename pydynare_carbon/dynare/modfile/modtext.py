"""The little that must be read from, or edited in, a .mod file without the preprocessor."""

import re
from collections.abc import Mapping
from functools import lru_cache

_COMMENT_OR_TEXT = re.compile(
    r"""(?P<comment>/\*.*?\*/|(?://|%)[^\n]*)
      | (?P<text>(?<![\w)\]}.'])'[^'\n]*'|"[^"\n]*"|\$[^$\n]*\$)""",
    re.DOTALL | re.VERBOSE,
)
_BLOCK = re.compile(
    r"""(?<![\w.])(?:model|steady_state_model|initval|endval|histval|m?shocks|epilogue|verbatim
        |estimated_params\w*|homotopy_setup|occbin_constraints|filter_initial_state
        |model_replace)\s*(?:\([^;]*\))?\s*;.*?(?<![\w.])end\s*;""",
    re.DOTALL | re.VERBOSE,
)


def number(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def _blank(match: re.Match[str]) -> str:
    return "\n".join(" " * len(line) for line in match[0].split("\n"))


def without_comments(text: str) -> str:
    """The text with its comments blanked, so that positions stay."""
    return _COMMENT_OR_TEXT.sub(lambda found: found["text"] or _blank(found), text)


def code_only(text: str) -> str:
    """The text with its comments, strings and TeX names blanked."""
    return _COMMENT_OR_TEXT.sub(_blank, text)


def declared(keyword: str, text: str) -> list[str]:
    """The names in the file's `var`, `varexo` or `parameters` statements."""
    code = re.sub(r"(?m)^\s*@#.*$|\([^()]*\)", " ", _outside_blocks(text))
    statements = re.findall(rf"(?<![\w.]){keyword}\s([^;]*);", code)
    return list(dict.fromkeys(re.findall(r"[A-Za-z_]\w*", " ".join(statements))))


@lru_cache(maxsize=32)
def _outside_blocks(text: str) -> str:
    return _BLOCK.sub(_blank, code_only(text))


def calibration_lines(text: str, name: str) -> list[tuple[int, int]]:
    """Where the right-hand sides of a parameter's assignments lie, outside any block."""
    code = _outside_blocks(text)
    pattern = rf"(?m)(?:^|(?<=;))[ \t]*{re.escape(name)}\s*=(?!=)\s*((?:[^;(]|\((?!=))*);"
    return [
        found.span(1)
        for found in re.finditer(pattern, code)
        # An option such as `order = 1,` on a line of its own is inside brackets.
        if found[1].count("(") == found[1].count(")")
    ]


def set_parameters(text: str, values: Mapping[str, float]) -> str:
    """The text with these parameters' calibration lines edited."""
    for name, value in values.items():
        for start, end in reversed(calibration_lines(text, name)):
            text = text[:start] + number(value) + text[end:]
    return text


def without_foresight(text: str) -> str:
    """The text without its perfect-foresight solves, which Dynare bars from a stochastic model."""
    pattern = r"(?m)(?:^|(?<=;))[ \t]*(?:simul|perfect_foresight\w*_solver)\s*(?:\([^;]*\))?\s*;"
    for found in reversed(list(re.finditer(pattern, code_only(text)))):
        stand_in = "perfect_foresight_setup;" + "\n" * found[0].count("\n")
        text = text[: found.start()] + stand_in + text[found.end() :]
    return text


def comment_safe(label: str) -> str:
    """A label that cannot end a comment, start another, or be expanded as a macro."""
    line = " ".join("".join(c if c.isprintable() else " " for c in label).split())
    return re.sub(r"\*(?=/)|/(?=\*)|@(?=[{#])", r"\g<0> ", line).rstrip("\\")
