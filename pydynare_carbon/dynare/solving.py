"""Solving a model by perturbation, at one point or several."""

import functools
import threading
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import Error, ModelWarning
from . import logs, tasks
from .access import EngineAccess
from .engine.process import Clock
from .modfile.compiler import Compiled
from .modfile.outline import Call
from .results.labels import listing
from .results.solution import SOLVE_DEFAULTS, Solution, Solved
from .spec import ModelSpec


def solve(engines: EngineAccess, spec: ModelSpec, values: Mapping[str, float]) -> Solution:
    """The solution at one point, with its notes given as warnings."""
    spec.check(values)
    (solution,) = solve_all(engines, spec, [values])
    if isinstance(solution, Error):
        raise solution
    for note in solution.notes:
        warnings.warn(note, ModelWarning, 3)
    return solution


def solve_all(
    engines: EngineAccess,
    spec: ModelSpec,
    points: Sequence[Mapping[str, float]],
    cancel: threading.Event | None = None,
    **wanted: float,
) -> list[Solution | Error]:
    """The solution or the failure at each point, in one call. `wanted` are parts to have now."""
    details: dict[str, Any] = (
        spec.options() | SOLVE_DEFAULTS | {key: float(x) for key, x in wanted.items()}
    )
    with engines.pool.lease(cancel) as engine:
        clock = Clock(engines.timeout, cancel)
        compiled = spec.compile(engine, clock)
        replies = tasks.perform(
            engine, compiled, "solve", *tasks.tabulate(points), clock, **details
        )
    symbols, outline = compiled.driver.symbols, compiled.driver.outline
    about = scope_notes(compiled, [call for call in outline.left_out if call != outline.planner])
    outcomes: list[Solution | Error] = []
    for point, reply in zip(points, replies, strict=True):
        if isinstance(reply, Error):
            outcomes.append(reply)
            continue
        solved = Solved.of(reply.value, compiled)
        record = replace(solved.record, notes=(*about, *reply.notes, *solved.record.notes))
        again = functools.partial(_again, engines, spec, dict(point))
        log, solved = logs.readable(reply.log), replace(solved, record=record)
        outcomes.append(
            Solution(spec.source.stem, symbols, solved, log, spec.validity, point, again)
        )
    return outcomes


def _again(
    engines: EngineAccess, spec: ModelSpec, values: Mapping[str, float], task: str, **details: Any
) -> Any:
    with engines.pool.lease() as engine:
        clock = Clock(engines.timeout)
        compiled = spec.compile(engine, clock)
        reply = tasks.perform_once(
            engine, compiled, task, values, clock, **spec.options(), **details
        )
    return Solved.of(reply.value, compiled) if task == "solve" else reply.value


def scope_notes(compiled: Compiled, left_out: Sequence[Call]) -> list[str]:
    """The preprocessor's warnings, and how a solve differs from a run of the whole file."""

    def where(call: Call) -> str:
        line = compiled.place(call.place)[1]
        return call.name + (
            f" in {call.helper}.m" if call.helper else f" on line {line}" * bool(line)
        )

    notes, solved = list(compiled.notes), compiled.driver.outline.solved
    if solved and solved.in_loop and not solved.helper:
        notes.append(
            f"The {where(solved)} stands in a loop, and is solved for the loop's first pass. "
            "`run` gives every pass as a step."
        )
    if left_out:
        names = listing(list(dict.fromkeys(map(where, left_out))))
        bound = any(call.kind == "occbin" for call in left_out)
        notes.append(
            f"This leaves out the file's {names}{', so no constraint binds' * bound}. "
            "`run` runs the whole file."
        )
    return notes
