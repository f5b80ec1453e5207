"""The tables and figures of estimates, smoothed series and forecasts, for a run's report."""

import functools
from collections.abc import Iterable, Sequence
from typing import Any

from ..dynare.results.result import Result
from ..report import figures, tables
from ..report.document import Picture
from ..report.tables import Label, ReportTable

_MEASURES = {
    "log_likelihood": "Log likelihood",
    "log_posterior": "Log posterior kernel",
    "laplace": "Log marginal density: Laplace",
    "modified_harmonic_mean": "Log marginal density: modified harmonic mean",
    "moment_distance": "Weighted distance of the moments",
    "j_statistic": "J statistic",
    "j_p_value": "Its p-value",
}
#: Decompositions are drawn for the variables that the file lists, or else for so many, the
#: observed ones first.
_DECOMPOSED = 6


def estimate_tables(result: Result, shown: Sequence[str], stem: str) -> list[ReportTable]:
    """The estimates and the measures of fit, as far as they are among the frames `shown`."""
    found, estimates, likelihood = [], result.estimates, result.likelihood
    if estimates is not None and "estimates" in shown:
        rates, note = result.acceptance_rates, ""
        if rates is not None and (draws := result.draws) is not None:
            accepted = ", ".join(f"{rate:.0%}" for rate in rates)
            note = f"{len(draws):,} draws after the burn-in. Accepted by each chain: {accepted}."
        frame = estimates.loc[:, estimates.replace("", None).notna().any()]
        found.append(
            tables.tabulate(
                f"{stem}estimates",
                "Estimated parameters",
                frame,
                rows=tables.labels(result.names),
                given=["prior_mean", "prior_std"],
                note=note,
            )
        )
    if likelihood is not None and "likelihood" in shown:
        rows = {key: Label(key, words) for key, words in _MEASURES.items()}
        show = functools.partial(tables.fixed, decimals=4)
        found.append(
            tables.tabulate(f"{stem}likelihood", "Fit", likelihood.to_frame(), rows=rows, show=show)
        )
    return found


def pictures(
    result: Result, shown: Sequence[str], variables: Sequence[str], stem: str
) -> list[Picture]:
    """Priors and posteriors, traces, smoothed shocks, decompositions, and fans."""
    record, names, found = result._record, result.names, []
    observed = [name for name in result._symbols.observed if name in variables]
    ordered = list(dict.fromkeys([*observed, *variables]))

    def add(name: str, caption: str, panels: Iterable[str], draw: "functools.partial[Any]") -> None:
        found.extend(figures.pages(stem + name, caption, list(panels), draw))

    def source(part: str) -> str:
        own = record.sources[part]
        return f" From {own.command} ({own.parameter_set}){', in logs' if own.logs else ''}."

    if record.estimates and (densities := record.estimates.densities) and "estimates" in shown:
        table, draws = record.estimates.table, result.draws
        draw = functools.partial(figures.draw_posteriors, table, densities, draws)
        add("posteriors", "Priors against posteriors.", table.index, draw)
        if draws is not None:
            draw = functools.partial(figures.draw_traces, draws)
            add("traces", "Each chain's draws after the burn-in.", table.index, draw)
    if (shocks := result.smoothed_shocks) is not None and "smoothed_shocks" in shown:
        texts = ("Smoothed shocks", "In each shock's own units", "")
        draw = functools.partial(
            figures.draw_lines, {result.name: shocks}, names, texts=texts, zero=True
        )
        caption = "The shocks that the data imply." + source("smoothed")
        add("smoothed_shocks", caption, shocks.columns, draw)
    if (parts := result.shock_decomposition) is not None and "shock_decomposition" in shown:
        moving = [name for name in ordered if parts[name].abs().max(axis=None) > 1e-12]
        listed = record.decomposition.asked if record.decomposition else ()
        asked = [name for name in listed if name in moving]
        few = len(listed) < len(result._symbols.variable_names)
        moving = asked if asked and few else moving[:_DECOMPOSED]
        caption = "What each shock adds to a variable's distance from its steady state."
        draw = functools.partial(figures.draw_decomposition, parts[moving], names)
        add("shock_decomposition", caption + source("decomposition"), moving, draw)
    for name, title, bands in (
        ("forecast", "Forecasts", record.forecast),
        ("conditional_forecast", "Conditional forecasts", record.conditional_forecast),
    ):
        if bands and name in shown:
            panels = [each for each in ordered if each in bands.table]
            draw = functools.partial(figures.draw_fans, bands, (), result.smoothed, names, title)
            add(name, f"{title}, with their bands.{source(name)}", panels, draw)
    if (bands := record.posterior_responses) and "posterior_irfs" in shown:
        for shock in bands.table.columns.unique("shock"):
            panels = [each for each in ordered if each in bands.table[shock]]
            title = f"Posterior responses to {shock}"
            draw = functools.partial(figures.draw_fans, bands, (shock,), None, names, title)
            add(f"posterior_irfs_{shock}", f"{title}.", panels, draw)
    return found
