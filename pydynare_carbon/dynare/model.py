"""A loaded model, to be solved many times."""

from collections.abc import Mapping
from dataclasses import replace

from . import running, solving
from .access import EngineAccess
from .results.result import Result
from .results.solution import Solution
from .spec import ModelSpec, numbers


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

    def __repr__(self) -> str:
        return (
            f"<Model {self.name}: {len(self.variables)} variables, {len(self.shocks)} shocks, "
            f"{len(self.parameters)} parameters>"
        )
