"""The part of a result that rests on data."""

from dataclasses import asdict
from typing import Any

import pandas as pd

from ...copies import GivesCopies
from ...errors import InputError
from .labels import masked
from .record import Record


class Empirical(GivesCopies):
    """Estimates, smoothed series and forecasts. Series are indexed by the data's own dates.

    The `attrs` of each series say which `command` computed it, at which `parameter_set`, and
    whether it is in `logs`.
    """

    _record: Record
    _missing: list[str]

    def _sourced(self, table: pd.DataFrame, part: str) -> pd.DataFrame:
        table = table.copy(deep=False)
        table.attrs = dict(asdict(self._record.sources[part]).items())
        return table

    def _table_of(self, part: str) -> pd.DataFrame | None:
        found = getattr(self._record, part)
        return self._sourced(found.table, part) if found else None

    @property
    def estimates(self) -> pd.DataFrame | None:
        """What was estimated: a row for each parameter; None without an estimation.

        The columns are `prior` (its shape), `prior_mean`, `prior_std`, `mode` and `mode_std`. With
        draws there are also the posterior `mean`, the ends `hpd_low` and `hpd_high` of its
        interval, and two checks of the chains: `r_hat`, and the effective sample size `ess`.
        """
        found = self._record.estimates
        return found.table if found and len(found.table) else None

    @property
    def likelihood(self) -> "pd.Series[float] | None":
        """How well the model fits the data, as a Series by measure; None without data.

        It has `log_likelihood` and `log_posterior` at the mode, and the log marginal densities
        `laplace` and `modified_harmonic_mean`, as far as they apply. Under the method of moments it
        has `moment_distance`, `j_statistic` and `j_p_value`.
        """
        if not (found := self._record.estimates) or not found.measures:
            return None
        return pd.Series(dict(found.measures), name="value").rename_axis("measure")

    @property
    def draws(self) -> pd.DataFrame | None:
        """The posterior draws after the burn-in; None if no chain was drawn.

        A row for each (chain, draw), both counted from 1, and a column for each parameter.
        """
        return self._record.estimates.draw_table() if self._record.estimates else None

    @property
    def acceptance_rates(self) -> "pd.Series[float] | None":
        """The share of its proposals that each chain accepted, from 0 to 1; None without draws."""
        if not (found := self._record.estimates) or found.acceptance is None:
            return None
        chains = pd.RangeIndex(1, len(found.acceptance) + 1, name="chain")
        return pd.Series(found.acceptance, chains, name="acceptance_rate")

    def to_arviz(self) -> Any:
        """The posterior draws in ArviZ's form, for its diagnostics and figures.

        Returns
        -------
        xarray.DataTree
            With the group `posterior`, which holds each parameter by chain and draw.

        Raises
        ------
        InputError
            If there are no draws, or the package's extra `arviz` is not installed.
        """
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
        """Each variable as all the data imply it, in the model's units.

        A row for each date, and a column for each variable. None if the file ran no smoother.
        """
        found = self._record.smoothed
        return self._sourced(masked(found[0], self._missing), "smoothed") if found else None

    @property
    def filtered(self) -> pd.DataFrame | None:
        """Each variable's forecast for a date, from the data before that date.

        A row for each date from the second to the one after the last, and a column for each
        variable, in the model's units. None if the file ran no smoother.
        """
        if (found := self._record.filtered) is None:
            return None
        return self._sourced(masked(found, self._missing), "filtered")

    @property
    def smoothed_shocks(self) -> pd.DataFrame | None:
        """The shocks that best explain the data, in the model's units.

        A row for each date, and a column for each shock. None if the file ran no smoother.
        """
        found = self._record.smoothed
        return self._sourced(found[1], "smoothed") if found else None

    @property
    def shock_decomposition(self) -> pd.DataFrame | None:
        """What each shock adds to a variable's distance from its steady state, in its units.

        A row for each date, and a column for each (variable, shock), or for each group under
        `use_shock_groups`. The last "shock" of each variable is `initial state`. Before it comes
        `mean or trend` if the file has `prefilter` or `observation_trends`. None if no
        decomposition was computed.
        """
        return self._table_of("decomposition")

    @property
    def forecast(self) -> pd.DataFrame | None:
        """Forecasts with their bands, in the variables' own units; None without a forecast.

        A row for each date, and a column for each (variable, statistic). The statistics are `mean`,
        and the `low` and `high` ends of the band at the file's level of confidence.
        """
        return self._table_of("forecast")

    @property
    def recursive_forecasts(self) -> pd.DataFrame | None:
        """The forecasts of an estimation that was repeated, as with ``nobs=[76:78]``; else None.

        A row for each (origin, date), where `origin` is the last date of the data that were used.
        The columns are those of `forecast`.
        """
        found = self._record.recursive_forecasts
        return None if found is None else self._sourced(found, "recursive_forecasts")

    @property
    def conditional_forecast(self) -> pd.DataFrame | None:
        """Forecasts under the file's `conditional_forecast_paths`, laid out like `forecast`.

        None if the file has no `conditional_forecast`.
        """
        return self._table_of("conditional_forecast")

    @property
    def posterior_irfs(self) -> pd.DataFrame | None:
        """Impulse responses over the posterior draws; None without the option `bayesian_irf`.

        A row for each period, and a column for each (shock, variable, statistic). The statistics
        are `mean`, `low` and `high`.
        """
        return self._table_of("posterior_responses")
