"""A request, checked and laid out as the cases to solve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..carbon import scenarios
from ..carbon.scenarios import PAPER_SCENARIOS
from ..carbon.transition import Announcement, prepare
from ..dynare.model import EngineAccess
from ..dynare.spec import ModelSpec
from ..errors import InputError
from ..inputs.points import read_series
from . import calibrations
from .calibrations import Calibration, KnownParameters
from .definitions import CarbonModel, Describe, ModFile, definition_of
from .request import Request

_HERE = EngineAccess()


@dataclass(frozen=True)
class Case:
    """One model at one calibration. `keys` lead its rows in every table."""

    keys: Mapping[str, str]
    calibration: Calibration
    scenario: str
    spec: ModelSpec
    values: Mapping[str, float]

    @property
    def name(self) -> str:
        """The case in a message."""
        return "/".join(self.keys.values()) or self.spec.source.stem

    def fault(self, error: Exception) -> InputError:
        """Bad input, with the case that it concerns if that is not plain."""
        return InputError(f"Calibration {self.calibration.name!r}: {error}")

    def inputs(self) -> dict[str, Any]:
        """The case in a manifest."""
        source, spec = self.spec.source, self.spec
        options = {"order": spec.order, "pruning": spec.pruning, "defines": source.defines}
        given = {key: value for key, value in options.items() if value not in (None, ())}
        return {**self.keys, "parameters": dict(self.values), "files": source.hashes, **given}


class Plan:
    """The model and calibrations of a request."""

    def __init__(self, request: Request, describe: Describe | None = _HERE.symbols) -> None:
        """`describe` preprocesses a user's model; with None, its text alone is read."""
        self.request = request
        self.study = request.study
        self.settings = request.study.settings
        self.definition: ModFile | CarbonModel = definition_of(self.study, describe)
        self.known_parameters: KnownParameters = self.definition.known_parameters()
        self.calibrations, self.notes = calibrations.resolve(request, self.known_parameters)

    @property
    def title(self) -> str:
        """The report's title."""
        return self.settings.title or self.study.name

    def scenarios(
        self, more: Sequence[str] = (), default: Sequence[str] = PAPER_SCENARIOS
    ) -> list[str]:
        """The scenarios, where `more` parameters are set besides the calibrations' own."""
        names = {*more, *(name for each in self.calibrations for name in each.values)}
        return self.definition.scenarios(names, default)

    def keys(self, calibration: Calibration, scenario: str) -> dict[str, str]:
        """The keys that apply."""
        named = self.definition.carbon or self.study.path is not None
        keys = {"calibration": calibration.name if named else "", "scenario": scenario}
        return {key: value for key, value in keys.items() if value}

    def cases(self, swept: Sequence[str] = ()) -> list[Case]:
        """Every calibration under every scenario. Those of a sweep are checked point by point."""
        cases = [
            Case(
                self.keys(each, scenario),
                each,
                scenario,
                *self.definition.case(scenario, each, swept),
            )
            for each in self.calibrations
            for scenario in self.scenarios(swept)
        ]
        for case in cases if not swept else ():
            try:
                case.spec.validity.check(case.values)
            except InputError as error:
                raise (case.fault(error) if len(self.calibrations) > 1 else error) from None
        return cases

    def carbon(self) -> CarbonModel:
        """The carbon model, which the request must be about."""
        if not isinstance(self.definition, CarbonModel):
            raise InputError("Transitions are for the carbon model, and templates that extend it.")
        return self.definition

    def transition_cases(self) -> list[Case]:
        """The policies named, or those that the parameters call for, or else the paper's four."""
        definition, given = self.carbon(), self.settings.transition
        paths: dict[str, list[float]] = {}
        if given and given.path:
            paths = read_series(self.study.file(given.path), ["tax", "cap"], "instrument")
        names = {*paths, *(name for each in self.calibrations for name in each.values)}
        implied = scenarios.implied_by(names)
        chosen = self.scenarios(list(paths), () if implied else scenarios.PAPER_SCENARIOS[1:])
        instruments = {name: scenarios.SCENARIOS[name].needs or "" for name in chosen}
        if given and given.phase_in and not {"tax", "cap"} & set(instruments.values()):
            raise InputError(f"Only fixed_tax and cap can be phased in, not {', '.join(chosen)}.")
        cases = []
        for calibration in self.calibrations:
            for scenario, instrument in instruments.items():
                phase_in = given.phase_in if given and instrument in ("tax", "cap") else None
                announcement = Announcement(
                    phase_in, paths.get(instrument), given.periods if given else None
                )
                values = scenarios.taken_by(scenario, calibration.values)
                spec, values = prepare(
                    scenario, values, announcement, definition.template, self.settings.defines
                )
                cases.append(
                    Case(self.keys(calibration, scenario), calibration, scenario, spec, values)
                )
        return cases
