"""Priors that are given beside a file, and what an estimation leaves frozen."""

import numpy as np
import pandas as pd
import pytest
from estimation.models import FREE, MODEL, PRIORS, command, covariance, observed
from support import ROOT

import pydynare_carbon as pc
from pydynare_carbon.dynare.access import EngineAccess
from pydynare_carbon.dynare.modfile import derived
from pydynare_carbon.dynare.modfile.source import Source

pytestmark = pytest.mark.filterwarnings("ignore::pydynare_carbon.errors.ModelWarning")
TWO = """var y c; varexo e u; parameters rho k; rho = 0.5; k = 1;
model(linear); y = rho*y(-1) + e; c = k*y + u; end;
shocks; var e; stderr 0.5; var u; stderr 0.5; end;
varobs y c;
"""
DERIVED = """var y; varexo e u; parameters h half rho idle again size;
h = 1;
half = 1/h; // a comment
rho = 0.5^half;
idle = 2*h; again = 3*h; size = h/10;
model(linear); y = rho*y(-1) + e + again*u; end;
shocks; var e; stderr 1; var u; stderr size; end;
"""


def test_given_priors_equal_those_of_a_file(dynare, write):
    block = """estimated_params; k, normal_pdf, 1, 0.3; rho, beta_pdf, 0.5, 0.2;
    stderr c, inv_gamma_pdf, 0.1, inf; corr e, u, normal_pdf, 0, 0.2; stderr e, gamma_pdf, 0.5, 0.1;
    end;"""
    looped = """estimated_params;
    @#for name in ["k", "rho"]
    @{name}, 0.9, 0.8, 1, normal_pdf, 1, 0.3;
    @#endfor
    corr u, e, normal_pdf, 0.5, 0.1;
    end; estimation(datafile=absent, order=1);"""
    priors = {"ρ": "beta(0.5, 0.2)", "stderr(c)": "inv_gamma(0.1, inf)", "k": "Normal(1,0.3)"}
    priors |= {"corr(u, e)": "normal_pdf(0, 0.2)", "stderr(e)": "gamma(0.5, 0.1)"}
    data = pd.DataFrame(np.random.default_rng(1).normal(size=(12, 2)), columns=["y", "c"])
    own = dynare.load(write("own.mod", TWO + block)).estimate(data, draws=0)
    given = dynare.load(write("given.mod", TWO + looped)).estimate(data, draws=0, priors=priors)
    pd.testing.assert_frame_equal(given.estimates, own.estimates, check_exact=True)


def test_the_command_line_gives_priors_to_a_file_that_has_none(cli, write):
    write("m.mod", MODEL)
    observed().to_csv("data.csv")
    asked = ["estimate", "m.mod", "--data=data.csv", "--draws=0", "--no-figures", "--out=o"]
    assert cli(*asked, "--prior", "mu=normal(1,0.4)")[0] == 0
    weights = np.linalg.solve(covariance(40), np.ones(40))
    exact = (weights @ observed()["y"] + 1 / 0.16) / (weights.sum() + 1 / 0.16)
    assert pc.load_results("o")["estimates"]["mode"][0] == pytest.approx(exact, abs=1e-4)
    for more, resumes in ([], True), (["--overwrite"], False):
        assert ("mode is stored" in cli(*asked, "--prior=mu=normal(1, .4)", *more)[2]) == resumes
    status, _, errors = cli(*asked, "--prior", "mu=normal(1,0.5)")
    assert status != 0 and "it differs in: priors" in errors


@pytest.mark.parametrize(
    ("priors", "message"),
    [
        ({"rho": "beta(0.5, 0.2); system('ls')"}, "must be a shape with its mean"),
        ({"rho": 0.5}, "must be a shape with its mean"),
        ({"rho": "beta(2, 5)"}, "mean of a beta"),
        ({"rho": "beta(0.5, 0.5)"}, "must be below 0.5"),
        ({"rho": "betta(0.5, 0.2)"}, "Did you mean 'beta'"),
        ({"rho": "normal(0, 0)"}, "deviation must be above 0"),
        ({"rho": "normal(mu, 1)"}, "'mu' is not a number"),
        ({"stderr(e)": "normal(0, 1)"}, "mean must be above 0"),
        ({"rhoo": "normal(0, 1)"}, "Did you mean 'rho'"),
        ({"e": "gamma(1, 1)"}, r"stderr\(e\)"),
        ({"stderr(x)": "gamma(1, 1)"}, "x is not observed"),
        ({"corr(e,y)": "normal(0, 1)"}, "two different shocks"),
        ({"rho": "normal(0, 1)", "ρ": "normal(0, 1)"}, "two priors"),
        ("rho=beta(0.5, 0.2)", "priors must be like"),
        ({"rho": "beta(0.5, 0.2)"}, r"estimates stderr\(e\) by maximum likelihood"),
    ],
)
def test_bad_priors_are_refused(dynare, write, priors, message):
    with pytest.raises(pc.InputError, match=message):
        dynare.load(write("m.mod", MODEL + FREE + command())).estimate(observed(), priors=priors)


def test_a_frozen_parameter_is_told_with_a_remedy_that_works(dynare, write):
    start = "var y; varexo e; parameters h{};\nshocks; var e; stderr 0.5; end;\nmodel(linear);"
    end, line = "y = rho*y(-1) + e; end;\n", "rho = 0.5^(1/h);"
    asked = {"data": observed() - 1.2, "draws": 0, "priors": {"h": "gamma(2, 1)"}}
    stuck = dynare.load(write("a.mod", start.format(f" rho; h = 1; {line[:-1]}") + end))
    stuck = stuck.estimate(**asked)
    assert stuck.estimates.loc["h", "mode"] == pytest.approx(1.5, abs=1e-3)
    assert f"`# {line}` at the top of the model block" in stuck.notes[0]
    free = dynare.load(write("b.mod", start.format("; h = 1") + f"# {line}" + end))
    free = free.estimate(**asked)
    assert abs(free.estimates.loc["h", "mode"] - 1.5) > 0.01
    assert not any("derived" in note for note in free.notes)


def test_derivations_are_followed(write):
    def found(text, estimated, given=(), name="m"):
        source = Source.read(write(f"{name}.mod", text))
        listed = derived.frozen(EngineAccess().driver(source), source, estimated, given)
        return {each.name: " ".join(each.lines) for each in listed}

    assert list(all_ := found(DERIVED, ["h"])) == ["rho", "again", "stderr(u)"]
    assert all_["rho"] == "half = 1/h; rho = 0.5^half;"
    assert list(found(DERIVED, ["h", "again", "stderr(u)"])) == ["rho"]
    assert list(found(DERIVED, ["h"], ["half", "size"])) == ["again"]
    assert not found(DERIVED + "rho = 0.5; again = 1; shocks; var u = 1; end;", ["h"])
    steady = "steady_state_model; again = 3*h; y = 0; end;"
    assert list(found(DERIVED + steady, ["h", "size"])) == ["rho", "stderr(u)"]
    write("s_steadystate.m", "rho = M_.params(3);\nagain = 3*h;")
    assert list(found(DERIVED, ["h", "stderr(u)"], name="s")) == ["rho"]
    assert not found(MODEL + PRIORS, ["mu", "rho"])


def test_the_carbon_model_has_frozen_parameters():
    source = Source.read(ROOT / "mod/baseline/uniform.mod")
    driver = EngineAccess().driver(source)
    xi, size = derived.frozen(driver, source, ["gamma", "sigma_a", "beta", "delta"])
    assert "move `xi = gamma;` to the top of steady_state_model" in xi.note
    assert "Estimate stderr(eps_a) itself" in size.note
