"""The user's own models: a .mod file, or a Jinja2 template that does not extend ours."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import jinja2.meta
import jinja2.nodes

from .. import templating
from ..dynare.modfile import modtext
from ..dynare.modfile.source import Source
from ..dynare.spec import ModelSpec
from ..errors import InputError
from ..inputs.study import Study
from ..inputs.text import read_text
from .calibrations import BASELINE, Calibration, KnownParameters
from .definitions import Describe, ModelDefinition, Values


class ModFile(ModelDefinition):
    """A .mod file, read once."""

    def __init__(self, study: Study, source: Source, describe: Describe | None) -> None:
        super().__init__(study)
        self.spec = self._as_studied(ModelSpec(source))
        self._describe = describe

    def known_parameters(self) -> KnownParameters:
        """From the preprocessor, which knows macros, unless nothing is to be solved."""
        source = self.spec.source
        if self._describe:
            return KnownParameters(self._describe(source).settable)
        return KnownParameters(modtext.settable("\n".join(map(source.text, source.macro_files))))

    def scenarios(self, names: set[str]) -> list[str]:
        """There are none."""
        if self.study.settings.scenarios:
            raise self.study.fault("a .mod file has no scenarios. Use calibrations.", "scenarios")
        return [""]

    def case(
        self, scenario: str, calibration: Calibration, swept: Sequence[str]
    ) -> tuple[ModelSpec, Values]:
        """The file, and all of the calibration's values."""
        return self.spec, calibration.values


class OwnTemplate(ModelDefinition):
    """A Jinja2 template of the user's that does not extend ours."""

    def __init__(self, study: Study, path: Path) -> None:
        super().__init__(study)
        self.path = path
        self._tree = templating.syntax_tree(path)
        fixed = {"scenario", "calibration", *study.settings.defines}
        self._variables = sorted(jinja2.meta.find_undeclared_variables(self._tree) - fixed)

    def known_parameters(self) -> KnownParameters:
        """Its variables, and the parameters that it declares."""
        text = re.sub(r"(?s)\{[{%#].*?[#%}]\}", " ", read_text(self.path))
        names = dict.fromkeys([*modtext.settable(text), *self._variables])
        given = {key for entry in self.study.settings.calibrations.values() for key in entry}
        given -= {"base", "label"}
        for name in self._variables:
            # A slip in the template is told as such, before the right name is called unknown.
            if name not in given and given - set(names):
                self._text("", Calibration(BASELINE, "", dict.fromkeys(given, 1.0)))
        return KnownParameters(list(names))

    def scenarios(self, names: set[str]) -> list[str]:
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
        source = Source.read(
            self.path.with_name(f"{name}.mod"), None, text, self.study.settings.options
        )
        values = {key: x for key, x in calibration.values.items() if key not in self._variables}
        return self._as_studied(
            ModelSpec(replace(source, title=f"{name}.mod as rendered from {self.path}"))
        ), values
