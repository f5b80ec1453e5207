"""The little that must be read from, or edited in, a .mod file without the preprocessor."""

import re
from collections.abc import Mapping
from functools import lru_cache

from .scanner import DIRECTIVE, Edit, Scan, blank, scan
from .symbols import shocks_in, size_names

_BLOCK = re.compile(
    r"""(?<![\w.])(?:model|steady_state_model|initval|endval|histval|m?shocks|epilogue|verbatim
        |estimated_params\w*|homotopy_setup|occbin_constraints|filter_initial_state
        |model_replace)\s*(?:\([^;]*\))?\s*;.*?(?<![\w.])end\s*;""",
    re.DOTALL | re.VERBOSE,
)


def number(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value)).removesuffix(".0")


def without_comments(text: str) -> str:
    """The text with its comments blanked, so that positions stay."""
    return scan(text, "mod").uncommented


def code_only(text: str) -> str:
    """The text with its comments, and the insides of strings and TeX names, blanked."""
    return scan(text, "mod").code


def declared(keyword: str, text: str) -> list[str]:
    """The names in the file's `var`, `varexo` or `parameters` statements."""
    code = re.sub(r"\([^()]*\)", " ", DIRECTIVE.sub("", _outside_blocks(text)))
    statements = re.findall(rf"(?<![\w.]){keyword}\s([^;]*);", code)
    return list(dict.fromkeys(re.findall(r"[A-Za-z_]\w*", " ".join(statements))))


def settable(text: str) -> list[str]:
    """The parameters that the text declares, and the sizes and correlations of its shocks."""
    return [*declared("parameters", text), *size_names(declared("varexo", text))]


@lru_cache(maxsize=32)
def _outside_blocks(text: str) -> str:
    return _BLOCK.sub(lambda block: blank(block[0]), code_only(text))


def statements(text: str) -> str:
    """The code outside directives and blocks, with that of `verbatim`; positions stay."""
    code = DIRECTIVE.sub(lambda directive: blank(directive[0]), code_only(text))
    return _BLOCK.sub(
        lambda block: block[0] if block[0].startswith("verbatim") else blank(block[0]), code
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
    pattern = rf"\b((?:var|corr)\s+(?:{first}\s*,\s*{last}|{last}\s*,\s*{first})\s*=[^;]*)"
    if len(shocks) == 1:
        pattern = rf"\b(?:(var\s+{first}\s*=[^;]*)|var\s+{first}\s*;\s*(stderr\b[^;]*))"
    return [found.span(found.lastindex or 0) for found in re.finditer(pattern, code_only(text))]


def set_parameters(text: str, values: Mapping[str, float]) -> str:
    """The text with these parameters' calibration lines edited."""
    edits = {}
    for name, value in values.items():
        shocks = shocks_in(name)
        lead = ("", "var {}; stderr ", "corr {}, {} = ")[len(shocks)].format(*shocks)
        for start, end in calibration_lines(text, name):
            named_before = shocks and text.startswith("stderr", start)
            edits[start, end] = ("stderr " if named_before else lead) + number(value)
    return scan(text, "mod").edited((*span, new) for span, new in edits.items())


def set_approximation(
    text: str, order: int | None, pruning: bool | None, periods: int | None = None
) -> str:
    """The text with these options in each `stoch_simul`. One that is None stays as it is."""
    command = r"(?m)(?:^|(?<=;))[ \t]*stoch_simul\b(?!\s*\(\s*M_)(?:\s*(\([^;]*\)))?"
    given = {"order": order, "periods": periods, "pruning": pruning}
    dropped = [name for name, value in given.items() if value is not None]
    if not dropped:
        return text
    added = [f"{name}={given[name]}" for name in dropped if name != "pruning"]
    listed = ", ".join([*added, "pruning"] if pruning else added)
    whole = scan(text, "mod")
    edits: list[Edit] = []
    for found in re.finditer(command, _outside_blocks(text)):
        if found[1]:
            edits += _option_edits(whole, *found.span(1), dropped, listed)
        elif listed:
            edits.append((found.end(), found.end(), f"({listed})"))
    return whole.edited(edits)


def _option_edits(whole: Scan, start: int, end: int, dropped: list[str], added: str) -> list[Edit]:
    """Drop some of the options in the brackets from `start` to `end`, and put `added` first."""
    edits, any_kept = [(start + 1, start + 1, added)], False
    for option in re.compile(r"(,? *)\s*(?=[^,\s])(\w*)[^,]*").finditer(
        whole.code, start + 1, end - 1
    ):
        if option[2] in dropped:
            edits.append((*option.span(), ""))
        elif not any_kept:
            edits.append((*option.span(1), ", " if added else ""))
            any_kept = True
    return edits if added or any_kept else [(start, end, "")]


def without_foresight(text: str) -> str:
    """The text without its perfect-foresight solves, which Dynare bars from a stochastic model."""
    solves = r"(?:simul|perfect_foresight\w*_solver)\s*(?:\([^;]*\))?\s*;"
    surprises = r"(?s:(?:m?shocks|endval)\s*\([^;]*learnt_in\s*=\s*(?!1\b)[^;]*;.*?\bend\s*;)"
    text = _replaced(text, rf"{surprises}|perfect_foresight_with\w*_setup\b[^;]*;", "")
    text = scan(text, "mod").sub(r"\(\s*learnt_in\s*=\s*1\s*\)", "")
    return _replaced(text, solves, "perfect_foresight_setup;")


def without_osr(text: str) -> str:
    """The text without its searches for an optimal simple rule, and what only they need."""
    parts = [r"osr\b\s*(?:\([^;]*\))?[\w\s,]*;", r"osr_params\s[^;]*;"]
    parts.append(r"(?s:(?:optim_weights|osr_params_bounds)\s*;.*?\bend\s*;)")
    if not re.search(r"\b(?:ramsey_\w+|discretionary_policy)\b", code_only(text)):
        parts.append(r"planner_objective\b[^;]*;")
    return _replaced(text, "|".join(parts), "")


def _replaced(text: str, statement: str, stand_in: str) -> str:
    return scan(text, "mod").sub(rf"(?m)(?:^|(?<=;))[ \t]*(?:{statement})", stand_in)


def comment_safe(label: str) -> str:
    """A label that cannot end a comment, start another, or be expanded as a macro."""
    line = " ".join("".join(c if c.isprintable() else " " for c in label).split())
    return re.sub(r"\*(?=/)|/(?=\*)|@(?=[{#])", r"\g<0> ", line).rstrip("\\")
