"""One run of an estimation's file, here or in a worker anywhere."""

import contextlib
import shutil
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ..dynare import running
from ..dynare.access import EngineAccess
from ..dynare.engine.process import Clock, Engine
from ..dynare.errors import DynareError
from ..dynare.modfile import compiler
from ..dynare.observing import EstimationOptions
from ..dynare.results.result import Result
from ..dynare.spec import ModelSpec

#: The file in which Octave keeps its searches and Hessians (octave/estimating/pdc_once.m).
MEMORY = "memory"


def exchanged(engine: Engine, name: str) -> Path:
    """A file that goes to Octave, or comes from it."""
    return engine.scratch / "estimation" / name


@dataclass(frozen=True)
class Estimation:
    """All that a worker needs. `files` are the mode and the chains so far, as Octave saved them."""

    spec: ModelSpec
    values: Mapping[str, float]
    options: EstimationOptions
    engines: EngineAccess
    files: Mapping[str, bytes] = field(default_factory=dict)
    #: The part that a worker is to do, as fields of octave/estimating/pdc_plan.m.
    part: Mapping[str, float] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)

    @contextlib.contextmanager
    def engine(self, cancel: threading.Event | None = None, workers: int = 0) -> Iterator[Engine]:
        """An Octave that has the files."""
        with self.engines.pool.lease(cancel, workers) as engine:
            if self.versions and engine.versions != self.versions:
                raise DynareError(
                    f"A worker has {engine.versions}, and the estimation began with "
                    f"{dict(self.versions)}. Give them all the same versions."
                )
            folder = exchanged(engine, "")
            folder.mkdir()
            try:
                for name, data in self.files.items():
                    (folder / name).write_bytes(data)
                yield engine
            finally:
                shutil.rmtree(folder, ignore_errors=True)

    def run(
        self,
        engine: Engine,
        keep: running.Keep | None = None,
        cancel: threading.Event | None = None,
        tick: Callable[[int], object] = int,
    ) -> Result | dict[str, Any]:
        """The result, or what the file stopped for."""
        clock = Clock(self.engines.timeout, cancel, tick=tick)
        symbols = compiler.cached(engine, self.spec.run_source, clock).driver.symbols
        plan = self.options.details(symbols) | dict(self.part)
        origin = running.origin_of(self.engines, self.spec, self.values)
        return running.run_on(engine, origin, clock, keep, plan, self.options.dates)
