"""Perfect foresight, OccBin and extended_path, in runs and in sweeps."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import CASES, DYNARE, PRICE

import pydynare_carbon as pc

ZLB = (CASES / "zlb.mod").read_text()
FORESIGHT = "perfect_foresight_setup(periods=40);\nperfect_foresight_solver;\n"


def capital(level, periods):
    """The exact path of pf.mod."""
    path = [0.288 ** (1 / 0.7)]
    for _ in range(periods):
        path.append(0.288 * level * path[-1] ** 0.3)
    return path


def test_a_sweep_of_a_perfect_foresight_file_gives_its_paths(tmp_path):
    results = pc.sweep(CASES / "pf.mod", {"A1": [1.1, -1, 1.2]}, out=tmp_path, figures=False)
    paths = pc.load_results(tmp_path).paths
    assert list(paths.columns) == ["point", "period", "c", "k"] and paths.equals(results.paths)
    assert results.points["status"].tolist() == ["ok", "steady_state", "ok"]
    k = paths.pivot(index="period", columns="point", values="k")
    assert_allclose(k.loc[:5, 3], capital(1.2, 5), rtol=1e-4)
    assert k.loc[1, 3] == pytest.approx(0.202714, abs=2e-6) and k[2].isna().all()
    levels = results.moments.query("variable == 'k'")["steady_state"]
    assert_allclose(levels, [(0.288 * 1.1) ** (1 / 0.7), np.nan, (0.288 * 1.2) ** (1 / 0.7)], 1e-4)


def test_exogenous_paths_are_labelled(dynare, write):
    text = "var y; varexo e; model; y = 0.5*y(-1) + 0.1*y(+1) + e; end;\n"
    text += "shocks; var e; periods 2; values 3; end;\n"
    result = dynare.run(write("both.mod", text + FORESIGHT))
    assert result.exogenous_paths.loc[:2].to_dict("list") == {"e": [0, 0, 3]}
    drawn = dynare.run(write("drawn.mod", PRICE + "stoch_simul(order=1, irf=0, periods=200);"))
    x = drawn.simulation["x"]
    assert_allclose(x - 0.5 * x.shift(fill_value=0), drawn.exogenous_paths["e"], atol=1e-14)


def test_a_file_may_try_a_path_again(dynare, write, noting):
    result, told = noting(dynare.run, CASES / "pf_retry.mod")
    assert result.paths.loc[1, "c"] == pytest.approx(1.4314, abs=1e-4) and "went on" in told
    assert isinstance(result.steps[1].error, pc.ConvergenceError) and result.steps[1].paths is None
    swept = pc.sweep(CASES / "pf_retry.mod", {"alpha": [0.33]})
    assert swept.paths.query("period == 1")["c"].item() == result.paths.loc[1, "c"]
    text = (CASES / "pf_retry.mod").read_text().replace("maxit=50", "maxit=1")
    with pytest.raises(pc.ConvergenceError):
        dynare.run(write("twice.mod", text))


def test_the_steady_state_is_the_last_and_an_extrapolated_path_is_told(dynare, noting):
    if DYNARE == 5:
        with pytest.raises(pc.ModSyntaxError, match="line 12"):
            dynare.run(CASES / "pf_end.mod")
        return
    assert dynare.run(CASES / "pf_end.mod").steady_state["k"] == pytest.approx(12.6712, abs=1e-4)
    assert "50% of the shock" in noting(dynare.run, CASES / "pf_fallback.mod")[1]
    assert (
        "extrapolated" in pc.sweep(CASES / "pf_fallback.mod", {"beta": [0.98]}).points["message"][0]
    )


def test_a_path_needs_no_steady_state_and_no_working_plots(write):
    text = "var y; varexo e; parameters g; g = 1; model; y = y(-1) + g + e; end;\n"
    results = pc.sweep(write("trend.mod", text + FORESIGHT + "matlab_only(y);\n"), {"g": [1, 2]})
    assert results.paths.query("period == 10")["y"].tolist() == pytest.approx([10, 20])
    assert results.points["message"].str.contains("no steady state").all()


def test_a_path_in_a_script_of_the_users_is_swept(write):
    call = (
        "perfect_foresight_solver"
        if DYNARE == 5
        else "oo_ = perfect_foresight_solver(M_, options_, oo_)"
    )
    write("solve_it.m", call + ";\n")
    text = (CASES / "pf.mod").read_text().replace("perfect_foresight_solver;", "solve_it;")
    paths = pc.sweep(write("own.mod", text), {"A1": [1.2]}).paths
    assert_allclose(paths["k"][:4], capital(1.2, 3), rtol=1e-4)


def test_occbin_gives_its_paths_and_regimes(dynare, write):
    result = dynare.run(CASES / "zlb.mod")
    assert result.paths.loc[1, ["i", "x"]].tolist() == pytest.approx([-0.01, -0.08461], abs=1e-5)
    assert_allclose(result.linear_paths["i"], 1.5 * result.linear_paths["pi"])
    assert result.exogenous_paths["er"][:2].tolist() == [-0.02, 0]
    later = dynare.run(
        write(
            "later.mod", ZLB.replace("periods 1; values -0.02", "periods 1 12; values -0.02 -0.015")
        )
    )
    for each in result, later:
        assert each.regimes["zlb"].tolist() == (each.paths["inot"] <= -0.01).tolist()
    assert later.regimes["zlb"][[1, 11, 12]].tolist() == [True, False, True]


def test_occbin_with_two_constraints(dynare, write):
    text = """var r y z; varexo e; model; r = 0.5*r(-1) + e;
    [name='y', relax='low'] y = r + 0*y(+1); [name='y', bind='low'] y = -1;
    [name='z', relax='high'] z = r; [name='z', bind='high'] z = 1; end;
    occbin_constraints; name 'low'; bind r < -1; relax r >= -1; name 'high'; bind r > 1; relax r <= 1; end;
    shocks(surprise); var e; periods 1 4; values -3 6; end;
    steady; occbin_setup; occbin_solver(simul_periods=10);"""
    result = dynare.run(write("two.mod", text))
    r = result.paths["r"]
    assert result.regimes.to_dict("list") == {"low": list(r < -1), "high": list(r > 1)}
    assert result.regimes.sum().tolist() == [2, 3]


def test_a_sweep_of_an_occbin_file_keeps_the_bound(dynare, noting):
    paths = pc.sweep(CASES / "zlb.mod", {"ibar": [0.01, 0.015, 1]}, variables=["i", "x"]).paths
    first = paths.query("period == 1")
    unbounded = dynare.run(CASES / "zlb.mod").linear_paths.loc[1, "i"]
    assert first["i"].tolist() == pytest.approx([-0.01, -0.015, unbounded])
    assert "no constraint binds" in noting(dynare.load(CASES / "zlb.mod").solve)[1]


def test_extended_path_fills_the_simulation(dynare, write):
    result = dynare.run(
        write("extended.mod", PRICE + "extended_path(periods=6, solver_periods=80);")
    )
    x, p = result.simulation["x"], result.simulation["p"]
    assert x.index.tolist() == [1, 2, 3, 4, 5, 6] and result.steps[0].command == "extended_path"
    assert_allclose(x - 0.5 * x.shift(fill_value=0), result.exogenous_paths["e"], atol=1e-8)
    assert_allclose(p, x / 0.55, atol=1e-6)


def test_an_extended_path_that_breaks_off_is_an_error(dynare, write):
    # The real solver takes minutes to give up on a period.
    write(
        "extended_path_core.m",
        "function varargout = extended_path_core(varargin)\n"
        "varargout = [{NaN(2, 1), false}, cell(1, 2), varargin([3, 5])];\nend\n",
    )
    with pytest.raises(
        pc.ConvergenceError, match="extended_path did not converge in period 1 of 9"
    ):
        dynare.run(
            write("breaks.mod", PRICE + "core = @extended_path_core;\nextended_path(periods=9);")
        )


def test_paths_with_expectation_errors(dynare, write, noting):
    shocks = "shocks(learnt_in=3); var e; periods 3; values (s); end;\n"
    commands = FORESIGHT.replace("foresight_", "foresight_with_expectation_errors_")
    file = write("surprise.mod", PRICE.partition("shocks;")[0] + shocks + commands)
    if DYNARE == 5:
        with pytest.raises(pc.ModSyntaxError, match="line 9"):
            dynare.run(file)
        return
    paths = pc.sweep(file, {"s": [0.55, 1.1]}).paths
    assert paths.query("period in (2, 3)")["p"].tolist() == pytest.approx([0, 1, 0, 2], abs=1e-8)
    assert "leaves out" in noting(dynare.load(file).solve)[1]


def test_the_fast_way_gives_the_same_path(dynare, write, noting):
    text = (CASES / "pf.mod").read_text().replace("steady;", "steady(tolf=1e-12);")
    file = write("tight.mod", text.replace("solver;", "solver(tolf=1e-11, tolx=1e-11);"))
    fast, plain = dynare.run(file, {"A1": 1.2}, fast=True), dynare.run(file, {"A1": 1.2})
    assert fast.options_["bytecode"] and not plain.options_["bytecode"]
    assert_allclose(fast.paths, plain.paths, rtol=1e-9)
    assert [step.line for step in fast.steps] == [step.line for step in plain.steps]
    swept = pc.sweep(file, {"A1": [1.2]}, fast=True)
    assert_allclose(swept.paths[["c", "k"]], plain.paths, rtol=1e-9)
    assert noting(dynare.load(file, fast=True).solve)[0].decision_rules
    result, told = noting(dynare.run, CASES / "zlb.mod", fast=True)
    assert "occbin_solver" in told and not result.options_["bytecode"]


def test_the_fast_way_takes_steps_and_knows_when_to_give_up(dynare, write):
    text = "var y; varexo e; parameters s; s = 1; model; log(y) = 0.5*log(y(-1)) + 0.1*log(y(+1)) + log(1 + e); end;\n"
    text += "initval; y = 1; end; shocks; var e; periods 1; values (s); end;\n"
    model = dynare.load(write("steps.mod", text + FORESIGHT.replace("40", "400")), fast=True)
    logs = np.log(model.run({"s": -0.999}).paths["y"])
    assert logs[1] - 0.1 * logs[2] == pytest.approx(np.log(0.001), abs=1e-4)
    with pytest.raises(pc.ConvergenceError, match=r"got (49|50)% of the way"):
        model.run({"s": -2})
