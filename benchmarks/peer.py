"""The 35 paper cases in puremacro, from the inputs that run.py prepares.

Usage: peer.py INPUTS.json OUTPUT.json once|each

With `each` it loads every model, as its users would. With `once` it parses each scenario once and
reuses the compiled derivatives, which is the fastest way that we found to use it.
"""

import json
import sys
import warnings
from pathlib import Path

from puremacro.dsge import build_dynare, load_mod, parse_mod

warnings.simplefilter("ignore")
parsed, means = {}, []
for case in json.loads(Path(sys.argv[1]).read_text()):
    numbers = {"params": case["parameters"], "steady_state": case["steady_state"], "order": 2}
    if sys.argv[3] == "each":
        solution = load_mod(case["text"], **numbers)
    else:
        if case["scenario"] not in parsed:
            parsed[case["scenario"]] = parse_mod(case["text"])
        model = parsed[case["scenario"]]
        shape = {key: model[key] for key in ("variables", "shocks", "shock_cov")}
        solution = build_dynare(model["equations"], **shape, **numbers)
    means.append(float(solution.theoretical_moments(pruning=True).moments.loc["welfare", "Mean"]))
Path(sys.argv[2]).write_text(json.dumps(means))
