"""What business cycles cost each group."""

import numpy as np
import pandas as pd

from ..dynare.engine.wire import Array
from ..dynare.errors import ConvergenceError
from ..dynare.solution import Solution
from ..dynare.welfare import compensation
from .parameters import GROUPS

EXPLAINED = (
    "The percentage of steady-state consumption that a group would give up to be rid of all "
    "shocks: starting from the steady state (conditional), or on average. These results are this "
    "project's, not the paper's."
)


def cycle_costs(solution: Solution) -> pd.DataFrame:
    """By group, the x with u((1 - x)C - chi X) - u(C - chi X) = (1 - beta)(U - steady-state U).

    U is conditional or mean lifetime utility, and u the paper's. Needs a solution of order 2.
    """
    given, state = solution.parameters.to_dict(), solution.steady_state
    weight, sigma = given.get("omega", given["gamma"]), given["sigma"]
    weights = np.array([[1, 0], [0, 1], [1 - weight, weight]])
    lifetime, consumption = ["U_S", "U_H"], state[["C_S", "C_H"]].to_numpy()
    net = consumption - given["chi"] * state["X"]
    changes = {
        "cost_conditional": (solution.decision_rules or {})["ghs2"].loc[lifetime, "constant"] / 2,
        "cost_unconditional": solution.moments.loc[lifetime, "mean"] - state[lifetime],
    }

    def cost(group: Array, change: Array) -> float:
        counted = group > 0

        def shortfall(share: float) -> float:
            logs = np.log1p(share * consumption[counted] / net[counted])
            bent = logs if given["log_utility"] else np.expm1((1 - sigma) * logs) / (1 - sigma)
            gained = group[counted] @ (net[counted] ** (1 - sigma) * bent)
            return float(gained - (1 - given["beta"]) * group @ change)

        try:
            with np.errstate(all="ignore"):
                return 0.0 - 100 * compensation(shortfall)
        except ConvergenceError:
            return np.nan

    costs = {
        name: [cost(group, np.asarray(change)) for group in weights]
        for name, change in changes.items()
    }
    return pd.DataFrame(costs, pd.Index(GROUPS, name="group"))
