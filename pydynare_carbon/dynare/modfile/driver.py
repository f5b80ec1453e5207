"""Cutting the preprocessor's driver.m into scripts that can be run again and again.

    pdc_header    declares the model; run once
    pdc_body      the file's own statements, with every calibration line open to a new value
    pdc_prefix    the same, up to the command that `solve` takes over
    pdc_footer    saves Dynare's results file

Running the statements again is what makes setting a parameter equal to editing its line.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from ..errors import DynareError

#: A line after which a file's statements are for the preprocessor only.
END = "pdc_end_of_file;"

_NAME = re.compile(r"(?m)^(M_\.\w+_names_(?:tex|long)\(\d+\) = \{')(.*)'\};$")
_ASSIGNMENT = re.compile(r"M_\.params\(\s*(\d+)\s*\)\s*=(?!=)[^;%]*;")
_SET_VALUE = re.compile(r"""\s*set_param_value\(\s*['"](\w+)['"]\s*,[^;%]*\)\s*;?\s*(?:%.*)?""")
_STOCHASTIC = re.compile(
    r"\s*(?:(?:\[[\w ,~]*\]|info)\s*=\s*(?:stoch_simul|discretionary_policy)|ramsey_policy)\(.*"
)
_FORESIGHT = re.compile(r"\s*(?:.*=\s*)?perfect_foresight(?:_with\w+)?_solver\b[^%]*;")
_STEADY = re.compile(r"\s*steady\s*;")
_CHECK = re.compile(r"oo_\.dr\.eigval = check\(.*")
_REPORT = re.compile(
    r"(?:resid|model_diagnostics|model_info|write_latex_\w+|(?:options_resid_ =|display_static).*)"
    r"(?:\(.*\))?;"
)
_SETTING = re.compile(r"%.*|\s*|var_list_ = .*|options_\.[\w.]+ = [^()]*;")
_OTHER_COMMAND = re.compile(
    r"(?:.*=\s*)?(?:perfect_foresight\w*_setup|dynare_estimation|occbin\.\w+|extended_path|osr"
    r"|osr\.run|dynare_identification|identification\.run|dynare_sensitivity|gsa\.run|mom\.run)\b.*"
)
_CLEAR = re.compile(
    r"(?:^|(?<=[;,]))\s*clear(?:vars)?(?:\s+-?(?:all|global|variables)|\(\s*(?:'all')?\s*\))?"
    r"\s*(?:[;,]|$|(?=%))"
)


class Symbol(NamedTuple):
    """A declared name."""

    name: str
    long_name: str
    tex_name: str


@dataclass(frozen=True)
class Symbols:
    """What a model declares. The first `declared` of `endogenous` are not Dynare's own."""

    endogenous: tuple[Symbol, ...]
    shocks: tuple[Symbol, ...]
    parameters: tuple[Symbol, ...]
    declared: int

    @property
    def variable_names(self) -> list[str]:
        """The file's own variables."""
        return [symbol.name for symbol in self.endogenous[: self.declared]]

    @property
    def shock_names(self) -> list[str]:
        """The exogenous variables."""
        return [symbol.name for symbol in self.shocks]

    @property
    def parameter_names(self) -> list[str]:
        """The parameters."""
        return [symbol.name for symbol in self.parameters]

    def names(self) -> pd.DataFrame:
        """The `kind`, `long_name` and `tex_name` of each name."""
        groups = {
            "variable": self.endogenous[: self.declared],
            "shock": self.shocks,
            "parameter": self.parameters,
        }
        rows = [(s.name, kind, s.long_name, s.tex_name) for kind in groups for s in groups[kind]]
        return pd.DataFrame(rows, columns=["name", "kind", "long_name", "tex_name"]).set_index(
            "name"
        )


@dataclass(frozen=True)
class Driver:
    """The scripts, and what the driver tells about the model."""

    scripts: dict[str, str]
    symbols: Symbols
    #: The highest order of derivatives that the preprocessor wrote.
    derivatives: int
    stochastic: bool
    #: Whether the file looks at `info` itself, so that a failed solve is its own business.
    reads_info: bool


def split(text: str) -> Driver:
    """Cut a driver.m."""
    lines = text.splitlines()
    try:
        first = lines.index("tic0 = tic;")
        declared = next(n for n, line in enumerate(lines) if line.startswith("M_.params = "))
        last = max(n for n, line in enumerate(lines) if line == "oo_.time = toc(tic0);")
    except (ValueError, StopIteration):
        raise DynareError("The file has no model block, so there is nothing to solve.") from None
    start = _end_of_declarations(lines, declared)
    header, body = "\n".join(lines[first:start]), lines[start:last]
    body = body[: body.index(END)] if END in body else body
    symbols = _symbols(header)
    # The preprocessor leaves the quote in a name such as k' unescaped.
    header = _NAME.sub(lambda found: found[1] + found[2].replace("'", "''") + "'};", header)
    names = next(line for line in lines if line.startswith("global ")).split()[1:]
    reset = f"clear -v; global pdc_ {' '.join(names)}\n[{', '.join(names)}] = pdc_.saved{{:}};\n"
    reset += _unassigned(body, symbols)
    stochastic = [n for n, line in enumerate(body) if _STOCHASTIC.fullmatch(line)]
    counts = re.search(r"M_\.NNZDerivatives = \[([^\]]*)\]", header)
    return Driver(
        {
            "pdc_header": f"{header}\nglobal pdc_\noptions_.nograph = true;\n"
            f"pdc_.saved = {{{', '.join(names)}}};\n",
            "pdc_body": reset + "\n".join(_rewrite(line, symbols) for line in body) + "\n",
            "pdc_prefix": reset + "\n".join(_prefix(body, stochastic, symbols)) + "\n",
            "pdc_footer": "tic0 = pdc_.started;\n" + "\n".join(lines[last:]) + "\n",
        },
        symbols,
        sum(int(count) >= 0 for count in re.findall(r"-?\d+", counts[1])) if counts else 1,
        bool(stochastic),
        any(
            re.search(r"\binfo\b", line.partition("%")[0]) and not _STOCHASTIC.fullmatch(line)
            for line in body
            if not re.search(r"\boo_\b.*\]\s*=", line)
        ),
    )


def _end_of_declarations(lines: list[str], position: int) -> int:
    """The first line after the constant fields of M_, some of which span lines."""
    depth = 0
    while depth or re.match(r"M_\.(?!params\()\w", lines[position]):
        depth += len(re.findall(r"[\[{]", lines[position]))
        depth -= len(re.findall(r"[\]}]", lines[position]))
        position += 1
    return position


def _symbols(header: str) -> Symbols:
    def group(kind: str) -> tuple[Symbol, ...]:
        columns = (
            re.findall(rf"(?m)^M_\.{kind}_names{end}\(\d+\) = \{{'(.*)'\}};$", header)
            for end in ("", "_long", "_tex")
        )
        return tuple(Symbol(*row) for row in zip(*columns, strict=True))

    declared = re.search(r"M_\.orig_endo_nbr = (\d+)", header)
    return Symbols(group("endo"), group("exo"), group("param"), int(declared[1]) if declared else 0)


def _unless_set(index: int, name: str, line: str = "") -> str:
    setting = f"M_.params({index}) = pdc_.value({index}); {name} = M_.params({index});"
    return f"if pdc_.fixed({index}), {setting} else\n{line}\nend"


def _unassigned(body: list[str], symbols: Symbols) -> str:
    """A parameter without a line of its own gets its value first of all."""
    assigned = {int(found[1]) for line in body if (found := _ASSIGNMENT.fullmatch(line))}
    return "".join(
        _unless_set(index, name) + "\n"
        for index, name in enumerate(symbols.parameter_names, 1)
        if index not in assigned
    )


def _rewrite(line: str, symbols: Symbols) -> str:
    """One statement, open to new values, and with a look at what each command left."""
    names = symbols.parameter_names
    if (found := _ASSIGNMENT.fullmatch(line)) and 0 < int(found[1]) <= len(names):
        return _unless_set(int(found[1]), names[int(found[1]) - 1], line)
    if (found := _SET_VALUE.fullmatch(line)) and found[1] in names:
        return _unless_set(names.index(found[1]) + 1, found[1], line)
    if _STEADY.fullmatch(line):
        return "pdc_steady();"
    if _CHECK.fullmatch(line):
        return f"{line}\npdc_after('check');"
    if _STOCHASTIC.fullmatch(line) and not line.rstrip().endswith("..."):
        return f"info = 0; pdc_before();\n{line}\npdc_after('stochastic', info);"
    if _FORESIGHT.fullmatch(line):
        return f"{line}\npdc_after('foresight');"
    return _CLEAR.sub("", line)


def _prefix(body: list[str], stochastic: list[int], symbols: Symbols) -> list[str]:
    """The statements before the last stochastic command, or else before any other that solves."""
    others = (n for n, line in enumerate(body) if _OTHER_COMMAND.fullmatch(line))
    stop = stochastic[-1] if stochastic else next(others, len(body))
    lines = [_rewrite(line, symbols) for line in body]
    # Just before that command, `steady` and `check` only do its work twice.
    for position in reversed(range(stop)):
        line = body[position]
        if _STEADY.fullmatch(line):
            lines[position] = "if options_.homotopy_mode, pdc_steady(); end"
        elif _CHECK.fullmatch(line) or _REPORT.fullmatch(line):
            lines[position] = ""
        elif not _SETTING.fullmatch(line):
            break
    # The rest stays, unreached, in case the command stands inside an `if` or a loop.
    ending = "return" if stochastic else "options_.periods = 0; return"
    if stochastic and "discretionary_policy" in body[stop]:
        ending = "options_.discretionary_policy = true; options_.order = 1; return"
    return [*lines[:stop], ending, *lines[stop + 1 :]]
