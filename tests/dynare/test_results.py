"""What a file computes, against closed forms."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import GROWTH, PRICE, SOLVE, price_std

import pydynare_carbon as pc

TWO_SHOCKS = """var a b y; varexo u v;
model; a = 0.5*a(-1) + u; b = v; y = a + b + 0*y(+1) + 0.5*a(-2) - 0.5*a(-1); end;
shocks; var u; stderr 0.3; var v; stderr 0.4; end;
"""


def test_a_run_gives_every_result_with_its_labels(dynare):
    result = dynare.run(GROWTH)
    k = (0.3 * 0.96) ** (1 / 0.7)
    assert result.steady_state["k"] == pytest.approx(k)
    assert result.parameters["saving"] == pytest.approx(0.288)
    assert result.names.loc["e"].tolist() == ["shock", "Productivity shock", r"{\varepsilon}"]
    assert result.decision_rules["ghx"].loc["k"].to_dict() == pytest.approx(
        {"k(-1)": 0.3, "z(-1)": 0.9 * k}
    )
    assert result.decision_rules["ghu"].loc["k", "e"] == pytest.approx(k)
    assert result.eigenvalues["modulus"][:3].tolist() == pytest.approx([0.3, 0.9, 1 / 0.288])
    assert (result.blanchard_kahn.satisfied, result.blanchard_kahn.forward) == (True, 2)
    assert result.moments.loc["z", "std"] == pytest.approx(0.01 / np.sqrt(1 - 0.81))
    assert result.correlations.loc["c", "y"] == pytest.approx(1)
    assert_allclose(result.autocorrelations.loc["z"], 0.9 ** np.arange(1, 6))
    assert_allclose(result.irfs["e", "z"], 0.01 * 0.9 ** np.arange(20), rtol=1e-8)
    assert (result.method.kind, result.method.filter) == ("theoretical", None)
    assert result.simulation is None and result.paths is None
    assert result.M_["endo_names"] == ["y", "c", "k", "z"] and result.options_["irf"] == 20
    assert "THEORETICAL MOMENTS" in result.log
    assert "Log productivity" in result._repr_html_() and "theoretical" in repr(result)


@pytest.mark.parametrize(("order", "pruning"), [(2, False), (2, True), (3, True), (3, False)])
def test_higher_orders_match_the_exact_policy(dynare, order, pruning):
    solution = dynare.load(GROWTH).solve(order=order, pruning=pruning)
    k, rules = solution.steady_state["k"], solution.decision_rules
    assert solution.method.order == order
    if "ghuu" in rules:
        assert rules["ghxx"].loc["k", "k(-1)*k(-1)"] == pytest.approx(0.3 * -0.7 / k)
        assert rules["ghxu"].loc["k", "z(-1)*e"] == pytest.approx(0.9 * k)
    if order == 3:
        cubic = rules["ghuuu"] / 6 if pruning else rules["g_3"]
        assert cubic.loc["k", "e*e*e"] == pytest.approx(k / 6)
    logs = [0.01]
    for period in range(1, 10):
        logs.append(0.01 * 0.9**period + 0.3 * logs[-1])
    assert_allclose(solution.irf(10)["k"], k * np.expm1(logs), rtol=10.0 ** (-2 * order + 1))
    assert_allclose(solution.stochastic_steady_state, solution.steady_state, atol=1e-12)
    assert solution.moments["std"].isna().all() == (order == 3 and not pruning)


@pytest.mark.parametrize(("order", "pruning"), [(2, True), (2, False), (3, True), (3, False)])
def test_responses_start_where_the_economy_settles_under_risk(dynare, write, order, pruning):
    text = """var x w q; varexo e;
    model; x = e; w = 0.8*w(-1) + 0.2*exp(x(+1)); q = w(-1)*exp(e); end;
    initval; w = 1; q = 1; end; shocks; var e; stderr 0.2; end;"""
    solution = dynare.load(write("risk.mod", text)).solve(order=order, pruning=pruning)
    assert solution.stochastic_steady_state["w"] == pytest.approx(1.02)
    calm = solution.simulate(shocks=np.zeros(300))
    shaken = solution.simulate(300, shocks={"e": [0.0] * 295 + [0.2]})
    assert_allclose(solution.irf(5), (shaken - calm).iloc[-5:], atol=1e-12)


def test_the_variable_list_and_declaration_order_do_not_mix_up_names(dynare, write):
    result = dynare.run(write("listed.mod", PRICE + "stoch_simul(order=1, irf=3) p x p;"))
    assert result.moments["std"].to_dict() == pytest.approx(
        {"p": price_std(), "x": price_std(beta=0)}
    )
    assert result.decision_rules["ghu"]["e"].to_dict() == pytest.approx({"x": 1, "p": 1 / 0.55})


def test_the_block_option_keeps_names_right(dynare, write):
    text = """var y b a; varexo e;
    model(block); a = 0.5*a(-1) + e; b = 0.2*b(-1) + a; y = 2*a + 3*b; end;
    shocks; var e; stderr 1; end;
    """
    rules = dynare.run(write("blocks.mod", text + SOLVE)).decision_rules
    assert rules["ghx"].loc["y"].to_dict() == pytest.approx({"a(-1)": 2.5, "b(-1)": 0.6})


def test_variance_decomposition_and_deep_lags(dynare, write):
    result = dynare.run(write("two.mod", TWO_SHOCKS + SOLVE))
    assert result.variance_decomposition.loc["b"].tolist() == pytest.approx([0, 100], abs=1e-6)
    assert result.decision_rules["ghx"].loc["y"].to_dict() == pytest.approx(
        {"a(-1)": 0, "a(-2)": 0.5}
    )
    with pytest.raises(pc.InputError, match="u, v"):
        dynare.load(write("two.mod", TWO_SHOCKS + SOLVE)).solve().irf()


def test_correlated_shocks_are_orthogonalised_as_in_dynare(dynare, write):
    file = write("two.mod", TWO_SHOCKS + "shocks; corr u, v = 0.5; end;\n" + SOLVE)
    assert_allclose(dynare.load(file).solve().irf(5, "u"), dynare.run(file).irfs["u"], atol=1e-10)


def test_moments_are_marked_simulated_or_filtered(dynare, write):
    file = write("drawn.mod", PRICE + "stoch_simul(order=1, irf=0, periods=500);")
    result = dynare.run(file)
    assert result.method.kind == "simulated" and result.simulation.shape == (500, 2)
    assert result.moments.loc["p", "mean"] == pytest.approx(result.simulation["p"][100:].mean())
    model = dynare.load(file)
    pd.testing.assert_frame_equal(model.solve().moments, result.moments)
    pd.testing.assert_frame_equal(model.solve().simulate(500), result.simulation)
    assert model.solve(periods=0).moments.loc["p", "std"] == pytest.approx(price_std())
    filtered = dynare.run(write("hp.mod", PRICE + "stoch_simul(order=1, irf=0, hp_filter=1600);"))
    assert "HP, lambda = 1600" in str(filtered.method)
    assert "variances of order 1" in str(dynare.load(GROWTH).solve(order=2).method)


def test_an_earlier_command_does_not_pass_for_the_last(dynare, write):
    text = PRICE + SOLVE + "rho = 0.8;\nstoch_simul(order=1, irf=0, nomoments);"
    with pytest.warns(pc.ModelWarning, match="do not go with the last one's"):
        result = dynare.run(write("twice.mod", text))
    assert result.moments is None and result.irfs is None
    assert result.decision_rules["ghx"].loc["x", "x(-1)"] == pytest.approx(0.8)
    assert "x_e" in result.oo_["irfs"]


def test_responses_of_several_commands_are_kept_while_parameters_are(dynare, write):
    one = "shocks(overwrite); var {}; stderr 1; end;\n" + SOLVE
    result = dynare.run(write("each.mod", TWO_SHOCKS + one.format("u") + one.format("v")))
    assert result.irfs.loc[1, [("u", "a"), ("v", "b")]].tolist() == pytest.approx([1, 1])


def test_parameters_changed_after_the_last_solve_are_told(dynare, write):
    with pytest.warns(pc.ModelWarning, match="changed parameters"):
        result = dynare.run(
            write("late.mod", GROWTH.read_text() + "saving = 0.3*0.9; beta = 0.9; steady;")
        )
    assert result.moments.loc["k", "steady_state"] == pytest.approx(0.288 ** (1 / 0.7))
    assert result.steady_state["k"] == pytest.approx(0.27 ** (1 / 0.7))


def test_a_solve_in_a_script_of_the_users_is_seen(dynare, write):
    write(
        "again.m",
        "set_param_value('rho', 0.8);\n[info, oo_] = stoch_simul(M_, options_, oo_, {});\n",
    )
    result = dynare.run(write("outer.mod", PRICE + SOLVE + "again;\n"))
    assert result.moments.loc["p", "std"] == pytest.approx(price_std(rho=0.8))


def test_perfect_foresight(dynare, write):
    text = PRICE.replace("var e; stderr s;", "var e; periods 1; values 1;")
    file = write(
        "path.mod", text + "perfect_foresight_setup(periods=60);\nperfect_foresight_solver;\n"
    )
    paths = dynare.run(file).paths
    assert paths.index[[0, -1]].tolist() == [0, 61]
    assert_allclose(paths.loc[1:5, "p"], 0.5 ** np.arange(5) / 0.55)
    with pytest.warns(pc.ModelWarning, match="leaves out the file's perfect_foresight_solver"):
        assert dynare.load(file).solve(order=1).method.kind == "theoretical"


def test_ramsey_policy(dynare, write):
    text = """var pi x u; varexo e; parameters kappa; kappa = 0.2;
    model; pi = 0.99*pi(+1) + kappa*x + u; u = 0.5*u(-1) + e; end;
    shocks; var e; stderr 1; end;
    planner_objective pi^2 + 0.5*x^2;
    ramsey_model(planner_discount=0.99); stoch_simul(order=1, irf=8);"""
    file = write("ramsey.mod", text)
    # Under commitment the output gap falls by kappa/weight for each unit of inflation.
    for kappa, irf in (
        (0.2, dynare.run(file).irfs["e"]),
        (0.4, dynare.load(file).solve({"kappa": 0.4}).irf()),
    ):
        assert_allclose(irf["x"], -kappa / 0.5 * irf["pi"].cumsum(), atol=1e-9)


def test_estimation_is_reachable_and_its_files_can_be_kept(dynare, write, tmp_path):
    draws = dynare.load(write("price.mod", PRICE + SOLVE)).solve().simulate(200, seed=3)["x"]
    write("observed.m", f"x = {draws.tolist()}';\n")
    text = PRICE + (
        "varobs x; estimated_params; rho, 0.3, 0, 0.99; end;\n"
        "estimation(datafile=observed, mode_compute=4, mode_check, order=1, presample=1);"
    )
    result = dynare.run(write("fit.mod", text), {"rho": 0.4}, keep=tmp_path / "kept")
    x = draws.to_numpy()
    assert result.oo_["mle_mode"]["parameters"]["rho"] == pytest.approx(
        x[1:] @ x[:-1] / (x[:-1] @ x[:-1]), abs=1e-4
    )
    assert (tmp_path / "kept/fit/Output/fit_mode.mat").is_file()


def test_awkward_octave_values_arrive_whole(dynare, write):
    text = PRICE + (
        "oo_.odd = struct('mask', sparse(eye(2) > 0), 'rows', ['ab'; 'cd'], 'text', 'γ é', "
        "'z', [1i, 2], 'cube', ones(2, 3, 4), 'none', [], 'empty', '', 'f', @sin, "
        "'series', dseries([1; 2], '2000Q1', 'a'), 'grid', {{1, 'a'; 2, 'b'}});\n"
    )
    odd = dynare.run(write("odd.mod", text)).oo_["odd"]
    assert odd["mask"].tolist() == [[True, False], [False, True]]
    assert (odd["rows"], odd["text"], odd["empty"], odd["grid"]) == (
        ["ab", "cd"],
        "γ é",
        "",
        [[1, "a"], [2, "b"]],
    )
    assert odd["z"].tolist() == [1j, 2] and odd["cube"].shape == (2, 3, 4) and odd["none"].size == 0
    assert odd["series"]["dates"] == ["2000Q1", "2000Q2"] and "sin" in odd["f"]


def test_each_of_octaves_ways_to_store_a_matrix_arrives_as_an_array(dynare, write):
    values = {
        "1:0.5:2": [1, 1.5, 2],
        "3:-1:1": [3, 2, 1],
        "1:0": [[]],
        "0*(1:2)": [0, 0],
        "eye(2, 3)": [[1, 0, 0], [0, 1, 0]],
        "eye(3)(:, [2, 3, 1])": [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
        "find([0, 1, 1])": [2, 3],
        "int32([1, -2])": [1, -2],
        "uint8([1, 2])": [1, 2],
        "single([0.5; 2i])": [0.5, 2j],
        "sparse([0, 2i; 3, 0])": [[0, 2j], [3, 0]],
        "ones(1, 9000)": [1] * 9000,
    }
    text = "oo_.kinds = {" + ", ".join(values) + "};\noo_.wide = speye(4000);\n"
    text += "oo_.many = struct('a', {1, 2; 3, @cos});\noo_.none = struct('a', {});\n"
    oo = dynare.run(write("kinds.mod", PRICE + text)).oo_
    assert [each.tolist() for each in oo["kinds"]] == list(values.values())
    assert oo["wide"]["rows"].tolist() == list(range(1, 4001)) and oo["none"] == []
    assert oo["many"] == [[{"a": 1}, {"a": 2}], [{"a": 3}, {"a": "cos"}]]


def test_a_solution_outlives_its_session_and_a_pickle():
    with pc.Dynare() as own:
        solution = own.load(GROWTH).solve({"rho": 0.5})
    for each in solution, pickle.loads(pickle.dumps(solution)):
        assert each.irf(2)["z"].tolist() == pytest.approx([0.01, 0.005])
    with pytest.raises(pc.InputError, match="closed"):
        own.run(GROWTH)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({}, "number of periods"),
        ({"periods": 0}, "from 1 to 10,000,000"),
        ({"periods": 10**9}, "from 1 to 10,000,000"),
        ({"periods": 5, "seed": -1}, "seed"),
        ({"shocks": {"ee": [1]}}, "Did you mean 'e'"),
        ({"shocks": [1, np.nan]}, "period 2"),
        ({"shocks": np.ones((3, 2))}, "shape"),
        ({"shocks": [1], "seed": 1}, "not both"),
        ({"periods": 1, "shocks": [1, 2]}, "2 periods of shocks"),
    ],
)
def test_bad_simulations_are_refused(dynare, arguments, words):
    with pytest.raises(pc.InputError, match=words):
        dynare.load(GROWTH).solve().simulate(**arguments)


def test_a_model_without_lags(dynare, write):
    text = "var p; varexo e; model; p = 2*e + 0.5*p(+1); end; shocks; var e = 1; end;\n"
    solution = dynare.load(write("forward.mod", text + SOLVE)).solve()
    assert solution.irf(3)["p"].tolist() == pytest.approx([2, 0, 0])
    assert solution.simulate(shocks=[1, 0, -1])["p"].tolist() == pytest.approx([2, 0, -2])
    assert solution.simulate(2000)["p"].agg(["count", "std"]).tolist() == pytest.approx(
        [2000, 2], rel=0.05
    )


def test_discretionary_policy_can_be_solved_again(dynare, write):
    text = """var pi x u; varexo e; parameters kappa; kappa = 0.2;
    model(linear); pi = 0.99*pi(+1) + kappa*x + u; u = 0.5*u(-1) + e; end;
    shocks; var e = 1; end; planner_objective pi^2 + 0.5*x^2;
    discretionary_policy(instruments=(x), planner_discount=0.99, irf=3);"""
    file = write("discretion.mod", text)
    for kappa, result in (0.2, dynare.run(file)), (0.3, dynare.load(file).solve({"kappa": 0.3})):
        impact = 0.5 / (kappa**2 + 0.5 * (1 - 0.99 * 0.5))
        assert result.irfs["e", "pi"][1] == pytest.approx(impact, rel=1e-5)


def test_a_prime_in_a_tex_name(dynare, write):
    file = write("prime.mod", GROWTH.read_text().replace("${k}$", "${k'}$"))
    assert dynare.run(file).names.loc["k", "tex_name"] == "{k'}"
