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


def quickened(source: Source) -> Source:
    """The model on Dynare's bytecode, where that solves the same equations in the same way.

    Otherwise it stays as it is, with a note that says why.
    """
    texts = [source.text(name) for name in source.macro_files]
    helpers = [scan(text, "octave").code for text in source.functions().values()]
    code = "\n".join([*map(modtext.code_only, texts), *helpers])
    used = {call[1] for text in texts for call in commands.calls(modtext.statements(text))}
    obstacles = sorted(
        {*_OBSTACLES.findall(code), *(used - _ALLOWED), *({"use_dll"} & {*source.options})}
    )
    if obstacles or not used & {"simul", "perfect_foresight_solver"}:
        reason = f"it uses {', '.join(obstacles)}" if obstacles else "it solves no such path"
        note = f"The fast way to a perfect-foresight path was not taken, as {reason}."
        return replace(source, notes=(*source.notes, note))
    return replace(source.edited(_on_bytecode), quick=True)


def _on_bytecode(text: str) -> str:
    whole = scan(text, "mod")
    edits: list[Edit] = []
    for found in _MODEL.finditer(whole.code):
        if found[1] is None:
            edits.append((found.end() - 1, found.end() - 1, "(bytecode)"))
        elif "bytecode" not in found[1]:
            edits.append((found.start(1), found.start(1), "bytecode, "))
    return whole.edited(edits)
