"""Preprocessing a model in an engine's scratch folder."""

import re
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..engine.process import Clock, Engine
from ..errors import ModSyntaxError
from . import driver, modtext, tuning
from .source import Source

_KEPT = 16
_PLACE = re.compile(
    r'(?P<file>"[^"\n]+"|[^\n:]+?):? line (?P<line>\d+), cols? (?P<column>\d+)'
    r"(?:-\d+| - line \d+, col \d+| to line \d+, col \d+)?:? ?"
)


@dataclass(frozen=True)
class Compiled:
    """A model as it lies in the scratch folder: all of it in `top`, the .mod file in `folder`."""

    source: Source
    top: Path
    folder: Path
    name: str
    driver: driver.Driver
    log: str

    def address(self) -> dict[str, Any]:
        """The part of a request that tells Octave which model it is about."""
        return {"folder": _bytes(str(self.folder)), "reads_info": float(self.driver.reads_info)}

    def remove(self) -> None:
        """Delete the files."""
        shutil.rmtree(self.top, ignore_errors=True)


def _bytes(text: str) -> Any:
    """Text travels as numbers: it can then be neither truncated nor taken for code."""
    return np.frombuffer(text.encode("utf-8", "surrogateescape"), dtype=np.uint8).astype(float)


def cached(engine: Engine, source: Source, clock: Clock) -> Compiled:
    """The model, preprocessed once per engine."""
    key = (source.digest, source.root)
    if key not in engine.compiled:
        engine.compiled[key] = preprocess(engine, source, clock)
        if len(engine.compiled) > _KEPT:
            engine.compiled.popitem(last=False)[1].remove()
    engine.compiled.move_to_end(key)
    compiled: Compiled = engine.compiled[key]
    return compiled


def for_perturbation(engine: Engine, source: Source, order: int | None, clock: Clock) -> Compiled:
    """The model with the derivatives that a solution of this order needs."""
    compiled = cached(engine, source, clock)
    if compiled.driver.stochastic and (order or 0) <= compiled.driver.derivatives:
        return compiled
    # The preprocessor goes by the commands that it sees. This one is never run.
    source = source.edited(modtext.without_foresight)
    command = f"\n{driver.END}\nstoch_simul(order={int(order or 2)});\n"
    return cached(engine, source.with_main(source.text(source.main) + command), clock)


def preprocess(engine: Engine, source: Source, clock: Clock) -> Compiled:
    """The model, preprocessed in a new folder."""
    name = _working_name(engine, source, clock)
    top = Path(tempfile.mkdtemp(prefix="model-", dir=engine.scratch))
    try:
        folder = source.lay_out(top, name)
        command = [str(engine.installation.preprocessor), f"{name}.mod", *source.defines]
        command += engine.preprocessor_options
        status = engine.run_program(command, folder, clock)
        log = engine.log.replace(f"{name}.mod", source.shown(source.main))
        file = folder / f"+{name}" / "driver.m"
        if status != 0 or not file.is_file():
            raise _syntax_error(engine.log, log, source, name)
        parts = driver.split(file.read_text(encoding="utf-8", errors="replace"))
        for script, text in parts.scripts.items():
            (folder / f"{script}.m").write_text(text, encoding="utf-8")
        tuning.tune(file.parent)
    except BaseException:
        shutil.rmtree(top, ignore_errors=True)
        raise
    return Compiled(source, top, folder, name, parts, log)


def _working_name(engine: Engine, source: Source, clock: Clock) -> str:
    """A name that Dynare takes and nothing in Octave has; the file's own only if it counts on it.

    A model named like any function, or like a variable inside one of Dynare's, fails oddly.
    """
    stem = source.stem
    code = " ".join(modtext.without_comments(source.text(name)) for name in source.macro_files)
    uses = rf"\b{re.escape(stem)}(?:/|\.(?:static|dynamic|sparse)|_(?:results|mode|mh_|simul))"
    if (
        re.fullmatch(r"[A-Za-z]\w{0,30}", stem, re.ASCII)
        and re.search(rf"{uses}|load_mh_file", code)
        and source.beside_main(stem + ".m") not in source.files
        and engine.call({"task": "is_free", "name": _bytes(stem)}, clock)
    ):
        return stem
    return "model_" + re.sub(r"\W", "_", stem, flags=re.ASCII)[:24]


def _syntax_error(output: str, log: str, source: Source, name: str) -> ModSyntaxError:
    """The preprocessor's complaint, pointed at the user's own file."""
    start = re.search(r"(?m)^(?:ERROR|Macro-processing error)", output)
    words = (output[start.start() :] if start else output).strip() or "The preprocessor failed."
    words = re.sub(r"(?m)^ERROR:? ?(?:in macro-processor: )?|^- ", "", words)
    words = words.replace("Macro-processing error: backtrace...\n", "")
    place = _PLACE.search(words)
    if place is None:
        return ModSyntaxError(
            f"{source.shown(source.main)}: {words}", log=log, file=source.shown(source.main)
        )
    named = place["file"].strip('" ').rpartition('"')[2]
    key = source.main if named == f"{name}.mod" else source.beside_main(named)
    if key not in source.files:
        key = next((each for each in source.files if each.endswith(f"/{named}")), key)
    line, column = int(place["line"]), int(place["column"])
    lines = source.text(key).split("\n")
    text = lines[line - 1] if 0 < line <= len(lines) else None
    cause = " ".join((words[: place.start()] + words[place.end() :]).split())
    cause = cause.replace(f"{name}.mod", Path(source.main).name)
    if text is not None:
        # The preprocessor counts bytes.
        column = len(text.encode()[: column - 1].decode("utf-8", "ignore")) + 1
        cause += f"\n    {text.expandtabs(1)}\n    {' ' * (column - 1)}^"
    file = source.shown(key)
    return ModSyntaxError(
        f"{file}, line {line}, column {column}: {cause}",
        log=log,
        file=file,
        line=line,
        column=column,
        text=text,
    )
