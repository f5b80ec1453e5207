"""The part of a result that rests on data."""

from typing import Any

import pandas as pd

from ...copies import GivesCopies
from ...errors import InputError
from .labels import masked
from .record import Record


class Empirical(GivesCopies):
    """Estimates, smoothed series and forecasts. Series are indexed by the data's own dates."""

    _record: Record
    _missing: list[str]

    @property
    def estimates(self) -> pd.DataFrame | None:
        """By parameter: the prior, `mode` and `mode_std`.

        With draws also `mean`, `hpd_low`, `hpd_high`, `r_hat` and `ess`.
        """
        found = self._record.estimates
        return found.table if found and len(found.table) else None

    @property
    def likelihood(self) -> "pd.Series[float] | None":
        """The log likelihood and posterior at the mode, and the log marginal densities.

        Under the method of moments: the distance of the moments, and the J test.
        """
        if not (found := self._record.estimates) or not found.measures:
            return None
        return pd.Series(dict(found.measures), name="value").rename_axis("measure")

    @property
    def draws(self) -> pd.DataFrame | None:
        """The posterior draws after the burn-in, by (chain, draw) and parameter."""
        return self._record.estimates.draw_table() if self._record.estimates else None

    @property
    def acceptance_rates(self) -> "pd.Series[float] | None":
        """The share of its proposals that each chain accepted."""
        if not (found := self._record.estimates) or found.acceptance is None:
            return None
        chains = pd.RangeIndex(1, len(found.acceptance) + 1, name="chain")
        return pd.Series(found.acceptance, chains, name="acceptance_rate")

    def to_arviz(self) -> Any:
        """The draws as ArviZ's `DataTree`. This needs the extra `arviz`."""
        found = self._record.estimates
        if found is None or found.draws is None:
            raise InputError("There are no draws. They need priors, and `draws` above 0.")
        try:
            from arviz_base import from_dict
        except ImportError:
            raise InputError("to_arviz needs ArviZ: pip install arviz-base") from None
        posterior = dict(zip(found.table.index, found.draws.transpose(2, 0, 1).copy(), strict=True))
        return from_dict({"posterior": posterior})

    @property
    def smoothed(self) -> pd.DataFrame | None:
        """Each variable as all the data imply it, by date."""
        return masked(self._record.smoothed[0], self._missing) if self._record.smoothed else None

    @property
    def smoothed_shocks(self) -> pd.DataFrame | None:
        """Each shock, likewise."""
        return self._record.smoothed[1] if self._record.smoothed else None

    @property
    def shock_decomposition(self) -> pd.DataFrame | None:
        """What each shock, and the initial state, adds: by date and (variable, shock)."""
        return self._record.decomposition

    @property
    def forecast(self) -> pd.DataFrame | None:
        """By date and (variable, statistic), where the statistics are `mean`, `low` and `high`."""
        return self._record.forecast.table if self._record.forecast else None

    @property
    def conditional_forecast(self) -> pd.DataFrame | None:
        """Likewise, under the file's `conditional_forecast_paths`."""
        found = self._record.conditional_forecast
        return found.table if found else None

    @property
    def posterior_irfs(self) -> pd.DataFrame | None:
        """Those of `bayesian_irf`, by period and (shock, variable, statistic)."""
        found = self._record.posterior_responses
        return found.table if found else None
