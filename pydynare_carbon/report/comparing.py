"""Lining up several models for one figure, though their names differ."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from .. import checks
from ..errors import InputError, unknown

#: One name for all models, several of which each model has one, or a name by the model's label.
Names = str | Sequence[str] | Mapping[str, str]
Panels = str | Sequence[str] | Mapping[str, Names]


def own_names(kind: str, given: Any, known: Mapping[str, Iterable[str]]) -> dict[str, str]:
    """What each model calls a thing. A model that lacks it is left out, but not all may."""
    offered = {label: list(names) for label, names in known.items()}
    if isinstance(given, Mapping):
        checks.chosen("label", list(map(str, given)), offered)
        return {
            str(label): checks.chosen(kind, [name], offered[str(label)])[0]
            for label, name in given.items()
        }
    everything = dict.fromkeys(name for names in offered.values() for name in names)
    choices = checks.chosen(kind, given, everything)
    found = {label: [name for name in choices if name in names] for label, names in offered.items()}
    return {label: names[0] for label, names in found.items() if names}


def shocks_of(shock: Names | None, known: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The shock of each model; by default the first one's first."""
    chosen = own_names("shock", shock or next(iter(known.values()))[0], known)
    for label, names in known.items():
        if label not in chosen:
            problem = unknown("shock", next(iter(chosen.values())), names, label)
            raise InputError(f"{problem} Models whose names differ take shock={{label: name}}.")
    return chosen


def aligned(
    tables: Mapping[str, pd.DataFrame], names: pd.DataFrame, panels: Panels
) -> tuple[dict[str, dict[str, str]], pd.DataFrame]:
    """For each panel, the column of each table; and `names` with the titles that were given."""
    known = {label: list(map(str, table.columns)) for label, table in tables.items()}
    if not isinstance(panels, Mapping):
        listed = checks.listed("variable", panels)
        return {name: own_names("variable", name, known) for name in listed}, names
    titles = pd.DataFrame({"long_name": {str(title): str(title) for title in panels}})
    columns = {str(title): own_names("variable", each, known) for title, each in panels.items()}
    return columns, titles


def gathered(
    tables: Mapping[str, pd.DataFrame], columns: Mapping[str, Mapping[str, str]]
) -> dict[str, pd.DataFrame]:
    """Each table with its columns under the names of their panels."""
    return {
        label: pd.DataFrame(
            {panel: table[own[label]] for panel, own in columns.items() if label in own},
            table.index,
        )
        for label, table in tables.items()
    }


def in_percent(
    responses: Mapping[str, pd.DataFrame],
    levels: Mapping[str, "pd.Series[float]"],
    columns: Mapping[str, Mapping[str, str]],
) -> tuple[dict[str, pd.DataFrame], list[str]]:
    """Responses by panel as shares of the steady state's size, and the panels that are not.

    A panel stays as it is if a line in it moves around a steady state of zero, or is a log_.
    """
    shares, plain = gathered(responses, columns), []
    for panel, own in columns.items():
        sizes = {label: abs(levels[label][name]) for label, name in own.items()}
        moving = [label for label in own if (shares[label][panel].abs() > 1e-12).any()]
        if any(sizes[label] < 1e-8 or own[label].startswith("log_") for label in moving):
            plain.append(panel)
            continue
        for label in moving:
            shares[label][panel] /= sizes[label]
    return shares, plain
