"""An estimation whose chains each run in an Octave of their own.

The file is run several times: up to its sampler, then once for each chain, then to its end with
those chains. Each later run remembers the mode from the first (octave/estimating/pdc_once.m). So
Dynare does all that it would do by itself, and with the same random numbers.
"""

import contextlib
import functools
import math
import shutil
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from tqdm import tqdm

from ..dynare import running
from ..dynare.access import EngineAccess
from ..dynare.engine import pool as pools
from ..dynare.engine.process import Clock, Engine
from ..dynare.errors import DynareError
from ..dynare.modfile import compiler
from ..dynare.observing import MAX_CHAINS, EstimationOptions
from ..dynare.results.result import Result
from ..dynare.spec import ModelSpec
from ..progress import waiting
from . import executors
from .folder import Folder


def _file(sampler: int, chain: int) -> str:
    """Where Octave keeps a chain. Chain 0 is the mode."""
    return f"{sampler}-{chain}" if chain else "memory"


def _number(sampler: int, chain: int) -> int:
    """A chain among the batches of a results folder."""
    return sampler * (MAX_CHAINS + 1) + chain


@dataclass(frozen=True)
class Estimation:
    """All that a worker needs. `files` are the mode and the chains so far, as Octave saved them."""

    spec: ModelSpec
    values: Mapping[str, float]
    options: EstimationOptions
    engines: EngineAccess
    files: Mapping[str, bytes] = field(default_factory=dict)
    #: The number of the file's sampler, and of the chain in it, that a worker is to draw.
    chain: tuple[int, int] = (0, 0)
    versions: Mapping[str, str] = field(default_factory=dict)

    @contextlib.contextmanager
    def engine(self, cancel: threading.Event | None = None, workers: int = 0) -> Iterator[Engine]:
        """An Octave that has the files."""
        with self.engines.pool.lease(cancel, workers) as engine:
            folder = engine.scratch / "estimation"
            folder.mkdir()
            try:
                for name, data in self.files.items():
                    (folder / name).write_bytes(data)
                yield engine
            finally:
                shutil.rmtree(folder, ignore_errors=True)

    def run(
        self, engine: Engine, clock: Clock, keep: running.Keep | None = None, **details: int
    ) -> Result | dict[str, Any]:
        """The result, or what the file stopped for."""
        symbols = compiler.cached(engine, self.spec.run_source, clock).driver.symbols
        plan = self.options.details(symbols) | details
        origin = running.origin_of(self.engines, self.spec, self.values)
        return running.run_on(engine, origin, clock, keep, plan, self.options.dates)


def draw_chain(
    estimation: Estimation,
    cancel: threading.Event | None = None,
    workers: int = 0,
    tick: Callable[[int], object] = int,
) -> bytes:
    """One chain, here or in a worker anywhere. `tick` counts its hundredths."""
    with estimation.engine(cancel, workers) as engine:
        if engine.versions != estimation.versions:
            raise DynareError(
                f"A worker has {engine.versions}, and the mode is from "
                f"{dict(estimation.versions)}. Give them all the same versions."
            )
        sampler, chain = estimation.chain
        stop = estimation.run(
            engine,
            Clock(estimation.engines.timeout, cancel, tick=tick),
            sampler=sampler,
            chain=chain,
        )
        if isinstance(stop, Result) or "drawn" not in stop:
            raise DynareError("The file did not reach its sampler again: its code does not repeat.")
        return (engine.scratch / "estimation" / _file(sampler, chain)).read_bytes()


class Chains:
    """Takes an estimation through its runs, and keeps in `folder` what each has achieved."""

    def __init__(
        self,
        estimation: Estimation,
        folder: Folder | None,
        workers: int | None,
        executor: Executor | None,
        progress: bool,
    ) -> None:
        self._estimation, self._folder, self._progress = estimation, folder, progress
        self._workers, self._executor = workers or pools.cores(), executor

    def check(self) -> list[str]:
        """Run up to the first estimation. Gives what is doubtful in the data, or raises."""
        with self._estimation.engine() as engine:
            stop = self._estimation.run(engine, Clock(self._estimation.engines.timeout), checking=1)
            self._estimation = replace(self._estimation, versions=engine.versions)
        return [] if isinstance(stop, Result) else list(stop.get("notes", ()))

    def finish(self, keep: running.Keep | None) -> Result:
        """Go on to the file's end, from whatever is stored."""
        sampler = 1
        while True:
            stop = self._stored_stop(sampler) or self._advance(sampler, keep)
            if isinstance(stop, Result):
                return stop
            self._draw(sampler, int(stop["chains"]), int(stop["draws"]))
            sampler += 1

    def _add(self, sampler: int, chain: int, data: bytes) -> None:
        self._estimation = replace(
            self._estimation, files={**self._estimation.files, _file(sampler, chain): data}
        )

    def _stored(self, sampler: int, chain: int) -> dict[str, Any] | None:
        found = self._folder.stored(_number(sampler, chain)) if self._folder else None
        if found is not None:
            self._add(sampler, chain, found["data"].tobytes())
        return found

    def _store(self, sampler: int, chain: int, data: bytes, **more: Any) -> None:
        self._add(sampler, chain, data)
        if self._folder:
            arrays = {"data": np.frombuffer(data, np.uint8), **more}
            self._folder.store(_number(sampler, chain), arrays)

    def _stored_stop(self, sampler: int) -> dict[str, Any] | None:
        if (stop := self._stored(sampler, 0)) is not None and self._progress:
            tqdm.write("Resuming: the mode is stored.", sys.stderr)
        return stop

    def _advance(self, sampler: int, keep: running.Keep | None) -> Result | dict[str, Any]:
        doing = "Finding the mode" if sampler == 1 else "Working through the draws"
        with self._estimation.engine() as engine, waiting(doing):
            stop = self._estimation.run(engine, Clock(self._estimation.engines.timeout), keep)
            if not isinstance(stop, Result):
                memory = (engine.scratch / "estimation" / _file(sampler, 0)).read_bytes()
                self._store(sampler, 0, memory, chains=stop["chains"], draws=stop["draws"])
        return stop

    def _draw(self, sampler: int, chains: int, draws: int) -> None:
        before = self._estimation
        missing = [chain for chain in range(1, chains + 1) if self._stored(sampler, chain) is None]
        with contextlib.ExitStack() as stack:
            total, done = chains * draws, (chains - len(missing)) * draws
            bar = tqdm(
                desc="Chains",
                total=total,
                initial=done,
                unit="draw",
                disable=not self._progress,
                smoothing=0.05,
                mininterval=0.2 if sys.stderr.isatty() else 5,
            )
            stack.callback(bar.close)
            if self._executor is None:
                count, step = max(1, min(self._workers, len(missing))), math.ceil(draws / 100)
                executor, cancel = stack.enter_context(executors.threads(count))

                def tick(hundredths: int) -> None:
                    bar.update(hundredths * step)

                work: Any = functools.partial(draw_chain, cancel=cancel, workers=count, tick=tick)
            else:
                # A worker elsewhere tells of a chain when it is whole.
                executor, work = self._executor, draw_chain
            jobs = ((chain, replace(before, chain=(sampler, chain))) for chain in missing)
            drawn = stack.enter_context(
                contextlib.closing(executors.completed(executor, work, jobs))
            )
            for chain, data in drawn:
                self._store(sampler, chain, data)
                done += draws
                bar.update(max(done - bar.n, 0))
