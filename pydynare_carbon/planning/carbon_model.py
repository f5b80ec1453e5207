"""The carbon model, as the model of a study."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from .. import templating
from ..carbon import published, scenarios
from ..carbon.cycles import cycle_costs
from ..carbon.model import spec_for
from ..carbon.parameters import CALIBRATIONS, CORE, DERIVED, PARAMETERS, value_of
from ..carbon.style import STYLE
from ..carbon.validity import SIZES, CarbonValidity, check_values
from ..dynare.solution import Solution
from ..dynare.spec import ModelSpec
from ..errors import unknown
from ..inputs.study import Study
from .calibrations import Calibration, KnownParameters
from .definitions import Comparison, ModelDefinition, Values


class CarbonModel(ModelDefinition):
    """The paper's model, or a template that extends it."""

    style = STYLE
    names_files_by_scenario = True

    def __init__(self, study: Study, template: Path | None) -> None:
        super().__init__(study)
        self.template = template
        self._own_utility = template and "utility" in templating.blocks_of_ours(template)
        self._specs: dict[tuple[str, frozenset[str]], ModelSpec] = {}
        if study.settings.defines and template is None:
            raise study.fault("the carbon model has no macro variables to define.", "defines")

    def _spec(self, scenario: str, names: Sequence[str]) -> ModelSpec:
        key, settings = (scenario, frozenset(names)), self.study.settings
        if key not in self._specs:
            spec = spec_for(
                scenario,
                names,
                template=self.template,
                defines=settings.defines,
                options=settings.options,
            )
            self._specs[key] = self._as_studied(spec)
        return self._specs[key]

    def _named(self) -> list[str]:
        named = list(dict.fromkeys(self.study.settings.scenarios or ()))
        for name in named:
            if name not in scenarios.SCENARIOS:
                raise unknown("scenario", name, scenarios.SCENARIOS, self.study.where("scenarios"))
        return named

    def known_parameters(self) -> KnownParameters:
        """Ours and the template's own. Derived ones are known too, to be refused as such."""
        extra: tuple[str, ...] = ()
        for scenario in self._named() or ["uniform"] if self.template else ():
            validity = self._spec(scenario, ()).validity
            extra += validity.extra if isinstance(validity, CarbonValidity) else ()
        names = list(dict.fromkeys([*PARAMETERS, *SIZES, *extra, *DERIVED]))
        return KnownParameters(
            names,
            CALIBRATIONS,
            lambda values: check_values(values, extra),
            derived=tuple(name for name in DERIVED if name not in extra),
            defaults={name: value_of(name, {}) for name in CORE},
            reserved=tuple(scenarios.SCENARIOS),
            ranges={name: (p.low, p.high) for name, p in PARAMETERS.items() if name not in extra},
        )

    def scenarios(
        self, names: set[str], default: Sequence[str] = scenarios.PAPER_SCENARIOS
    ) -> list[str]:
        """Those named, or else the default ones and those that the parameters call for."""
        chosen = self._named() or [*default, *scenarios.implied_by(names)]
        scenarios.require_taken(sorted(names), chosen)
        return chosen

    def case(
        self, scenario: str, calibration: Calibration, swept: Sequence[str]
    ) -> tuple[ModelSpec, Values]:
        """A scenario with those values that apply to it."""
        values = scenarios.taken_by(scenario, calibration.values)
        scenarios.require_taken(swept, [scenario])
        return self._spec(scenario, [*values, *swept]), values

    def all_scenarios(self) -> list[str]:
        """Ours, whichever the study solves."""
        return list(scenarios.SCENARIOS)

    def takes(self, scenario: str, parameter: str) -> bool:
        """The paper's scenarios fix `xi`."""
        return scenarios.SCENARIOS[scenario].takes(parameter)

    def own_tables(self, solution: Solution) -> dict[str, pd.DataFrame]:
        """The cost of business cycles, at order 2 and under the paper's utility."""
        method = solution.method
        known = method.order == 2 and not method.periods and not self._own_utility
        return {"cycle_costs": cycle_costs(solution)} if known else {}

    def comparison(self) -> Comparison:
        """With the paper's tables, for those cases that are the paper's in name and in value."""
        return self._compare

    def _compare(self, solved: Sequence[tuple[str, str, Values, pd.DataFrame]]) -> pd.DataFrame:
        papers = {
            (calibration, scenario): moments
            for calibration, scenario, values, moments in solved
            if scenario in scenarios.PAPER_SCENARIOS
            and values == CALIBRATIONS.get(calibration, ("", None))[1]
        }
        if all(moments.empty for moments in papers.values()):
            raise self.study.fault(
                "none of the cases that were solved is in the paper.", "compare_with_paper"
            )
        table = pd.concat(papers, names=["calibration", "scenario", "variable"])
        return published.compare(table.reset_index(), list(papers))
