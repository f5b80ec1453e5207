"""Cutting the preprocessor's driver.m into scripts that can be run again and again.

    pdc_header    declares the model; run once
    pdc_body      the file's own statements, with every calibration line open to a new value
    pdc_prefix    the same, up to the command that `solve` takes over
    pdc_paths     the same, up to the last command that computes a path
    pdc_footer    saves Dynare's results file

Running the statements again is what makes setting a parameter equal to editing its line.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .. import commands
from ..commands import SOLVING
from ..errors import DynareError
from . import modtext
from .marks import MARK
from .outline import Outline
from .symbols import Symbols

#: A line after which a file's statements are for the preprocessor only.
END = "pdc_end_of_file;"

_FOOTER = re.compile(r"oo_\.time = toc\(tic0\);|if ~\w+\(\[M_\.dname filesep 'Output'\].*")
_NAME = re.compile(r"(?m)^(M_\.\w+_names_(?:tex|long)\(\d+\) = \{')(.*)'\};$")
_ASSIGNMENT = re.compile(r"M_\.params\(\s*(\d+)\s*\)\s*=(?!=)[^;%]*;")
_SET_VALUE = re.compile(r"""\s*set_param_value\(\s*['"](\w+)['"]\s*,[^;%]*\)\s*;?\s*(?:%.*)?""")
_SHOCK = re.compile(
    r"\s*M_\.(?:Sigma_e\(\s*(\d+)\s*,\s*\1\s*\)|(?:Sigma_e|Correlation_matrix)(?:\(\d+, \d+\))?)"
    r"\s*=(?!=)[^;%]*;\s*"
)
_STEADY = re.compile(r"\s*steady\s*;")
_REPORT = re.compile(
    r"(?:resid|model_diagnostics|model_info|write_latex_\w+|oo_\.dr\.eigval = check"
    r"|(?:options_resid_ =|display_static).*)(?:\(.*\))?;"
)
_SETTING = re.compile(rf"%.*|\s*|var_list_ = .*|options_\.[\w.]+ = [^()]*;|{MARK.pattern}")
_IGNORES_GUESS = re.compile(r"\A\s*function\b.*_steadystate\s*\(\s*~")
_PATH_SETUP = re.compile(r"(?:.*=\s*)?perfect_foresight\w*_setup\b.*")
_CLEAR = re.compile(
    r"(?:^|(?<=[;,]))\s*clear(?:vars)?(?:\s+-?(?:all|global|variables)|\(\s*(?:'all')?\s*\))?"
    r"\s*(?:[;,]|$|(?=%))"
)
_WRITES = re.compile(
    r"(?<![\w.])(?:save|fopen|\w*write|write(?:table|matrix|cell)|diary|mkdir|delete|unlink"
    r"|movefile|copyfile|rename|system|unix|dynasave|save_params_and_steady_state)\b"
)
#: Dynare's functions that start from their previous answer, by a word that calls for them.
_REMEMBERING = {
    "discretionary_policy": "discretionary_policy_1",
    "occbin": "occbin.solver",
    "lyapunov_fp": "lyapunov_symm",
}


@dataclass(frozen=True)
class Driver:
    """The scripts, and what the driver tells about the model."""

    scripts: dict[str, str]
    symbols: Symbols
    outline: Outline
    #: The highest order of derivatives that the preprocessor wrote.
    derivatives: int
    #: Whether the file's own code may write files, which a later point could read.
    writes: bool
    #: Whether it gives any shock a variance.
    random: bool


def split(text: str, helpers: Mapping[str, str]) -> Driver:
    """Cut a driver.m. `helpers` holds the user's .m files, by their names as functions."""
    lines = text.splitlines()
    try:
        first = next(n for n, line in enumerate(lines) if line.startswith("global "))
        declared = next(n for n, line in enumerate(lines) if line.startswith("M_.params = "))
        last = max(n for n, line in enumerate(lines) if _FOOTER.fullmatch(line))
    except (ValueError, StopIteration):
        raise DynareError("The file has no model block, so there is nothing to solve.") from None
    last -= 2 * bool(_FOOTER.fullmatch(lines[last - 2]))
    start = _end_of_declarations(lines, declared)
    header, body = "\n".join(lines[first:start]), lines[start:last]
    body = body[: body.index(END)] if END in body else body
    symbols = Symbols.of(header)
    code = {name: modtext.code_only(text) for name, text in helpers.items()}
    outline = Outline.of(body, code)
    # The preprocessor leaves the quote in a name such as k' unescaped.
    header = _NAME.sub(lambda found: found[1] + found[2].replace("'", "''") + "'};", header)
    names = lines[first].split()[1:]
    reset = f"clear -v; global pdc_ {' '.join(names)}\n[{', '.join(names)}] = pdc_.saved{{:}};\n"
    reset += _unassigned(body, symbols)
    opened = [_rewrite(line, symbols) for line in body]
    statements = {
        "pdc_body": opened,
        "pdc_prefix": _prefix(body, opened, outline, code.values()),
        "pdc_paths": _through_paths(opened, outline),
    }
    own = modtext.code_only("\n".join(body))
    scripts = {name: reset + "\n".join(script) + "\n" for name, script in statements.items()}
    scripts["pdc_header"] = (
        f"{header}\nglobal pdc_\npdc_.ready = '';\noptions_.nograph = true;\n"
        f"pdc_.saved = {{{', '.join(names)}}};\n{_habits(own, code)}"
    )
    scripts["pdc_footer"] = "tic0 = pdc_.started;\n" + "\n".join(lines[last:]) + "\n"
    writes = any(map(_WRITES.search, [own, *code.values()]))
    return Driver(scripts, symbols, outline, _derivatives(header), writes, "M_.Sigma_e" in own)


def _end_of_declarations(lines: list[str], position: int) -> int:
    """The first line after the constant fields of M_, some of which span lines."""
    depth = 0
    while depth or re.match(r"M_\.(?!params\()\w", lines[position]):
        depth += len(re.findall(r"[\[{]", lines[position]))
        depth -= len(re.findall(r"[\]}]", lines[position]))
        position += 1
    return position


def _derivatives(header: str) -> int:
    if counts := re.search(r"M_\.NNZDerivatives = \[([^\]]*)\]", header):
        return sum(int(count) >= 0 for count in re.findall(r"-?\d+", counts[1]))
    return max(map(int, re.findall(r"M_\.dynamic_g(\d+)_sparse", header)), default=1)


def _cell(names: Iterable[str]) -> str:
    plain = (name for name in sorted(set(names)) if re.fullmatch(r"[\w.]+", name, re.ASCII))
    return "{" + ", ".join(f"'{name}'" for name in plain) + "}"


def _habits(own: str, helpers: Mapping[str, str]) -> str:
    """What octave/serving must know of the file's code, to start each replay afresh."""
    code = "\n".join([own, *helpers.values()])
    stateful = [name for name, text in helpers.items() if re.search(r"\bpersistent\b", text)]
    stateful += [function for word, function in _REMEMBERING.items() if word in code]
    called = set(re.findall(r"(?<![\w.])([A-Za-z]\w*)\s*\(", code) + re.findall(r"@(\w+)", code))
    assigned = re.findall(r"(\w+)\s*(?:\([^=\n]*\))?\s*=(?!=)", code)
    sized = [found[1] for line in own.split("\n") if (found := _SHOCK.fullmatch(line)) and found[1]]
    return (
        f"pdc_.stateful = {_cell(stateful)};\n"
        f"pdc_.calls = {_cell(called - {*assigned, *helpers})};\n"
        f"pdc_.watched = {_cell(_watched(own))};\n"
        f"pdc_.ignores_guess = {int(any(map(_IGNORES_GUESS.search, helpers.values())))};\n"
        f"pdc_.sized = [{' '.join(sized)}];\n"
        f"pdc_.moves = {int(bool(re.search(r'(?<![A-Za-z_.])(addpath|cd|chdir)[ (]', code)))};\n"
    )


def _watched(own: str) -> list[str]:
    """The kinds of command whose outcome the file looks at, so that a failure is its business."""
    received = r"(?m)(?:\[\s*([\w~]+)[^\]\n]*\]|(\w+))\s*=\s*(?:stoch_simul|discretionary_policy)\("
    renamed = any("info" not in names for names in re.findall(received, own))
    reads_info = re.search(r"\binfo\b", re.sub(r"\[[^\]\n]*\]\s*=(?!=)|\binfo\s*=(?!=)", "", own))
    return [
        *(SOLVING if renamed or reads_info else ()),
        *["foresight"] * ("deterministic_simulation.status" in own),
        *["occbin"] * ("error_flag" in own),
    ]


def _unless_set(index: int, name: str, line: str = "") -> str:
    setting = f"M_.params({index}) = pdc_.value({index}); {name} = M_.params({index});"
    return f"if pdc_.fixed({index}), {setting} else\n{line}\nend"


def _resized(shock: str = "0") -> str:
    return f"if pdc_.resized, pdc_resize({shock}); end"


def _unassigned(body: list[str], symbols: Symbols) -> str:
    """What has no line of its own gets its value first of all."""
    assigned = {int(found[1]) for line in body if (found := _ASSIGNMENT.fullmatch(line))}
    lines = [
        _unless_set(index, name)
        for index, name in enumerate(symbols.parameter_names, 1)
        if index not in assigned
    ]
    return "\n".join([*lines, _resized(), ""])


def _rewrite(line: str, symbols: Symbols) -> str:
    """One statement, open to new values, and with its commands called through their wrappers."""
    names = symbols.parameter_names
    if (found := _ASSIGNMENT.fullmatch(line)) and 0 < int(found[1]) <= len(names):
        return _unless_set(int(found[1]), names[int(found[1]) - 1], line)
    if (found := _SET_VALUE.fullmatch(line)) and found[1] in names:
        return _unless_set(names.index(found[1]) + 1, found[1], line)
    if found := _SHOCK.fullmatch(line):
        return f"{line}\n{_resized(found[1] or '0')}"
    return adapted(line)


def adapted(text: str) -> str:
    """The user's Octave code, with its commands wrapped and without `clear all`. Lines stay."""
    lines = commands.redirected(text, modtext.code_only(text)).split("\n")
    return "\n".join(_CLEAR.sub("", line) for line in lines)


def _inserted(lines: list[str], position: int, statement: str) -> list[str]:
    """The rest stays, unreached, in case the position lies inside an `if` or a loop."""
    while position and lines[position - 1].rstrip().endswith("..."):
        position -= 1
    return [*lines[:position], statement, *lines[position:]]


def _prefix(
    body: list[str], opened: list[str], outline: Outline, helpers: Iterable[str]
) -> list[str]:
    """The statements up to the command that is solved, or else before any that is left out."""
    lines, solved = list(opened), outline.solved
    stop = min([len(body), *(call.position for call in outline.left_out)])
    if solved and solved.helper:
        return _inserted(lines, stop, "return")
    if not solved:
        stop = min([stop, *(n for n, line in enumerate(body) if _PATH_SETUP.fullmatch(line))])
    stop = solved.position if solved else stop
    # Reports are idle, unless the file reads what `check` left.
    if not any(
        "oo_.dr" in line and not _REPORT.fullmatch(line) for line in [*body[:stop], *helpers]
    ):
        lines = ["" if _REPORT.fullmatch(line) else line for line in lines]
    # Just before the command, so is `steady` with a closed form.
    for position in reversed(range(stop)):
        line = body[position]
        if _STEADY.fullmatch(line):
            lines[position] = "if pdc_takes_guess(options_), steady; end"
        elif lines[position] and not _SETTING.fullmatch(line):
            break
    return _inserted(lines, stop, "pdc_.taking_over = true;" if solved else "return")


def _through_paths(opened: list[str], outline: Outline) -> list[str]:
    """The statements before any command that follows the last path."""
    if (last := outline.last_path) is None:
        return []
    later = [call.position for call in outline.calls if call.position > last.position]
    lines = _inserted(opened, later[0], "return") if later and not last.in_loop else opened
    return _inserted(lines, last.position + 1, "pdc_.enough = true;")
