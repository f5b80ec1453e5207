"""The transitions that a request asks for."""

from ..carbon import scenarios
from ..carbon.transition import Announcement, prepare
from ..errors import InputError
from ..inputs.series import read_series
from .carbon_model import CarbonModel
from .plan import Case, Plan


def carbon_model(plan: Plan) -> CarbonModel:
    """The carbon model, which the request must be about."""
    if not isinstance(plan.definition, CarbonModel):
        raise InputError("Transitions are for the carbon model, and templates that extend it.")
    return plan.definition


def transition_cases(plan: Plan) -> list[Case]:
    """The policies named, or those that the parameters call for, or else the paper's four."""
    definition, given = carbon_model(plan), plan.settings.transition
    paths: dict[str, list[float]] = {}
    if given and given.path:
        series = read_series(plan.study.file(given.path), ["tax", "cap"], "instrument")
        paths = dict(zip(series.columns, series.policy(given.between).T.tolist(), strict=True))
        plan.notes += series.notes
    elif given and given.between:
        raise plan.study.fault("between goes with a path.", "transition", "between")
    names = plan.names_set(list(paths))
    implied = scenarios.implied_by(names)
    chosen = definition.scenarios(names, () if implied else scenarios.PAPER_SCENARIOS[1:])
    instruments = {name: scenarios.SCENARIOS[name].needs or "" for name in chosen}
    if given and given.phase_in and not {"tax", "cap"} & set(instruments.values()):
        raise InputError(f"Only fixed_tax and cap can be phased in, not {', '.join(chosen)}.")
    cases = []
    for calibration in plan.calibrations:
        for scenario, instrument in instruments.items():
            phase_in = given.phase_in if given and instrument in ("tax", "cap") else None
            announcement = Announcement(
                phase_in, paths.get(instrument), given.periods if given else None
            )
            values = scenarios.taken_by(scenario, calibration.values)
            spec, values = prepare(
                scenario,
                values,
                announcement,
                definition.template,
                plan.settings.defines,
                plan.settings.options,
            )
            cases.append(
                Case(plan.keys(calibration, scenario), calibration, scenario, spec, values)
            )
    return cases
