"""The ways in which Dynare or Octave can fail."""

from typing import Any

from ..errors import Error


class DynareError(Error):
    """A failure in Dynare or Octave. After any such failure, the next call works.

    Attributes
    ----------
    log : str
        All that Dynare and Octave printed.
    status : str
        The kind of failure, as the column `status` of a sweep's points names it.
    result : Result or None
        Where a file failed as it ran: the steps that had finished, if any.
    """

    status = "error"

    def __init__(self, message: str, *, log: str = "", **details: Any) -> None:
        super().__init__(message)
        self.log = log
        vars(self).update(details)


class ModSyntaxError(DynareError):
    """Dynare's preprocessor refused the .mod file.

    Attributes
    ----------
    file : str or None
        The file with the slip, which may be one that the .mod file includes.
    line, column : int or None
        Where the slip is, counted from 1. None if the preprocessor does not say.
    text : str or None
        That line of the file.
    """

    status = "syntax"
    file: str | None = None
    line: int | None = None
    column: int | None = None
    text: str | None = None


class SteadyStateError(DynareError):
    """No steady state was found.

    Attributes
    ----------
    residuals : dict of str to float
        By how much the five worst equations miss, by their `name` tags or their numbers. Empty if
        the equations could not be evaluated.
    """

    status = "steady_state"

    def __init__(self, message: str, *, log: str = "", **details: Any) -> None:
        self.residuals: dict[str, float] = {}
        super().__init__(message, log=log, **details)


class BlanchardKahnError(DynareError):
    """The model has no unique stable solution.

    With fewer unstable roots than forward-looking variables it has many: it is indeterminate. With
    more it has none: it is explosive.

    Attributes
    ----------
    unstable : int or None
        The number of eigenvalues larger than 1 in modulus.
    forward : int or None
        The number of forward-looking variables. Both are None if Dynare did not get that far.
    """

    status = "blanchard_kahn"
    unstable: int | None = None
    forward: int | None = None


class ConvergenceError(DynareError):
    """A perfect-foresight path or a search did not converge, or a simulation exploded."""

    status = "no_convergence"


class DynareTimeoutError(DynareError):
    """A solve took longer than its `timeout`, and its Octave was stopped."""

    status = "timeout"


class EngineDiedError(DynareError):
    """Octave crashed or was killed in the middle of a call. The next call starts a new one."""

    status = "engine_died"


class EngineMissingError(DynareError):
    """Octave or Dynare is not installed, or does not start. The message says how to install it."""

    status = "engine_missing"


class ForgottenError(DynareError):
    """Octave does not hold the solution that it was asked about. Users never see this."""
