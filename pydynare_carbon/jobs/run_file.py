"""Running a user's .mod file as written, and storing whatever each of its commands computed."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from .. import checks
from ..batch.folder import manifest_for
from ..batch.tidy import Verdict, stacked
from ..dynare import running
from ..dynare.access import EngineAccess
from ..dynare.modfile.fast import quickened
from ..dynare.modfile.source import Source
from ..dynare.results.result import Result
from ..errors import Error
from ..planning.calibrations import KnownParameters
from ..planning.request import Request
from ..report.document import Report
from . import run_report
from .frames import Frames, frames_of
from .output import Outcome, Output, versions

_TABLES = """moments steady_state parameters eigenvalues correlations variance_decomposition
conditional_variance_decomposition irfs simulation paths linear_paths exogenous_paths regimes
objective estimates likelihood draws chains smoothed smoothed_shocks shock_decomposition forecast
conditional_forecast posterior_irfs""".split()


class Prepared(NamedTuple):
    """A file that is ready to run, with the request's values and variables checked against it."""

    source: Source
    engines: EngineAccess
    values: Mapping[str, float]
    variables: Sequence[str]


def prepare(source: Source, request: Request, timeout: float | None) -> Prepared:
    """Preprocess the file, and refuse a name that it does not have."""
    settings = request.study.settings
    source = quickened(source) if settings.fast else source
    engines = EngineAccess(timeout=checks.seconds("timeout", timeout))
    symbols = engines.symbols(source)
    values = KnownParameters(symbols.settable).values(request.changes, lambda _: "")
    known = symbols.variable_names
    variables = checks.chosen("variable", settings.variables or known, known)
    return Prepared(source, engines, values, variables)


def run_file(request: Request, output: Output, timeout: float | None = None) -> Outcome:
    """Run the file. What it writes itself is kept under dynare/, with its log."""
    settings = request.study.settings
    path = request.study.file(settings.model or "")
    source = Source.read(path, settings.defines, options=settings.options)
    source, engines, values, variables = prepare(source, request, timeout)
    inputs = {"files": source.hashes, "parameters": values, "defines": source.defines}
    inputs |= {"options": source.options} if source.options else {}
    manifest = manifest_for("run", inputs | {"variables": settings.variables}, versions())
    files: dict[str, bytes] = {}
    with output.claim(source.stem, manifest) as folder:
        try:
            result, failure = running.run(engines, source, values, keeper(files)), None
        except Error as error:
            if error.result is None:
                raise
            result, failure = error.result, error
            manifest["error"] = str(error)
        data, report = told(result, variables, source, manifest, files, failure)
        if failure and folder and folder.holds_results:
            # Earlier results stay until new ones are whole.
            aside = replace(output, folder=folder.path / "failed", overwrite=True)
            with aside.claim(source.stem, manifest) as other:
                return replace(aside.finish(other, manifest, data, report, files), error=failure)
        return replace(output.finish(folder, manifest, data, report, files), error=failure)


def keeper(files: dict[str, bytes]) -> running.Keep:
    """What puts the files of a run among those of its results folder."""
    return lambda name, data: files.update({f"dynare/{name}": data})


def told(
    result: Result,
    variables: Sequence[str],
    source: Source,
    manifest: dict[str, Any],
    files: dict[str, bytes],
    failure: Error | None = None,
) -> tuple[dict[str, pd.DataFrame], Report]:
    """A run's tables and its report. Its log joins the files, and its notes the manifest."""
    files["dynare.log"] = result.log.encode()
    manifest["methods"] = [str(result.method)] if result.method else []
    manifest["notes"] = list(result.notes)
    whole, steps = (
        frames_of(result, _TABLES, variables),
        [frames_of(s, _TABLES, variables) for s in result.steps],
    )
    data = {name: stacked([({}, frame)]) for name, frame in whole.items()}
    data |= _step_tables(result, whole, steps, source.root)
    return data, run_report.build(result, whole, steps, variables, failure)


def _step_tables(
    result: Result, whole: Frames, steps: Sequence[Frames], root: str
) -> dict[str, pd.DataFrame]:
    """steps.csv, and by step each table that is not the same in all of them."""
    if not steps:
        return {}
    listed = [
        {
            "step": number,
            "command": step.command,
            "file": (step.file or "").removeprefix(os.path.join(root, "")),
            "line": step.line or 0,
            "method": str(step.method or ""),
            "status": Verdict.on(step.error or ()).status,
            "message": " ".join(" ".join(step.notes or [str(step.error or "")]).split()),
        }
        for number, step in enumerate(result.steps, 1)
    ]
    tables = {"steps": pd.DataFrame(listed)}
    for name in dict.fromkeys(name for frames in steps for name in frames):
        parts = [({"step": n}, frames[name]) for n, frames in enumerate(steps, 1) if name in frames]
        if not all(run_report.same(frame, whole.get(name)) for _, frame in parts):
            tables[f"steps_{name}"] = stacked(parts)
    return tables
