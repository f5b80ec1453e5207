"""The commands that choose parameter values: by targets, by an objective, or from data."""

import os
from typing import Any

import click

from ..errors import InputError
from ..inputs import numbers
from . import options


@click.command()
@click.argument("target")
@click.option(
    "--target",
    "targets",
    multiple=True,
    required=True,
    metavar="EXPR=VALUE[:WEIGHT]",
    help="A statistic and the value that it should have. Repeatable.",
)
@options.searches
@options.calibration
@options.changes
@options.timeout
@options.writes
def calibrate(target: str, **given: Any) -> int:
    """Find the parameters at which statistics hit their targets."""
    options.start_engines(2)
    from ..batch.executors import Workers
    from ..jobs.search import run_calibrate

    goals, weights = {}, dict[str, float]()
    for text, typed in numbers.assignments(given["targets"], "--target").items():
        value, colon, weight = typed.partition(":")
        goals[text] = numbers.parse(value, f"--target {text}")
        weights |= {text: numbers.parse(weight, f"--target {text}")} if colon else {}
    request, free = options.request([target], given), options.bounds(given["free"])
    workers = Workers(given["workers"], timeout=given["timeout"])
    _, outcome = run_calibrate(request, free, goals, weights, workers, options.output(given))
    return options.show(outcome)


@click.command()
@click.argument("study", required=False, metavar="[TARGET]")
@options.calibration
@options.changes
@click.option(
    "--no-losers", is_flag=True, help="Allow only policies under which neither group loses."
)
@click.option(
    "--map-size", type=int, default=11, show_default=True, help="Points along each side of the map."
)
@click.option("--maximize", metavar="EXPR", help="A statistic to make highest instead.")
@click.option("--minimize", metavar="EXPR", help="A statistic to make lowest instead.")
@click.option("--starts", type=int, help="The number of local searches for that; 4 by default.")
@options.searches
@options.timeout
@options.writes
def optimize(study: str | None, **given: Any) -> int:
    """The best constant tax and rebate share, the transition included.

    With --maximize or --minimize: the best values of any TARGET's --free parameters.
    """
    if given["maximize"] is not None or given["minimize"] is not None:
        return _search(study, given)
    for name in ("free", "starts", "scenario", "defines", "options", "order", "pruning", "workers"):
        if given[name] not in (None, ()):
            flag = name[:-1] if name in ("defines", "options") else name
            raise InputError(f"--{flag} goes with --maximize or --minimize.")
    if study is not None and os.path.splitext(study)[1].lower() != ".toml":
        raise InputError(
            f"optimize takes a study file or nothing, not {study!r}. Or give --maximize."
        )
    options.start_engines(2)
    from ..jobs.optimize import run_optimize

    request, output = options.request([study] if study else [], given), options.output(given)
    return options.show(
        run_optimize(request, output, given["no_losers"], given["map_size"], given["timeout"])
    )


def _search(target: str | None, given: dict[str, Any]) -> int:
    if target is None or None not in (given["maximize"], given["minimize"]):
        raise InputError("Give a TARGET, and one of --maximize and --minimize.")
    if given["no_losers"] or given["map_size"] != 11:
        raise InputError("--no-losers and --map-size go with the best constant tax only.")
    options.start_engines(2)
    from ..batch.executors import Workers
    from ..jobs.search import STARTS, run_maximize

    objective, sign = (
        (given["maximize"], 1) if given["minimize"] is None else (given["minimize"], -1)
    )
    request, free = options.request([target], given), options.bounds(given["free"])
    starts = STARTS if given["starts"] is None else given["starts"]
    workers = Workers(given["workers"], timeout=given["timeout"])
    _, outcome = run_maximize(
        request, objective, sign, free, starts, workers, options.output(given)
    )
    return options.show(outcome)


@click.command()
@click.argument("file", metavar="FILE.mod")
@click.option("--data", metavar="FILE", help="A table by date, in place of the file's datafile.")
@click.option("--chains", type=int, help="In place of the file's mh_nblocks.")
@click.option("--draws", type=int, help="In place of its mh_replic; 0 stops at the mode.")
@click.option("--seed", type=int, help="In place of its seed.")
@click.option("--forecast", type=int, metavar="PERIODS", help="Forecast from the end of the data.")
@options.changes
@options.defines
@options.dynare_options
@options.workers
@options.scheduler
@options.timeout
@options.writes
def estimate(file: str, **given: Any) -> int:
    """Estimate a .mod file, with its chains in parallel. The same command resumes."""
    options.start_engines(1)
    from .. import checks
    from ..batch.executors import Workers
    from ..dynare.access import EngineAccess
    from ..dynare.modfile.source import Source
    from ..dynare.observing import Wishes
    from ..jobs.estimate import Asked, run_estimate
    from ..planning.request import is_model

    if not is_model(file):
        raise InputError(f"estimate takes a .mod file, not {file!r}. `generate` writes one.")
    request = options.request([file], given)
    settings = request.study.settings
    wishes = Wishes(None, given["chains"], given["draws"], given["seed"], given["forecast"])
    _, later, outcome = run_estimate(
        Source.read(file, settings.defines, options=settings.options),
        EngineAccess(timeout=checks.seconds("timeout", given["timeout"])),
        Asked(given["data"], request.changes, wishes),
        Workers(given["workers"], None, given["scheduler"], progress=True),
        options.output(given),
        options.note,
    )
    assert outcome is not None
    outcome.report.notes = later
    return options.show(outcome)
