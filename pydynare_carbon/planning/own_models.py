"""The user's own models: a .mod file, or a Jinja2 template that does not extend ours."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import jinja2.meta
import jinja2.nodes

from .. import checks, templating
from ..dynare.modfile import modtext
from ..dynare.modfile.source import Source
from ..dynare.spec import ModelSpec
from ..errors import InputError
from ..inputs.study import Study
from ..inputs.text import as_first_read, read_text
from .calibrations import BASELINE, Calibration, KnownParameters
from .definitions import Describe, ModelDefinition, Values


class ModFile(ModelDefinition):
    """A .mod file, read once."""

    checked_on_load = True

    def __init__(
        self, study: Study, files: dict[Path, bytes], chosen: str | None, source: Source
    ) -> None:
        super().__init__(study, files, chosen)
        if study.settings.scenarios or chosen is not None:
            raise study.fault("a .mod file has no scenarios. Use calibrations.", "scenarios")
        self._spec = ModelSpec(source, fast=study.settings.fast)

    def known_parameters(self, describe: Describe | None) -> KnownParameters:
        """From the preprocessor, which knows macros, unless nothing is to be solved."""
        source = self._spec.run_source
        if describe:
            return KnownParameters(describe(source).settable)
        return KnownParameters(modtext.settable("\n".join(map(source.text, source.macro_files))))

    def scenarios(self, calibrated: Collection[str], changed: Collection[str]) -> list[str]:
        """There are none."""
        return [""]

    def case(
        self, scenario: str, calibration: Calibration, swept: Sequence[str]
    ) -> tuple[ModelSpec, Values]:
        """The file, and all of the calibration's values."""
        return self._spec, calibration.values


class OwnTemplate(ModelDefinition):
    """A Jinja2 template of the user's that does not extend ours."""

    def __init__(
        self, study: Study, files: dict[Path, bytes], chosen: str | None, path: Path
    ) -> None:
        super().__init__(study, files, chosen)
        if chosen is not None and study.settings.scenarios:
            checks.chosen("scenario", chosen, study.settings.scenarios)
        self.path = path
        self._written = read_text(path)
        tree = templating.syntax_tree(path)
        used = jinja2.meta.find_undeclared_variables(tree)
        self._variables = sorted(used - {"scenario", "calibration"})
        # Another template that this one reads may use any name.
        alone = not list(jinja2.meta.find_referenced_templates(tree))
        self._notes = tuple(
            f"{path.name} has no template variable {name!r}, so defining it changes nothing."
            for name in study.settings.defines
            if alone and name not in used
        )
        self._uses = [node.name for node in tree.find_all(jinja2.nodes.Name)]

    def known_parameters(self, describe: Describe | None) -> KnownParameters:
        """Its variables, and the parameters that it declares."""
        text = re.sub(r"(?s)\{[{%#].*?[#%}]\}", " ", self._written)
        names = dict.fromkeys([*modtext.settable(text), *self._variables])
        given = {key for entry in self.study.settings.calibrations.values() for key in entry}
        given -= {"base", "label"}
        for name in self._variables:
            # A slip in the template is told as such, before the right name is called unknown.
            if name not in given and given - set(names):
                self._text("", Calibration(BASELINE, "", dict.fromkeys(given, 1.0)))
        return KnownParameters(list(names))

    def scenarios(self, calibrated: Collection[str], changed: Collection[str]) -> list[str]:
        """Whatever the user names: the template gives them their meaning."""
        if self.chosen is not None:
            return [self.chosen]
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
        for name in set(swept) & set(self._variables):
            line = rf"(?<![\w.]){name}\s*=\s*\{{\{{\s*{name}\s*\}}\}}\s*;"
            if self._uses.count(name) > 1 or not re.search(line, self._written):
                raise InputError(
                    f"{self.path}: {name} cannot be swept, since a sweep renders the template "
                    f"once. Use it only in the line `{name} = {{{{ {name} }}}};`."
                )
        placeholders = dict.fromkeys(set(swept) & set(self._variables), float("nan"))
        filled = replace(calibration, values=placeholders | dict(calibration.values))
        file = self.path.with_name(f"{self.path.name.partition('.')[0]}.mod")
        with as_first_read(self.files):
            source = Source.read(
                file, None, self._text(scenario, filled), self.study.settings.options
            )
        values = {key: x for key, x in calibration.values.items() if key not in self._variables}
        title = f"{file.name} as rendered from {self.path}"
        return ModelSpec(replace(source, title=title, notes=self._notes)), values
