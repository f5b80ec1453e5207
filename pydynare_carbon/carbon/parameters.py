"""The model's parameters: their meaning, baseline values and ranges, and the calibrations."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import InputError


@dataclass(frozen=True)
class Parameter:
    """One parameter. `ends` holds the brackets of its range, as in "[)"."""

    tex: str
    meaning: str
    default: float | None
    low: float
    high: float = math.inf
    ends: str = "()"

    def check(self, name: str, value: float) -> None:
        """Refuse a value outside the range."""
        above = value >= self.low if self.ends[0] == "[" else value > self.low
        below = value <= self.high if self.ends[1] == "]" else value < self.high
        if above and below:
            return
        limits = f"{'at least' if self.ends[0] == '[' else 'above'} {self.low:g}"
        if math.isfinite(self.high):
            limits += f" and {'at most' if self.ends[1] == ']' else 'below'} {self.high:g}"
        meaning = self.meaning[0].lower() + self.meaning[1:]
        raise InputError(f"{name} = {value:.12g} is out of range: the {meaning} must be {limits}.")


_INF = math.inf

#: The paper's Table 1.
CORE = {
    "gamma": Parameter(r"\gamma", "Share of hand-to-mouth households", 0.2, 0, 1, "[)"),
    "beta": Parameter(r"\beta", "Discount factor", 0.98267, 0, 1),
    "sigma": Parameter(r"\sigma", "Curvature of utility", 4.199, 0),
    "chi": Parameter(r"\chi", "Weight of the carbon stock in utility", 4e-4, 0, 1, "[]"),
    "alpha": Parameter(r"\alpha", "Capital share", 0.36, 0, 1),
    "delta": Parameter(r"\delta", "Depreciation rate", 0.025, 0, 1, "(]"),
    "epsilon": Parameter(r"\epsilon", "Curvature of adjustment costs", 0.0, 0, _INF, "[)"),
    "rho_a": Parameter(r"\rho^A", "Persistence of productivity", 0.95, -1, 1),
    "sigma_a": Parameter(r"\sigma^A", "Size of productivity shocks", 0.007, 0, _INF, "[)"),
    "eta": Parameter(r"\eta", "Share of carbon that outlasts a quarter", 0.9979, 0, 1, "[)"),
    "theta1": Parameter(r"\theta_1", "Cost of full abatement, over output", 0.05607, 0),
    "theta2": Parameter(r"\theta_2", "Curvature of abatement costs", 2.8, 1),
    "phi1": Parameter(r"\phi_1", "Level of emissions at unit output", 1.0, 0),
    "phi2": Parameter(
        r"\phi_2", "Complement of the output elasticity of emissions", 0.304, 0, 1, "[]"
    ),
}

#: Parameters that only some scenarios take.
POLICY = {
    "xi": Parameter(r"\xi", "Share of revenue paid to the hand-to-mouth", None, 0, 1, "[]"),
    "tax": Parameter(r"\bar{\tau}", "Fixed tax on a unit of emissions", None, 0, _INF, "[)"),
    "cap": Parameter(r"\bar{E}", "Cap on emissions", None, 0),
}

#: Setting any parameter of an extension switches it on.
EXTENSIONS = {
    "weighted": {
        "omega": Parameter(r"\omega", "Pareto weight on the hand-to-mouth", None, 0, 1),
    },
    "rest_of_world": {
        "E_row": Parameter("E^{row}", "Level of foreign emissions", 0.0, 0, _INF, "[)"),
        "rho_row": Parameter(r"\rho^{row}", "Persistence of foreign emissions", 0.95, -1, 1),
        "sigma_row": Parameter(
            r"\sigma^{row}", "Size of shocks to foreign emissions", 0.0, 0, _INF, "[)"
        ),
    },
    "tax_shock": {
        "rho_tau": Parameter(r"\rho^{\tau}", "Persistence of tax shocks", 0.95, -1, 1),
        "sigma_tau": Parameter(r"\sigma^{\tau}", "Size of tax shocks", 0.0, 0, _INF, "[)"),
    },
}

PARAMETERS = CORE | POLICY | {n: p for group in EXTENSIONS.values() for n, p in group.items()}

#: Computed in the .mod file, with the parameters that they follow from.
DERIVED = {
    "A": "alpha, beta and delta",
    "b1": "delta and epsilon",
    "b2": "delta and epsilon",
    "rebate_H": "xi and gamma",
    "share_H": "omega, gamma and sigma",
    "log_utility": "sigma",
    "log_Phi": "epsilon",
    "taxed": "the steady state",
    "has_log_lambda_H": "the steady state",
    "has_log_tau": "the steady state",
    "has_log_V_X": "the steady state",
}

#: The paper's calibrations, as a label and the changes to the baseline.
CALIBRATIONS: dict[str, tuple[str, dict[str, float]]] = {
    "baseline": ("Baseline", {}),
    "low_gamma": ("Few hand-to-mouth (γ = 0.11)", {"gamma": 0.11}),
    "high_gamma": ("Many hand-to-mouth (γ = 0.33)", {"gamma": 0.33}),
    "high_theta1": ("Costly abatement (θ1 × 3.5)", {"theta1": 0.196245}),
    "low_sigma": ("Low risk aversion (σ = 2)", {"sigma": 2.0}),
    "high_chi": ("Large externality (χ = 0.0008736)", {"chi": 8.736e-4}),
    "high_epsilon": ("Capital adjustment costs (ε = 1.5)", {"epsilon": 1.5}),
}


def value_of(name: str, changes: Mapping[str, float]) -> float:
    """One of the paper's parameters under these changes to the baseline."""
    return changes.get(name, CORE[name].default or 0.0)
