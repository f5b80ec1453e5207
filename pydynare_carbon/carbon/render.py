"""The carbon model's .mod file and helper functions, rendered from the templates."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from ..dynare.modfile import modtext
from ..templating import fill, load
from .parameters import CORE, EXTENSIONS, PARAMETERS
from .scenarios import PAPER_SCENARIOS, Scenario


@dataclass(frozen=True)
class Switch:
    """The shape of a transition: quarters solved, and a ramp or a path for the instrument."""

    periods: int
    phase_in: int = 0
    path: tuple[float, ...] = ()


def render(
    scenario: Scenario,
    names: Iterable[str] = (),
    *,
    switch: Switch | None = None,
    template: Path | None = None,
) -> dict[str, str]:
    """The files of a scenario at the baseline, the .mod first, with the extensions in `names`."""
    given = set(names)
    active = {key: not given.isdisjoint(group) for key, group in EXTENSIONS.items()}
    defaults = {name: modtext.number(item.default or 0) for name, item in CORE.items()}
    if scenario.xi is not None:
        defaults["xi"] = scenario.xi
    if scenario.needs in ("tax", "cap"):
        defaults[scenario.needs] = "0" if scenario.needs == "tax" else "phi1"
    for key, group in EXTENSIONS.items():
        for name, item in group.items() if active[key] else ():
            defaults[name] = "gamma" if item.default is None else modtext.number(item.default)
    context = {
        "scenario": scenario.name,
        "title": scenario.title,
        "policy": scenario.policy,
        "in_paper": scenario.name in PAPER_SCENARIOS and not any(active.values()) and not template,
        "defaults": defaults,
        "catalogue": PARAMETERS,
        "transition": switch,
        **active,
    }
    stem = scenario.name + ("_transition" if switch else "")
    parts = {f"{stem}.mod": "mod", f"{stem}_abatement.m": "abatement"}
    if switch:
        parts[f"{stem}_gains.m"] = "gains"
    loaded = load(template)
    return {name: fill(loaded, context | {"part": part}) for name, part in parts.items()}
