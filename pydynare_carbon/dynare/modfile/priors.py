"""Priors that are given beside a file, and take the place of its own."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...errors import InputError
from ...inputs import names, numbers
from . import modtext
from .scanner import Edit, scan
from .source import Source
from .symbols import Symbols

#: Dynare's number for each shape.
_SHAPES = {
    "beta": 1,
    "gamma": 2,
    "normal": 3,
    "inv_gamma": 4,
    "inv_gamma1": 4,
    "uniform": 5,
    "inv_gamma2": 6,
    "weibull": 8,
}
_PRIOR = re.compile(r"\s*(\w+?)(?:_pdf)?\s*\(([^(),]+),([^(),]+)\)\s*", re.IGNORECASE)
_SIZE = re.compile(r"\s*(?:stderr\s*\(([^(),]+)|corr\s*\(([^(),]+),([^(),]+))\)\s*")
_COMMAND = re.compile(r"(?m)(?:^|(?<=;))[ \t]*(?=(?:estimation|method_of_moments)\b\s*[(;\w])")


class Prior(NamedTuple):
    """`slot` is a row of `what` in octave/estimating/pdc_record_estimates.m."""

    slot: tuple[int, int, int]
    shape: str
    mean: float
    std: float

    def __str__(self) -> str:
        return f"{self.shape}({modtext.number(self.mean)}, {modtext.number(self.std)})"


def parsed(
    given: Mapping[str, str] | None, symbols: Symbols, observed: Sequence[str]
) -> dict[str, Prior]:
    """Priors by proper name, from names and texts such as "beta(0.5, 0.2)"."""
    if given is None:
        return {}
    if not hasattr(given, "items") or not all(isinstance(key, str) for key, _ in given.items()):
        raise InputError(f'priors must be like {{"rho": "beta(0.5, 0.2)"}}, not {given!r}.')
    priors: dict[str, Prior] = {}
    for typed, text in given.items():
        name, slot = _subject(typed, symbols, observed)
        if name in priors:
            raise InputError(f"{name} is given two priors.")
        priors[name] = Prior(slot, *_distribution(name, text))
    return priors


def _subject(
    typed: str, symbols: Symbols, observed: Sequence[str]
) -> tuple[str, tuple[int, int, int]]:
    shocks, variables, size = symbols.shock_names, symbols.variable_names, _SIZE.fullmatch(typed)
    if not size:
        if typed.strip() in shocks:
            raise InputError(f"{typed} is a shock. The prior of its size is for 'stderr({typed})'.")
        name = names.resolve(typed, symbols.parameter_names, "parameter", "priors")
        return name, (6, symbols.parameter_names.index(name) + 1, 0)
    words = [word.strip() for word in size.groups() if word]
    for word in words:
        if word in variables and word not in observed:
            raise InputError(f"{typed}: {word} is not observed, so it has no measurement error.")
    words = [names.resolve(w, [*shocks, *observed], "shock or observable", typed) for w in words]
    known = shocks if words[0] in shocks else variables
    places = sorted({known.index(word) + 1 for word in words if word in known})
    if len(places) < len(words):
        raise InputError(f"{typed} needs two different shocks, or two different observables.")
    listed, of_errors = ",".join(known[place - 1] for place in places), known is variables
    if len(places) == 1:
        return f"stderr({listed})", (1 + of_errors, places[0], 0)
    return f"corr({listed})", (3 + of_errors, places[0], places[1])


def _distribution(name: str, text: object) -> tuple[str, float, float]:
    where = f"The prior of {name}"
    if not (found := _PRIOR.fullmatch(text) if isinstance(text, str) else None):
        raise InputError(
            f"{where} must be a shape with its mean and standard deviation, such as "
            f'"beta(0.5, 0.2)", not {text!r}.'
        )
    shape, mean = names.resolve(found[1], _SHAPES, "shape", where), numbers.parse(found[2], where)
    endless = shape.startswith("inv_gamma") and found[3].strip().lower() == "inf"
    std = math.inf if endless else numbers.parse(found[3], where)
    least = {"stderr": 0, "corr": -1}.get(name.partition("(")[0] if "(" in name else "", -math.inf)
    if std <= 0:
        problem = "its standard deviation must be above 0"
    elif shape == "beta" and not 0 < mean < 1:
        problem = "the mean of a beta lies between 0 and 1"
    elif shape == "beta" and std**2 >= mean * (1 - mean):
        problem = f"its standard deviation must be below {math.sqrt(mean * (1 - mean)):.4g}"
    elif shape not in ("normal", "uniform") and mean <= 0:
        problem = "its mean must be above 0"
    elif mean <= least or (least == -1 and mean >= 1):
        problem = f"its mean must be {'between -1 and 1' if least else 'above 0'}"
    else:
        return shape, mean, std
    raise InputError(
        f"{where} cannot be {found[0].strip()}: {problem}. The two numbers are the mean and the "
        "standard deviation."
    )


def notes(priors: Mapping[str, Prior]) -> list[str]:
    """The ends of each uniform prior, which its two numbers are easily taken for."""
    return [
        f"The prior {prior} of {name} is by mean and standard deviation, so it reaches from "
        f"{prior.mean - 3**0.5 * prior.std:.4g} to {prior.mean + 3**0.5 * prior.std:.4g}."
        for name, prior in priors.items()
        if prior.shape == "uniform" and prior.mean < prior.std
    ]


def statement(priors: Mapping[str, Prior]) -> str:
    """What sets the priors, in a .mod file. It holds only numbers, and must end a line."""
    rows = sorted((*p.slot, _SHAPES[p.shape], p.mean, p.std) for p in priors.values())
    table = "; ".join(", ".join(map(modtext.number, row)) for row in rows)
    return f"pdc_set_priors([{table}]);" if priors else ""


def before_each_estimation(source: Source, priors: Mapping[str, Prior]) -> Source:
    """The source with the priors set last of all, whatever blocks and macros made its own."""

    def edit(text: str) -> str:
        whole, line = scan(text, "mod"), statement(priors)
        commands = _COMMAND.finditer(modtext.statements(text))
        return whole.edited(_insertion(whole.code, found.end(), line) for found in commands)

    edited = source.edited(edit)
    if all(edited.text(name) == source.text(name) for name in source.macro_files):
        raise InputError(
            f"{source.shown(source.main)} estimates from Octave code, which priors cannot reach. "
            "Put them in its estimated_params block."
        )
    return edited


def _insertion(code: str, command: int, line: str) -> Edit:
    """At the end of the statement before where that will do, so that lines keep their numbers."""
    before = code[:command].rstrip()
    plain = before.endswith(";") and "@#" not in before.rpartition("\n")[2]
    if plain and "\n" in code[len(before) : command]:
        return len(before), len(before), f" {line}"
    return command, command, f"{line}\n"
