"""Transitions, as a job with a report."""

import functools
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from .. import checks
from ..batch.executors import in_parallel
from ..batch.folder import manifest_for
from ..batch.tidy import stacked
from ..carbon import scenarios
from ..carbon.parameters import DERIVED
from ..carbon.style import STYLE
from ..carbon.transition import PANELS, Transition, solve_paths
from ..dynare.access import EngineAccess
from ..dynare.modfile import modtext
from ..errors import Error
from ..inputs.names import slugs
from ..planning.plan import Case, Plan
from ..planning.request import Request
from ..planning.transitions import transition_cases
from ..progress import waiting
from ..report import tables
from ..report.document import Picture, Report, Section
from ..report.tables import Label, Table
from . import sections
from .frames import outcomes_table
from .generate import stored_models
from .output import Outcome, Output, versions

if TYPE_CHECKING:
    from matplotlib.figure import Figure

METHOD = (
    "A gain is the constant percentage added to consumption under business as usual, with the "
    "carbon stock left at its level there, that gives the same lifetime utility. The switch is a "
    "surprise and permanent, and the path is deterministic. These results are this project's, "
    "not the paper's."
)


def run_transitions(request: Request, output: Output, timeout: float | None = None) -> Outcome:
    """Solve each transition. One that fails is listed as such, unless it is the only one."""
    plan = Plan(request)
    cases = transition_cases(plan)
    source = cases[0].spec.source
    wanted = plan.settings.variables
    if wanted:
        # A study's logs are for its moments; a transition has levels only.
        wanted = [name.removeprefix("log_") for name in wanted]
        wanted = checks.chosen(
            "variable", wanted, modtext.declared("var", source.text(source.main))
        )
    engines = EngineAccess(timeout=checks.seconds("timeout", timeout))
    inputs = {"cases": [case.inputs() for case in cases], "variables": wanted}
    manifest = manifest_for("transition", inputs, versions())

    def work(case: Case, cancel: threading.Event) -> Transition | Error:
        (outcome,) = solve_paths(engines, case.spec, [case.values], cancel)
        tick(1)
        return outcome

    with output.claim(plan.study.name or "policies", manifest) as folder:
        with waiting("Transitions solved", len(cases), "path") as tick:
            outcomes = in_parallel(work, cases)
        if len(outcomes) == 1 and isinstance(outcomes[0], Error):
            raise outcomes[0]
        solved = [(c, t) for c, t in zip(cases, outcomes, strict=True) if isinstance(t, Transition)]
        report = Report(
            plan.settings.title or "Transitions from business as usual", notes=plan.notes
        )
        data = transition_tables(solved, wanted) if solved else {}
        if solved:
            report.sections += transition_sections(solved, wanted or PANELS)
        given = plan.settings.transition
        if given and given.path:
            report.findings.append(f"The tax or cap follows the path in {Path(given.path).name}.")
        elif given and given.phase_in:
            report.findings.append(
                f"A fixed tax or cap is phased in over {given.phase_in} quarters."
            )
        data["points"] = outcomes_table(
            cases, [t if isinstance(t, Error) else t.notes for t in outcomes]
        )
        sections.add_outcomes(report, data["points"])
        return output.finish(
            folder, manifest, data, report, stored_models(plan, cases, report.notes)
        )


def transition_tables(
    solved: Sequence[tuple[Case, Transition]], wanted: Sequence[str] | None
) -> dict[str, pd.DataFrame]:
    """welfare.csv and paths.csv."""
    return {
        "welfare": stacked([(case.keys, each.welfare) for case, each in solved]),
        "paths": stacked(
            [(c.keys, each.paths[list(wanted or each.paths.columns)]) for c, each in solved]
        ),
    }


def transition_sections(
    solved: Sequence[tuple[Case, Transition]], variables: Sequence[str]
) -> list[Section]:
    """The calibration, and for each one the gains and the paths."""
    names = sections.merged_names(each.names for _, each in solved)
    values, parts = {}, []
    for name, slug in slugs(case.calibration.name for case, _ in solved).items():
        own = {case.scenario: each for case, each in solved if case.calibration.name == name}
        calibration = next(case.calibration for case, _ in solved if case.calibration.name == name)
        common = next(iter(own.values())).parameters.drop([*DERIVED, "xi"], errors="ignore")
        values[name] = pd.Series(common.to_dict() | dict(calibration.values))
        draw = functools.partial(
            _draw,
            {key: each.paths for key, each in own.items()},
            names,
            variables,
            calibration.label,
        )
        picture = Picture(f"{slug}_transition", f"{calibration.label}: the first 300 years.", draw)
        parts.append(
            Section(
                calibration.label, tables=[_gains(slug, calibration.label, own)], pictures=[picture]
            )
        )
    return [sections.calibration_section(values, names, [*STYLE.credit, METHOD]), *parts]


def _draw(
    paths: Mapping[str, pd.DataFrame], names: pd.DataFrame, variables: Sequence[str], label: str
) -> "Figure":
    from ..carbon.figures import plot_paths

    return plot_paths(paths, names, variables, title=f"From business as usual to a policy: {label}")


def _gains(slug: str, label: str, transitions: Mapping[str, Transition]) -> Table:
    columns = {
        (column, group): Label(f"{short}_{group}", words, group=title)
        for column, short, title in (
            ("gain_transition", "transition", "Transition included"),
            ("gain_long_run", "long_run", "Long run only"),
        )
        for group, words in (("all", "All"), ("savers", "Savers"), ("htm", "Hand-to-mouth"))
    }
    frame = pd.DataFrame(
        [
            [each.welfare[column][group] for column, group in columns]
            for each in transitions.values()
        ],
        pd.Index(transitions, name="policy"),
        [head.key for head in columns.values()],
    )
    return tables.tabulate(
        f"{slug}_welfare",
        f"Gains, in percent of consumption: {label}",
        frame,
        show=functools.partial(tables.fixed, decimals=3),
        rows={name: Label(name, item.label) for name, item in scenarios.SCENARIOS.items()},
        columns={head.key: head for head in columns.values()},
        note=f"Solved over {max(each.horizon for each in transitions.values()):,} quarters.",
    )
