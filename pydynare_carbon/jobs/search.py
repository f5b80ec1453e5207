"""A search over parameters, for targets or for the best value of a statistic, with its report."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from .. import checks
from ..analysis import maximum, targets
from ..analysis.fit import Fit
from ..analysis.probe import Question
from ..batch.executors import Workers
from ..batch.folder import manifest_for
from ..batch.tidy import stacked
from ..dynare.errors import DynareError
from ..dynare.results.labels import by_name
from ..errors import InputError
from ..planning.plan import Case, Plan
from ..planning.request import Request
from ..report import tables
from ..report.document import Report, Section
from . import sections
from .generate import stored_models
from .output import Outcome, Output, versions

STARTS = 4


def run_calibrate(
    request: Request, free: Any, wanted: Any, weights: Any, workers: Workers, output: Output
) -> tuple[Fit, Outcome]:
    """Hit the targets."""
    plan = Plan(request)
    bounds = plan.known_parameters.bounds(free)
    goals, weights = targets.goals_of(wanted, weights, len(bounds))
    case, question = _question(plan, bounds, list(goals), workers)
    exact = len(goals) == len(bounds)
    verdict = "Every target is hit." if exact else "These values make the weighted misses least."
    asked = {"targets": goals, "weights": weights}

    def search() -> Fit:
        return targets.hit(question, goals, weights)

    return _run("calibrate", plan, case, bounds, asked, search, verdict, output)


def run_maximize(
    request: Request,
    objective: str,
    sign: int,
    free: Any,
    starts: int,
    workers: Workers,
    output: Output,
) -> tuple[Fit, Outcome]:
    """Find the highest value of the objective, or with `sign` -1 the lowest. `osr` is left out."""
    plan = Plan(request.with_settings(osr=False))
    bounds = plan.known_parameters.bounds(free)
    starts = checks.whole("starts", starts, 1, 1000)
    case, question = _question(plan, bounds, checks.listed("objective", [objective]), workers)
    word = "maximize" if sign > 0 else "minimize"
    verdict = f"The best of {starts} start(s) to {word} {objective}."

    def search() -> Fit:
        return maximum.best(question, sign, starts)

    asked = {word: objective, "starts": starts}
    return _run("optimize", plan, case, bounds, asked, search, verdict, output)


def _question(
    plan: Plan, bounds: Mapping[str, tuple[float, float]], texts: list[str], workers: Workers
) -> tuple[Case, Question]:
    case, *others = plan.cases(list(bounds))
    if others:
        raise InputError(
            f"A search is about one case, and these are {1 + len(others)}: {case.name}, "
            f"{others[0].name}{', ...' * bool(others[1:])}. Choose a calibration and a scenario."
        )
    expressions = {text: text for text in texts}
    return case, Question(
        case.spec, case.values, bounds, expressions, workers.count, workers.timeout
    )


def _run(
    command: str,
    plan: Plan,
    case: Case,
    bounds: Mapping[str, tuple[float, float]],
    asked: Mapping[str, Any],
    search: Callable[[], Fit],
    verdict: str,
    output: Output,
) -> tuple[Fit, Outcome]:
    free = {name: [str(end) for end in ends] for name, ends in bounds.items()}
    manifest = manifest_for(command, {"cases": [case.inputs()], "free": free, **asked}, versions())
    with output.claim(plan.study.name, manifest) as folder:
        fit = search()
        fit = replace(fit, notes=(*plan.notes, *fit.notes))
        frames = {"fit": fit.parameters.to_frame(), "statistics": fit._table()}
        title = (
            f"{'Calibration of' if command == 'calibrate' else 'The best values for'} {plan.title}"
        )
        report = Report(title, findings=[verdict], notes=list(fit.notes))
        shown = frames["fit"].assign(
            **dict(zip(("low", "high"), zip(*bounds.values(), strict=True), strict=True))
        )
        labels = tables.labels(fit.solution.names) if fit.solution else {}
        found = [
            tables.tabulate(
                "fit", "Free parameters", shown, rows=labels, given=("value", "low", "high")
            ),
            tables.tabulate("statistics", "Statistics", frames["statistics"], show=tables.precise),
        ]
        report.sections.append(Section("Results", tables=found))
        files = {}
        if folder is not None:
            frames |= _add_model(plan, fit, report)
            manifest["methods"] = [str(fit.solution.method)] if fit.solution else []
            fitted = replace(case, values={**case.values, **by_name(fit.parameters)})
            files = stored_models(plan, [fitted], report.notes)
        data = {name: stacked([(case.keys, frame)]) for name, frame in frames.items()}
        return fit, output.finish(folder, manifest, data, report, files)


def _add_model(plan: Plan, fit: Fit, report: Report) -> dict[str, pd.DataFrame]:
    """All parameters and the moments at the fit."""
    if (solution := fit.solution) is None:
        return {}
    frames = {"parameters": solution.parameters.to_frame()}
    given = solution.parameters.drop(list(plan.known_parameters.derived), errors="ignore")
    credit = plan.definition.style.credit
    report.sections.append(sections.calibration_section({"value": given}, solution.names, credit))
    try:
        solution._require_moments()
    except DynareError as error:
        report.notes.append(f"There are no moments at the fit: {error}")
        return frames
    moments = sections.moments_table("Moments", solution.moments, solution.names, solution.method)
    report.sections.append(Section("The model at these values", tables=[moments], printed=False))
    return frames | {"moments": solution.moments}
