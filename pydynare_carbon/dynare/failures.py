"""From Octave's account of a failure (octave/pdc_failure.m) to a typed error."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Error, InputError
from .errors import BlanchardKahnError, ConvergenceError, DynareError, SteadyStateError
from .modfile import modtext
from .modfile.compiler import Compiled

_WORST = 5


def error_for(failure: Mapping[str, Any], compiled: Compiled, log: str) -> Error:
    """The error to raise, or to record for a point."""
    kind, message = failure["kind"], failure["message"].strip()
    if kind == "input":
        return InputError(message)
    if kind == "steady_state":
        worst = _worst_residuals(failure)
        listed = "; ".join(f"{name}: {value:.4g}" for name, value in worst.items())
        message += f"\nThe largest residuals are in {listed}." if worst else ""
        if not failure["identifier"].endswith(":no_steady_state") and not worst:
            message = _placed(message, failure, compiled)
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
    return DynareError(_placed(message, failure, compiled), log=log)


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
    if parse := re.search(r"parse error near line (\d+) of file ([^\n]+)", message):
        frames.insert(0, (parse[2], int(parse[1])))
        message = "parse error: " + " ".join(message[parse.end() :].split(">>>")[0].split())
    source = compiled.source
    for file, line in frames:
        if not Path(file).is_relative_to(compiled.top):
            continue
        key = Path(file).relative_to(compiled.top).as_posix()
        key = key if key in source.files else key.replace(compiled.name, source.stem, 1)
        if key in source.files:
            return f"{source.shown(key)}, line {int(line)}: {message}"
        script = compiled.driver.scripts.get(Path(file).stem, "").split("\n")
        if 0 < line <= len(script) and (place := _origin(script[int(line) - 1], compiled)):
            return f"{place}: {message}"
    return f"{source.shown(source.main)}: {message}"


def _origin(statement: str, compiled: Compiled) -> str | None:
    """Where a line of the driver came from, if from one place only."""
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
    return (
        f"{compiled.source.shown(places[0][0])}, line {places[0][1]}" if len(places) == 1 else None
    )
