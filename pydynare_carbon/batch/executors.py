"""Where batches run: threads that each drive an Octave, any executor, or a Dask cluster."""

import contextlib
import functools
import itertools
import threading
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, TypeVar

from .. import checks
from ..dynare.engine import pool as pools
from ..dynare.errors import EngineDiedError
from ..errors import Error, InputError

_Item = TypeVar("_Item")
_Outcome = TypeVar("_Outcome")

#: Batches handed to an executor at a time; enough for a large cluster, and bounded in memory.
_WINDOW = 2048


@dataclass(frozen=True)
class Workers:
    """Who solves: so many Octaves here, or else an executor, a Dask client or its scheduler."""

    count: int | None = None
    executor: Any = None
    progress: bool = False

    def __post_init__(self) -> None:
        if self.count is not None and self.executor is not None:
            raise InputError("Give only one of workers, executor and scheduler.")
        if self.count is not None:
            checks.whole("workers", self.count, 1, checks.MAX_WORKERS)


def completed(
    executor: Executor,
    work: Callable[[_Item], _Outcome],
    items: Iterable[tuple[int, _Item]],
    window: int = _WINDOW,
) -> Generator[tuple[int, _Outcome], None, None]:
    """Each numbered item's outcome, as it comes. Close the iterator to withdraw the rest."""
    waiting = iter(items)
    running: dict[Future[_Outcome], int] = {}
    try:
        while True:
            for number, item in itertools.islice(waiting, window - len(running)):
                running[executor.submit(work, item)] = number
            if not running:
                return
            # With a time limit, so that Ctrl-C gets through on every system.
            for future in wait(running, 0.2, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
    except Error:
        raise
    except Exception as error:
        raise EngineDiedError(
            f"The workers failed: {type(error).__name__}: {error}. What was stored is kept, "
            "and the same command resumes from it."
        ) from error
    finally:
        for future in running:
            future.cancel()


@contextlib.contextmanager
def threads(workers: int) -> Iterator[tuple[Executor, threading.Event]]:
    """Threads, and the event that stops their Octaves when the block is left early."""
    cancel = threading.Event()
    executor = ThreadPoolExecutor(workers, "pydynare")
    try:
        yield executor, cancel
    finally:
        cancel.set()
        executor.shutdown(cancel_futures=True)
        pools.trim_shared(keep=2)


def in_parallel(work: Callable[..., _Outcome], items: Iterable[_Item]) -> list[_Outcome]:
    """`work(item, cancel=...)` for each item, on every core, with the outcomes in order."""
    listed = list(items)
    with threads(max(1, min(len(listed), pools.cores()))) as (executor, cancel):
        return list(executor.map(functools.partial(work, cancel=cancel), listed))


@contextlib.contextmanager
def remote(executor: Any) -> Iterator[Executor | None]:
    """The user's executor or Dask client, or a client of the scheduler at this address."""
    if not isinstance(executor, str):
        if hasattr(executor, "get_executor"):
            executor = executor.get_executor(pure=False)
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError(f"executor must be a concurrent.futures.Executor, not {executor!r}.")
        yield executor
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. From the project\'s folder: pip install ".[dask]"'
        ) from None
    connect: Any = Client
    try:
        client = connect(executor, timeout=10, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"No Dask scheduler answers at {executor}: {error}") from None
    with contextlib.closing(client):
        yield client.get_executor(pure=False)
