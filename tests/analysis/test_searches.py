"""`calibrate` and `maximize`, against closed forms, the paper, `osr` and a grid."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import PRICE, ROOT, SOLVE, price_std

import pydynare_carbon as pc

STICKY = ROOT / "examples/sticky.mod"
SHARE = "1 - chi*steady_state(X)/steady_state(C_H)"
RULE = """var y pi i; varexo d u; parameters a b;
a = 1.5; b = 0.5;
model(linear);
  y = 0.5*y(-1) + 0.5*y(+1) - 0.3*(i - pi(+1)) + d;
  pi = 0.5*pi(-1) + 0.49*pi(+1) + 0.1*y + u;
  i = a*pi + b*y;
end;
shocks; var d = 1; var u = 1; end;
optim_weights; pi 1; y 0.5; i 0.2; end;
osr_params a b;
osr(irf=0, opt_algo=4, optim=('TolFun', 1e-12));
"""


@pytest.fixture
def price(write):
    return write("price.mod", PRICE + SOLVE)


def test_the_papers_large_externality(cli):
    fit = pc.calibrate("bau", "chi", {SHARE: 0.35})
    assert fit.parameters["chi"] == pytest.approx(8.736e-4, rel=1e-8)
    assert fit.statistics[SHARE] == pytest.approx(0.35) and abs(fit.misses[SHARE]) < 1e-9
    assert fit.solution.parameters["chi"] == fit.parameters["chi"]
    status, output, _ = cli(
        "calibrate", "bau", "--free", "χ=0:", "--target", f"{SHARE}=35%", "--out", "o"
    )
    results = pc.load_results("o")
    assert status == 0 and "Every target is hit" in output
    assert results["fit"].set_index("parameter")["value"]["chi"] == pytest.approx(8.736e-4)
    assert "chi = 0.000873" in (results.folder / "mod/baseline/bau.mod").read_text()
    assert {"statistics", "moments"} <= set(results) and (results.folder / "report.html").exists()


def test_several_targets_are_hit_next_to_a_region_that_does_not_solve(price):
    fit = pc.calibrate(
        price, ["rho", "stderr(e)"], {"autocorr(p, 1)": 0.999, "std(p)": price_std(0.999, s=0.003)}
    )
    assert_allclose(fit.parameters, [0.999, 0.003], 1e-6)


def test_a_start_that_does_not_solve_is_left_for_one_that_does(price):
    fit = pc.calibrate(price, {"rho": (-3, 3)}, {"autocorr(x, 1)": -0.3}, parameters={"rho": 2})
    assert fit.parameters["rho"] == pytest.approx(-0.3)


def test_more_targets_are_fitted_by_weighted_least_squares(price):
    targets = {"autocorr(x, 1)": 0.2, "autocorr(p, 1)": 0.6}
    fit = pc.calibrate(price, "rho", targets, weights=dict(zip(targets, (1, 3), strict=True)))
    assert fit.parameters["rho"] == pytest.approx(0.5) and fit.misses.tolist() == pytest.approx(
        [0.3, -0.1]
    )
    relative = pc.calibrate(price, "rho", targets).parameters["rho"]
    assert relative == pytest.approx(np.average([0.2, 0.6], weights=[0.2**-2, 0.6**-2]))
    with pytest.warns(pc.ModelWarning, match="rho lies on its lower bound, 0.7"):
        assert pc.calibrate(price, {"rho": (0.7, None)}, targets).parameters[
            "rho"
        ] == pytest.approx(0.7)


def test_parameters_that_the_targets_cannot_tell_apart_are_noted(price):
    with pytest.warns(pc.ModelWarning, match="do not tell the free parameters apart"):
        pc.calibrate(price, ["s", "beta"], {"std(p)": 0.3, "var(p)": 0.09})


@pytest.mark.parametrize(
    ("free", "targets", "kind", "words"),
    [
        (
            {"rho": (0, 0.6)},
            {"autocorr(x, 1)": 0.9},
            pc.ConvergenceError,
            r"out of reach.* is 0.6, not 0.9.*upper bound",
        ),
        ("rho", {"autocorr(x, 1)": 1.5}, pc.ConvergenceError, "out of reach.*edge of the region"),
        ("beta", {"std(x)": 1}, pc.ConvergenceError, "beta moves none of the targets"),
        ({"rho": (2, 3)}, {"std(x)": 1}, pc.ConvergenceError, "None of the points.*Blanchard"),
        (["rho", "s"], {"std(x)": 1}, pc.InputError, "at least as many"),
        ("rh", {"std(x)": 1}, pc.InputError, "Did you mean 'rho'"),
        ({"rho": (1, 0)}, {"std(x)": 1}, pc.InputError, "lower bound"),
        ({"rho": 0.5}, {"std(x)": 1}, pc.InputError, r"are \(low, high\)"),
        ("rho", {"std(x)": "big"}, pc.InputError, "must be a number"),
    ],
)
def test_a_failed_search_is_an_error(price, tmp_path, free, targets, kind, words):
    with pytest.raises(kind, match=words):
        pc.calibrate(price, free, targets, out=tmp_path / "o")
    assert not (tmp_path / "o").exists()


def test_a_studys_calibration_is_given_by_targets(write, tmp_path):
    text = f"""scenarios = ["uniform"]
[calibrations.dirty]
alpha = 0.3
scenario = "bau"
free = ["chi"]
targets = {{ "{SHARE}" = 0.35 }}
[calibrations.child]
base = "dirty"
gamma = 0.3
"""
    points = pc.run_study(write("s.toml", text)).points
    assert_allclose(points["chi"], 0.65 * 0.7 * 0.0021)
    ambiguous = write(
        "s.toml", text.replace('scenario = "bau"', "").replace('"uniform"', '"bau", "uniform"')
    )
    with pytest.raises(pc.InputError, match=r"s.toml, line 6.*in which scenario"):
        pc.run_study(ambiguous)


def test_the_best_rule_is_that_of_osr(dynare, write, cli):
    theirs = dynare.run(write("rule.mod", RULE))
    loss = "var(pi) + 0.5*var(y) + 0.2*var(i)"
    status, _, errors = cli(
        "optimize", "rule.mod", "--minimize", loss, "--free", "a", "--free", "b=0:5", "--out", "o"
    )
    assert status == 0, errors
    ours = pc.load_results("o")
    assert_allclose(ours["fit"]["value"], theirs.optimal_rule, 1e-3)
    assert ours.statistics["value"].item() == pytest.approx(theirs.loss, rel=1e-7)


def test_the_best_rule_for_welfare_beats_a_grid(noting):
    fit, notes = noting(
        pc.maximize, STICKY, "conditional(W)", {"phi_pi": (0, 3), "phi_y": (0, 2)}, starts=2
    )
    grid = {"phi_pi": np.linspace(0, 3, 7), "phi_y": np.linspace(0, 2, 9)}
    rivals = pc.sweep(STICKY, grid, statistics="conditional(W)").statistics["value"]
    assert rivals.isna().any() and fit.statistics.item() >= rivals.max() - 1e-10
    assert (
        fit.parameters["phi_pi"] == pytest.approx(3)
        and "phi_pi lies on its upper bound, 3" in notes
    )
    assert fit.solution.statistic("conditional(W)") == pytest.approx(
        fit.statistics.item(), abs=1e-10
    )


def test_the_higher_of_two_peaks_is_found_and_an_idle_parameter_is_named(price, noting):
    peaks = "exp(-200*(rho - 0.5)^2) + 2*exp(-30*(rho + 0.6)^2)"
    fit, notes = noting(pc.maximize, price, peaks, {"rho": (-0.9, 0.9), "s": None}, starts=3)
    assert fit.parameters["rho"] == pytest.approx(-0.6, abs=1e-4) and "s does not move" in notes


def test_the_edge_of_what_solves_is_named(price):
    with pytest.warns(pc.ModelWarning, match="beta lies at the edge"):
        assert pc.maximize(price, "std(p)", "beta", starts=1).parameters["beta"] == pytest.approx(
            1, abs=1e-5
        )


@pytest.mark.parametrize(
    ("objective", "free", "kind", "words"),
    [
        ("std(p)", "s", pc.ConvergenceError, "keeps improving as s moves away"),
        ("mean(p)", "rho", pc.ConvergenceError, "does not depend on rho"),
        ("conditional(p)", "rho", pc.InputError, "needs order 2"),
    ],
)
def test_what_has_no_maximum_is_an_error(price, objective, free, kind, words):
    with pytest.raises(kind, match=words):
        pc.maximize(price, objective, free, starts=1)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("optimize --free chi", "--free goes with --maximize"),
        ("optimize bau --maximize mean(Y)", "at least one parameter"),
        ("optimize bau --maximize mean(Y) --minimize mean(Y) --free chi", "one of --maximize"),
        ("calibrate bau --free chi=1 --target mean(Y)=1", "NAME=LOW:HIGH"),
        ("calibrate bau --free A --target mean(Y)=1", "follows from alpha"),
        ("calibrate bau --free gamma=2:3 --target mean(Y)=1", "outside its range"),
    ],
)
def test_bad_flags_are_refused(cli, arguments, words):
    status, _, errors = cli(*arguments.split())
    assert status == 2 and words in errors
