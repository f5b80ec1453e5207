"""Which Octaves do a model's work, and for how long at most."""

from typing import Any

from .engine import pool as pools
from .engine.discovery import Installation
from .engine.process import Clock
from .modfile import compiler
from .modfile.source import Source
from .modfile.symbols import Symbols


class EngineAccess:
    """Where work is done: in a pool while that is open, and then in the shared one.

    So a solution outlives the `with` block that made it, and can be pickled.
    """

    def __init__(self, pool: pools.Pool | None = None, timeout: float | None = None) -> None:
        self._pool = pool
        self.installation: Installation | None = pool.installation if pool else None
        self.timeout = timeout

    @property
    def pool(self) -> pools.Pool:
        """The pool to use now."""
        if self._pool is None or self._pool.closed:
            return pools.shared(self.installation)
        return self._pool

    def __getstate__(self) -> dict[str, Any]:
        return {"_pool": None, "installation": None, "timeout": self.timeout}

    def symbols(self, source: Source) -> Symbols:
        """What a model declares. This preprocesses it, and solves nothing."""
        with self.pool.lease() as engine:
            return compiler.cached(engine, source, Clock(self.timeout)).driver.symbols
