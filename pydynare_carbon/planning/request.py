"""What is loaded: a scenario, a .mod file, a template or a study, each turned into a study."""

import os
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .. import checks, templating
from ..carbon.parameters import CALIBRATIONS
from ..carbon.scenarios import SCENARIOS
from ..dynare.access import EngineAccess
from ..dynare.modfile.defines import Define
from ..dynare.modfile.options import checked
from ..dynare.modfile.source import Source
from ..dynare.statistics import by_label
from ..errors import InputError, nearest, unknown
from ..inputs.study import Settings, Simulation, Study, Sweep, Table, read_study
from ..inputs.text import as_first_read, read_text
from .carbon_model import CarbonModel
from .definitions import ModelDefinition
from .own_models import ModFile, OwnTemplate

Target = str | os.PathLike[str]
#: The kind of target that a file is, by the end of its name.
_KINDS = {
    **dict.fromkeys((".mod", ".dyn"), "model"),
    **dict.fromkeys((".j2", ".jinja", ".jinja2"), "template"),
    ".toml": "study",
}
_SECTIONS = {"simulation": Simulation, "sweep": Sweep}


@dataclass(frozen=True)
class Request:
    """A loaded model, with its study's settings as the caller has changed them."""

    study: Study
    definition: ModelDefinition
    engines: EngineAccess
    #: The calibrations to keep; all of the study's if empty.
    calibrations: Sequence[str] = ()
    #: The values that searches for a calibration's targets have found, by what was asked.
    fitted: dict[str, Any] = field(default_factory=dict)

    def with_settings(self, **settings: Any) -> "Request":
        """The request with those settings replaced that are not None."""
        return replace(self, study=_with_settings(self.study, settings))

    def updated(self, section: str, **settings: Any) -> "Request":
        """The request with those settings of a section replaced that are not None."""
        given = _given(settings)
        own = getattr(self.study.settings, section) or _SECTIONS[section]()
        return self.with_settings(**{section: own.model_copy(update=given) if given else None})

    def reporting(
        self,
        variables: str | Sequence[str] | None,
        statistics: str | Sequence[str] | Mapping[str, str] | None = None,
    ) -> "Request":
        """The request with these variables and statistics in place of the study's, if any."""
        return self.with_settings(
            variables=None if variables is None else checks.listed("variable", variables),
            statistics=by_label(() if statistics is None else statistics) or None,
        )

    def over(self, grid: Mapping[str, str], points: Table | None) -> "Request":
        """The request with another grid or table to sweep over."""
        own = self.study.settings.sweep or Sweep()
        return self.with_settings(sweep=own.model_copy(update={"grid": grid, "points": points}))


def _given(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: checks.plain(value) for key, value in settings.items() if value is not None}


def _with_settings(study: Study, settings: Mapping[str, Any]) -> Study:
    return replace(study, settings=study.settings.model_copy(update=_given(settings)))


def kind_of(target: Target) -> str:
    """One of "model", "template" and "study" for such a file, and otherwise "scenario"."""
    return _KINDS.get(checks.path("The target", target).suffix.lower(), "scenario")


def names_a_scenario(target: Target) -> bool:
    """Whether a target is a scenario, or most likely a slip for one, rather than a file."""
    if not isinstance(target, str) or os.path.isfile(target):
        return False
    return nearest(target, SCENARIOS, 0.8) is not None and not Path(target).suffix


def calibration_names(name: str | Sequence[str] | None) -> list[str]:
    """The names of calibrations as a list, which is empty for None."""
    if isinstance(name, Mapping):
        raise InputError(
            f"A calibration is chosen by its name. Give the changes {name} as parameters=."
        )
    return [] if name is None else checks.listed("calibration", name)


def request_for(
    targets: Sequence[Target],
    *,
    scenario: str | None = None,
    calibrations: Sequence[str] = (),
    defines: Mapping[str, Define] | None = None,
    options: Sequence[str] | None = None,
    fast: bool | None = None,
    engines: EngineAccess | None = None,
    kind: str | None = None,
) -> Request:
    """Read one file, or take any number of scenarios. `kind` overrules the name of the file."""
    if not isinstance(defines or {}, Mapping):
        raise InputError(f"defines must be a mapping of names to values, not {defines!r}.")
    if not isinstance(scenario, str | None):
        raise InputError(f"scenario is the name of one scenario, not {scenario!r}.")
    files: dict[Path, bytes] = {}
    with as_first_read(files):
        study = _study(targets, kind or (kind_of(targets[0]) if len(targets) == 1 else "scenario"))
        macros = {name: checks.plain(value) for name, value in (defines or {}).items()}
        given = {
            "defines": {**study.settings.defines, **macros},
            "options": [*study.settings.options, *checked(options)],
            "fast": fast,
        }
        study = _with_settings(study, given)
        definition = _definition(study, files, scenario)
    return Request(study, definition, engines or EngineAccess(), calibrations)


def _study(targets: Sequence[Target], kind: str) -> Study:
    if kind == "scenario":
        names = [_scenario(target) for target in targets]
        return Study("-".join(names), Settings(scenarios=names or None, correlations=True))
    path = checks.path("The target", targets[0])
    if kind == "study":
        return read_study(path)
    name = path.stem if kind == "model" else path.name.partition(".")[0]
    return Study(name, Settings.model_validate({kind: os.fspath(path), "correlations": True}))


def _scenario(target: Target) -> str:
    name = os.fspath(target)
    if name in SCENARIOS:
        return name
    if kind_of(name) != "scenario":
        raise InputError(f"{name} must be the only target.")
    if os.path.exists(name) or Path(name).suffix:
        raise InputError(
            f"{name} is not a scenario, a .mod file, a .j2 template or a study's .toml file."
        )
    for suffix in (".mod", ".toml", ".mod.j2"):
        if os.path.isfile(name + suffix):
            raise InputError(f"Unknown scenario {name!r}. Did you mean the file {name}{suffix}?")
    raise unknown("scenario", name, SCENARIOS)


def _definition(study: Study, files: dict[Path, bytes], scenario: str | None) -> ModelDefinition:
    """The kind of model that a study names."""
    settings = study.settings
    if settings.model and settings.template:
        raise study.fault("give a model or a template, not both.", "template")
    if settings.model:
        source = Source.read(study.file(settings.model), settings.defines, options=settings.options)
        return ModFile(study, files, scenario, source)
    template = study.file(settings.template) if settings.template else None
    if template is not None:
        read_text(template)
        template = template.absolute()
        if not templating.extends_ours(template):
            return OwnTemplate(study, files, scenario, template)
    return CarbonModel(study, files, scenario, template)


def default_calibrations(target: Target | None, changes: Sized) -> list[str]:
    """What `generate` writes: all of the paper's, unless a file is given or something is set."""
    own = target is not None and kind_of(target) != "scenario"
    return [] if own or changes else list(CALIBRATIONS)
