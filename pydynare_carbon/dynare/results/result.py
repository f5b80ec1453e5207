"""A record as labelled pandas objects: that of a whole run, and that of each of its steps."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from html import escape
from typing import Any

import pandas as pd

from ...errors import Error, InputError
from ..engine import wire
from ..engine.wire import Array
from ..modfile.symbols import Symbols
from .empirical import Empirical
from .labels import masked
from .moments import Method
from .record import Record
from .stability import BlanchardKahn


class Result(Empirical):
    """What a .mod file computed. Whatever it did not compute is None.

    Each table is that of the last command that computed it; `steps` has those of every command.

    Attributes
    ----------
    name : str
        The model's name.
    log : str
        All that Dynare printed.
    notes : tuple of str
        Caveats, each of which was also given as a warning.
    """

    def __init__(
        self,
        name: str,
        symbols: Symbols,
        record: Record,
        log: str,
        steps: Sequence["Step"] = (),
        workspace: bytes = b"",
        missing: Sequence[str] = (),
    ) -> None:
        self.name = name
        self.log = log
        self.notes = record.notes
        self._steps = tuple(steps)
        self._symbols = symbols
        self._record = record
        self._packed = workspace
        self._missing = list(missing)

    def _holding(self, part: str) -> Record:
        """The record that has a part, such as "moments". A solution fetches it only now."""
        return self._record

    @cached_property
    def _workspace(self) -> Mapping[str, dict[str, Any]]:
        return wire.read(self._packed) if self._packed else {}

    @property
    def steps(self) -> tuple["Step", ...]:
        """A result for each computing command that ran, with its `command` and `line`."""
        return self._steps

    def _mask(self, table: pd.DataFrame | None) -> pd.DataFrame | None:
        return None if table is None else masked(table, self._missing)

    def _by_variable(self, values: Array, name: str) -> "pd.Series[float]":
        names = pd.Index(self._symbols.variable_names, name="variable")
        return masked(pd.Series(values[: len(names)], names, name=name, copy=True), self._missing)

    @property
    def M_(self) -> dict[str, Any]:  # noqa: N802
        """Dynare's `M_`, as dicts, lists, arrays, numbers and text. A step's is empty."""
        return self._workspace.get("M_", {})

    @property
    def oo_(self) -> dict[str, Any]:
        """Dynare's `oo_`, likewise."""
        return self._workspace.get("oo_", {})

    @property
    def options_(self) -> dict[str, Any]:
        """Dynare's `options_`, likewise. A step has those that shape its kind of command."""
        return self._workspace.get("options_", {})

    @cached_property
    def names(self) -> pd.DataFrame:
        """The `kind`, `long_name` and `tex_name` of each variable, shock and parameter."""
        return self._symbols.names()

    @cached_property
    def parameters(self) -> "pd.Series[float]":
        """The parameters, derived ones included."""
        names = pd.Index(self._symbols.parameter_names, name="parameter")
        return pd.Series(self._record.parameters, names, name="value", copy=True)

    @cached_property
    def shock_covariance(self) -> pd.DataFrame:
        """The covariance matrix of the shocks."""
        names = pd.Index(self._symbols.shock_names, name="shock")
        values = self._record.covariance.reshape(len(names), len(names))
        return pd.DataFrame(values, names, names, copy=True)

    @cached_property
    def steady_state(self) -> "pd.Series[float] | None":
        """The deterministic steady state, in levels; the last one, if the file computed several."""
        levels = self._record.steady_state
        return None if levels is None else self._by_variable(levels, "steady_state")

    @cached_property
    def eigenvalues(self) -> pd.DataFrame | None:
        """Their `modulus`, `real` and `imaginary` parts, from the smallest."""
        return self._record.stability.table() if self._record.stability else None

    @property
    def blanchard_kahn(self) -> BlanchardKahn | None:
        """Whether there is one stable solution, and the counts behind that."""
        return self._record.stability.verdict if self._record.stability else None

    @cached_property
    def decision_rules(self) -> dict[str, pd.DataFrame] | None:
        """Dynare's `ghx`, `ghu`, `ghxx` and so on, by variable and by lagged state or shock."""
        if (rules := self._record.rules) is None:
            return None
        return {key: masked(t, self._missing) for key, t in rules.tables(self._symbols).items()}

    @property
    def method(self) -> Method | None:
        """Whether the moments are theoretical or simulated, filtered or not, and their order."""
        return self._record.method

    @cached_property
    def moments(self) -> pd.DataFrame | None:
        """The `steady_state`, `mean` and `std` of the variables that the command listed."""
        moments = self._holding("moments").moments
        return self._mask(moments.table()) if moments else None

    @cached_property
    def correlations(self) -> pd.DataFrame | None:
        """Contemporaneous correlations; NaN for a constant."""
        moments = self._holding("moments").moments
        return self._mask(moments.correlation_table()) if moments else None

    @cached_property
    def autocorrelations(self) -> pd.DataFrame | None:
        """Each variable's correlation with its own past, by lag."""
        moments = self._holding("autocorrelations").moments
        return self._mask(moments.autocorrelation_table()) if moments else None

    @cached_property
    def variance_decomposition(self) -> pd.DataFrame | None:
        """The percentage of each variance that is due to each shock."""
        moments, shocks = self._holding("decompositions").moments, self._symbols.shock_names
        return self._mask(moments.decomposition_table(shocks)) if moments else None

    @cached_property
    def conditional_variance_decomposition(self) -> pd.DataFrame | None:
        """Likewise for the errors of forecasts, by (variable, horizon) and shock."""
        moments, shocks = self._holding("decompositions").moments, self._symbols.shock_names
        return self._mask(moments.conditional_table(shocks)) if moments else None

    @cached_property
    def irfs(self) -> pd.DataFrame | None:
        """Dynare's impulse responses, by period and (shock, variable). Period 1 is the impact."""
        return self._record.responses.table() if self._record.responses else None

    @cached_property
    def simulation(self) -> pd.DataFrame | None:
        """The path of `stoch_simul(periods=...)` or `extended_path`: unfiltered, and whole."""
        drawn = self._holding("moments").simulation
        return self._mask(drawn.table(self._symbols)) if drawn else None

    @cached_property
    def paths(self) -> pd.DataFrame | None:
        """The perfect-foresight path with its initial and terminal conditions, or OccBin's."""
        return self._record.path.table(self._symbols) if self._record.path else None

    @cached_property
    def exogenous_paths(self) -> pd.DataFrame | None:
        """The exogenous variables behind `paths`, or else the shocks behind `simulation`."""
        path = self._record.path or self._holding("moments").simulation
        return path.exogenous_table(self._symbols) if path else None

    @cached_property
    def linear_paths(self) -> pd.DataFrame | None:
        """OccBin's path as if no constraint could bind."""
        return self._record.path.linear_table(self._symbols) if self._record.path else None

    @cached_property
    def regimes(self) -> pd.DataFrame | None:
        """Whether each of OccBin's constraints binds, by period."""
        return self._record.path.regime_table() if self._record.path else None

    @cached_property
    def optimal_rule(self) -> "pd.Series[float] | None":
        """The parameters that `osr` chose."""
        if self._record.loss is None:
            return None
        if self._record.chosen:
            return self.parameters.iloc[list(self._record.chosen)]
        return next(step.optimal_rule for step in reversed(self.steps) if step.command == "osr")

    @property
    def loss(self) -> float | None:
        """The value of `osr`'s objective under that rule."""
        return self._record.loss

    @cached_property
    def planner_objective(self) -> "pd.Series[float] | None":
        """The planner's objective, unconditional and conditional, under Dynare's names."""
        if (planner := self._holding("planner").planner) is None:
            return None
        return pd.Series(dict(planner), name="value").rename_axis("objective")

    @property
    def _response_units(self) -> dict[str, Any]:
        """How a figure must label `irfs`."""
        found = self._record.responses
        return (
            {"origin": found.origin, "logs": found.logs, "relative": found.relative}
            if found
            else {}
        )

    @property
    def _response_levels(self) -> "pd.Series[float]":
        """What to divide `irfs` by for shares of the steady state; 1 where they are of logs."""
        own = next((step for step in reversed(self._steps) if step._record.responses), self)
        if (levels := own.steady_state) is None:
            raise InputError(f"{self.name} has no steady state to take percentages of.")
        return levels**0 if self._response_units["logs"] else levels

    @property
    def _shows_moments(self) -> bool:
        return True

    def _summary(self) -> tuple[str, pd.DataFrame]:
        if self.estimates is not None:
            return "estimates", self.estimates
        if self._shows_moments and self.moments is not None:
            return f"moments ({self.method})", self.moments
        if self.paths is not None:
            return "paths", self.paths
        if self._record.simulation and self.simulation is not None:
            return "simulation", self.simulation
        if self.smoothed is not None:
            return "smoothed variables", self.smoothed
        if self.steady_state is not None:
            return "steady state", self.steady_state.to_frame()
        return "parameters", self.parameters.to_frame()

    def _heading(self) -> str:
        return f"{type(self).__name__} of {self.name}"

    def __repr__(self) -> str:
        title, table = self._summary()
        return "\n".join([f"{self._heading()}: {title}", str(table), *self.notes])

    def _repr_html_(self) -> str:
        title, table = self._summary()
        if table.index.name not in ("period", "date"):
            table = table.join(self.names["long_name"].rename("description"))
        notes = "".join(f"<p><em>{escape(note)}</em></p>" for note in self.notes)
        heading = f"<p><strong>{escape(self._heading())}</strong>: {escape(title)}</p>"
        return heading + notes + table.to_html(max_rows=60, float_format="{:.5g}".format)


class Step(Result):
    """What one command computed, at its own parameters, shocks and options.

    Attributes
    ----------
    command : str
        Such as "stoch_simul".
    file : str or None
    line : int or None
        Where it stands: in the .mod file, an included one, or a .m file.
    error : Error or None
        Why it failed, where the file went on.
    """

    def __init__(
        self, name: str, symbols: Symbols, record: Record, log: str, missing: Sequence[str] = ()
    ) -> None:
        super().__init__(name, symbols, record, log, missing=missing)
        self.command, self.file, self.line = record.command, record.file, record.line
        self.error: Error | None = record.error

    @cached_property
    def _workspace(self) -> Mapping[str, dict[str, Any]]:
        return {"options_": dict(self._record.options)}

    def _heading(self) -> str:
        failed = f", failed ({self.error})" if self._record.stopped else ""
        return f"{self._record.where} in {self.name}{failed}"
