"""The carbon model as something to solve, or to hand to an economist."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from .. import checks
from ..dynare.modfile.defines import Define
from ..dynare.modfile.options import checked
from ..dynare.modfile.source import Source
from ..dynare.spec import ModelSpec
from ..inputs.text import as_first_read
from .parameters import CORE
from .render import Switch, render
from .scenarios import Scenario, scenario_named
from .validity import CarbonValidity


@dataclass(frozen=True)
class Variant:
    """The paper's model, or a user's template that extends it, with macros and Dynare's options."""

    template: Path | None
    defines: Mapping[str, Define]
    options: Sequence[str]
    #: The template and what it includes, as they were first read.
    files: dict[Path, bytes]

    def spec(
        self, scenario: str, names: Iterable[str] = (), switch: Switch | None = None
    ) -> "CarbonSpec":
        """A scenario at the baseline, with the extensions that these parameters need."""
        chosen, beyond = scenario_named(scenario), frozenset(names).difference(CORE)
        if self.template is None:
            source = _ours(chosen, beyond, switch, checked(self.options))
            return CarbonSpec(source, CarbonValidity(chosen), scenario=scenario, variant=self)
        with as_first_read(self.files):
            rendered = render(chosen, beyond, switch=switch, template=self.template)
            (main, text), *helpers = rendered.files.items()
            source = Source.read(self.template.with_name(main), self.defines, text, self.options)
        files = {**source.files, **{source.beside_main(name): t.encode() for name, t in helpers}}
        title = f"{main} as rendered from {self.template}"
        source = replace(source, files=files, title=title, notes=rendered.notes)
        validity = CarbonValidity(chosen, rendered.own)
        return CarbonSpec(
            source, validity, scenario=scenario, variant=self, calibrated=rendered.calibrated
        )


@lru_cache(maxsize=64)
def _ours(
    scenario: Scenario, names: frozenset[str], switch: Switch | None, options: tuple[str, ...]
) -> Source:
    return replace(Source.generated(render(scenario, names, switch=switch).files), options=options)


@dataclass(frozen=True, kw_only=True)
class CarbonSpec(ModelSpec):
    """A scenario's files, and what it takes to render them with another extension."""

    scenario: str
    variant: Variant = field(compare=False)
    #: The numbers that the template gives to the paper's own parameters.
    calibrated: Mapping[str, float] = field(default_factory=dict, compare=False)

    def compensated(self, values: Mapping[str, float], welfare: str) -> tuple[ModelSpec, str]:
        """With the extension `compensation`."""
        checks.chosen("welfare", welfare, ("welfare", "U_S", "U_H"))
        own = self.variant.spec(self.scenario, [*values, "compensation"])
        return replace(self, source=own.source), f"compensated_{welfare}"
