"""Which names stand in each equation of a model."""

import re
from dataclasses import replace

from ..engine.process import Clock, Engine
from . import compiler
from .source import Source

#: Each name, with the leads and lags at which it stands.
Equation = dict[str, set[int]]

_NAME = re.compile(r"(?<![\w.])([A-Za-z_]\w*)(?:\((-?\d+)\))?")


def equations(engine: Engine, source: Source, clock: Clock) -> list[Equation]:
    """As the preprocessor reads them, with macros and local variables written out."""
    options = [each for each in source.options if not each.startswith("json")]
    compiled = compiler.cached(engine, replace(source, options=(*options, "json=parse")), clock)
    # Not read as JSON, which it is not where a tag holds a quote.
    text = (compiled.folder / compiled.name / "model/json/modfile.json").read_text(
        "utf-8", "replace"
    )
    own = dict(re.findall(r'"variable":\s*"(\w+)",\s*"value":\s*"([^"]*)"', _locals(text)))

    def names(code: str) -> list[tuple[str, int]]:
        return [
            pair
            for name, lag in _NAME.findall(code)
            for pair in (names(own[name]) if name in own else [(name, int(lag or 0))])
        ]

    found = []
    for sides in re.findall(r'\{"lhs":\s*"([^"]*)",\s*"rhs":\s*"([^"]*)",\s*"line"', text):
        equation: Equation = {}
        for name, lag in names(" ".join(sides)):
            equation.setdefault(name, set()).add(lag)
        found.append(equation)
    return found


def _locals(text: str) -> str:
    return text.partition('"model_local_variables"')[2].partition('"model"')[0]
