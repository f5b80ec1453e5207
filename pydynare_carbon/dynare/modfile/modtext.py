"""The little that must be read from, or edited in, a .mod file without the preprocessor."""

import re
from collections.abc import Mapping
from functools import lru_cache

from .symbols import shocks_in, size_names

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


def settable(text: str) -> list[str]:
    """The parameters that the text declares, and the sizes and correlations of its shocks."""
    return [*declared("parameters", text), *size_names(declared("varexo", text))]


@lru_cache(maxsize=32)
def _outside_blocks(text: str) -> str:
    return _BLOCK.sub(_blank, code_only(text))


def statements(text: str) -> str:
    """The code outside the model's and other blocks, with that of `verbatim`; positions stay."""
    return _BLOCK.sub(
        lambda block: block[0] if block[0].startswith("verbatim") else _blank(block),
        code_only(text),
    )


def calibration_lines(text: str, name: str) -> list[tuple[int, int]]:
    """Where a parameter's right-hand sides lie, or the statements that give a shock's size."""
    if shocks := shocks_in(name):
        return _size_lines(text, shocks)
    code = _outside_blocks(text)
    pattern = rf"(?m)(?:^|(?<=;))[ \t]*{re.escape(name)}\s*=(?!=)\s*((?:[^;(]|\((?!=))*);"
    return [
        found.span(1)
        for found in re.finditer(pattern, code)
        # An option such as `order = 1,` on a line of its own is inside brackets.
        if found[1].count("(") == found[1].count(")")
    ]


def _size_lines(text: str, shocks: tuple[str, ...]) -> list[tuple[int, int]]:
    first, last = shocks[0], shocks[-1]
    pattern = rf"\b(?:var|corr)\s+(?:{first}\s*,\s*{last}|{last}\s*,\s*{first})\s*=[^;]*"
    if len(shocks) == 1:
        pattern = rf"\bvar\s+{first}\s*(?:=|;\s*stderr\b)[^;]*"
    return [found.span() for found in re.finditer(pattern, code_only(text))]


def set_parameters(text: str, values: Mapping[str, float]) -> str:
    """The text with these parameters' calibration lines edited."""
    for name, value in values.items():
        shocks = shocks_in(name)
        lead = ("", "var {}; stderr ", "corr {}, {} = ")[len(shocks)].format(*shocks)
        for start, end in reversed(calibration_lines(text, name)):
            text = text[:start] + lead + number(value) + text[end:]
    return text


def set_approximation(
    text: str, order: int | None, pruning: bool | None, periods: int | None = None
) -> str:
    """The text with these options in each `stoch_simul`. One that is None stays as it is."""
    command = r"(?m)(?:^|(?<=;))[ \t]*stoch_simul\b(?!\s*\(\s*M_)(\s*\([^;]*\)|)"
    given = {name: x for name, x in (("order", order), ("periods", periods)) if x is not None}
    dropped = [rf"{name}\s*=[^,]*" for name in given] + [r"pruning\b\s*"] * (pruning is not None)
    for found in reversed(list(re.finditer(command, _outside_blocks(text)))) if dropped else ():
        start, end = found.span(1)
        own = without_comments(text)[start:end].strip()[1:-1]
        kept = re.sub(rf",\s*(?:{'|'.join(dropped)})", "", f",{own}")[1:].lstrip(" ")
        options = [f"{name}={x}" for name, x in given.items()] + ["pruning"] * bool(pruning)
        listed = ", ".join(options + [kept] * bool(kept.strip()))
        text = text[:start] + f"({listed})" * bool(listed) + text[end:]
    return text


def without_foresight(text: str) -> str:
    """The text without its perfect-foresight solves, which Dynare bars from a stochastic model."""
    solves = r"(?:simul|perfect_foresight\w*_solver)\s*(?:\([^;]*\))?\s*;"
    surprises = r"(?s:(?:m?shocks|endval)\s*\([^;]*learnt_in\s*=\s*(?!1\b)[^;]*;.*?\bend\s*;)"
    text = _replaced(text, rf"{surprises}|perfect_foresight_with\w*_setup\b[^;]*;", "")
    text = re.sub(r"\(\s*learnt_in\s*=\s*1\s*\)", "", text)
    return _replaced(text, solves, "perfect_foresight_setup;")


def without_osr(text: str) -> str:
    """The text without its searches for an optimal simple rule, and what only they need."""
    parts = [r"osr\b\s*(?:\([^;]*\))?[\w\s,]*;", r"osr_params\s[^;]*;"]
    parts.append(r"(?s:(?:optim_weights|osr_params_bounds)\s*;.*?\bend\s*;)")
    if not re.search(r"\b(?:ramsey_\w+|discretionary_policy)\b", code_only(text)):
        parts.append(r"planner_objective\b[^;]*;")
    return _replaced(text, "|".join(parts), "")


def _replaced(text: str, statement: str, stand_in: str) -> str:
    """Lines keep their numbers."""
    pattern = rf"(?m)(?:^|(?<=;))[ \t]*(?:{statement})"
    for found in reversed(list(re.finditer(pattern, code_only(text)))):
        text = text[: found.start()] + stand_in + "\n" * found[0].count("\n") + text[found.end() :]
    return text


def comment_safe(label: str) -> str:
    """A label that cannot end a comment, start another, or be expanded as a macro."""
    line = " ".join("".join(c if c.isprintable() else " " for c in label).split())
    return re.sub(r"\*(?=/)|/(?=\*)|@(?=[{#])", r"\g<0> ", line).rstrip("\\")
