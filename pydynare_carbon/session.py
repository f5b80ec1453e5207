"""`Dynare`: the way in for any .mod file."""

import functools
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import TracebackType
from typing import Self

from . import checks
from .dynare import running
from .dynare.access import EngineAccess
from .dynare.engine import discovery
from .dynare.engine.pool import Pool
from .dynare.modfile.defines import Define
from .dynare.modfile.source import Source
from .dynare.results.result import Result
from .dynare.spec import ModelSpec, numbers
from .errors import InputError, StorageError
from .model import Model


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
        for name, given in ("octave", octave), ("dynare", dynare):
            checks.path(name, given or "")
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
        options: Sequence[str] | None = None,
        fast: bool = False,
        timeout: float | None = None,
        keep: str | os.PathLike[str] | None = None,
    ) -> Result:
        """Run a file's own commands, in a copy of it.

        Parameters
        ----------
        parameters
            Values to put on the file's calibration lines; "stderr(e)" and "corr(e,u)" too.
        defines
            Macro variables, as Dynare's -D gives them.
        options
            Dynare's own command-line options, such as "nostrict".
        fast
            Solve perfect-foresight paths on Dynare's bytecode, and fail soon where there is none.
        timeout
            Seconds, in place of this session's limit.
        keep
            A new or empty folder for the files that the run writes, which are otherwise dropped.
        """
        folder = None if keep is None else checks.path("keep", keep)
        if folder and folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
            raise InputError(f"{folder} is not an empty folder, so nothing can be kept there.")
        spec = ModelSpec(Source.read(path, defines, options=options), fast=fast)
        copy = functools.partial(_copy, folder) if folder else None
        values = numbers(parameters)
        spec.check(values)
        return running.warned(running.run(self._engines(timeout), spec.run_source, values, copy))

    def load(
        self,
        path: str | os.PathLike[str],
        *,
        defines: Mapping[str, Define] | None = None,
        options: Sequence[str] | None = None,
        fast: bool = False,
        timeout: float | None = None,
    ) -> Model:
        """Read and preprocess a file, to solve it later. `timeout` holds for each of its calls."""
        return Model(
            ModelSpec(Source.read(path, defines, options=options), fast=fast),
            self._engines(timeout),
        )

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


def _copy(target: Path, name: str, data: bytes) -> None:
    try:
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_bytes(data)
    except OSError as error:
        raise StorageError(f"Cannot keep the run's files in {target}: {error.strerror}.") from None
