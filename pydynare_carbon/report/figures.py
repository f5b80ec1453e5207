"""Figures for a report, which import matplotlib only when they are drawn."""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from .document import Picture

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PANELS = 12


def pages(
    name: str, caption: str, variables: Sequence[str], draw: "functools.partial[Figure]"
) -> list[Picture]:
    """Figures of twelve panels each, for the first 48 variables."""
    starts = range(0, min(len(variables), 4 * _PANELS), _PANELS)
    caption += f" The first {4 * _PANELS} variables are shown." * (len(variables) > 4 * _PANELS)
    return [
        Picture(
            name + f"_{page}" * (len(starts) > 1),
            caption,
            functools.partial(draw, variables=variables[start : start + _PANELS]),
        )
        for page, start in enumerate(starts, 1)
    ]


def draw_responses(*arguments: Any, **options: Any) -> "Figure":
    """`plots.plot_responses`."""
    from .plots import plot_responses

    return plot_responses(*arguments, **options)


def draw_lines(*arguments: Any, **options: Any) -> "Figure":
    """`plots.plot_lines`."""
    from .plots import plot_lines

    return plot_lines(*arguments, **options)
