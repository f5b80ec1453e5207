"""A solved model, which can go on to give impulse responses and simulations."""

import contextlib
import time
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from .. import checks, progress
from ..errors import InputError, warn
from ..inputs.observations import Data, observations
from . import logs
from .engine import wire
from .engine.wire import Array, matrix
from .errors import ConvergenceError, DynareError
from .modfile.symbols import Symbols
from .observing import EstimationOptions
from .parts import Parts
from .results.innovations import Shocks, innovations_of
from .results.labels import by_name, by_period, masked
from .results.moments import Method
from .results.record import Record
from .results.result import Result, Step
from .results.start import Start, start_rows
from .statistics import NO_RISK, Kind, Statistics
from .tasks import positions

IRF_PERIODS = 40
_TRIAL = 1000
_PARTIAL = "Under partial information Dynare gives no decision rules, and only prints the moments."


class Solution(Result):
    """A perturbation solution. It has all that a `Result` has, for every variable.

    A solve computes the steady state and the decision rules. The rest comes when it is first
    asked for, and so do its notes and errors.
    """

    def __init__(
        self, name: str, symbols: Symbols, record: Record, log: str, parts: Parts, planned: bool
    ) -> None:
        """`planned` tells whether the file evaluates a planner's objective with the solution."""
        assert record.steady_state is not None
        self._levels = dict(zip(symbols.variable_names, record.steady_state.tolist(), strict=True))
        self._validity = parts.spec.validity
        notes = [*record.notes, *self._validity.notes(parts.values, self._levels)]
        if record.options["partial_information"]:
            notes.append(_PARTIAL)
        record = replace(record, notes=tuple(notes))
        super().__init__(name, symbols, record, log, missing=self._validity.missing(self._levels))
        self._parts = parts
        self._planned = planned or record.command == "discretionary_policy"

    def _holding(self, part: str) -> Record:
        if self._record.rules is None or (part == "planner" and not self._planned):
            return self._record
        record = self._record.completed(self._parts.part(part), self._symbols)
        for note in record.notes:
            if note not in self.notes:
                self.notes += (note,)
                warn(note)
        return record

    def _require_moments(self) -> None:
        """Raise unless they are sound. Their notes are kept, and not given as warnings."""
        if self._record.rules is not None:
            record = self._record.completed(self._parts.part("moments"), self._symbols)
            if record.error:
                raise record.error
            self.notes = record.notes

    def __getstate__(self) -> dict[str, Any]:
        """The moments travel along, for a machine without Octave, unless the file has none."""
        with contextlib.suppress(DynareError):
            if self._shows_moments:
                for part in ("moments", "autocorrelations", "decompositions"):
                    self._holding(part)
        return vars(self)

    @property
    def _shows_moments(self) -> bool:
        return not self._record.options["nomoments"]

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The one command that was solved, with its moments unless the file does without."""
        record = self._holding("moments") if self._shows_moments else self._record
        return (Step(self.name, self._symbols, record, self.log, self._missing),)

    @cached_property
    def _workspace(self) -> Mapping[str, dict[str, Any]]:
        return dict(wire.read(self._parts.part("workspace")))

    @cached_property
    def steady_state(self) -> "pd.Series[float]":
        """The deterministic steady state, in levels."""
        return self._by_variable(np.array([*self._levels.values()]), "steady_state")

    @property
    def method(self) -> Method:
        """Whether the moments are theoretical or simulated, filtered or not, and their order."""
        assert self._record.method is not None
        return self._record.method

    @cached_property
    def moments(self) -> pd.DataFrame:
        """The `steady_state`, `mean` and `std` of every variable, in its own units."""
        if moments := self._holding("moments").moments:
            return masked(moments.table(), self._missing)
        centre = np.log(self.steady_state) if self.method.logs else self.steady_state
        return pd.DataFrame({"steady_state": centre, "mean": np.nan, "std": np.nan})

    @cached_property
    def stochastic_steady_state(self) -> "pd.Series[float]":
        """Where the economy settles when shocks are expected but none comes, in levels."""
        settled = matrix(self._parts.part("settled"), -1)
        if np.isnan(settled).all():
            raise ConvergenceError(
                f"{self.name} settles nowhere without shocks: it has no stochastic steady state."
            )
        levels = np.exp(settled) if self.method.logs else settled
        return self._by_variable(levels, "stochastic_steady_state")

    @property
    def _active_shocks(self) -> list[str]:
        variances = self._record.covariance[:: len(self._symbols.shocks) + 1]
        return [name for name, x in zip(self._symbols.shock_names, variances, strict=True) if x > 0]

    @cached_property
    def irfs(self) -> pd.DataFrame | None:
        """`irf` for every shock that has a variance, by period and (shock, variable)."""
        active, names = self._active_shocks, self._symbols
        if not active:
            return None
        values = matrix(self._parts.part("responses"), -1, names.declared, len(active))
        values = np.where(np.isin(names.variable_names, self._missing)[:, None], np.nan, values)
        pairs = pd.MultiIndex.from_product(
            [active, names.variable_names], names=["shock", "variable"]
        )
        periods = pd.RangeIndex(1, len(values) + 1, name="period")
        return pd.DataFrame(values.transpose(0, 2, 1).reshape(len(values), -1), periods, pairs)

    @property
    def _response_units(self) -> dict[str, Any]:
        origin = "stochastic steady state" if self.method.order > 1 else "steady state"
        return {"origin": origin, "logs": self.method.logs, "relative": False}

    def _table(self, values: Any) -> pd.DataFrame:
        return masked(by_period(values, self._symbols.variable_names), self._missing)

    def _start(self, start: Start | None) -> Array:
        if start is not None and self._record.rules is None:
            raise InputError(f"{self.name} has no decision rules to follow from a start.")
        states = self._record.rules.states if self._record.rules else []
        return start_rows(start, states, self._symbols.variable_names, self.method.logs)

    def statistic(self, expression: str, *, start: Start | None = None) -> float:
        """The value of an expression such as ``std(c)/std(y)`` or ``conditional(W)``.

        It may hold numbers, parameters, ``+ - * / ^``, `log`, `exp`, `steady_state(x)`, `mean(x)`,
        `std(x)`, `var(x)`, `corr(x, y)`, `autocorr(x, lag)`, `irf(x, shock, period)` and
        `conditional(x)`. `start` is the state that the last two start from, as for `simulate`.
        A statistic that has no value is NaN, with a warning.
        """
        statistics = Statistics({str(expression): expression}, self._symbols)
        values = self._statistics(statistics, start)
        warn(*statistics.notes(values))
        return float(values[0])

    def _statistics(self, statistics: Statistics, start: Start | None = None) -> Array:
        if statistics.depth == Kind.CONDITIONAL and self.method.order == 1:
            raise InputError(NO_RISK)
        if start is not None and statistics.depth < Kind.RESPONSE:
            raise InputError("A start matters only to conditional() and irf().")
        found = self._parts.task("statistics", atoms=statistics.atoms, start=self._start(start))
        return statistics.values(matrix(found, -1), self._missing)

    def irf(
        self,
        periods: int = IRF_PERIODS,
        shock: str | None = None,
        *,
        size: float = 1.0,
        start: Start | None = None,
    ) -> pd.DataFrame:
        """Impulse responses from the stochastic steady state, by period and variable.

        Parameters
        ----------
        periods
            How many; period 1 is the impact.
        shock
            Needed where more than one shock has a variance.
        size
            In standard deviations. Above order 1 responses are not proportional to it.
        start
            The state to respond from instead, as for `simulate`. It matters above order 1.
        """
        horizon = self._horizon(periods)
        if not self._symbols.shocks:
            raise InputError(f"{self.name} has no shocks to respond to.")
        if shock is None:
            if len(active := self._active_shocks or self._symbols.shock_names) > 1:
                raise InputError(f"Name the shock: shock= one of {', '.join(active)}.")
            shock = active[0]
        index = positions("shock", [shock], self._symbols.shock_names)
        if shock not in self._active_shocks:
            warn(f"{shock} has no variance, so nothing responds.")
        scale, state = checks.finite("size", size), self._start(start)
        found = self._parts.task("irf", horizon=horizon, shocks=index, scale=scale, start=state)
        return self._table(found)

    def simulate(
        self,
        periods: int | None = None,
        *,
        seed: int | None = None,
        shocks: Shocks | None = None,
        start: Start | None = None,
    ) -> pd.DataFrame:
        """A path from the deterministic steady state, by period and variable, run by Dynare.

        Parameters
        ----------
        periods
            How many. With `shocks` it may be left out, or be longer: then no more shocks come.
        seed
            For Dynare's own draws, as in `set_dynare_seed`; 0 if left out.
        shocks
            Your own innovations instead, in the shocks' own units: a table or mapping by shock
            name (one left out is zero), or an array with a column for each shock. An index of
            periods or dates counts, and no shock comes in a period that it leaves out.
        start
            The levels of states in period 0, such as ``{"k": 30}``, or a row of an earlier path.
            "y(-2)" names a longer lag. A state that is left out is at its steady state.
        """
        path, notes = self._simulated(periods, seed, shocks, start)
        warn(*notes)
        return path

    def _simulated(
        self, periods: int | None, seed: int | None, shocks: Shocks | None, start: Start | None
    ) -> tuple[pd.DataFrame, list[str]]:
        """The path of `simulate`, and its notes."""
        state = self._start(start)
        innovations = np.empty((0, 0))
        if shocks is not None:
            if seed is not None:
                raise InputError("Give a seed or your own shocks, not both.")
            innovations = innovations_of(
                shocks, self._symbols.shock_names, self._validity.quarterly
            )
            periods = len(innovations) if periods is None else periods
            if self._horizon(periods) < len(innovations):
                raise InputError(
                    f"There are {len(innovations):,} periods of shocks, but periods = {periods}."
                )
            innovations = np.pad(innovations, ((0, int(periods) - len(innovations)), (0, 0)))
        elif periods is None:
            raise InputError("Give the number of periods, or your own shocks.")
        seed = checks.whole("seed", 0 if seed is None else seed, 0, checks.MAX_SEED)
        horizon = self._horizon(periods)
        with progress.waiting(
            f"Simulating {horizon:,.0f} periods", expected=self._seconds(horizon)
        ):
            found = self._parts.task(
                "simulate", horizon=horizon, seed=seed, innovations=innovations, start=state
            )
        path = self._table(found["path"])
        before = self._levels | {str(k): x for k, x in ({} if start is None else start).items()}
        problems = self._validity.inspect(path, by_name(self.parameters), before)
        if found["exploded"]:
            problems = ["it explodes, which pruning would prevent"]
        if not problems:
            return path, []
        return path, [
            f"The simulation leaves the region where the model holds: {'; '.join(problems)}."
        ]

    def smooth(self, data: Data, *, forecast: int = 0) -> Result:
        """The shocks and variables that data imply at these parameters, by the first-order model.

        The result has `smoothed`, `smoothed_shocks`, `shock_decomposition` and `likelihood`.

        Parameters
        ----------
        data
            A table by date, or a file. Its columns are the observed variables, unless the file has
            `varobs`. NaN is a missing value.
        forecast
            The periods to forecast from its end.
        """
        symbols, roots = self._symbols, self.eigenvalues
        options = EstimationOptions(
            observations(data, symbols.variable_names, symbols.observed), forecast=forecast
        )
        assert options.data is not None
        if absent := set(options.data.variables) & set(self._missing):
            raise InputError(f"{min(absent)} does not exist in {self.name}, so cannot be observed.")
        unit_root = roots is not None and bool((roots["modulus"] - 1).abs().lt(1e-6).any())
        reply, compiled = self._parts.reply(
            "smooth", unit_root=unit_root, **options.details(symbols)
        )
        record = Record.of(reply.value, compiled, options.dates)
        record = replace(record, notes=(*options.data.notes, *reply.notes, *record.notes))
        warn(*record.notes)
        return Result(self.name, symbols, record, logs.readable(reply.log), missing=self._missing)

    def _seconds(self, periods: float) -> float:
        """How long a simulation will take, from a short one; 0 if that is not worth knowing."""
        if periods < 50 * _TRIAL or not progress.watched():
            return 0
        calm = np.zeros((_TRIAL, len(self._symbols.shocks)))
        # The first call may have to solve again.
        for _ in range(2):
            started = time.monotonic()
            self._parts.task("simulate", horizon=_TRIAL, innovations=calm, start=self._start(None))
        return (time.monotonic() - started) * periods / _TRIAL

    def _horizon(self, periods: object) -> float:
        count = checks.whole("periods", periods, 1, checks.MAX_PERIODS)
        checks.fits("The path", count * len(self._symbols.endogenous))
        return float(count)
