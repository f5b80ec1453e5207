"""Jinja2 templates, ours and the user's: loading them, and errors that name the line."""

import re
import traceback
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import jinja2
import jinja2.nodes

from .dynare.modfile import modtext
from .errors import InputError, nearest, unknown
from .inputs.text import read_text

BASE = "carbon.mod.j2"

# In a wheel the templates lie inside the package; in a checkout, beside it.
_PACKAGE = Path(__file__).resolve().parent
TEMPLATES = next(
    folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir()
)


class _Loader(jinja2.BaseLoader):
    """Looks in the user's folder, then in ours, and reads files however they were saved."""

    def __init__(self, folder: Path | None) -> None:
        self.folders = [folder, TEMPLATES] if folder else [TEMPLATES]

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        # Our own names always mean our own files, so that a user's carbon.mod.j2 cannot loop.
        folders = [TEMPLATES] if (TEMPLATES / template).is_file() else self.folders
        for folder in folders:
            if (folder / template).is_file():
                return read_text(folder / template), str(folder / template), None
        raise jinja2.TemplateNotFound(template)


class _Environment(jinja2.Environment):
    """Strict about undefined names, with the filters that the templates use."""

    def __init__(self, folder: Path | None) -> None:
        super().__init__(
            loader=_Loader(folder),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            keep_trailing_newline=True,
        )
        self.filters.update(
            substitute=_substitute,
            factor=_factor,
            elementwise=_elementwise,
            declared_parameters=lambda text: modtext.declared("parameters", text),
            used_in=_used_in,
        )


@lru_cache(maxsize=1)
def _our_environment() -> jinja2.Environment:
    return _Environment(None)


def load(path: Path | None) -> jinja2.Template:
    """Our template, or the user's, read afresh."""
    if path is None:
        return _our_environment().get_template(BASE)
    environment = _Environment(path.parent)
    try:
        code: CodeType = environment.compile(read_text(path), path.name, str(path))
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.message}") from None
    return jinja2.Template.from_code(environment, code, environment.globals)


def syntax_tree(path: Path) -> jinja2.nodes.Template:
    """The parsed form of a user's template."""
    return load(path).environment.parse(read_text(path))


def extends_ours(path: Path) -> bool:
    """Whether a user's template builds on ours. If so, its block names are checked."""
    chain: list[Path] = []
    while path not in chain and path.is_file():
        chain.append(path)
        parent = syntax_tree(path).find(jinja2.nodes.Extends)
        if parent is None or not isinstance(parent.template, jinja2.nodes.Const):
            return False
        if parent.template.value == BASE:
            _check_blocks(chain)
            return True
        path = chain[0].parent / parent.template.value
    return False


def _check_blocks(chain: list[Path]) -> None:
    """Jinja2 ignores a block that the parent lacks, which would solve the wrong model."""
    known = set(load(None).blocks)
    for path in reversed(chain):
        tree = syntax_tree(path)
        for block in tree.body:
            if isinstance(block, jinja2.nodes.Block) and block.name not in known:
                raise unknown("block", block.name, sorted(known), f"{path}, line {block.lineno}")
        known.update(block.name for block in tree.find_all(jinja2.nodes.Block))


def fill(template: jinja2.Template, context: Mapping[str, Any]) -> str:
    """Render a template; a fault in it is an error with its file and line."""
    try:
        return template.render(context)
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{error.filename}, line {error.lineno}: {error.message}") from None
    except (jinja2.TemplateError, ArithmeticError, TypeError, RecursionError) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frame = [frame for frame in frames if not frame.filename.endswith(".py")][-1]
        problem = str(error)
        if isinstance(error, jinja2.TemplateNotFound):
            problem = f"there is no template {error.name!r}. Ours is {BASE!r}"
        elif name := re.fullmatch(r"'(\w+)' is undefined", problem):
            guess = nearest(name[1], context)
            hint = f"Did you mean {guess!r}?" if guess else f"Defined: {', '.join(context)}."
            problem = f"unknown template variable {name[1]!r}. {hint}"
        raise InputError(f"{frame.filename}, line {frame.lineno}: {problem}") from None


def _substitute(formula: str, **values: str) -> str:
    """A formula with symbols replaced by expressions."""
    wrapped = {key: text if text.isidentifier() else f"({text})" for key, text in values.items()}
    return re.sub(r"\b\w+\b", lambda word: wrapped.get(word[0], word[0]), formula.strip())


def _factor(formula: str) -> str:
    """A formula that is safe to multiply or divide by."""
    outside = formula
    while (shorter := re.sub(r"\([^()]*\)", "x", outside)) != outside:
        outside = shorter
    return f"({formula})" if re.search(r"[-+*/]", outside) else formula


def _elementwise(formula: str) -> str:
    """Dynare arithmetic as Octave arithmetic on vectors."""
    lines = [" ".join(line.split()) for line in modtext.without_comments(formula).split(";")]
    return re.sub(r"([*/^])", r".\1", ";\n".join(lines).strip())


def _used_in(names: Iterable[str], text: str) -> list[str]:
    words = set(re.findall(r"\w+", text))
    return [name for name in names if name in words]
