"""Estimating a .mod file on the user's data, with its chains in parallel."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..batch import executors
from ..batch.chains import Chains, Estimation
from ..batch.executors import Workers
from ..batch.folder import manifest_for
from ..dynare.access import EngineAccess
from ..dynare.engine import pool
from ..dynare.engine.process import Clock
from ..dynare.modfile import compiler, modtext
from ..dynare.modfile.source import Source
from ..dynare.observing import Wishes
from ..dynare.results.result import Result
from ..errors import InputError
from ..inputs.observations import Data, Observations, observations
from ..planning.calibrations import KnownParameters
from . import run_file
from .output import Outcome, Output

#: The best scale of jumps for a normal posterior: 2.38 over the root of its dimension.
_JUMPS = (
    "options_.mh_jscale = 2.38/sqrt(sum(cellfun(@(kind) rows(estim_params_.(kind)), "
    "{'var_exo', 'var_endo', 'corrx', 'corrn', 'param_vals'})));"
)


@dataclass(frozen=True)
class Asked:
    """What to estimate on, as the user gave it."""

    data: Data | None
    changes: Mapping[str, float]
    wishes: Wishes


def run_estimate(
    source: Source,
    engines: EngineAccess,
    asked: Asked,
    workers: Workers,
    output: Output,
    tell: Callable[[str], object],
) -> tuple[Result, list[str], Outcome | None]:
    """The result, the notes still to be told, and the outcome if there is a folder.

    `tell` hears at once of what is doubtful in the data.
    """
    shared = pool.shared(engines.installation)
    with shared.lease() as engine:
        driver, versions = (
            compiler.cached(engine, source, Clock(engines.timeout)).driver,
            engine.versions,
        )
    symbols, data = driver.symbols, None
    if asked.data is not None:
        data = observations(asked.data, symbols.variable_names, symbols.observed)
    values = KnownParameters(symbols.settable).values(asked.changes, lambda _: "")
    wishes = replace(asked.wishes, data=data)
    inputs: dict[str, Any] = {
        "files": source.hashes,
        "defines": source.defines,
        "options": source.options,
    }
    inputs |= {"parameters": values, **vars(wishes), "data": data and _described(data)}
    if not driver.outline.has("estimation"):
        source = _with_command(source, symbols.observed, data)
    if workers.count != 1 and not workers.executor and not workers.scheduler and wishes.draws != 0:
        shared.warm(min(2, pool.cores()))
    manifest = manifest_for("estimate", inputs, versions, wishes.seed)
    job = Estimation(source, values, wishes, engines.timeout, engines.installation)
    with (
        executors.remote(workers.executor, workers.scheduler) as executor,
        output.claim(source.stem, manifest) as folder,
    ):
        chains = Chains(job, folder, workers.count, executor, workers.progress)
        early = [*(data.notes if data else ()), *chains.check()]
        for note in early:
            tell(note)
        files: dict[str, bytes] = {}
        result = chains.finish(run_file.keeper(files) if folder else None)
        later = [note for note in result.notes if note not in early]
        result.notes = (*early, *later)
        if folder is None:
            return result, later, None
        data_tables, report = run_file.told(result, symbols.variable_names, source, manifest, files)
        return result, later, output.finish(folder, manifest, data_tables, report, files)


def _described(data: Observations) -> dict[str, Any]:
    return {
        "variables": data.variables,
        "from": str(data.index[0]),
        "to": str(data.index[-1]),
        "sha256": hashlib.sha256(data.values.tobytes()).hexdigest(),
    }


def _with_command(source: Source, observed: tuple[str, ...], data: Observations | None) -> Source:
    """A file that says what to estimate, but has no command for it, gets Dynare's plainest."""
    if not any("estimated_params" in modtext.code_only(source.text(f)) for f in source.macro_files):
        raise InputError(
            f"{source.shown(source.main)} has no estimated_params block, so there is nothing to "
            "estimate. `smooth` takes a model to data as it is calibrated."
        )
    if data is None:
        raise InputError(f"{source.shown(source.main)} has no estimation command. Give it data.")
    varobs = [] if observed else [f"varobs {' '.join(data.variables)};"]
    return source.followed_by(*varobs, _JUMPS, "estimation(datafile=given, order=1);")
