"""A solve and a sweep are about what the file is about, and no failure passes for success."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import CASES, DYNARE, PRICE, SOLVE, price_std

import pydynare_carbon as pc

OSR = CASES / "osr_rule.mod"
PAIR = """var y w; varexo e u; model; y = e + u; w = y(-1); end;
shocks; var e; stderr 1; {} end;
stoch_simul(order=1, irf=0);"""


def column(results, variable, name):
    return results.moments.query("variable == @variable")[name].tolist()


def test_solve_and_sweep_run_osr(dynare, noting):
    model = dynare.load(OSR)
    solution = model.solve()
    assert solution.moments.loc["y", "std"] == pytest.approx(0.8811, abs=1e-4)
    assert solution.irf(1, "ep").loc[1, "y"] == pytest.approx(-0.290, abs=1e-3)
    assert solution.loss == model.run().loss and solution.steps[0].command == "osr"
    assert model.run({"gp": 2}).optimal_rule["gp"] == pytest.approx(1.2996, abs=1e-3)
    assert "only a starting value" in noting(model.solve, {"gp": 2})[1]
    results = pc.sweep(OSR, {"stderr(ep)": [1, 3], "gp": [2]})
    assert results.points["gp"].tolist() == [2, 2]
    rules = results["parameters"].pivot(index="point", columns="parameter", values="value")
    other = model.run({"stderr(ep)": 3, "gp": 2})
    assert_allclose(rules.loc[2], other.optimal_rule)
    assert results["objective"]["value"].tolist() == pytest.approx([solution.loss, other.loss])


def test_the_rule_as_calibrated_stays_available(dynare):
    assert dynare.load(OSR).solve(osr=False).moments.loc["y", "std"] == pytest.approx(
        2.1203, abs=1e-4
    )
    results = pc.sweep(OSR, {"gp": [1.5]}, osr=False)
    assert column(results, "y", "std") == pytest.approx([2.1203], abs=1e-4)
    assert "parameters" not in list(results)


def test_a_steady_state_file_gives_its_steady_states(dynare):
    results = pc.sweep(CASES / "ssonly.mod", {"s": [0.2, 0.3]})
    assert column(results, "k", "steady_state") == pytest.approx([4, 9], rel=1e-4)
    without_shocks = pc.sweep(CASES / "noexo.mod", {"s": [0.2, 0.3]})
    assert_allclose(
        column(without_shocks, "k", "steady_state"), np.array([2, 3]) ** (1 / 0.7), 1e-4
    )
    for name, k in ("ssonly", 9), ("noexo", 3 ** (1 / 0.7)):
        solution = dynare.load(CASES / f"{name}.mod").solve({"s": 0.3})
        assert solution.steady_state["k"] == pytest.approx(k, rel=1e-4) and solution.irfs is None


def test_a_steady_state_file_keeps_its_moments_where_it_has_any(write):
    file = write("steady.mod", PRICE + "steady;\n")
    results = pc.sweep(file, {"rho": [0.5, 2]})
    assert_allclose(column(results, "p", "std"), [price_std(), np.nan])
    assert column(results, "p", "steady_state") == [0, 0]
    assert "no moments: Blanchard" in results.points["message"][1]
    asked = pc.sweep(file, {"rho": [0.5, 2]}, order=1)
    assert asked.points["status"].tolist() == ["ok", "blanchard_kahn"]


def test_solve_runs_each_steady_that_matters(dynare):
    solution = dynare.load(CASES / "two_steady.mod").solve()
    assert_allclose(solution.steady_state, dynare.run(CASES / "two_steady.mod").steady_state)
    levels = dynare.load(CASES / "oo_steady.mod").solve().oo_["steady_state"]
    assert levels == pytest.approx([1.1928, 4.5032, 1.6431, 1], abs=1e-4)


def test_solve_computes_no_moments_that_the_file_does_without(dynare, write):
    solution = dynare.load(CASES / "unitroot_nomoments.mod").solve()
    conditional = solution.steady_state + solution.decision_rules["ghs2"]["constant"] / 2
    assert conditional["W"] == pytest.approx(-22.024590)
    assert "ghxxx" in dynare.load(CASES / "slow3.mod", timeout=20).solve().decision_rules
    quiet = dynare.load(write("quiet.mod", PRICE + "stoch_simul(order=1, nomoments);")).solve()
    assert quiet.moments.loc["p", "std"] == pytest.approx(price_std())
    swept = pc.sweep(CASES / "unitroot_nomoments.mod", {"rho": [0.5]})
    assert "unit root" in swept.points["message"][0] and column(swept, "W", "steady_state") == [
        pytest.approx(-20)
    ]


def test_partial_information(dynare, noting):
    model = dynare.load(CASES / "pinfo.mod")
    result, (solution, told) = model.run(), noting(model.solve)
    assert result.decision_rules is None and "partial information" in told
    assert_allclose(solution.irf(3, "u"), result.irfs["u"])
    with pytest.raises(pc.InputError, match="partial information"):
        solution.simulate(5)


def test_shock_sizes_are_set_as_their_lines_would_be_edited(dynare, write):
    for lines in "var u; stderr 2; corr e, u = 0.1;", "var u = 5; var e, u = 0.3;", "":
        model = dynare.load(write("pair.mod", PAIR.format(lines)))
        values = {"stderr(e)": 3, "stderr(u)": 4, "corr(u, e)": -0.5}
        for result in model.run(values), model.solve(values):
            assert result.moments.loc["y", "std"] == pytest.approx(13**0.5)
    file = write("pair.mod", PAIR.format("var u; stderr 2; corr e, u = 0.5;"))
    results = pc.sweep(file, {"stderr(e)": [0, 2, -1]})
    assert_allclose(column(results, "y", "std"), [2, 12**0.5, np.nan])
    assert results.points["status"].tolist() == ["ok", "ok", "invalid"]
    assert pc.solve("bau", **{"stderr(eps_a)": 0.01}).moments.equals(
        pc.solve("bau", sigma_a=0.01).moments
    )


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"stderr(v)": 1}, r"Did you mean 'stderr\("),
        ({"e": 1}, r"set as 'stderr\(e\)'"),
        ({"corr(e,e)": 1}, "Unknown parameter"),
        ({"corr(e,u)": 2}, "from -1 to 1"),
        ({"corr(e,u)": 0.1, "corr(u,e)": 0.2}, "twice"),
        ({"stderr(e)": 2}, "cannot be set: the file overwrites it"),
    ],
)
def test_bad_shock_sizes_are_refused(dynare, write, values, words):
    text = PAIR.replace("stoch_simul", "M_.Sigma_e(:) = [1; 0; 0; 1];\nstoch_simul").format("")
    with pytest.raises(pc.InputError, match=words):
        dynare.load(write("pair.mod", text)).solve(values)


def test_a_lost_steady_state_is_reached_in_small_steps(dynare, noting):
    levels = np.arange(1.0, 10)
    forward = pc.sweep(CASES / "numss.mod", {"A": levels}, workers=1)
    backward = pc.sweep(CASES / "numss.mod", {"A": levels[::-1]}, workers=2)
    exact = (0.33 * levels / (1 / 0.99 - 0.975)) ** (1 / 0.67)
    walked = forward.points["message"].str.contains("small steps")
    assert_allclose(
        np.array(column(forward, "k", "steady_state"))[walked], exact[walked], rtol=1e-6
    )
    assert (forward.points["status"] == "ok").all() and walked.any() and not walked[0]
    assert column(forward, "c", "std") == column(backward, "c", "std")[::-1]
    model, far = dynare.load(CASES / "numss.mod"), {"A": levels[walked][-1]}
    for call in model.run, model.solve:
        result, told = noting(call, far)
        assert (
            result.steady_state["k"] == pytest.approx(exact[walked][-1]) and "small steps" in told
        )
        assert len(result.steps) == 1


def test_small_steps_serve_each_steady_state_of_a_path(write):
    text = (CASES / "numss.mod").read_text().partition("shocks;")[0]
    text += "steady;\nendval; e = 0.01; end;\nsteady;\n"
    text += "perfect_foresight_setup(periods=200);\nperfect_foresight_solver;\n"
    k = pc.sweep(write("far.mod", text), {"A": [9]}).paths["k"]
    exact = (0.33 * 9 * np.exp([0, 0.01]) / (1 / 0.99 - 0.975)) ** (1 / 0.67)
    assert_allclose(k.iloc[[0, -1]], exact, rtol=5e-3)


def test_a_walk_that_ends_short_says_how_far_it_got(dynare, write):
    text = "var x; varexo e; parameters a; a = 1; model; exp(x) + 0*x(-1) = a + e; end;\nsteady;\n"
    with pytest.raises(pc.SteadyStateError, match="got 50% of the way"):
        dynare.run(write("short.mod", text), {"a": -1})


def test_no_point_depends_on_an_earlier_one(dynare, write):
    assert column(
        pc.sweep(CASES / "persist_sub.mod", {"a": [1, 2, 3]}, workers=1), "y", "mean"
    ) == (pytest.approx([10, 20, 30]))
    model = dynare.load(CASES / "discr.mod")
    before = model.solve().moments
    model.solve({"w": 0.1})
    pd.testing.assert_frame_equal(model.solve().moments, before, check_exact=True)


@pytest.mark.parametrize(
    "lines",
    [
        "if ~exist('kept.mat', 'file'), first = rho; save('kept.mat', 'first'); end\nload('kept.mat');",
        "first = kit.once(rho);",
        "if rho < 0.15, addpath('extra'); end\nfirst = rho;\nif rho > 0.15 && exist('tucked_away'), first = 0; end",
    ],
)
def test_files_paths_and_packages_start_afresh_at_each_point(write, lines):
    write(
        "+kit/once.m",
        "function y = once(x)\npersistent k\nif isempty(k), k = x; end\ny = k;\nend\n",
    )
    write("extra/tucked_away.m", "1;\n")
    file = write("leaky.mod", PRICE.replace("s = 0.1;", lines + "\ns = first;") + SOLVE)
    rho = np.arange(1, 18) / 20 + 0.05
    assert_allclose(
        column(pc.sweep(file, {"rho": rho}, workers=1), "p", "std"), price_std(rho, s=rho)
    )


def test_an_explosion_is_no_success(dynare, noting):
    results = pc.sweep(CASES / "explode.mod", {"sig": [0.001, 0.3]})
    assert results.points["status"].tolist() == ["ok", "no_convergence"]
    assert "pruning" in results.points["message"][1]
    model = dynare.load(CASES / "explode.mod")
    result, told = noting(model.run)
    assert "pruning" in told and isinstance(result.steps[0].error, pc.ConvergenceError)
    solution = model.solve()
    with pytest.warns(pc.ModelWarning, match="pruning"):
        assert solution.moments["std"].isna().all() and "pruning" in solution.notes[0]
    assert np.isfinite(model.solve(pruning=True).moments).all(axis=None)


def test_responses_that_explode_are_told(dynare, write, noting):
    text = (CASES / "explode.mod").read_text().replace("periods=500", "replic=3")
    result, told = noting(dynare.run, write("averaged.mod", text))
    assert "responses to e explode" in told and np.isfinite(result.moments).all(axis=None)


def test_a_unit_root_is_the_reason_for_missing_moments(dynare, write, noting):
    file = write("walk.mod", PRICE + SOLVE)
    result, told = noting(dynare.run, file, {"rho": 1})
    assert result.moments["std"].isna().all() and "unit root" in told
    points = pc.sweep(file, {"rho": [0.5, 1]}).points
    assert points["message"].str.contains("unit root").tolist() == [False, True]


@pytest.mark.parametrize(
    ("name", "grid", "words"),
    [
        ("unset_sig", {"rho": [0.9]}, "sig has no value"),
        ("bad_corr", {"r": [-0.9]}, "not a covariance matrix"),
    ],
)
def test_shocks_that_cannot_be_are_refused(dynare, name, grid, words):
    points = pc.sweep(CASES / f"{name}.mod", grid).points
    assert points["status"][0] == "invalid" and words in points["message"][0]
    model = dynare.load(CASES / f"{name}.mod")
    for call in model.run, model.solve:
        with pytest.raises(pc.InputError, match=words):
            call({key: values[0] for key, values in grid.items()})


def test_order_four_has_no_moments_and_its_own_stochastic_steady_state(dynare):
    results = pc.sweep(CASES / "order4.mod", {"rho": [0.9]})
    assert results.moments["std"].isna().all() and "above order 3" in results.points["message"][0]
    solution = dynare.load(CASES / "order4.mod").solve()
    assert "g_4" in solution.decision_rules
    if DYNARE > 5:
        assert solution.stochastic_steady_state["k"] == pytest.approx(4.508084, abs=1e-6)
    else:
        with pytest.raises(pc.DynareError, match="pruning not available"):
            _ = solution.stochastic_steady_state


def test_dynares_warnings_are_notes(dynare, write, noting):
    model = dynare.load(CASES / "zlbmax.mod")
    for told in (
        noting(model.run)[1],
        noting(model.solve)[1],
        noting(pc.sweep, CASES / "zlbmax.mod", {"phi": [2]})[1],
    ):
        assert "max, min" in told
    file = write("own.mod", PRICE + "if rho > 0.6, warning('rho is high'); end\n" + SOLVE)
    messages = pc.sweep(file, {"rho": [0.5, 0.7] * 8}, workers=1).points["message"]
    assert messages.tolist() == ["", "Dynare warns: rho is high"] * 8


def test_skewed_shocks_are_simulated_as_in_dynare(dynare, write):
    skew = "skew e = 0.8;" * (DYNARE >= 7)
    text = (
        PRICE.replace("stderr s;", "stderr s;" + skew) + "stoch_simul(order=1, irf=0, periods=300);"
    )
    model = dynare.load(write("skewed.mod", text))
    assert_allclose(model.solve(periods=0).simulate(300), model.run().simulation, atol=1e-12)


@pytest.mark.filterwarnings("ignore:There is only the steady state")
@pytest.mark.parametrize("equation", ["y = a^2 + e", "y = 0.5*a^2 + 0.5*y(+1)*exp(e)"])
def test_static_and_purely_forward_files_give_their_steady_state(dynare, write, equation):
    file = write(
        "flat.mod", f"var y; varexo e; parameters a; a = 1; model; {equation}; end; steady;"
    )
    assert dynare.load(file).solve({"a": 3}).steady_state["y"] == pytest.approx(9)
