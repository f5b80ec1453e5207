"""The language of statistics, against closed forms and the tables of a solution."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from support import CASES, GROWTH, PRICE, ROOT, SOLVE, price_std

import pydynare_carbon as pc
from pydynare_carbon.dynare.modfile.symbols import Symbols
from pydynare_carbon.dynare.statistics import Statistics

TWO = """var x lambda q; varexo e u; parameters rho twice;
rho = 0.5; twice = 2*rho;
model; x = rho*x(-1) + e; lambda = 3 + x + u; q = 7; end;
shocks; var e; stderr 0.1; var u; stderr 0.2; end;
stoch_simul(order=1, irf=0, ar=2);
"""
VAR_X = 0.01 / 0.75


@pytest.fixture(scope="module")
def two(dynare, tmp_path_factory):
    (file := tmp_path_factory.mktemp("two") / "two.mod").write_text(TWO)
    return dynare.load(file)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("std(x)/std(lambda)", (VAR_X / (VAR_X + 0.04)) ** 0.5),
        ("var(λ) − var(x)", 0.04),
        ("corr(x, lambda)^2", VAR_X / (VAR_X + 0.04)),
        ("autocorr(x, 9)", 0.5**9),
        ("irf(lambda, e, 3) + irf(lambda, u, 1)", 0.025 + 0.2),
        ("exp(log(mean(lambda))) + steady_state(q)", 10),
        ("-twice^2 + 2^-1*stderr(u) + corr(e, u)", -0.9),
    ],
)
def test_closed_forms(two, text, value):
    assert two.solve().statistic(text) == pytest.approx(value, rel=1e-9)
    assert pc.sweep(two, {"rho": [0.5]}, statistics=text).statistics[
        "value"
    ].item() == pytest.approx(value)


TERMS = st.recursive(
    st.floats(0.5, 3).map(repr),
    lambda inner: st.tuples(
        st.sampled_from(["{}+{}", "{}-{}", "{}*-{}", "{}/({})", "-({})^2*{}"]), inner, inner
    ).map(lambda each: each[0].format(*each[1:])),
    max_leaves=8,
)


@given(TERMS)
def test_arithmetic_is_pythons(text):
    (found,) = Statistics({"": text}, Symbols((), (), (), 0)).values(np.empty(0))
    try:
        assert found == pytest.approx(eval(text.replace("^", "**")), abs=1e-9)
    except ZeroDivisionError:
        assert np.isnan(found)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("std(lamda)", "Did you mean 'lambda'"),
        ("sdt(x)", "Did you mean 'std'"),
        ("rhoo", "Did you mean 'rho'"),
        ("irf(x, ee, 1)", "Did you mean 'e'"),
        ("x/2", r"Write steady_state\(x\)"),
        ("std(x - q)", "add a variable"),
        ("corr(x)", r"corr\(variable, variable\)"),
        ("autocorr(x, 1.5)", "whole number"),
        ("irf(x, e, 0)", "whole number from 1"),
        ("std(x", "closing bracket"),
        ("2 rho", "expected one of"),
        ("2^3^2", "needs brackets"),
        ("__import__('os').system('true')", "Cannot read"),
        ("(" * 99 + "1" + ")" * 99, "nests"),
        ("conditional(x)", "needs order 2"),
        (3, "is text"),
    ],
)
def test_what_cannot_be_read_is_refused(two, text, words):
    with pytest.raises(pc.InputError, match=words):
        two.solve().statistic(text)
    with pytest.raises(pc.InputError, match=words if text != 3 else "text"):
        pc.sweep(two, {"rho": [0.5]}, statistics=[text])


@pytest.mark.parametrize(
    "text", ["corr(x, q)", "autocorr(q, 1)", "1/std(q)", "log(-rho)", "(-rho)^0.5"]
)
def test_what_has_no_value_is_nan_and_says_so(two, text):
    with pytest.warns(pc.ModelWarning, match="has no value"):
        assert np.isnan(two.solve().statistic(text))


@pytest.mark.parametrize(
    "options", [{"order": 2, "pruning": True}, {"order": 3, "pruning": True}, {"periods": 500}]
)
def test_they_are_the_numbers_in_a_solutions_tables(dynare, options):
    solution = dynare.load(GROWTH).solve(**options)
    tables = {
        "mean(k)": solution.moments.loc["k", "mean"],
        "std(c)": solution.moments.loc["c", "std"],
        "corr(k, z)": solution.correlations.loc["k", "z"],
        "autocorr(y, 2)": solution.autocorrelations.loc["y", 2],
        "irf(k, e, 4)": solution.irf().loc[4, "k"],
    }
    assert_allclose([solution.statistic(text) for text in tables], list(tables.values()), 1e-8)


def test_unit_roots_and_logs_that_do_not_exist_give_no_number(dynare, write):
    walk = write(
        "w.mod",
        "var x d; varexo e; model; x = x(-1) + e; d = 0.6*d(-1) + 0.8*e; end; shocks; var e = 4; end; stoch_simul(order=1);",
    )
    solution = dynare.load(walk).solve()
    assert solution.statistic("std(d)") == pytest.approx(2)
    for each, text in (
        (solution, "std(x)"),
        (solution, "mean(x)"),
        (pc.solve("bau"), "std(log_tau)"),
    ):
        with pytest.warns(pc.ModelWarning, match="has no value"):
            assert np.isnan(each.statistic(text))


def test_the_steady_state_is_in_levels_under_loglinear(dynare):
    solution = dynare.load(CASES / "loglin.mod").solve()
    name = solution.steady_state.index[0]
    assert solution.statistic(f"steady_state({name})") == pytest.approx(solution.steady_state[name])
    swept = pc.sweep(
        CASES / "loglin.mod",
        points=[dict(solution.parameters[:1])],
        statistics=f"steady_state({name})",
    )
    assert swept.statistics["value"].item() == pytest.approx(solution.steady_state[name])


def test_a_sweep_keeps_only_its_statistics_and_stores_and_plots_them(cli, write):
    write("price.mod", PRICE + SOLVE)
    flags = ["--statistic", "std(p)", "--statistic", "rho/steady_state(p)", "--out", "o"]
    status, output, _ = cli("sweep", "price.mod", "--grid", "rho=0.1,0.5,2", *flags)
    results = pc.load_results("o")
    assert status == 1 and "std(p)" in output and list(results) == ["points", "statistics"]
    assert list(results.statistics) == ["point", "statistic", "value"]
    assert_allclose(results.statistics["value"][::2], [price_std(0.1), price_std(0.5), np.nan])
    assert "has no value" in results.points["message"][0]
    assert (results.folder / "figures/sweep_statistics.png").exists()
    assert_allclose(
        results.plot().axes[0].lines[0].get_ydata()[:2], [price_std(0.1), price_std(0.5)]
    )


def test_a_sweep_of_steady_states_does_without_moments_and_paths(write):
    explodes = write("e.mod", (CASES / "explode.mod").read_text())
    model = pc.Dynare().load(explodes)
    point, name = [dict(model.solve(periods=0).parameters[:1])], model.variables[0]
    assert pc.sweep(explodes, points=point).points["status"].item() == "no_convergence"
    assert (
        pc.sweep(explodes, points=point, statistics=f"steady_state({name})").points["status"].item()
        == "ok"
    )
    both = pc.sweep("uniform", {"gamma": [0.3]}, statistics={"Spread": "std(Y)"}, variables="Y")
    assert both.statistics.set_index("statistic")["value"]["Spread"] == pytest.approx(
        both.moments["std"].item()
    )


def test_a_study_has_tables_of_its_own(cli, write):
    text = 'scenarios = ["bau", "uniform"]\n[statistics]\n"=Ratio" = "std(C_H)/std(C_S)"\nShare = "xi"\n'
    status, output, _ = cli("run", write("s.toml", text), "--no-figures", "--out", "o")
    table = pc.load_results("o").statistics.set_index(["scenario", "statistic"])["value"]
    spread = pc.solve("uniform").moments["std"]
    assert status == 0 and "=Ratio" in output
    assert table["uniform"].tolist() == pytest.approx([spread["C_H"] / spread["C_S"], 0.2])
    assert np.isnan(table["bau", "Share"])
    with pytest.raises(pc.InputError, match=r"s.toml, line 1.*Did you mean 'C_H'"):
        pc.run_study(write("s.toml", 'statistics = ["std(CH)"]'))
    assert (
        cli("run", ROOT / "examples/growth.mod", "--statistic", "std(y)", "--no-figures")[1].count(
            "std(y)"
        )
        == 1
    )
