"""The answer of a search over parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape

import pandas as pd

from ..copies import GivesCopies
from ..dynare import solving
from ..dynare.engine.wire import Array
from ..dynare.solution import Solution
from ..errors import Error
from .probe import Probe, Question


@dataclass(frozen=True, repr=False)
class Fit(GivesCopies):
    """What `Model.calibrate`, `Model.maximize` or `Model.minimize` found.

    Attributes
    ----------
    parameters : Series
        The value of each free parameter, by name. Any verb takes it as its `parameters`.
    statistics : Series
        The value there of each target's statistic, or of the objective.
    misses : Series
        Each statistic less its target, in the statistic's units. Empty without targets.
    solution : Solution or None
        The model at those values. None only for a deterministic file without decision rules.
    notes : tuple of str
        Caveats, such as a value on a bound. Each was also given as a `ModelWarning`.
    """

    parameters: "pd.Series[float]"
    statistics: "pd.Series[float]"
    misses: "pd.Series[float]"
    solution: Solution | None
    notes: tuple[str, ...]

    def _table(self) -> pd.DataFrame:
        table = self.statistics.to_frame()
        if len(self.misses):
            table = table.assign(target=self.statistics - self.misses, miss=self.misses)
        return table

    def __repr__(self) -> str:
        found = ", ".join(f"{name} = {value:.6g}" for name, value in self.parameters.items())
        return "\n".join([f"Fit: {found}", str(self._table()), *self.notes])

    def _repr_html_(self) -> str:
        notes = "".join(f"<p><em>{escape(note)}</em></p>" for note in self.notes)
        return self.parameters.to_frame().to_html() + self._table().to_html() + notes


def fit_at(
    question: Question,
    probe: Probe,
    point: Array,
    notes: Sequence[str],
    targets: Mapping[str, float],
) -> Fit:
    """The fit at the point where a search ended."""
    values = probe.values(point)
    point_values = {**question.base, **values}
    (outcome,) = solving.solve_all(question.engines, question.spec, [point_values], None, ())
    if isinstance(outcome, Error) and not probe.model.deterministic:
        raise outcome
    solution = outcome if isinstance(outcome, Solution) else None
    labels = pd.Index(list(question.expressions), name="statistic")
    statistics = pd.Series(probe(point), labels, name="value")
    return Fit(
        pd.Series(values, name="value").rename_axis("parameter"),
        statistics,
        (statistics[list(targets)] - list(targets.values())).rename("miss"),
        solution,
        (*notes, *(solution.notes if solution else [f"There are no decision rules. {outcome}"])),
    )
