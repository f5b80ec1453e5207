"""Which Octaves do a model's work, and for how long at most."""

import contextlib
from typing import Any

from .. import checks
from .engine import discovery
from .engine import pool as pools
from .engine.discovery import Installation
from .engine.process import Clock
from .errors import EngineMissingError
from .modfile import compiler
from .modfile.driver import Driver
from .modfile.source import Source
from .modfile.symbols import Symbols


class EngineAccess:
    """Where work is done: in a session's pool while that is open, and then in the shared one.

    So a solution outlives the `with` block that made it. It can be pickled too, and then uses the
    Octave and Dynare that are found where it arrives.
    """

    def __init__(self, pool: pools.Pool | None = None, timeout: float | None = None) -> None:
        self._pool = pool
        self.installation: Installation | None = pool.installation if pool else None
        self.timeout = checks.seconds("timeout", timeout)

    @property
    def pool(self) -> pools.Pool:
        """The pool to use now."""
        if self._pool is None or self._pool.closed:
            return pools.shared(self.installation)
        return self._pool

    def __getstate__(self) -> dict[str, Any]:
        return {"_pool": None, "installation": None, "timeout": self.timeout}

    def limited(self, timeout: float | None) -> "EngineAccess":
        """The same Octaves under another time limit, unless that is None."""
        other = EngineAccess(timeout=self.timeout if timeout is None else timeout)
        other._pool, other.installation = self._pool, self.installation
        return other

    def on_every_core(self) -> "EngineAccess":
        """The same programs and limit in a shared pool, since a session has only one Octave."""
        other = EngineAccess(timeout=self.timeout)
        other.installation = self.installation
        # The usual programs have a pool already.
        with contextlib.suppress(EngineMissingError):
            if self.installation and self.installation == discovery.find():
                other.installation = None
        return other

    def versions(self) -> dict[str, str]:
        """The versions of Dynare and Octave."""
        with self.pool.lease() as engine:
            return engine.versions

    def driver(self, source: Source) -> Driver:
        """What the preprocessor makes of a model. This solves nothing."""
        with self.pool.lease() as engine:
            return compiler.cached(engine, source, Clock(self.timeout)).driver

    def symbols(self, source: Source) -> Symbols:
        """What a model declares."""
        return self.driver(source).symbols
