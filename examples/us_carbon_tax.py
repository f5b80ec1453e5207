"""The carbon tax that each of the paper's policies would have set in the US, 1959 to 2009.

Needs statsmodels, for its dataset `macrodata`: public-domain series of the Federal Reserve Bank of
St. Louis (FRED) and the Bureau of Labor Statistics, compiled by Skipper Seabold.
"""

import numpy as np
import pandas as pd
from statsmodels.datasets import macrodata
from statsmodels.tsa.filters.hp_filter import hpfilter

import pydynare_carbon as pc

# The log of real GDP per person, less its Hodrick-Prescott trend (lambda = 1600). Output is 1 in
# the model's steady state, so that cycle is its log_Y.
us = macrodata.load_pandas().data
us.index = pd.period_range("1959Q1", periods=len(us), freq="Q")
cycle, _ = hpfilter(np.log(us["realgdp"] / us["pop"]), 1600)

# The productivity shocks that give this cycle without a carbon tax
bau = pc.solve("bau")
history = bau.smooth(cycle.to_frame("log_Y"))
shocks, first = history.smoothed_shocks, history.smoothed.iloc[0]

# The same shocks under each policy. It starts with the productivity of 1959Q1, and with capital
# and carbon as far from its own steady state as they were from that of bau.
stocks = (first / bau.steady_state)[["K", "X"]]
paths = {}
for policy in ("unconstrained", "to_savers", "uniform", "to_htm"):
    solution = pc.solve(policy)
    start = {"z_a": first["z_a"], **(stocks * solution.steady_state[stocks.index])}
    path = solution.simulate(shocks=shocks[1:].to_numpy(), start=start)
    paths[policy] = path.set_axis(shocks.index[1:])

print(pd.DataFrame({policy: path["tau"] for policy, path in paths.items()}).describe().round(5))
panels = {policy: {policy: "tau"} for policy in paths}
pc.plot_paths(paths, panels, title="The carbon tax over US business cycles").savefig(
    "us_tax.png", dpi=150
)
