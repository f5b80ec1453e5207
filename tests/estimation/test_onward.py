"""What follows an estimation: the estimated model, counterfactuals, and whose each table is."""

import json

import numpy as np
import pandas as pd
import pytest
from estimation.models import MODEL, PRIORS, command, log_likelihood, observed
from numpy.testing import assert_allclose
from scipy.stats import norm
from support import DYNARE

import pydynare_carbon as pc
from pydynare_carbon.dynare.results import bands, history

pytestmark = pytest.mark.filterwarnings(
    "ignore:(The chains|The draws of|Dynare's forecast|This leaves out|.*labels are taken)"
)
MODE = "mh_replic=0, plot_priors=0"
SOLVE = "stoch_simul(order=1, irf=0);\n"
TWO = """var y x; varexo e u v; parameters rho;
rho = 0.8;
model(linear); y = rho*y(-1) + e + v; x = 0.5*x(-2) + y + u; end;
shocks; var e; stderr 1; var u; stderr 1; var v; stderr 0.5; end;
"""
BOTH = observed(12).assign(x=lambda table: table["y"][::-1].to_numpy())


@pytest.fixture
def given(write):
    """The data as a file of Dynare's own."""
    return write("absent.m", f"y = {observed()['y'].tolist()}';\nx = flipud(y);\n")


def draws_of(**columns):
    table = pd.DataFrame(columns)
    return table.set_axis(pd.MultiIndex.from_product([[1], table.index], names=["chain", "draw"]))


def test_each_draw_is_set_and_nothing_is_estimated_again(dynare, write, cli):
    # The file's data do not exist, and `half` is frozen, as it was in the estimation.
    text = MODEL.replace("mu rho;", "mu rho half;").replace("0.6;", "0.6; half = rho/2;")
    file = write("m.mod", text + SOLVE + PRIORS + command(MODE) + SOLVE)
    draws = draws_of(rho=[0.2, 0.9], mu=[1, 2], **{"stderr(e)": [1, 2], "stderr(y)": [0.1, 0.2]})
    exact = np.c_[draws["stderr(e)"] / (1 - draws["rho"] ** 2) ** 0.5, [0.3, 0.3]].ravel()
    swept = dynare.load(file).sweep(points=draws, statistics=["std(y)", "half"])
    assert_allclose(swept.statistics["value"], exact)
    draws.to_csv(table := file.with_name("draws.csv"))
    assert cli("sweep", file, "--points", table, "--statistic", "std(y)", "--out", "o")[0] == 0
    assert_allclose(pc.load_results("o").statistics["value"], exact[::2])
    partial = dynare.load(file).sweep(points=draws[["rho", "mu"]], statistics="std(y)")
    assert "no value for it" in partial.points["message"][0]
    with pytest.raises(pc.InputError, match=r"stderr\(q\)"):
        dynare.load(file).sweep(points=draws_of(**{"stderr(q)": [1]}))


def test_draws_of_the_carbon_model():
    draws = draws_of(rho_a=[0.5], **{"stderr(eps_a)": [0.01], "stderr(log_Y)": [0.1]})
    swept = pc.load("bau").sweep(points=draws, statistics="irf(z_a, eps_a, 2)", order=1)
    edited = pc.load("bau").solve({"rho_a": 0.5, "stderr(eps_a)": 0.01}, order=1)
    assert swept.statistics["value"][0] == pytest.approx(edited.irf(2)["z_a"][2])


@pytest.mark.parametrize("priors", [{}, {"corr(e,u)": "normal(0, 0.3)"}])
def test_the_estimated_model_has_the_covariances_of_the_estimation(dynare, write, noting, priors):
    model = dynare.load(write("m.mod", TWO + "shocks; corr e, u = 0.5; var u, v = 0.1; end;"))
    data = observed(20).assign(x=lambda table: 3 * table["y"])
    result, told = noting(
        model.estimate, data, draws=0, priors={"stderr(e)": "gamma(1, 0.5)"} | priors
    )
    assert_allclose(result.solve().shock_covariance, result.shock_covariance, atol=1e-12)
    assert (result.shock_covariance.loc["u", "v"] == 0) == ("dropped the calibrated cov" in told)
    assert all(abs(result.estimates["mode"][name]) > 0.01 for name in priors)


def test_what_an_estimated_model_does_not_follow_is_told(dynare, write, noting):
    text = MODEL.replace("mu rho;", "mu rho h;").replace("rho = 0.6;", "h = 2; rho = 0.5^(1/h);")
    model = dynare.load(write("m.mod", text))
    data = observed().reindex(observed(41).index)
    result, told = noting(model.estimate, data, draws=0, forecast=1, priors={"mu": "normal(1, 1)"})
    assert "Data are missing" in told
    assert "rho does not follow h" in noting(result.solve, {"h": 1})[1]
    with pytest.warns(pc.ModelWarning, match="rho does not follow h"):
        model.sweep(points=draws_of(mu=[1], h=[1]), statistics="std(y)")
    assert "estimates of mu" in noting(result.counterfactual, model.solve(order=1))[1]


def test_the_posterior_mean_its_forecast_and_a_reloaded_chain(dynare, write, given):
    again = """options_.mode_file = [M_.dname '/Output/' M_.fname '_mode'];
estimation(datafile=absent, mode_compute=0, load_mh_file, mh_replic=0, sub_draws=20, smoother, forecast=2) y;
stoch_simul(order=1, irf=0, hp_filter=1600);"""
    first = command("mh_replic=60, mh_nblocks=1, mh_jscale=1, plot_priors=0, nodiagnostic")
    result = dynare.run(write("m.mod", MODEL + PRIORS + first + again))
    mean = result.estimates["mean"]
    assert len(result.draws) == 30 and result.smoothed.attrs["parameter_set"] == "posterior draws"
    solution = result.solve({"mu": 3})
    assert solution.parameters.tolist() == pytest.approx([3, mean["rho"]])
    assert solution.method.filter and solution.irf(1)["y"][1] == pytest.approx(mean["stderr(e)"])
    band = result.forecast["y"]
    assert len(band) == 2 and ((band["low"] < band["mean"]) & (band["mean"] < band["high"])).all()
    width = (band["high"] - band["low"]).iloc[0] / (2 * norm.ppf(0.95) * mean["stderr(e)"])
    assert 0.6 < width < 1.7
    assert_allclose(result.counterfactual(), result.smoothed)


@pytest.mark.parametrize("half", [0.077, np.nan, 1.6])
def test_a_band_from_draws_needs_the_shocks(half):
    series = {"mean": 1, "low": 1 - half, "high": 1 + half, "centres": 1, "errors": 1}
    found = {key: {"y": np.array([x])} for key, x in (series | {"spreads": 0.0201}).items()}
    sound, notes = bands.checked(found | {"coverage": 0.9}, "forecast")
    exact = 1.6 if half == 1.6 else 1.01 * norm.ppf(0.95)
    assert sound["high"]["y"] == pytest.approx(1 + exact) and bool(notes) == (half != 1.6)


def test_history_under_other_parameters_and_without_shocks(dynare, write, noting):
    groups = "shock_groups; demand = e, v; end;"
    past = dynare.load(write("m.mod", TWO + SOLVE + groups)).solve().smooth(BOTH)
    shocks, path = past.smoothed_shocks, [BOTH["y"].iloc[0]]
    for shock in (shocks["e"] + shocks["v"])[1:]:
        path.append(0.1 * path[-1] + shock)
    other = past.counterfactual({"rho": 0.1})
    assert other.index.equals(BOTH.index)
    assert_allclose(other["y"], path)
    # x(-2) reaches before the data.
    assert_allclose((other["x"] - other["y"])[:2], (BOTH["x"] - BOTH["y"])[:2])
    parts = past.shock_decomposition["x"]
    assert_allclose(past.counterfactual(without="demand")["x"], parts["u"] + parts["initial state"])
    assert "changes nothing" in noting(past.counterfactual, {"stderr(e)": 3})[1]
    with pytest.raises(pc.InputError, match="Did you mean 'demand'"):
        past.counterfactual(without=["demnd"])
    with pytest.raises(pc.InputError, match="the variables and the shocks"):
        past.counterfactual(pc.solve("bau"))
    with pytest.raises(pc.InputError, match="no history"):
        past.solve().counterfactual()


def test_a_history_at_other_parameters_is_not_replayed(dynare, write, given):
    text = MODEL + SOLVE + "rho = 0.1; varobs y; calib_smoother(datafile=absent);"
    with pytest.warns(pc.ModelWarning), pytest.raises(pc.InputError, match="other parameters"):
        dynare.run(write("m.mod", text)).counterfactual()


def test_each_table_says_whose_it_is(write, given, cli):
    later = "shock_decomposition(parameter_set=prior_mean, nograph) y;"
    file = write("m.mod", MODEL + SOLVE + PRIORS + command(MODE) + later)
    status, _, told = cli("run", file, "--out", "o", "--no-figures")
    sources = json.loads((file.parent / "o/manifest.json").read_text())["sources"]
    assert (
        status == 0
        and "with other shocks" in told
        and "before the estimation" in " ".join(told.split())
    )
    assert sources["filtered"]["parameter_set"] == "posterior mode"
    assert sources["shock_decomposition"]["parameter_set"] == "prior mean"
    assert len(pc.load_results("o")["filtered"]) == 40


def test_recursive_forecasts_an_endogenous_prior_and_use_calibration(dynare, write):
    start = "estimated_params_init(use_calibration); end;\n"
    options = MODE + ", nobs=[38:39], forecast=2, endogenous_prior"
    result = dynare.load(write("m.mod", MODEL + PRIORS + start + command(options))).estimate(
        observed()
    )
    size, mu, rho = result.estimates["mode"]
    y = observed()["y"][:39]
    assert result.likelihood["log_likelihood"] == pytest.approx(log_likelihood(y, mu, rho, size))
    assert result.shock_covariance.iloc[0, 0] == pytest.approx(size**2)
    table = result.recursive_forecasts["y"]
    assert [(str(a), str(b)) for a, b in table.index[[0, -1]]] == [
        ("1999Q3", "1999Q4"),
        ("1999Q4", "2000Q2"),
    ]
    assert table["mean"].iloc[2] == pytest.approx(mu + rho * (y.iloc[-1] - mu))
    assert_allclose(result.shock_decomposition["y"].sum(axis=1), y - mu, atol=1e-9)


def test_groups_of_shocks_label_the_decomposition(dynare, write, given):
    text = (
        TWO
        + "varobs y x; shock_groups(name=g); 'the demand' = e, v; end; calib_smoother(datafile=absent);\n"
    )
    each = "shock_decomposition(parameter_set=calibration, nograph{}) x;\n"
    result = dynare.run(
        write("m.mod", text + each.format("") + each.format(", use_shock_groups=g"))
    )
    single, grouped = result.steps[1].shock_decomposition["x"], result.shock_decomposition["x"]
    assert list(grouped) == ["the demand", "other shocks", "initial state"]
    assert_allclose(grouped["the demand"], single["e"] + single["v"])


def test_a_functions_private_trial_is_not_the_files_result(dynare, write):
    write(
        "trial.m",
        "function trial(M, o, oo)\nM.params(2) = 0.9;\nstoch_simul(M, o, oo, {'x'});\nend\n",
    )
    result = dynare.run(write("m.mod", MODEL + SOLVE + "trial(M_, options_, oo_);"))
    assert result.moments.loc["y", "std"] == pytest.approx(0.625) and len(result.steps) == 2


def test_smooth_reads_what_the_file_says_of_its_data_after_stoch_simul(
    dynare, write, given, noting
):
    about = """varobs y x; shocks; var y; stderr 2; end; observation_trends; x (0.1); end;
heteroskedastic_shocks; var e; periods 3:4; scales 5; end;
options_.heteroskedastic_filter = true;
calib_smoother(datafile=absent, prefilter=1, first_obs=3);"""
    model = dynare.load(write("m.mod", TWO + SOLVE + about))
    data = pd.DataFrame({"x": observed()["y"].to_numpy()[::-1], "y": observed()["y"].to_numpy()})
    past, told = noting(model.solve().smooth, data)
    assert_allclose(past.smoothed_shocks, model.run().smoothed_shocks, atol=1e-10)
    assert "rows 3 to 40" in told


def test_what_cannot_hold_for_given_data_is_told(dynare, write, noting):
    text = (
        MODEL
        + PRIORS
        + command(MODE + ", first_obs=5, xls_range=A1:A9")
        + "bvar_density(datafile=absent, first_obs=5) 1;"
    )
    result, told = noting(dynare.load(write("m.mod", text)).estimate, observed())
    assert "xls_range are not applied" in told and "BVAR(1)" in result.log


def test_the_file_gets_the_dates_of_the_data(dynare, write):
    periods = "1990Q4:1991Q1" if DYNARE >= 7 else "3:4"
    # Dynare 5 needs two shocks for this.
    text = MODEL.replace("varexo e", "varexo e u").replace("+ e;", "+ e + u;")
    text += "estimated_params; stderr e, 0.4, 0.01, 3; end;\n"
    text += f"heteroskedastic_shocks; var e; periods {periods}; scales 5; end;\n"
    result = dynare.load(write("m.mod", text + command("heteroskedastic_filter"))).estimate(
        observed()
    )
    x = observed()["y"].to_numpy() - 1
    errors = np.r_[x[0] * 0.8, x[1:] - 0.6 * x[:-1]] / np.r_[1, 1, 5, 5, np.ones(36)]
    assert result.estimates["mode"].iloc[0] == pytest.approx(np.mean(errors**2) ** 0.5, abs=1e-4)


def test_a_later_failure_does_not_cost_the_estimates(write, given, cli):
    file = write("m.mod", MODEL + PRIORS + command(MODE) + "error('a slip of the file');")
    status, _, told = cli("estimate", file, "--out", "o", "--no-figures")
    assert status == 1 and "a slip" in told and len(pc.load_results("o")["estimates"]) == 3


def test_a_part_that_cannot_be_labelled_is_a_failure_and_the_rest_is_kept(
    write, given, cli, monkeypatch
):
    def broken(*_):
        raise ValueError("no such shape")

    monkeypatch.setattr(history.Decomposition, "of", broken)
    status, _, told = cli(
        "estimate", write("m.mod", MODEL + PRIORS + command(MODE)), "--out", "o", "--no-figures"
    )
    stored = pc.load_results("o")
    assert status == 1 and "no such shape" in " ".join(told.split())
    assert len(stored["estimates"]) == 3 and len(stored["smoothed"]) == 40


def test_a_decomposition_needs_no_smoother_before_it(dynare, write, given):
    text = MODEL + "varobs y; observation_trends; y (0.1); end;\n" + SOLVE
    text += "shock_decomposition(parameter_set=calibration, datafile=absent, nograph) y;"
    parts = dynare.run(write("m.mod", text)).shock_decomposition["y"]
    assert_allclose(parts["mean or trend"], 0.1 * np.arange(1, 41))
    assert_allclose(1 + parts.sum(axis=1), observed()["y"])


def test_without_a_search_the_model_is_at_its_starting_values(dynare, write, given):
    start = "estimated_params; stderr e, 0.4, 0.01, 3; rho, 0.3, -0.99, 0.99; end;\n"
    result = dynare.run(write("m.mod", MODEL + start + command("mode_compute=0, smoother")))
    assert result.solve().statistic("var(y)") == pytest.approx(0.16 / 0.91)
    assert_allclose(result.counterfactual(), result.smoothed)


def test_a_file_of_paths_takes_draws_as_edits(dynare, write):
    text = MODEL.replace("stderr 0.5", "periods 1; values 1")
    text += "perfect_foresight_setup(periods=50); perfect_foresight_solver;"
    paths = dynare.load(write("m.mod", text)).sweep(points=draws_of(rho=[0.2, 0.4]))["paths"]
    assert_allclose(paths.loc[paths["period"] == 2, "x"], [0.2, 0.4])
