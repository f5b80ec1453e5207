"""What a particular model knows about its own results."""

from collections.abc import Mapping

import pandas as pd

Values = Mapping[str, float]


class Validity:
    """Checks that go with a model. These, for any .mod file, find nothing."""

    #: Whether a period is known to be a quarter.
    quarterly = False

    def check(self, values: Values) -> None:
        """Raise InputError if the model cannot be solved with these parameters set."""

    def missing(self, steady_state: Values) -> list[str]:
        """The variables that have no meaning at this steady state."""
        return []

    def notes(self, values: Values, steady_state: Values) -> list[str]:
        """What a user should be told about this steady state."""
        return []

    def inspect(self, path: pd.DataFrame, parameters: Values, start: Values) -> list[str]:
        """The ways in which a path leaves the region where the model holds."""
        return []
