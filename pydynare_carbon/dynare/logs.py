"""What Dynare printed: its parts by point and by step, and the warnings in it."""

import re

#: As octave/serving/pdc_mark.m prints it.
_MARK = re.compile(r"\x1e(point|step|again) (\d+)\r?\n")
_WARNING = re.compile(r"(?m)^(?:warning|WARNING|Warning) ?: *(\S.*)")
#: What concerns Octave's language or a solver's iterations, or what the results tell anyway.
_IDLE = re.compile(
    r"called from|shadows a |is (?:obsolete|deprecated and will)|deprecated in version"
    r"|Matlab-style|does not agree with function filename|load[_-]path|language extension"
    r"|not used in the model|Some of the parameters have no value|Hessian is equal to zero"
    r"|more than once in symbol list|singular to machine precision|inaccuracy in H matrix"
    r"|converting negative dimension|MCMC convergence diagnostics are not computed"
    r"|Either you have not correctly initialized planner_discount"
    r"|gaminv: calculation failed to converge"
)
_PLACE = re.compile(r" near line \d+,? column \d+(?: in file '.*')?")
_MOST = 10


def by_point(log: str, count: int) -> list[str]:
    """Each point's part of a call's log, without the attempts that were made again."""
    parts, start = [""] * count, 0
    for mark in _MARK.finditer(log):
        if mark[1] == "point" and int(mark[2]) <= count:
            parts[int(mark[2]) - 1] = log[start : mark.start()]
        start = start if mark[1] == "step" else mark.end()
    parts[-1] += log[start:]
    return parts


def by_step(log: str) -> dict[int, str]:
    """What was printed up to the end of each step, since the one before."""
    pieces = _MARK.split(log)
    return {int(n): text for text, n in zip(pieces[::3], pieces[2::3], strict=False)}


def readable(log: str) -> str:
    """The log without our marks."""
    return _MARK.sub("", log)


def without_places(log: str) -> str:
    """The preprocessor's log without the lines in its warnings, which our marks have shifted."""
    return re.sub(r"(?m)^(WARNING: ).*?(?::\d+\.[\d.-]+|: line \d+, col[^:\n]*): ", r"\1", log)


def warnings_in(log: str) -> list[str]:
    """Dynare's and the file's warnings as notes, each once."""
    found = [
        _PLACE.sub("", text).strip() for text in _WARNING.findall(log) if not _IDLE.search(text)
    ]
    # A warning that a loop repeats with other numbers counts as one.
    kinds = {re.sub(r"[-+]?\d[\d.e+-]*", "", text): text for text in reversed(found)}
    notes = [_as_note(text) for text in dict.fromkeys(found) if text in kinds.values()]
    if len(notes) > _MOST:
        return [*notes[:_MOST], f"The log has {len(notes) - _MOST} more kinds of warning."]
    return notes


def _as_note(warning: str) -> str:
    """A model's own remark needs no introduction."""
    return warning[6:] if warning.startswith("Note: ") else f"Dynare warns: {warning}"
