"""A loaded model, to be solved many times."""

import os
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace

from .batch.executors import Workers
from .dynare import running, solving
from .dynare.access import EngineAccess
from .dynare.observing import Wishes
from .dynare.results.result import Result
from .dynare.solution import Solution
from .dynare.spec import ModelSpec, numbers
from .errors import warn
from .inputs.observations import Data
from .inputs.text import one_command
from .jobs import estimate
from .jobs.output import Output
from .progress import watched


class Model:
    """A .mod file as it was when `Dynare.load` read it.

    Attributes
    ----------
    name : str
    variables, shocks, parameters : tuple of str
        The names that the file declares.
    """

    def __init__(self, spec: ModelSpec, engines: EngineAccess) -> None:
        symbols = engines.symbols(spec.run_source)
        self._spec = spec
        self._engines = engines
        self.name = spec.source.stem
        self.variables = tuple(symbols.variable_names)
        self.shocks = tuple(symbols.shock_names)
        self.parameters = tuple(symbols.parameter_names)

    def run(self, parameters: Mapping[str, float] | None = None) -> Result:
        """Run the file's own commands, as `Dynare.run` does, without preprocessing it again."""
        values = numbers(parameters)
        self._spec.check(values)
        return running.warned(running.run(self._engines, self._spec.run_source, values))

    def solve(
        self,
        parameters: Mapping[str, float] | None = None,
        *,
        order: int | None = None,
        pruning: bool | None = None,
        periods: int | None = None,
        osr: bool = True,
    ) -> Solution:
        """Solve as if these parameters' lines, and these options, had been edited in the file.

        What is left out stays as in the file's last `stoch_simul` or `osr`. `periods=0` gives
        theoretical moments where the file asks for simulated ones. `osr=False` solves as if the
        file had no `osr`, at the rule as it is calibrated.
        """
        spec = replace(self._spec, order=order, pruning=pruning, periods=periods, osr=osr)
        return solving.solve(self._engines, spec, numbers(parameters))

    def estimate(
        self,
        data: Data | None = None,
        *,
        chains: int | None = None,
        draws: int | None = None,
        seed: int | None = None,
        workers: int | None = None,
        executor: Executor | None = None,
        forecast: int | None = None,
        parameters: Mapping[str, float] | None = None,
        progress: bool | None = None,
        out: str | os.PathLike[str] | None = None,
        overwrite: bool = False,
        figures: bool = True,
    ) -> Result:
        """Run the file with its estimation on these data, and its chains in parallel.

        Parameters
        ----------
        data
            A table by date, or a file, in place of the file's `datafile`. NaN is a missing value.
        chains, draws, seed, forecast
            In place of the file's `mh_nblocks`, `mh_replic`, seed and `forecast`. The draws include
            the burn-in, and 0 stops at the mode.
        parameters
            As for `run`. For what is estimated, a value is the starting one.
        workers, executor, progress
            As for `sweep`.
        out, overwrite, figures
            A folder for the results and their report. An interrupted call resumes from it.
        """
        asked = estimate.Asked(
            data, numbers(parameters), Wishes(None, chains, draws, seed, forecast)
        )
        crew = Workers(workers, executor, progress=watched() if progress is None else progress)
        source, output = self._spec.source, Output(out, overwrite, figures)
        with one_command(source.paths):
            result, later, _ = estimate.run_estimate(
                source, self._engines, asked, crew, output, warn
            )
        warn(*later)
        return result

    def __repr__(self) -> str:
        return (
            f"<Model {self.name}: {len(self.variables)} variables, {len(self.shocks)} shocks, "
            f"{len(self.parameters)} parameters>"
        )
