"""Dynare's own command-line options, such as `nostrict`."""

import re
from collections.abc import Iterable

from ...errors import InputError, unknown

_OFFERED = """
compute_xrefs console debug exclude_eqs fast include_eqs json jsonderivsimple linemacro
minimal_workspace noclearall nocommutativity nograph nointeractive nolog nopathchange
nopreprocessoroutput nostrict notime notmpterms nowarn onlyclearglobals output params_derivs_order
savemacro stochastic transform_unary_ops use_dll warn_uninit
"""
#: These would leave nothing to run, or run it somewhere else.
_REFUSED = re.compile(r"only(?:macro|json|model)|language|parallel\w*|conffile|mexext|matlabroot")


def checked(options: str | Iterable[str] | None) -> tuple[str, ...]:
    """The options as arguments of the preprocessor."""
    if not isinstance(options, Iterable | None):
        raise InputError(f"options must be a list such as ['nostrict'], not {options!r}.")
    given = [options] if isinstance(options, str) else list(options or ())
    for option in given:
        if not isinstance(option, str) or not option.isprintable() or "+--" in option:
            raise InputError(f"An option of Dynare is a word such as 'nostrict', not {option!r}.")
        name = option.partition("=")[0]
        if option.startswith("-D"):
            raise InputError(f"Give {option} as defines=, or --define on the command line.")
        if _REFUSED.fullmatch(name):
            raise InputError(f"Dynare's option {name} is not offered: the model is run here.")
        if name not in _OFFERED.split() and not re.match(r"-I.", option):
            raise unknown("option of Dynare", name, _OFFERED.split())
        if name == "savemacro" and re.search(r"[/\\]", option):
            raise InputError("savemacro takes a file's name without a folder.")
    return tuple(dict.fromkeys(given))


def named_files(options: Iterable[str]) -> list[str]:
    """The folders and files that the options may name."""
    return [each[2:] if each.startswith("-I") else each.partition("=")[2] for each in options]
