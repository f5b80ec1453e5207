"""What a command is about: a scenario, a .mod file or a study, each turned into a study."""

import os
from collections.abc import Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .. import checks
from ..carbon.parameters import CALIBRATIONS
from ..carbon.scenarios import SCENARIOS
from ..dynare.modfile.defines import Define
from ..dynare.modfile.options import checked
from ..dynare.modfile.source import Source
from ..dynare.statistics import by_label
from ..errors import InputError, unknown
from ..inputs.study import Settings, Simulation, Study, Sweep, Table, Transition, read_study

Target = str | os.PathLike[str]
_SECTIONS = {"simulation": Simulation, "sweep": Sweep, "transition": Transition}


@dataclass(frozen=True)
class Request:
    """A study, and what the command line or the caller adds to it."""

    study: Study
    #: The calibrations to keep; all of the study's if empty.
    calibrations: Sequence[str] = ()
    #: Changes to every calibration, by names as they were typed.
    changes: Mapping[str, float] = field(default_factory=dict)
    #: The study's model, where it has been read before.
    source: Source | None = None

    def with_settings(self, **settings: Any) -> "Request":
        """The request with those settings replaced that are not None."""
        given = _given(settings)
        study = replace(self.study, settings=self.study.settings.model_copy(update=given))
        return replace(self, study=study)

    def updated(self, section: str, **settings: Any) -> "Request":
        """The request with those settings of a section replaced that are not None."""
        given = _given(settings)
        own = getattr(self.study.settings, section) or _SECTIONS[section]()
        return self.with_settings(**{section: own.model_copy(update=given) if given else None})

    def with_responses(self, periods: int | None) -> "Request":
        """The request with impulse responses of this length kept in a sweep, unless None."""
        return (
            self
            if periods is None
            else self.updated("sweep", irfs=True).updated("irf", periods=periods)
        )

    def with_statistics(self, given: str | Sequence[str] | Mapping[str, str] | None) -> "Request":
        """The request with these statistics in place of the study's, if there are any."""
        return self.with_settings(statistics=by_label(() if given is None else given) or None)

    def with_options(self, options: Sequence[str] | None) -> "Request":
        """The request with these options of Dynare's, after the study's own."""
        return self.with_settings(options=[*self.study.settings.options, *checked(options)])

    def over(self, grid: Mapping[str, str], points: Table | None) -> "Request":
        """The request with another grid or table to sweep over."""
        own = self.study.settings.sweep or Sweep()
        return self.with_settings(sweep=own.model_copy(update={"grid": grid, "points": points}))


def _given(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {key: checks.plain(value) for key, value in settings.items() if value is not None}


def is_model(target: Target) -> bool:
    """Whether the target is a .mod file."""
    return checks.path("The target", target).suffix.lower() in (".mod", ".dyn")


def is_study(target: Target) -> bool:
    """Whether the target is a study file."""
    return checks.path("The target", target).suffix.lower() == ".toml"


def request_for(
    targets: Sequence[Target],
    calibrations: Sequence[str] = (),
    changes: Mapping[str, float] | None = None,
    defines: Mapping[str, Define] | None = None,
) -> Request:
    """One file, or any number of scenarios."""
    if len(targets) == 1 and is_study(targets[0]):
        study = read_study(Path(targets[0]).expanduser())
    elif len(targets) == 1 and is_model(targets[0]):
        study = Study(Path(targets[0]).stem, Settings(model=os.fspath(targets[0])))
    else:
        names = [_scenario(target) for target in targets]
        study = Study("-".join(names), Settings(scenarios=names or None))
    if not isinstance(defines or {}, Mapping):
        raise InputError(f"defines must be a mapping of names to values, not {defines!r}.")
    own = {name: checks.plain(value) for name, value in (defines or {}).items()}
    request = Request(study, calibrations, changes or {})
    return request.with_settings(defines={**study.settings.defines, **own})


def _scenario(target: Target) -> str:
    name = os.fspath(target)
    if name in SCENARIOS:
        return name
    if is_model(name) or is_study(name):
        raise InputError(f"{name} must be the only target.")
    if os.path.exists(name) or Path(name).suffix:
        raise InputError(f"{name} is not a scenario, a .mod file or a study's .toml file.")
    for suffix in (".mod", ".toml"):
        if os.path.isfile(name + suffix):
            raise InputError(f"Unknown scenario {name!r}. Did you mean the file {name}{suffix}?")
    raise unknown("scenario", name, SCENARIOS)


def default_calibrations(target: Target | None, changes: Sized) -> list[str]:
    """All of the paper's, unless a file brings its own or a change would blur them."""
    own = target is not None and (is_study(target) or is_model(target))
    return [] if own or changes else list(CALIBRATIONS)
