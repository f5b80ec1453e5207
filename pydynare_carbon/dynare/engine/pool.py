"""Warm engines, lent to one thread at a time."""

import atexit
import contextlib
import os
import threading
import weakref
from collections.abc import Iterator

from . import discovery
from .process import CancelledError, Engine


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Engines that are started when needed and replaced when dead."""

    def __init__(self, installation: discovery.Installation | None = None, size: int = 0) -> None:
        self.closed = False
        self._installation = installation
        self._size = size or cores()
        self._idle: list[Engine] = []
        self._busy: set[Engine] = set()
        self._changed = threading.Condition()
        _pools.add(self)
        weakref.finalize(self, _close_all, self._idle)

    @property
    def installation(self) -> discovery.Installation:
        """The installation given, or else the one that is found now."""
        return self._installation or discovery.find()

    def warm(self, count: int) -> None:
        """Start engines in the background, up to `count` in all."""
        installation = self.installation
        with self._changed:
            while len(self._idle) + len(self._busy) < count:
                self._idle.insert(0, Engine(installation))

    @contextlib.contextmanager
    def lease(self, cancel: threading.Event | None = None, size: int = 0) -> Iterator[Engine]:
        """A ready engine. Waits while `size` of them are in use."""
        engine = self._take(cancel, max(size, self._size))
        try:
            engine.wait_until_ready(cancel)
            yield engine
        finally:
            with self._changed:
                self._busy.discard(engine)
                if not engine.closed:
                    self._idle.append(engine)
                self._changed.notify()

    def _take(self, cancel: threading.Event | None, size: int) -> Engine:
        installation = self.installation
        with self._changed:
            while len(self._busy) >= size and not (cancel and cancel.is_set()):
                self._changed.wait(0.05)
            if self.closed or (cancel and cancel.is_set()):
                raise CancelledError
            while self._idle:
                engine = self._idle.pop()
                if engine.alive and engine.installation == installation:
                    break
                engine.close()
            else:
                engine = Engine(installation)
            self._busy.add(engine)
            return engine

    def trim(self, keep: int) -> None:
        """End all idle engines but `keep`."""
        with self._changed:
            while len(self._idle) > keep:
                self._idle.pop(0).close()

    def close(self) -> None:
        """End every engine, those at work too."""
        with self._changed:
            self.closed = True
            _close_all([*self._idle, *self._busy])
            self._idle.clear()

    def forget(self) -> None:
        """In a forked child, drop the parent's engines without ending them."""
        for engine in [*self._idle, *self._busy]:
            engine.disown()
        self._idle.clear()
        self._busy.clear()
        self._changed = threading.Condition()


def _close_all(engines: list[Engine]) -> None:
    for engine in engines:
        engine.close()


_pools: weakref.WeakSet[Pool] = weakref.WeakSet()
_shared: dict[discovery.Installation | None, Pool] = {}


def shared(installation: discovery.Installation | None = None) -> Pool:
    """The pool that lives as long as this process."""
    return _shared.get(installation) or _shared.setdefault(installation, Pool(installation))


def trim_shared(keep: int) -> None:
    """End all idle engines but `keep`, in each shared pool."""
    for pool in list(_shared.values()):
        pool.trim(keep)


@atexit.register
def _at_exit() -> None:
    for pool in list(_pools):
        pool.close()


def _after_fork() -> None:
    for pool in list(_pools):
        pool.forget()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
