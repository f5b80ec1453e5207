"""Jinja2 templates, ours and the user's: loading them, and errors that name the line."""

import re
import traceback
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

import jinja2
import jinja2.ext
import jinja2.nodes
import jinja2.parser
import jinja2.runtime

from .dynare.modfile import modtext
from .errors import InputError, nearest, unknown
from .inputs.text import is_readable, read_text

BASE = "carbon.mod.j2"
#: The context's entry for the function that takes each part. No template variable can hide it.
TAKE_PART = "take part"

# In a wheel the templates lie inside the package; in a checkout, beside it.
_PACKAGE = Path(__file__).resolve().parent
TEMPLATES = next(
    folder for folder in (_PACKAGE / "templates", _PACKAGE.parent / "templates") if folder.is_dir()
)


class _PartTag(jinja2.ext.Extension):
    """`{% part "name" %}`, a line in the table of contents."""

    tags = {"part"}  # noqa: RUF012

    def parse(self, parser: jinja2.parser.Parser) -> jinja2.nodes.Node:
        line = next(parser.stream).lineno
        arguments = [jinja2.nodes.ContextReference(), parser.parse_expression()]
        return jinja2.nodes.ExprStmt(self.call_method("_take", arguments), lineno=line)

    def _take(self, context: jinja2.runtime.Context, name: str) -> None:
        context[TAKE_PART](context, name)


def _environment(loader: jinja2.BaseLoader) -> jinja2.Environment:
    return jinja2.Environment(
        loader=loader,
        extensions=[_PartTag],
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )


@lru_cache
def our_text(name: str) -> str:
    """One of our templates, as it is written."""
    return (TEMPLATES / name).read_text("utf-8")


@lru_cache(maxsize=8)
def ours(given_up: frozenset[str] = frozenset()) -> jinja2.Environment:
    """Our templates. Each of the model's names in `given_up` gets an underscore at its end."""

    def source(name: str) -> str:
        return re.sub(
            r"\w+", lambda word: f"{word[0]}_" if word[0] in given_up else word[0], our_text(name)
        )

    return _environment(jinja2.FunctionLoader(source if given_up else our_text))


class _UsersLoader(jinja2.BaseLoader):
    """Looks in the user's folder, and reads files however they were saved."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, None]:
        # This name always means our file, so that a user's carbon.mod.j2 cannot loop.
        path = (TEMPLATES if template == BASE else self.folder) / template
        if not is_readable(path):
            raise jinja2.TemplateNotFound(template)
        return read_text(path), str(path), None


def load(path: Path | None) -> jinja2.Template:
    """Our table of contents, or the user's template, read afresh."""
    if path is None:
        return ours().get_template(BASE)
    environment = _environment(_UsersLoader(path.parent))
    try:
        code: CodeType = environment.compile(read_text(path), path.name, str(path))
    except jinja2.TemplateSyntaxError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.message}") from None
    return jinja2.Template.from_code(environment, code, environment.globals)


def syntax_tree(path: Path) -> jinja2.nodes.Template:
    """The parsed form of a user's template."""
    return load(path).environment.parse(read_text(path))


def our_parts() -> list[str]:
    """The parts in the table of contents."""
    return re.findall(r'\{% part "(.*)" %\}', our_text(BASE))


def open_blocks() -> list[str]:
    """The blocks of our parts that a user's template may have."""
    text = "".join(our_text(f"{name}.j2") for name in our_parts())
    return sorted(set(re.findall(r"\{% block ([a-z]\w*)", text)))


def _chain(path: Path) -> list[Path]:
    """The user's templates, from the one that extends ours to this one; none if none does."""
    chain: list[Path] = []
    folder = path.parent
    while path not in chain and is_readable(path):
        chain.insert(0, path)
        parent = syntax_tree(path).find(jinja2.nodes.Extends)
        if parent is None or not isinstance(parent.template, jinja2.nodes.Const):
            break
        if parent.template.value == BASE:
            return chain
        path = folder / parent.template.value
    return []


def extends_ours(path: Path) -> bool:
    """Whether a user's template builds on ours."""
    return bool(_chain(path))


def blocks_of_ours(path: Path) -> set[str]:
    """Those of our blocks that a user's template has. One within another is the user's own.

    Jinja2 ignores a block that the parent lacks, which would solve the wrong model.
    """
    known, found, own = open_blocks(), set(), set[str]()
    for each in _chain(path):
        tree = syntax_tree(each)
        _refuse_stray_statements(tree, each)
        blocks = list(tree.find_all(jinja2.nodes.Block))
        own.update(inner.name for block in blocks for inner in block.find_all(jinja2.nodes.Block))
        for block in blocks:
            if block.name not in own and block.name not in known:
                raise unknown("block", block.name, known, f"{each}, line {block.lineno}")
            found.add(block.name)
    return found - own


def _refuse_stray_statements(tree: jinja2.nodes.Template, path: Path) -> None:
    """Jinja2 drops whatever stands after `extends` and outside a block."""
    extends = next(tree.find_all(jinja2.nodes.Extends))
    for node in tree.body:
        if isinstance(node, jinja2.nodes.Output) and node.lineno >= extends.lineno:
            for data in node.find_all(jinja2.nodes.TemplateData):
                if found := re.search(r"\S.*;", modtext.code_only(data.data)):
                    line = data.lineno + data.data.count("\n", 0, found.start())
                    raise InputError(
                        f"{path}, line {line}: `{found[0]}` stands outside any block, where it "
                        "would be left out. Values and estimated_params go in `calibration`."
                    )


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
            names = [key for key, value in context.items() if not callable(value)]
            guess = nearest(name[1], names)
            hint = f"Did you mean {guess!r}?" if guess else f"Defined: {', '.join(names)}."
            problem = f"unknown template variable {name[1]!r}. {hint}"
        raise InputError(f"{frame.filename}, line {frame.lineno}: {problem}") from None
