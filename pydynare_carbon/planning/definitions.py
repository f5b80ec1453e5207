"""The kinds of model that a study may be about, behind one interface."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import jinja2.meta
import jinja2.nodes

from .. import templating
from ..carbon import scenarios
from ..carbon.model import spec_for
from ..carbon.parameters import CALIBRATIONS, DERIVED, PARAMETERS
from ..carbon.validity import CarbonValidity, check_values
from ..dynare.modfile import modtext
from ..dynare.modfile.driver import Symbols
from ..dynare.modfile.source import Source
from ..dynare.spec import ModelSpec
from ..errors import InputError, unknown
from ..inputs.study import Study
from ..inputs.text import read_text
from .calibrations import BASELINE, Calibration, KnownParameters

Values = Mapping[str, float]
Describe = Callable[[ModelSpec], Symbols]
_OWN = {BASELINE: ("Baseline", dict[str, float]())}


class ModFile:
    """The user's own .mod file."""

    carbon = False

    def __init__(self, study: Study, path: Path, describe: Describe | None) -> None:
        self.study = study
        self.path = path
        self.describe = describe
        self._source: Source | None = None

    def source(self) -> Source:
        """The file, read once."""
        self._source = self._source or Source.read(self.path, self.study.settings.defines)
        return self._source

    def known_parameters(self) -> KnownParameters:
        """The parameters: from the preprocessor, which knows macros, unless nothing is solved."""
        source = self.source()
        if self.describe:
            names = self.describe(self._spec(source)).parameter_names
        else:
            texts = (source.text(name) for name in source.macro_files)
            names = [name for text in texts for name in modtext.declared("parameters", text)]
        return KnownParameters(names, _OWN, lambda _: None)

    def scenarios(self, names: set[str], default: Sequence[str]) -> list[str]:
        """The scenarios to solve, where these parameters are set; [""] if there are none."""
        if self.study.settings.scenarios:
            raise self.study.fault("a .mod file has no scenarios. Use calibrations.", "scenarios")
        return [""]

    def case(
        self, scenario: str, calibration: Calibration, swept: Sequence[str]
    ) -> tuple[ModelSpec, Values]:
        """What to solve, and the values to put on its calibration lines."""
        return self._spec(self.source()), calibration.values

    def _spec(self, source: Source) -> ModelSpec:
        return ModelSpec(
            source, order=self.study.settings.order, pruning=self.study.settings.pruning
        )


class OwnTemplate(ModFile):
    """A Jinja2 template of the user's that does not extend ours."""

    def __init__(self, study: Study, path: Path, describe: Describe | None) -> None:
        super().__init__(study, path, describe)
        self._tree = templating.syntax_tree(path)
        fixed = {"scenario", "calibration", *study.settings.defines}
        self._variables = sorted(jinja2.meta.find_undeclared_variables(self._tree) - fixed)

    def known_parameters(self) -> KnownParameters:
        """Its variables, and the parameters that it declares."""
        text = re.sub(r"(?s)\{[{%#].*?[#%}]\}", " ", read_text(self.path))
        names = dict.fromkeys([*modtext.declared("parameters", text), *self._variables])
        given = {key for entry in self.study.settings.calibrations.values() for key in entry}
        given -= {"base", "label"}
        for name in self._variables:
            # A slip in the template is told as such, before the right name is called unknown.
            if name not in given and given - set(names):
                self._text("", Calibration(BASELINE, "", dict.fromkeys(given, 1.0)))
        return KnownParameters(list(names), _OWN, lambda _: None)

    def scenarios(self, names: set[str], default: Sequence[str]) -> list[str]:
        """Whatever the study names: the template gives them their meaning."""
        return list(dict.fromkeys(self.study.settings.scenarios or [""]))

    def _text(self, scenario: str, calibration: Calibration) -> str:
        texts = {"scenario": scenario, "calibration": calibration.name}
        context = {key: modtext.comment_safe(text) for key, text in texts.items()}
        # A whole number is rendered as one, so that it can count periods or lags.
        values = {name: int(x) if x.is_integer() else x for name, x in calibration.values.items()}
        return templating.fill(
            templating.load(self.path), context | self.study.settings.defines | values
        )

    def case(
        self, scenario: str, calibration: Calibration, swept: Sequence[str]
    ) -> tuple[ModelSpec, Values]:
        """The rendered file. Values that the template does not use go on their lines."""
        uses = [node.name for node in self._tree.find_all(jinja2.nodes.Name)]
        for name in set(swept) & set(self._variables):
            line = rf"(?<![\w.]){name}\s*=\s*\{{\{{\s*{name}\s*\}}\}}\s*;"
            if uses.count(name) > 1 or not re.search(line, read_text(self.path)):
                raise InputError(
                    f"{self.path}: {name} cannot be swept, since a sweep renders the template "
                    f"once. Use it only in the line `{name} = {{{{ {name} }}}};`."
                )
        placeholders = dict.fromkeys(set(swept) & set(self._variables), float("nan"))
        text = self._text(
            scenario, replace(calibration, values=placeholders | dict(calibration.values))
        )
        name = self.path.name.partition(".")[0]
        source = Source.read(self.path.with_name(f"{name}.mod"), text=text)
        values = {key: x for key, x in calibration.values.items() if key not in self._variables}
        return self._spec(replace(source, template=str(self.path))), values


class CarbonModel:
    """The paper's model, or a template that extends it."""

    carbon = True

    def __init__(self, study: Study, template: Path | None) -> None:
        self.study = study
        self.template = template
        self._specs: dict[tuple[str, frozenset[str]], ModelSpec] = {}
        if study.settings.defines and template is None:
            raise study.fault("the carbon model has no macro variables to define.", "defines")

    def _spec(self, scenario: str, names: Sequence[str]) -> ModelSpec:
        key, settings = (scenario, frozenset(names)), self.study.settings
        if key not in self._specs:
            spec = spec_for(scenario, names, template=self.template, defines=settings.defines)
            self._specs[key] = replace(spec, order=settings.order, pruning=settings.pruning)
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
        names = list(dict.fromkeys([*PARAMETERS, *extra, *DERIVED]))
        return KnownParameters(names, CALIBRATIONS, lambda values: check_values(values, extra))

    def scenarios(self, names: set[str], default: Sequence[str]) -> list[str]:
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


def definition_of(study: Study, describe: Describe | None) -> ModFile | CarbonModel:
    """The kind of model that a study names."""
    settings = study.settings
    if settings.model and settings.template:
        raise study.fault("give a model or a template, not both.", "template")
    if settings.model:
        return ModFile(study, study.file(settings.model), describe)
    template = study.file(settings.template) if settings.template else None
    if template is not None:
        read_text(template)
        if not templating.extends_ours(template):
            return OwnTemplate(study, template, describe)
    return CarbonModel(study, template)
