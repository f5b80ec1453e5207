"""From Octave's account of a failure (octave/serving/pdc_failure.m) to a typed error."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Error, InputError
from . import logs
from .errors import (
    BlanchardKahnError,
    ConvergenceError,
    DynareError,
    ForgottenError,
    SteadyStateError,
)
from .modfile import modtext
from .modfile.compiler import Compiled, Place
from .modfile.marks import MARK
from .remedies import with_remedy

_WORST = 5
_PARSE_ERROR = re.compile(
    r"(?:parse|syntax) error near line (\d+)(?:, column \d+)? (?:of|in) file (.+)"
)


def error_for(failure: Mapping[str, Any], compiled: Compiled, log: str) -> Error:
    """The error to raise, or to record for a point."""
    if failure["kind"] == "forgotten":
        return ForgottenError(failure["message"])
    kind, message, log = failure["kind"], failure["message"].strip(), logs.readable(log)
    if kind in ("steady_state", "error") and "residuals" not in failure:
        own = failure["identifier"].endswith(":no_steady_state")
        message = message if own else _placed(message, failure, compiled)
    message = with_remedy(compiled.plain(message), log)
    if kind == "input":
        return InputError(message)
    if kind == "steady_state":
        worst = _worst_residuals(failure)
        listed = "; ".join(f"{name}: {value:.4g}" for name, value in worst.items())
        message += f"\nThe largest residuals are in {listed}." if worst else ""
        if isinstance(share := failure.get("walked"), float):
            message += f" Small steps from the file's own calibration got {share:.0%} of the way."
        return SteadyStateError(message, log=log, residuals=worst)
    if kind == "blanchard_kahn":
        if "unstable" not in failure:
            return BlanchardKahnError(message, log=log)
        unstable, forward = int(failure["unstable"]), int(failure["forward"])
        return BlanchardKahnError(
            f"{message} There are {unstable} eigenvalue(s) larger than 1 in modulus for "
            f"{forward} forward-looking variable(s).",
            log=log,
            unstable=unstable,
            forward=forward,
        )
    if kind == "no_convergence":
        return ConvergenceError(message, log=log)
    return DynareError(message, log=log)


def _worst_residuals(failure: Mapping[str, Any]) -> dict[str, float]:
    values = np.atleast_1d(failure.get("residuals", [])).tolist()
    names = failure.get("equations", [])
    ranked = sorted(
        ((number, value) for number, value in enumerate(values, 1) if not abs(value) < 1e-9),
        key=lambda item: -math.inf if math.isnan(item[1]) else -abs(item[1]),
    )
    return {
        name if name and names.count(name) == 1 else f"equation {number} {name}".strip(): value
        for number, value in ranked[:_WORST]
        for name in [names[number - 1] if not names[number - 1].isdigit() else ""]
    }


def _placed(message: str, failure: Mapping[str, Any], compiled: Compiled) -> str:
    """The message, led by the user's own file and line where these can be told."""
    frames = list(zip(failure["files"], np.atleast_1d(failure["lines"]).tolist(), strict=True))
    if parse := _PARSE_ERROR.search(message):
        frames.insert(0, (parse[2], int(parse[1])))
        message = " ".join(["parse error.", *message[parse.end() :].split(">>>")[0].split()])
    # Octave's own line is that of our script, or is told below.
    message = re.sub(r" near line -?\d+,? column -?\d+", "", message)
    file, line = _first_place(frames, compiled)
    return f"{file}, line {line}: {message}" if line else f"{file}: {message}"


def _first_place(frames: list[tuple[str, float]], compiled: Compiled) -> Place:
    """The first of these frames that can be told in the user's files; else the .mod file."""
    for file, line in frames:
        if shown := compiled.shown(file):
            return shown, int(line) if line > 0 else None
        if not Path(file).is_relative_to(compiled.top):
            continue
        script = compiled.driver.scripts.get(Path(file).stem, "").split("\n")
        if 0 < line <= len(script) and (place := _origin(script[: int(line)], compiled)):
            return place
    return compiled.source.shown(compiled.source.main), None


def _origin(script: list[str], compiled: Compiled) -> Place | None:
    """Where the last of these lines of the driver came from, if from one place only."""
    statement = script[-1]
    marks = [mark for line in script if (mark := MARK.fullmatch(line))]
    if marks and re.search(r"\bpdc_[a-z]|\bsteady;|= check\(", statement):
        return compiled.place([int(n) for n in marks[-1].groups()])
    assignment = re.match(r"M_\.params\((\d+)\) =", statement)
    places = []
    for key in compiled.source.files:
        text = compiled.source.text(key)
        if assignment:
            name = compiled.driver.symbols.parameter_names[int(assignment[1]) - 1]
            starts = [start for start, _ in modtext.calibration_lines(text, name)]
        else:
            pattern = re.escape(statement.strip())
            starts = [found.start() for found in re.finditer(pattern, text)] if pattern else []
        places += [(key, text.count("\n", 0, start) + 1) for start in starts]
    return (compiled.source.shown(places[0][0]), places[0][1]) if len(places) == 1 else None
