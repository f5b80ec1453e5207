"""What a counterfactual starts from: the smoothed state at the first date, and every shock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError, unknown
from ..engine.wire import Array, matrix
from ..modfile.symbols import Symbols

Groups = dict[str, list[str]]


def groups_of(found: Any) -> Groups:
    """The shocks under each label, from octave/estimating/pdc_shock_groups.m."""
    groups: Groups = {}
    for group in found:
        shocks = [str(name) for name in np.ravel(group["shocks"])]
        # One label for different shocks, in two blocks, can mean neither.
        if groups.setdefault(str(group["label"]), shocks) != shocks:
            groups[str(group["label"])] = []
    return groups


@dataclass(frozen=True)
class Replay:
    """One smoothing at order 1, without any trend or mean that the data have beyond the model."""

    #: Every variable at the first date, Dynare's own included, and each shock's impact on them.
    first: Array
    impact: Array
    #: By date: the shocks, and the file's own variables.
    shocks: Array
    levels: Array
    logs: bool
    groups: Groups

    @classmethod
    def of(cls, found: Mapping[str, Any], symbols: Symbols) -> "Replay":
        """From octave/estimating/pdc_with_filtered.m."""
        count = len(symbols.shocks)
        return cls(
            matrix(np.real(found["first"]), -1),
            matrix(found["impact"], -1, count),
            matrix(found["shocks"], -1, count),
            matrix(np.real(found["levels"]), -1, symbols.declared),
            bool(found["logs"]),
            groups_of(found["groups"]),
        )

    def without(self, off: Array) -> tuple[Array, Array]:
        """The first date's variables and the later shocks, with the marked shocks at zero."""
        return self.first - self.impact @ (self.shocks[0] * off), self.shocks[1:] * (1 - off)


def switched_off(names: object, shocks: Sequence[str], groups: Groups) -> Array:
    """1 for each shock that is among these names of shocks and of groups, and 0 for the others."""
    listed = [names] if isinstance(names, str) else names
    if not isinstance(listed, list | tuple | set):
        raise InputError(f"without takes a list of shocks or groups of shocks, not {names!r}.")
    chosen: list[str] = []
    for name in listed:
        if name not in shocks and name not in groups:
            raise unknown("shock or group", str(name), [*shocks, *groups])
        if name not in shocks and not groups[name]:
            raise InputError(f"Two shock_groups blocks differ on {name!r}. Name its shocks.")
        chosen += [name] if name in shocks else groups[name]
    return np.isin(shocks, chosen).astype(float)
