"""Putting the model's parts, and a user's blocks, together.

The parts share one Jinja2 context and the user's template keeps its own, so neither sees the
other's variables. Only the blocks are joined.
"""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from jinja2.runtime import Context

from .. import templating
from ..dynare.modfile import modtext
from .parameters import VARIABLES, in_order

#: The blocks that add up over the parts. Of any other, the last part's counts.
SECTIONS = (
    *("variables", "innovations", "parameters", "_computed", "calibration"),
    *("definitions", "_limits", "equations", "shocks", "_commands"),
    *("derived_parameters", "steady_state", "_steady_last"),
)

_Block = Callable[[Context], Iterator[str]]


class Assembly:
    """The chosen parts of the table of contents, under the user's template if there is one."""

    def __init__(
        self,
        chosen: Collection[str],
        variables: Mapping[str, Any],
        template: Path | None,
        given_up: frozenset[str] = frozenset(),
    ) -> None:
        """`given_up` are the names of ours that the template uses for something else."""
        self._chosen = chosen
        self._environment = templating.ours(given_up)
        self._sections: dict[str, list[_Block]] = {name: [] for name in SECTIONS}
        self._own = templating.blocks_of_ours(template) if template else set()
        self._used: dict[str, str] = {}
        self.replaced = self._own - set(SECTIONS)
        self.variables = {**variables, "u": self._utility, "du": self._marginal_utility}
        shared = self.variables | {"replaced": self.replaced, "factor": factor}
        self._ours = templating.load(None).new_context(shared)
        #: Our text and the user's, for each replaced block that the files have used.
        self.replacements: dict[str, tuple[str, str]] = {}
        context = self.variables | {templating.TAKE_PART: self._take}
        #: What the user's template has before its `extends`.
        self.preamble = templating.fill(templating.load(template), context).strip()
        self._join()

    def _take(self, users: Context, name: str) -> None:
        self._users = users
        if name not in self._chosen:
            return
        for key, block in self._environment.get_template(f"{name}.j2").blocks.items():
            if key in SECTIONS:
                self._sections[key].append(block)
            else:
                self._ours.blocks.setdefault(key, []).insert(0, block)

    def _join(self) -> None:
        """Let the user's blocks stand before ours, and reach ours by `super()` and `self`."""
        for name in templating.open_blocks():
            below = self._ours.blocks.get(name, [lambda _: iter(())])[0]
            self._users.blocks.setdefault(name, []).append(self._in_our_context(below))
            if name in self.replaced and name in self._ours.blocks:
                self._ours.blocks[name].insert(0, self._replacement(name, below))

    def _in_our_context(self, block: _Block) -> _Block:
        return lambda _: block(self._ours)

    def _replacement(self, name: str, below: _Block) -> _Block:
        def block(context: Context) -> Iterator[str]:
            self.replacements[name] = "".join(below(context)), self.users_text(name)
            yield self.replacements[name][1]

        return block

    def users_text(self, name: str) -> str:
        """The text of one of our blocks in the user's template; empty if it is not there."""
        if name in self._own and name not in self._used:
            self._used[name] = "".join(self._users.blocks[name][0](self._users))
        return self._used.get(name, "")

    def defined_by_user(self) -> list[str]:
        """The names that the user's template declares, or assigns other than as our variables."""
        self.file("model.mod", moves=True)
        code = {name: modtext.code_only(text) for name, text in self._used.items()}
        lists = (code.get(name, "") for name in ("variables", "innovations", "parameters"))
        names = modtext.declared("var", "var " + "\n".join(lists) + ";")
        names += modtext.declared("(?:var|varexo|parameters)", code.get("calibration", ""))
        names += re.findall(r"#\s*(\w+)\s*=", "\n".join(code.values()))
        steady = code.get("derived_parameters", "") + code.get("steady_state", "")
        return names + [
            name for name in re.findall(r"(\w+)\s*=(?!=)", steady) if name not in VARIABLES
        ]

    def _texts(self, name: str) -> list[str]:
        texts = ["".join(block(self._ours)) for block in self._sections[name]]
        return [text.strip("\n") for text in [*texts, self.users_text(name)]]

    def section(self, name: str, between: str = "\n\n") -> str:
        """A section, as the parts and then the user's template fill it."""
        return between.join(filter(str.strip, self._texts(name)))

    def _declarations(self, name: str) -> str:
        *ours, own = self._texts(name)
        lines = [line.partition("  //")[0] for text in ours for line in text.splitlines()]
        return "\n".join(filter(str.strip, [*in_order(lines, lambda line: line.split()[0]), own]))

    def _formula(self, name: str, argument: str) -> str:
        text = "".join(self._ours.blocks[name][0](self._ours)).strip()
        enclosed = argument if re.fullmatch(r"\w+(\([^()]*\))?", argument) else f"({argument})"
        return re.sub(r"\bs\b", lambda _: enclosed, text)

    def _utility(self, argument: str) -> str:
        return self._formula("utility", argument)

    def _marginal_utility(self, argument: str) -> str:
        return factor(self._formula("marginal_utility", argument))

    def file(self, name: str, **more: Any) -> str:
        """One of the layouts in templates/files, filled."""
        tools = {"section": self.section, "declarations": self._declarations, "octave": _octave}
        # A template may give the file a title of its own.
        context = {**self._ours.get_all(), **tools, "title": self._users["title"], **more}
        return templating.fill(self._environment.get_template(f"files/{name}.j2"), context)


def factor(formula: str) -> str:
    """A formula that is safe to multiply or divide by."""
    outside = formula
    while (shorter := re.sub(r"\([^()]*\)", "x", outside)) != outside:
        outside = shorter
    return f"({formula})" if re.search(r"[-+*/]", outside) else formula


def _octave(formula: str, struct: str) -> str:
    """A Dynare formula in `s` as Octave code for a vector, with its other names from a struct."""
    line = " ".join(modtext.without_comments(formula).split())
    line = re.sub(r"(?<![\w.])(?!s\b)[A-Za-z_]\w*\b(?! ?\()", rf"{struct}.\g<0>", line)
    return re.sub(r"[*/^]", r".\g<0>", re.sub(r"\bln\b", "log", line))
