"""Estimating a .mod file on the user's data, with its chains in parallel."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..batch import executors
from ..batch.chains import Chains, Estimation
from ..batch.executors import Workers
from ..batch.folder import Folder
from ..dynare.engine import pool
from ..dynare.modfile import modtext
from ..dynare.modfile.source import Source
from ..dynare.observing import EstimationOptions
from ..dynare.results.result import Result
from ..dynare.spec import ModelSpec
from ..errors import InputError
from ..inputs.observations import Data, Observations, observations
from ..planning.plan import Plan
from .run import Run
from .skeleton import Audience

#: The best scale of jumps for a normal posterior: 2.38 over the root of its dimension.
_JUMPS = (
    "options_.mh_jscale = 2.38/sqrt(sum(cellfun(@(kind) rows(estim_params_.(kind)), "
    "{'var_exo', 'var_endo', 'corrx', 'corrn', 'param_vals'})));"
)


class Estimate(Run):
    """A run of the file with the user's data and options in its estimation."""

    command = "estimate"

    def __init__(
        self, plan: Plan, data: Data | None, options: EstimationOptions, workers: Workers
    ) -> None:
        super().__init__(plan)
        driver, source = plan.engines.driver(self.spec.run_source), self.spec.solved_source
        symbols, self._workers, self.seed = driver.symbols, workers, options.seed
        if not driver.outline.has("estimation"):
            _require_priors(source, self.name)
        if data is not None:
            options = replace(
                options, data=observations(data, symbols.variable_names, symbols.observed)
            )
        if not driver.outline.has("estimation"):
            source = _with_command(source, symbols.observed, options.data)
        spec = replace(self.spec, source=source)
        self._estimation = Estimation(spec, self.case.values, options, plan.engines)
        self._early: list[str] = []

    def _as_run(self, spec: ModelSpec) -> ModelSpec:
        """An estimation has an order of its own, and no perfect-foresight path to hasten."""
        return replace(spec, fast=False)

    def inputs(self) -> dict[str, Any]:
        """The files, the values, the options and the data."""
        source, options = self.spec.source, self._estimation.options
        inputs = {"files": source.hashes, "defines": source.defines, "options": source.options}
        data = options.data and _described(options.data)
        return inputs | {"parameters": self.case.values, **vars(options), "data": data}

    def work(self, folder: Folder | None, audience: Audience) -> Result:
        """Tell at once of what is doubtful in the data, then find the mode and draw the chains."""
        workers, options = self._workers, self._estimation.options
        if workers.count != 1 and workers.executor is None and options.draws != 0:
            self.plan.engines.pool.warm(min(2, pool.cores()))
        with executors.remote(workers.executor) as executor:
            chains = Chains(self._estimation, folder, workers.count, executor, workers.progress)
            self._early = [*self.plan.notes, *(options.data.notes if options.data else ())]
            self._early += chains.check()
            audience.tell(*self._early)
            result = chains.finish(self._collect if folder else None)
        result.notes = (*self._early, *self.notes(result))
        return result

    def notes(self, answer: Result) -> Sequence[str]:
        """Those that were not told before the long run."""
        return [note for note in answer.notes if note not in self._early]


def _described(data: Observations) -> dict[str, Any]:
    return {
        "variables": data.variables,
        "from": str(data.index[0]),
        "to": str(data.index[-1]),
        "sha256": hashlib.sha256(data.values.tobytes()).hexdigest(),
    }


def _require_priors(source: Source, name: str) -> None:
    if not any("estimated_params" in modtext.code_only(source.text(f)) for f in source.macro_files):
        raise InputError(
            f"{name} has no estimated_params block, so there is nothing to estimate. Add one to "
            "its file, which `generate` writes for a scenario. `smooth` takes a solution to data "
            "as it is calibrated."
        )


def _with_command(source: Source, observed: tuple[str, ...], data: Observations | None) -> Source:
    """A file that says what to estimate, but has no command for it, gets Dynare's plainest."""
    if data is None:
        raise InputError(f"{source.shown(source.main)} has no estimation command. Give it data.")
    varobs = [] if observed else [f"varobs {' '.join(data.variables)};"]
    return source.followed_by(*varobs, _JUMPS, "estimation(datafile=given, order=1);")
