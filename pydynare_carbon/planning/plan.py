"""A request, checked and laid out as the cases to solve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from .. import templating
from ..analysis import targets
from ..analysis.probe import Question
from ..dynare.access import EngineAccess
from ..dynare.errors import ConvergenceError
from ..dynare.modfile.source import Source
from ..dynare.results.labels import by_name
from ..dynare.spec import ModelSpec
from ..errors import InputError
from ..inputs.text import read_text
from . import calibrations
from .calibrations import Calibration, KnownParameters, number
from .carbon_model import CarbonModel
from .definitions import Describe, ModelDefinition
from .own_models import ModFile, OwnTemplate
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
        options = {
            "order": spec.order,
            "pruning": spec.pruning,
            "defines": source.defines,
            "options": source.options,
            "osr": None if spec.osr else False,
            "fast": spec.fast or None,
        }
        given = {key: value for key, value in options.items() if value not in (None, ())}
        return {**self.keys, "parameters": dict(self.values), "files": source.hashes, **given}


class Plan:
    """The model and calibrations of a request."""

    def __init__(self, request: Request, describe: Describe | None = _HERE.symbols) -> None:
        """`describe` preprocesses a user's model; with None, its text alone is read."""
        self.request = request
        self.study = request.study
        self.settings = request.study.settings
        self.definition = definition_of(request, describe)
        self.known_parameters: KnownParameters = self.definition.known_parameters()
        self.notes: list[str] = []
        self.chain = calibrations.Chain(self.study, self.known_parameters, self._fitted)
        self.calibrations, notes = calibrations.resolve(request, self.chain)
        self.notes += notes

    def _fitted(self, calibration: Calibration, entry: Mapping[str, Any]) -> Mapping[str, float]:
        """The free parameters of a calibration that is given by targets, under the changes."""
        keys, known = ("calibrations", calibration.name), self.known_parameters
        if "free" not in entry:
            raise self.study.fault("targets need the parameters that are free.", *keys, "targets")
        bounds = known.bounds(entry["free"], self.study.where(*keys, "free"))
        changes = known.values(self.request.changes, lambda _: "")
        calibration = replace(calibration, values={**calibration.values, **changes})
        try:
            typed = {text: number(x, "", text) for text, x in entry["targets"].items()}
            goals, weights = targets.goals_of(typed, entry.get("weights"), len(bounds))
            scenario = self.definition.one_scenario(
                {*calibration.values, *bounds}, entry.get("scenario")
            )
            spec, values = self.definition.case(scenario, calibration, list(bounds))
            fit = targets.hit(Question(spec, values, bounds, {t: t for t in goals}), goals, weights)
        except (InputError, ConvergenceError) as error:
            raise type(error)(f"{self.study.where(*keys, 'targets')}: {error}") from None
        misses = [f"{text} misses by {x:.3g}." for text, x in fit.misses.items()]
        told = [*fit.notes, *(misses if len(goals) > len(bounds) else ())]
        self.notes += [f"Calibration {calibration.name!r}: {' '.join(told)}"] * bool(told)
        return by_name(fit.parameters)

    @property
    def title(self) -> str:
        """The report's title."""
        return self.settings.title or self.study.name

    def names_set(self, more: Sequence[str] = ()) -> set[str]:
        """The parameters that any calibration sets, and `more`."""
        return {*more, *(name for each in self.calibrations for name in each.values)}

    def keys(self, calibration: Calibration, scenario: str) -> dict[str, str]:
        """The keys that apply."""
        named = len(self.known_parameters.given) > 1 or self.study.path is not None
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
            for scenario in self.definition.scenarios(self.names_set(swept))
        ]
        for case in cases if not swept else ():
            try:
                case.spec.check(case.values)
            except InputError as error:
                raise (case.fault(error) if len(self.calibrations) > 1 else error) from None
        return cases


def definition_of(request: Request, describe: Describe | None) -> ModelDefinition:
    """The kind of model that a study names."""
    study, settings = request.study, request.study.settings
    if settings.model and settings.template:
        raise study.fault("give a model or a template, not both.", "template")
    if settings.model:
        source = request.source or Source.read(
            study.file(settings.model), settings.defines, options=settings.options
        )
        return ModFile(study, source, describe)
    template = study.file(settings.template) if settings.template else None
    if template is not None:
        read_text(template)
        if not templating.extends_ours(template):
            return OwnTemplate(study, template)
    return CarbonModel(study, template)
