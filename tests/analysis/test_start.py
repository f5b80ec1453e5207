"""A start reaches every state, those that Dynare adds included."""

import copy
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import DYNARE

import pydynare_carbon as pc

LAGS = """var y z c d g x p; varexo e; parameters level; level = 2;
predetermined_variables p;
model;
y = 0.3*level + 0.5*y(-1) + 0.2*y(-3) + e + 0.4*e(-2);
z = 0.5*z(-1) + e; c = y(-2); d = diff(y(-1)); g = diff(log(y(-1)) + z(-1));
x = expectation(-1)(y); p(+1) = 0.5*p + e;
end;
steady_state_model; y = level; z = 0; c = y; d = 0; g = 0; x = y; p = 0; end;
shocks; var e; stderr 0.1; end;
stoch_simul(order=1, irf=0);
"""
LOGS = """var k c; varexo e; parameters s; s = 4;
model; k = s*k(-1)^0.3*k(-2)^0.2*exp(e + e(-1)); c = 2*k; end;
steady_state_model; k = s^2; c = 2*k; end;
shocks; var e; stderr 0.1; end;
stoch_simul(order=1, irf=0OPTIONS);
"""
RAMSEY = """var p x u; varexo e; parameters beta; beta = 0.99;
model; p = beta*p(+1) + 0.1*x + u; u = 0.5*u(-1) + e; end;
shocks; var e; stderr 0.1; end;
planner_objective p^2 + x^2;
ramsey_model(planner_discount=0.99);
stoch_simul(order=1, irf=0);
"""
SHOCKS = [0.1, -0.2, 0.3, 0.1, -0.1, 0.2]


def assert_resumes(solution):
    whole = solution.simulate(shocks=SHOCKS)
    for path in whole, copy.deepcopy(whole), pickle.loads(pickle.dumps(whole)):
        resumed = solution.simulate(shocks=SHOCKS[3:], start=path.loc[3])
        assert_allclose(resumed, whole.loc[4:], atol=1e-12)
    return whole


def test_long_lags_differences_and_expectations(dynare, write):
    model = dynare.load(write("lags.mod", LAGS))
    solution = model.solve()

    def first(start):
        return solution.simulate(shocks=[0], start=start).loc[1]

    row = assert_resumes(solution).loc[3].copy()
    row["z"] = 0
    with pytest.raises(pc.InputError, match=r"row does not tell.*y\(-2\)"):
        first(row)
    other = model.solve({"level": 3}).steady_state
    assert_allclose(first(other), [2.7, 0, 3, 0, 0, 3, 0], atol=1e-12)
    with pytest.warns(pc.ModelWarning, match=r"y\(-2\).*as in period 0"):
        assert_allclose(first(dict(other)), first(other))
    named = {"y": 3, "y(-2)": 4, "y(-3)": 5, "e(-2)": 1, "p": 1}
    assert_allclose(first(named)[["y", "c", "d", "p"]], [3.5, 4, -1, 0.5])
    with pytest.warns(pc.ModelWarning, match=r"y\(-2\).*at the steady state"):
        assert first({"y": 3})["c"] == pytest.approx(2)
    for start, words in ({"y(-4)": 1}, "no state"), (other.to_frame(), "not a DataFrame"):
        with pytest.raises(pc.InputError, match=words):
            first(start)
    states = solution._record.rules.states
    exact = {name: 0.1 * n for n, name in enumerate(states, 1)}
    assert len(exact) == len(states)
    assert solution._start(exact)[:, 1].tolist() == [*exact.values()]


def test_under_loglinear_a_start_is_in_levels_and_a_row_as_it_is(dynare, write):
    solution = dynare.load(write("logs.mod", LOGS.replace("OPTIONS", ", loglinear"))).solve()
    assert_resumes(solution)
    found = solution.simulate(shocks=[0], start={"k": 9, "k(-2)": 25, "e": -0.1}).loc[1, "k"]
    assert found == pytest.approx(np.log(4 * 9**0.3 * 25**0.2) - 0.1)
    text = LOGS.replace("(-2)", "(-1)").replace(" + e(-1)", "").replace("OPTIONS", ", loglinear")
    short = dynare.load(write("short.mod", text)).solve()
    whole = assert_resumes(short)
    resumed = short.simulate(shocks=SHOCKS[3:], start=np.exp(whole.loc[3]))
    assert_allclose(resumed, whole.loc[4:])


@pytest.mark.skipif(DYNARE < 6, reason="var(log) came with Dynare 6")
def test_a_variable_that_is_declared_in_logs(dynare, write):
    text = LOGS.replace("var k c;", "var(log) k; var c;").replace("OPTIONS", "")
    model = dynare.load(write("varlog.mod", text))
    solution = model.solve()
    assert_resumes(solution)
    for start in {"k": 9, "k(-2)": 9}, model.solve({"s": 3}).steady_state:
        found = solution.simulate(shocks=[0], start=start).loc[1, "k"]
        assert found == pytest.approx(16 * (1 + 0.5 * np.log(9 / 16)))
    with pytest.raises(pc.InputError, match=r"log\(k\)"):
        solution.simulate(2, start={"k": -1})


def test_a_planner_keeps_its_promises(dynare, write):
    solution = dynare.load(write("planner.mod", RAMSEY)).solve()
    assert_resumes(solution)
    moved = solution.steady_state.copy()
    moved["u"] = 1
    with pytest.warns(pc.ModelWarning, match="MULT_1"):
        solution.simulate(2, start=moved)


def test_a_model_without_states_takes_its_steady_state(dynare, write):
    text = "var y; varexo e; model; y = 0.5*y(+1) + e; end; stoch_simul(order=1, irf=0);"
    solution = dynare.load(write("ahead.mod", text)).solve()
    assert solution.simulate(shocks=[1], start=solution.steady_state).loc[1, "y"] == 1
