"""The ways in which Dynare or Octave can fail."""

from typing import Any

from ..errors import Error


class DynareError(Error):
    """A failure in Dynare or Octave.

    Attributes
    ----------
    log : str
        All that they printed.
    status : str
        The kind of failure, as points.csv names it.
    """

    status = "error"

    def __init__(self, message: str, *, log: str = "", **details: Any) -> None:
        super().__init__(message)
        self.log = log
        vars(self).update(details)


class ModSyntaxError(DynareError):
    """The preprocessor refused the file. `text` is the line itself; any part may be None."""

    status = "syntax"
    file: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None


class SteadyStateError(DynareError):
    """No steady state was found. `residuals` holds the worst ones, by equation name."""

    status = "steady_state"

    def __init__(self, message: str, *, log: str = "", **details: Any) -> None:
        self.residuals: dict[str, float] = {}
        super().__init__(message, log=log, **details)


class BlanchardKahnError(DynareError):
    """No unique stable solution: `unstable` eigenvalues for `forward` variables."""

    status = "blanchard_kahn"
    unstable: int | None = None
    forward: int | None = None


class ConvergenceError(DynareError):
    """A path or a search did not converge."""

    status = "no_convergence"


class DynareTimeoutError(DynareError):
    """The time limit passed, and Octave was stopped."""

    status = "timeout"


class EngineDiedError(DynareError):
    """Octave ended in the middle of a call."""

    status = "engine_died"


class EngineMissingError(DynareError):
    """Octave or Dynare is not installed, or does not start."""

    status = "engine_missing"


class ForgottenError(DynareError):
    """Octave does not hold the solution that it was asked about. Users never see this."""
