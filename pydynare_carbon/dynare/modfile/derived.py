"""What a file's calibration derives from other parameters, and an estimation leaves as it is.

Dynare runs the calibration once. While it estimates, only the steady state is computed again.
"""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from . import modtext
from .driver import Driver
from .scanner import scan
from .source import Source
from .symbols import Symbols, shocks_in

_ASSIGNMENT = re.compile(
    r"(?<![\w.])(?:M_\.(?P<field>params|Sigma_e|H)\(\s*(?P<i>\d+)\s*(?:,\s*(?P<j>\d+)\s*)?\)\s*="
    r"""|set_param_value\(\s*['"](?P<quoted> +)['"]\s*,|(?P<local>[A-Za-z]\w*)\s*=)"""
    r"(?!=)(?P<value>(?:\.\.\.\s*|[^;\n])*)"
)
_READ = re.compile(r"M_\.params\(\s*(\d+)\s*\)|(?<![\w.])([A-Za-z]\w*)")
_ESTIMATION = re.compile(r"(?<![\w.])(?:pdc_)?(?:dynare_estimation|mom[._]run)\b")
_EQUATIONS = "model|model_replace|observation_trends|occbin_constraints|matched_moments"
_WORD = r"(?:\w|@\{[^}]*\})+"


class Frozen(NamedTuple):
    """A parameter or a shock's size that keeps its calibrated value."""

    name: str
    #: The estimated parameters that it was derived from.
    origins: tuple[str, ...]
    #: The user's own lines that lead from them to it.
    lines: tuple[str, ...]
    #: Whether the file has a steady_state_model, in which those lines would be run again.
    movable: bool

    @property
    def reminder(self) -> str:
        """The caveat where values are set in an estimated model."""
        return (
            f"{self.name} does not follow {' and '.join(self.origins)}, from which the calibration "
            "derives it: after an estimation, no line of the calibration runs again."
        )

    @property
    def note(self) -> str:
        """The caveat, and its remedy."""
        origins = " and ".join(self.origins)
        text = (
            f"{self.name} is derived from {origins}, but Dynare keeps it at its calibrated value "
            f"while it estimates {origins}. "
        )
        if shocks_in(self.name):
            return text + f"Estimate {self.name} itself instead."
        if self.movable:
            remedy = f"move `{' '.join(self.lines)}` to the top of steady_state_model"
        else:
            local = " ".join(f"# {line}" for line in self.lines)
            remedy = f"write `{local}` at the top of the model block, and take it out of the "
            remedy += "parameters and the calibration"
        return text + f"To let it follow, {remedy}. Or give it a value or a prior of its own."


def frozen(
    driver: Driver, source: Source, estimated: Collection[str], given: Collection[str] = ()
) -> list[Frozen]:
    """What the model uses, and will not follow `estimated`. `given` have values of their own."""
    estimated, given = ({_ordered(name) for name in each} for each in (estimated, given))
    # For each name, all that its latest value came from, in the order of the file.
    paths: dict[str, list[str]] = {}
    for name, read in _assignments(driver):
        steps = [s for each in read for s in (*paths.get(each, ()), each) if s != name]
        steps = [step for step in steps if step in estimated or paths.get(step)]
        steps += paths.get(name, []) if name in read else []
        paths[name] = [] if _ordered(name) in estimated | given else list(dict.fromkeys(steps))
    steady, own = _blocks(source, "steady_state_model"), _steady_state_file(source)
    used = _pattern(re.findall(_WORD, _blocks(source, _EQUATIONS) + steady + own))
    again = _pattern(_assigned(steady + own))
    found = []
    for name, path in paths.items():
        matters = name in driver.symbols.parameter_names and used.fullmatch(name)
        if path and (shocks_in(name) or (matters and not again.fullmatch(name))):
            origins = tuple(step for step in path if step in estimated)
            lines = tuple(_line(source, step) for step in [*path, name] if step not in estimated)
            found.append(Frozen(name, origins, lines, bool(steady)))
    return found


def _ordered(name: str) -> str:
    shocks = sorted(shocks_in(name))
    return f"corr({','.join(shocks)})" if len(shocks) == 2 else name


def _assignments(driver: Driver) -> Iterator[tuple[str, list[str]]]:
    """Each name that is set before the first estimation, with the names that are read for it."""
    body, parameters = scan(driver.scripts["pdc_body"], "octave"), driver.symbols.parameter_names
    by_number = {str(number): name for number, name in enumerate(parameters, 1)}
    for found in _ASSIGNMENT.finditer(_ESTIMATION.split(body.code)[0]):
        if found["field"] == "params":
            name = by_number.get(found["i"], "")
        elif found["field"]:
            name = _size(driver.symbols, found["field"], int(found["i"]), int(found["j"] or 0))
        else:
            name = found["local"] or body.text[found.start("quoted") : found.end("quoted")]
        # Our own lines, and those that mirror a covariance, derive nothing.
        if name and not re.match(r"\s*(?:pdc_\.|M_\.(?:Sigma_e|H)\()", found["value"]):
            yield name, [by_number.get(n, word) for n, word in _READ.findall(found["value"])]


def _size(symbols: Symbols, field: str, *places: int) -> str:
    known = symbols.observed if field == "H" else symbols.shock_names
    if not all(0 < place <= len(known) for place in places):
        return ""
    words = [known[place - 1] for place in sorted(set(places))]
    return f"{'stderr' if len(words) == 1 else 'corr'}({','.join(words)})"


def _blocks(source: Source, keywords: str) -> str:
    """The code of these blocks, and of the files that they include."""
    texts = {name: modtext.without_comments(source.text(name)) for name in source.macro_files}
    block = rf"(?s)(?<![\w.])(?:{keywords})\s*(?:\([^;]*\))?\s*;.*?(?:(?<![\w.])end\s*;|\Z)"
    code = "\n".join(found for text in texts.values() for found in re.findall(block, text))
    for _ in range(len(texts)):
        included = " ".join(re.findall(r"@#\s*include\b.*", code))
        for name in [name for name in texts if name.rpartition("/")[2] in included]:
            code += "\n" + texts.pop(name)
    return code


def _steady_state_file(source: Source) -> str:
    text = source.functions().get(f"{source.stem}_steadystate", "")
    return scan(text, "octave").uncommented


def _assigned(code: str) -> list[str]:
    """The names that code gives a value to, other than by reading the parameter's own."""
    reads = r"\s*(?:(?:M_?\.)?params\([^()]*\)|get_param_by_name\([^()]*\))\s*;"
    targets = re.findall(rf"({_WORD}|\[[^\[\]=;]*\]|params\([^=;]*\))\s*=(?!=|{reads})", code)
    targets += re.findall(r"""set_param_value\(\s*['"](\w+)""", code)
    return re.findall(_WORD, " ".join(targets))


def _pattern(words: list[str]) -> re.Pattern[str]:
    """Matches any of the words, in which a macro's expression may stand for anything."""
    return re.compile("|".join(re.sub(r"@\{[^}]*\}", r"\\w+", word) for word in set(words)))


def _line(source: Source, name: str) -> str:
    for text in map(source.text, source.macro_files):
        for start, end in reversed(modtext.calibration_lines(text, name)):
            return f"{name} = {' '.join(modtext.without_comments(text)[start:end].split())};"
    return f"{name} = ...;"
