"""What each of our speed tricks saves on the work that it was made for.

A trick is code that only makes things quicker. One that saves under a tenth is to be deleted.
"""

import statistics
from collections.abc import Callable, Iterator
from pathlib import Path
from unittest import mock

from solves import ROOT, once

import pydynare_carbon as pc
from pydynare_carbon.carbon.published import STUDY
from pydynare_carbon.dynare import solving
from pydynare_carbon.report import painter

Work = Callable[[], object]
Row = tuple[str, float, float]


def paired(work: Work, without: Work, rounds: int) -> tuple[float, float]:
    """The seconds with and without a trick, in the round with the median ratio."""
    work(), without()
    times = [(once(work), once(without)) for _ in range(rounds)]
    middle = statistics.median_low(ours / theirs for ours, theirs in times)
    return next(pair for pair in times if pair[0] / pair[1] == middle)


def switched_off(work: Work, module: object, name: str, value: object) -> Work:
    """The work, with one of a module's names replaced."""

    def without() -> None:
        with mock.patch.object(module, name, value):
            work()

    return without


def rows(scratch: Path) -> Iterator[Row]:
    """Each trick with its work, and the seconds with and without it."""
    model = pc.load(ROOT / "examples/growth.mod")
    for name, work, rounds in (
        ("100 times `solve().moments`", lambda: [model.solve().moments for _ in range(100)], 11),
        ("the paper's 35 cases", lambda: pc.run_study(STUDY), 5),
    ):
        later = switched_off(work, solving, "_EARLY", ("", "", ""))
        yield f"parts sent with the solve: {name}", *paired(work, later, rounds)

    def report() -> None:
        pc.run_study(STUDY, out=scratch / "report")

    alone = switched_off(report, painter, "cores", lambda: 1)
    yield "figures drawn in several processes: the paper's report", *paired(report, alone, 5)
