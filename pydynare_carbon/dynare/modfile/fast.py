"""The fast way to a perfect-foresight path, for a file that was not written for it."""

import re
from dataclasses import replace

from .. import commands
from . import modtext
from .scanner import Edit, scan
from .source import Source

_MODEL = re.compile(r"(?m)(?:^|(?<=;))\s*model\s*(?:\(([^;]*)\))?\s*;")
_ALLOWED = {"steady", "check", "simul", "perfect_foresight_solver"}
#: What bytecode lacks, or does in another way.
_OBSTACLES = re.compile(
    r"\b(?:external_function|use_dll|block|lmmcp|mcp|linear_approximation|robust_lin_solve"
    r"|stack_solve_algo|solve_algo|endogenous_terminal_period|ramsey_model|model_diagnostics"
    r"|homotopy_\w+|endval_steady|shock_paths|perfect_foresight_controlled_paths)\b|⟂|_\|_"
)
#: Functions that the bytecode of some versions cannot evaluate in an equation.
_FUNCTIONS = re.compile(r"\b(abs|sign|cbrt|erfc|a?(?:sin|cos|tan)h)\s*\(")


def quickened(source: Source) -> Source:
    """The model on Dynare's bytecode, where that solves the same equations in the same way.

    Otherwise it stays as it is, with a note that says why.
    """
    texts = [source.text(name) for name in source.macro_files]
    helpers = [scan(text, "octave").code for text in source.functions().values()]
    code = "\n".join([*map(modtext.code_only, texts), *helpers])
    used = {call[1] for text in texts for call in commands.calls(modtext.statements(text))}
    lacking = {*_FUNCTIONS.findall(_equations(source)), *({"use_dll"} & {*source.options})}
    obstacles = sorted({*_OBSTACLES.findall(code), *(used - _ALLOWED), *lacking})
    if obstacles or not used & {"simul", "perfect_foresight_solver"}:
        reason = f"it uses {', '.join(obstacles)}" if obstacles else "it solves no such path"
        return _as_written(source, reason)
    one_sided = _as_written(source, "the model lacks either leads or lags")
    return replace(source.edited(_on_bytecode), quick=True, if_one_sided=one_sided)


def _as_written(source: Source, reason: str) -> Source:
    note = f"The fast way to a perfect-foresight path was not taken, as {reason}."
    return replace(source, notes=(*source.notes, note))


def _equations(source: Source) -> str:
    """The code that may hold equations: the model blocks, and all of any included file."""
    main = modtext.code_only(source.text(source.main))
    blocks = [re.split(r"\bend\s*;", main[found.end() :])[0] for found in _MODEL.finditer(main)]
    included = [source.text(name) for name in source.macro_files if name != source.main]
    return "\n".join([*(blocks or [main]), *map(modtext.code_only, included)])


def _on_bytecode(text: str) -> str:
    whole = scan(text, "mod")
    edits: list[Edit] = []
    for found in _MODEL.finditer(whole.code):
        if found[1] is None:
            edits.append((found.end() - 1, found.end() - 1, "(bytecode)"))
        elif "bytecode" not in found[1]:
            edits.append((found.start(1), found.start(1), "bytecode, "))
    return whole.edited(edits)
