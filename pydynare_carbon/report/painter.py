"""Drawing many figures, on several cores where that pays.

Matplotlib holds the interpreter, so a helper is a process. It is started by name and not through
multiprocessing, which would run a user's unguarded script again.
"""

import contextlib
import gc
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING

import psutil

from ..dynare.engine.pool import cores

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Draw = Callable[[], "Figure"]

#: A helper takes as long to start as a figure takes to draw.
_LEAST_SHARE = 2


def paint(draws: Sequence[Draw]) -> list[dict[str, bytes]]:
    """Each figure as `png` and `pdf`."""
    processes = max(1, min(cores(), len(draws) // _LEAST_SHARE, 8))
    shares = [draws[first::processes] for first in range(processes)]
    with contextlib.ExitStack() as stack:
        helpers = [_start(share, stack) for share in shares[1:]]
        done = [_paint_here(shares[0])]
        for helper, share in zip(helpers, shares[1:], strict=True):
            output = helper.communicate()[0]
            # If the helper failed, the reason shows when its share is drawn here.
            done.append(_paint_here(share) if helper.returncode else pickle.loads(output))
    return [done[number % processes][number // processes] for number in range(len(draws))]


def _paint_here(draws: Sequence[Draw]) -> list[dict[str, bytes]]:
    if not draws:
        return []
    from .canvas import save

    figures = (draw() for draw in draws)
    return [{kind: save(figure, kind) for kind in ("png", "pdf")} for figure in figures]


def _start(share: Sequence[Draw], stack: contextlib.ExitStack) -> "subprocess.Popen[bytes]":
    root = str(Path(__file__).parents[2])
    program = f"import sys; sys.path.append(sys.argv[1]); from {__name__} import serve; serve()"
    work: IO[bytes] = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    pickle.dump(share, work)
    work.seek(0)
    helper = subprocess.Popen(
        [sys.executable, "-P", "-c", program, root, str(os.getpid())],
        stdin=work,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
    )
    stack.enter_context(helper)
    stack.callback(helper.kill)
    return helper


def _end_with(parent: int) -> None:
    """A parent that is killed cannot end its helpers."""
    with contextlib.suppress(psutil.Error):
        watched = psutil.Process(parent)
        while watched.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.1)
    os._exit(1)


def serve() -> None:
    """A helper's whole life."""
    threading.Thread(target=_end_with, args=(int(sys.argv[2]),), daemon=True).start()
    gc.set_threshold(100_000)
    pickle.dump(_paint_here(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
