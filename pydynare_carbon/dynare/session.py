"""`Dynare`: the way in for any .mod file."""

import functools
import os
import shutil
import warnings
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from types import TracebackType
from typing import Self

from .. import checks
from ..errors import InputError, ModelWarning, StorageError
from .engine import discovery
from .engine.pool import Pool
from .engine.process import Clock
from .model import EngineAccess, Model
from .modfile import compiler
from .modfile.defines import Define
from .modfile.source import Source
from .results.result import Result
from .spec import ModelSpec, numbers, perform_once

_FAILED = "The file's last solve failed and the file handled that itself, so it has no results."
_CHANGED = (
    "The file changed parameters after its last stoch_simul: `parameters` holds the final "
    "values, and the moments, rules and responses belong to the earlier ones."
)


class Dynare:
    """One Octave with Dynare loaded. Threads may share it; their calls take turns.

    A .mod file is a program, and it runs with your rights.

    Parameters
    ----------
    octave
        The Octave program. By default OCTAVE_EXECUTABLE, then the usual places.
    dynare
        Dynare's matlab folder. By default DYNARE_PATH, then the usual places.
    timeout
        The seconds of wall-clock time that any one call may take.
    """

    def __init__(
        self,
        *,
        octave: str | os.PathLike[str] | None = None,
        dynare: str | os.PathLike[str] | None = None,
        timeout: float | None = None,
    ) -> None:
        self._timeout = checks.seconds("timeout", timeout)
        self._pool = Pool(discovery.find(octave, dynare), size=1)
        self._pool.warm(1)

    @property
    def version(self) -> str:
        """Dynare's version."""
        return self._pool.installation.version

    def run(
        self,
        path: str | os.PathLike[str],
        parameters: Mapping[str, float] | None = None,
        *,
        defines: Mapping[str, Define] | None = None,
        timeout: float | None = None,
        keep: str | os.PathLike[str] | None = None,
    ) -> Result:
        """Run a file's own commands, in a copy of it.

        Parameters
        ----------
        parameters
            Values to put on the file's calibration lines.
        defines
            Macro variables, as Dynare's -D gives them.
        timeout
            Seconds, in place of this session's limit.
        keep
            A new or empty folder for the files that the run writes, which are otherwise dropped.
        """
        folder = None if keep is None else Path(keep)
        if folder and folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{folder} is not an empty folder, so nothing can be kept there.")
        source = Source.read(path, defines)
        copy = functools.partial(_copy, folder) if folder else None
        return run(self._engines(timeout), source, numbers(parameters), copy)

    def load(
        self,
        path: str | os.PathLike[str],
        *,
        defines: Mapping[str, Define] | None = None,
        timeout: float | None = None,
    ) -> Model:
        """Read and preprocess a file, to solve it later. `timeout` holds for each of its calls."""
        return Model(ModelSpec(Source.read(path, defines)), self._engines(timeout))

    def _engines(self, timeout: float | None) -> EngineAccess:
        if self._pool.closed:
            raise InputError("This Dynare session is closed. Start another with Dynare().")
        return EngineAccess(self._pool, checks.seconds("timeout", timeout) or self._timeout)

    def close(self) -> None:
        """End Octave and remove the scratch folder."""
        self._pool.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        self.close()


def run(
    engines: EngineAccess,
    source: Source,
    values: Mapping[str, float],
    keep: Callable[[str, Path], object] | None,
) -> Result:
    """Run a file in a folder of its own. `keep` is shown each file that it wrote, by name."""
    with engines.pool.lease() as engine:
        clock = Clock(engines.timeout)
        compiled = compiler.preprocess(engine, source, clock)
        before = _stamps(compiled.folder) if keep else {}
        try:
            found = perform_once(engine, compiled, "run", values, clock)
        finally:
            if keep:
                for name, file in _written(compiled, before):
                    keep(name, file)
            compiled.remove()
        log = compiled.log + engine.log
    notes = [note for key, note in (("failed", _FAILED), ("changed", _CHANGED)) if found.get(key)]
    for note in notes:
        warnings.warn(note, ModelWarning, 3)
    return Result(source.stem, compiled.driver.symbols, found, log, notes=notes)


def _stamps(folder: Path) -> dict[Path, int]:
    return {file: file.stat().st_mtime_ns for file in folder.rglob("*") if file.is_file()}


def _written(compiled: compiler.Compiled, before: Mapping[Path, int]) -> Iterator[tuple[str, Path]]:
    """The files that a run wrote, by the names that the model's own name would have given."""
    for file, stamp in _stamps(compiled.folder).items():
        if before.get(file) != stamp:
            name = file.relative_to(compiled.folder).as_posix()
            yield name.replace(compiled.name, compiled.source.stem), file


def _copy(target: Path, name: str, file: Path) -> None:
    try:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, target / name)
    except OSError as error:
        raise StorageError(f"Cannot keep the run's files in {target}: {error.strerror}.") from None
