"""The carbon model as something to solve, or to hand to an economist."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from .. import checks
from ..dynare import solving
from ..dynare.access import EngineAccess
from ..dynare.modfile.defines import Define
from ..dynare.modfile.options import checked
from ..dynare.modfile.source import Source
from ..dynare.solution import Solution
from ..dynare.spec import ModelSpec, numbers
from ..errors import unknown
from .parameters import CALIBRATIONS, CORE
from .render import Switch, render
from .scenarios import Scenario, scenario_named
from .validity import CarbonValidity


def base_and_changes(
    calibration: str | Mapping[str, float], changes: Mapping[str, float]
) -> tuple[str, dict[str, float]]:
    """One of the paper's calibrations, and what differs. A mapping changes the baseline."""
    if hasattr(calibration, "items"):
        return "baseline", numbers(dict(calibration.items())) | numbers(changes)
    if not isinstance(calibration, str) or calibration not in CALIBRATIONS:
        raise unknown("calibration", calibration, CALIBRATIONS)
    return calibration, numbers(changes)


def calibrated(
    calibration: str | Mapping[str, float], changes: Mapping[str, float]
) -> dict[str, float]:
    """A calibration with further changes, as changes to the baseline."""
    base, further = base_and_changes(calibration, changes)
    return CALIBRATIONS[base][1] | further


@dataclass(frozen=True, kw_only=True)
class CarbonSpec(ModelSpec):
    """A scenario's files, and what it takes to render them with another extension."""

    scenario: str
    #: The user's template with its defines and options, as `spec_for` took them.
    origin: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def compensated(self, values: Mapping[str, float], welfare: str) -> tuple[ModelSpec, str]:
        """With the extension `compensation`."""
        checks.chosen("welfare", welfare, ("welfare", "U_S", "U_H"))
        own = spec_for(self.scenario, [*values, "compensation"], **self.origin)
        return replace(self, source=own.source), f"compensated_{welfare}"


def spec_for(
    scenario: str,
    names: Iterable[str] = (),
    *,
    switch: Switch | None = None,
    template: Path | None = None,
    defines: Mapping[str, Define] | None = None,
    options: Sequence[str] = (),
) -> CarbonSpec:
    """A scenario at the baseline, with the extensions that these parameters need."""
    chosen = scenario_named(scenario)
    beyond = frozenset(name for name in names if name not in CORE)
    if template is None:
        source = _ours(chosen, beyond, switch)
        source = replace(source, options=checked(options)) if options else source
        return CarbonSpec(source, CarbonValidity(chosen), scenario=scenario)
    rendered = render(chosen, beyond, switch=switch, template=template)
    (main, text), *helpers = rendered.files.items()
    source = Source.read(template.with_name(main), defines, text, options)
    files = {**source.files, **{source.beside_main(name): t.encode() for name, t in helpers}}
    source = replace(
        source, files=files, title=f"{main} as rendered from {template}", notes=rendered.notes
    )
    origin = {"template": template, "defines": defines, "options": options}
    return CarbonSpec(
        source, CarbonValidity(chosen, rendered.own), scenario=scenario, origin=origin
    )


@lru_cache(maxsize=64)
def _ours(scenario: Scenario, names: frozenset[str], switch: Switch | None) -> Source:
    return Source.generated(render(scenario, names, switch=switch).files)


def solve(
    scenario: str, /, calibration: str | Mapping[str, float] = "baseline", **parameters: float
) -> Solution:
    """Solve the carbon model to second order, with pruning.

    Parameters
    ----------
    scenario
        bau, unconstrained, to_savers, uniform or to_htm; constrained, fixed_tax or cap, which
        need `xi`, `tax` or `cap`; or ramsey.
    calibration
        One of the paper's seven, or a mapping of changes to the baseline.
    **parameters
        Changes to it, such as ``gamma=0.25``.
    """
    values = calibrated(calibration, parameters)
    return solving.solve(EngineAccess(), spec_for(scenario, values), values)
