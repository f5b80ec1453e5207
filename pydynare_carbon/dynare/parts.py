"""Getting the rest of a solution from Octave, when it is asked for."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from . import tasks
from .access import EngineAccess
from .engine.process import Clock
from .errors import ForgottenError
from .modfile.compiler import Compiled
from .results.record import Record
from .spec import ModelSpec


@dataclass
class Parts:
    """Octave keeps a solution under `key`. One that has lost it solves for `record` again."""

    engines: EngineAccess
    spec: ModelSpec
    values: Mapping[str, float]
    record: Record
    key: int
    #: The periods of the part "responses".
    horizon: int
    #: The parts in hand, and where to tell the next solve which were asked for.
    known: dict[str, Any] = field(default_factory=dict)
    asked: set[str] = field(default_factory=set)

    def part(self, name: str) -> Any:
        """One of those in octave/solving/pdc_part.m."""
        self.asked.add(name)
        if name not in self.known:
            self.known[name] = self.task("part", part=name, horizon=self.horizon)
        return self.known[name]

    def task(self, task: str, **details: Any) -> Any:
        """The value of a task that begins with octave/solving/pdc_recall.m."""
        return self.reply(task, **details)[0].value

    def reply(self, task: str, **details: Any) -> tuple[tasks.Reply, Compiled]:
        """That task's whole reply, and the model that gave it."""
        details |= self.spec.options() | {"key": self.key}
        with self.engines.pool.lease() as engine:
            clock = Clock(self.engines.timeout)
            compiled = self.spec.compile(engine, clock)
            perform = functools.partial(
                tasks.perform_once, engine, compiled, task, self.values, clock
            )
            try:
                return perform(**details), compiled
            except ForgottenError:
                record = self.record
                known = {"params": record.parameters, "levels": record.steady_state}
                return perform(**details, **known, covariance=record.covariance), compiled
