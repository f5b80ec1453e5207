"""Running a user's .mod file as written, and reporting whatever it computed."""

import functools
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from .. import checks
from ..batch.folder import manifest_for
from ..dynare import session
from ..dynare.engine.process import Clock
from ..dynare.model import EngineAccess
from ..dynare.modfile import compiler
from ..dynare.modfile.source import Source
from ..dynare.results.result import Result
from ..errors import ModelWarning
from ..planning.calibrations import KnownParameters
from ..planning.request import Request
from ..report import tables
from ..report.document import Report, Section
from . import sections
from .output import Outcome, Output, versions
from .study_report import draw_responses, moments_table, pages
from .tidy import stacked, tidy_responses

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def run_file(request: Request, output: Output, timeout: float | None = None) -> Outcome:
    """Run the file. What it writes itself is kept under dynare/, with its log."""
    settings = request.study.settings
    source = Source.read(request.study.file(settings.model or ""), settings.defines)
    engines = EngineAccess(timeout=checks.seconds("timeout", timeout))
    with engines.pool.lease() as engine:
        symbols = compiler.cached(engine, source, Clock(engines.timeout)).driver.symbols
    values = KnownParameters(symbols.parameter_names).values(request.changes, lambda _: "")
    if settings.variables:
        checks.chosen("variable", settings.variables, symbols.variable_names)
    inputs = {"files": source.hashes, "parameters": values, "defines": source.defines}
    manifest = manifest_for("run", inputs | {"variables": settings.variables}, versions())
    files = {}

    def keep(name: str, file: Path) -> None:
        files[f"dynare/{name}"] = file.read_bytes()

    with output.claim(source.stem, manifest) as folder:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ModelWarning)
            result = session.run(engines, source, values, keep)
        files["dynare.log"] = result.log.encode()
        manifest["methods"] = [str(result.method)] if result.method else []
        variables = settings.variables or symbols.variable_names
        frames = _frames(result, variables)
        data = {name: stacked([({}, frame)]) for name, frame in frames.items()}
        return output.finish(folder, manifest, data, _report(result, frames, variables), files)


def _frames(result: Result, variables: Sequence[str]) -> dict[str, pd.DataFrame]:
    def rows(table: pd.DataFrame | None) -> pd.DataFrame | None:
        return None if table is None else table.loc[table.index.isin(variables)]

    def columns(table: pd.DataFrame | None) -> pd.DataFrame | None:
        return (
            None
            if table is None
            else table.loc[:, table.columns.get_level_values(-1).isin(variables)]
        )

    irfs, steady, roots = result.irfs, result.steady_state, result.eigenvalues
    frames = {
        "moments": rows(result.moments),
        "steady_state": rows(None if steady is None else steady.to_frame("value")),
        "parameters": result.parameters.to_frame(),
        "eigenvalues": None
        if roots is None
        else roots.set_axis(pd.RangeIndex(1, len(roots) + 1, name="number")),
        "correlations": columns(rows(result.correlations)),
        "variance_decomposition": rows(result.variance_decomposition),
        "irfs": None if irfs is None else tidy_responses(irfs, None, variables),
        "simulation": columns(result.simulation),
        "paths": columns(result.paths),
    }
    return {name: frame for name, frame in frames.items() if frame is not None and not frame.empty}


def _report(result: Result, frames: dict[str, pd.DataFrame], variables: Sequence[str]) -> Report:
    names, labels = result.names, tables.labels(result.names)
    report = Report(
        result.name, notes=list(result.notes), failed="failed" in " ".join(result.notes)
    )
    if verdict := result.blanchard_kahn:
        report.findings.append(
            f"The Blanchard-Kahn conditions {'hold' if verdict.satisfied else 'do not hold'}: "
            f"{verdict.unstable} unstable eigenvalue(s), "
            f"{verdict.forward} forward-looking variable(s)."
        )
    report.sections.append(sections.calibration_section({"value": result.parameters}, names))
    main = []
    if "moments" in frames:
        main.append(
            moments_table(f"Moments: {result.name}", frames["moments"], names, str(result.method))
        )
    elif "steady_state" in frames:
        main.append(
            tables.tabulate("steady_state", "Steady state", frames["steady_state"], rows=labels)
        )
    else:
        report.findings.append(
            "The file computed no steady state or moments. dynare.log has its output."
        )
    if "variance_decomposition" in frames and frames["variance_decomposition"].shape[1] > 1:
        frame, two = frames["variance_decomposition"], functools.partial(tables.fixed, decimals=2)
        title = "Variance decomposition (%)"
        main.append(tables.tabulate("variance_decomposition", title, frame, rows=labels, show=two))
    pictures = []
    for shock in result.irfs.columns.unique("shock") if result.irfs is not None else ():
        assert result.irfs is not None
        responses = pd.DataFrame(result.irfs.xs(shock, axis=1))
        origin = "steady state" if result.method and result.method.order == 1 else "ergodic mean"
        draw = functools.partial(
            draw_responses,
            {result.name: responses},
            names,
            shock=shock,
            title=result.name,
            origin=origin,
        )
        shown = [name for name in variables if name in responses]
        pictures += pages(
            f"irfs_{shock}", f"Responses to {shock}, as Dynare computed them.", shown, draw
        )
    if "paths" in frames:
        draw = functools.partial(_draw_paths, result.name, frames["paths"], names)
        pictures += pages("paths", "The perfect-foresight path.", variables, draw)
    report.sections.append(Section("Results", tables=main, pictures=pictures))
    return report


def _draw_paths(
    name: str, paths: pd.DataFrame, names: pd.DataFrame, variables: Sequence[str]
) -> "Figure":
    from ..report.plots import plot_lines

    return plot_lines(
        {name: paths}, names, variables, (name, "Levels under perfect foresight", "Periods")
    )
