"""Eigenvalues, and the Blanchard-Kahn conditions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


@dataclass(frozen=True)
class BlanchardKahn:
    """Whether the model has one stable solution, and the counts behind that.

    Attributes
    ----------
    satisfied : bool
        Whether the two counts are equal, and the rank condition holds.
    unstable : int
        The number of eigenvalues larger than 1 in modulus.
    forward : int
        The number of forward-looking variables.
    """

    satisfied: bool
    unstable: int
    forward: int


@dataclass(frozen=True)
class Stability:
    """The roots of the linearised model, and what they imply."""

    verdict: BlanchardKahn
    roots: NDArray[np.complex128]

    @classmethod
    def of(cls, found: Mapping[str, Any]) -> "Stability | None":
        """From octave/commands/pdc_stability.m, if that got as far as the roots."""
        if "unstable" not in found:
            return None
        verdict = BlanchardKahn(found["code"] == 0, int(found["unstable"]), int(found["forward"]))
        return cls(verdict, np.asarray(found["eigenvalues"], dtype=complex).reshape(-1))

    def table(self) -> pd.DataFrame:
        """The roots' `modulus`, `real` and `imaginary` parts, from the smallest."""
        parts = {"modulus": abs(self.roots), "real": self.roots.real, "imaginary": self.roots.imag}
        return pd.DataFrame(parts).sort_values("modulus", kind="stable", ignore_index=True)
