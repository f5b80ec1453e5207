"""The model's names as its parts declare them, with values and ranges; and the calibrations."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from .. import templating
from ..errors import InputError


@dataclass(frozen=True)
class Parameter:
    """One parameter. `line` is its value in the file, and `ends` the brackets of its range."""

    tex: str
    meaning: str
    line: str
    low: float
    high: float
    ends: str

    @property
    def default(self) -> float | None:
        """Its baseline value, unless that follows the scenario or another parameter."""
        return float(self.line) if self.line[0].isdigit() else None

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


#: The order of the paper's tables, and of Table 1. Other names follow in that of the parts.
_ORDER = (
    "Y I C C_S C_H K X E mu tau V_X lambda_H wage dividends abatement_cost revenue T_S T_H welfare "
    "U_S U_H gamma beta sigma chi alpha delta epsilon rho_a sigma_a eta theta1 theta2 phi1 phi2 xi"
).split()
_DECLARATION = re.compile(
    r"(?m)^  (\w+) +\$\{(.*)\}\$ +\(long_name='(.*)'\)(?:  // follows from (.*))?$"
)
_CALIBRATION = re.compile(r"(?m)^(\w+) = (.*); +// in ([\[(])(.*), (.*)([\])])$")
_T = TypeVar("_T")


def in_order(items: Iterable[_T], name: Callable[[_T], str]) -> list[_T]:
    """Things, by their names, as the paper orders them."""
    places = {key: place for place, key in enumerate(_ORDER)}
    return sorted(items, key=lambda item: places.get(name(item), len(places)))


def _calibrated(*folders: str) -> dict[str, Parameter]:
    """The parameters of the parts whose names begin so."""
    text = "".join(text for name, text in _PARTS.items() if name.startswith(folders))
    described = {name: (tex, meaning) for name, tex, meaning, _ in _DECLARATION.findall(text)}
    found = {
        name: Parameter(*described[name], line, float(low), float(high), opening + closing)
        for name, line, opening, low, high, closing in _CALIBRATION.findall(text)
    }
    return dict(in_order(found.items(), lambda item: item[0]))


_PARTS = {name: templating.our_text(f"{name}.j2") for name in templating.our_parts()}

#: The paper's Table 1, and the parameters that only some scenarios take.
CORE = _calibrated("economy/")
POLICY = _calibrated("policies/")
#: Setting any parameter of an extension switches it on.
EXTENSIONS = {
    name.removeprefix("extensions/"): _calibrated(name)
    for name in _PARTS
    if name.startswith("extensions/")
}
PARAMETERS = CORE | POLICY | _calibrated("extensions/")

#: Computed in the .mod file, with what they follow from.
DERIVED = {
    name: source
    for text in _PARTS.values()
    for name, _, _, source in _DECLARATION.findall(text)
    if source
}
#: The names that each part declares.
DECLARED = {name: {row[0] for row in _DECLARATION.findall(text)} for name, text in _PARTS.items()}
VARIABLES = set().union(*DECLARED.values()) - PARAMETERS.keys() - DERIVED.keys()

#: The names that the first release had, and so no user's template can have for something else.
_FIRST = {
    *_ORDER,
    *"mc Q z_a eps_a reform tax cap tax_path cap_path A b1 b2 rebate_H log_utility log_Phi".split(),
    *"surplus_S surplus_H sdf Phi Phi_next effort taxed full_price required".split(),
}.union(
    DECLARED["economy/logs"],
    *(DECLARED[f"extensions/{key}"] for key in ("weighted", "rest_of_world", "tax_shock")),
)
#: The others. Where a user's template has one of them, ours gives way.
LATER = frozenset(
    set(re.findall(r"(?m)^  # (\w+) =", "".join(_PARTS.values()))).union(*DECLARED.values())
    - _FIRST
)

#: Those whose gains and costs are reported: savers, the hand-to-mouth, and both together.
GROUPS = ("savers", "htm", "all")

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
    """A parameter under these changes to the baseline."""
    return changes.get(name, PARAMETERS[name].default or 0.0)
