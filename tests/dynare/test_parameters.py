"""Setting a parameter equals editing its line."""

import pandas as pd
import pytest
from support import GROWTH, PRICE, SOLVE, price_std

import pydynare_carbon as pc

# m has two steady states, and initval chooses between them.
FOLLOWERS = """var x m; varexo e; parameters half rho s side;
half = 0.25;
twice = 2*half;
rho = twice;
s = rho/5;
side = 1;
model; x = rho*x(-1) + e; m^2 = 4 + x(+1); end;
initval; m = side; end;
shocks; var e; stderr s; end;
steady;
stoch_simul(order=2, pruning, irf=0);
"""


def test_derived_parameters_shocks_and_initval_follow(dynare, write):
    file = write("followers.mod", FOLLOWERS)
    edited = FOLLOWERS.replace("half = 0.25", "half = 0.4").replace("side = 1", "side = -1")
    expected = dynare.run(write("edited.mod", edited))
    assert expected.moments.loc["x", "std"] == pytest.approx(0.16 / 0.6)
    assert expected.steady_state["m"] == pytest.approx(-2)
    values = {"half": 0.4, "side": -1}
    for result in dynare.load(file).solve(values), dynare.run(file, values):
        pd.testing.assert_frame_equal(result.moments, expected.moments, rtol=1e-12)
        pd.testing.assert_series_equal(result.parameters, expected.parameters)


def test_nothing_leaks_from_one_solve_or_model_to_the_next(dynare, write):
    model, other = dynare.load(write("followers.mod", FOLLOWERS)), dynare.load(GROWTH)
    first = model.solve()
    model.solve({"rho": 0.1, "side": -1}, order=1, pruning=False).simulate(10, seed=5)
    other.solve(order=2, pruning=True)
    with pytest.raises(pc.BlanchardKahnError):
        model.solve({"half": 0.6})
    again = model.solve()
    pd.testing.assert_frame_equal(again.moments, first.moments, check_exact=True)
    assert again.method == first.method


def test_a_files_own_globals_and_persistent_variables_start_afresh(dynare, write):
    write("tally.m", "function n = tally()\npersistent k\nk(end+1) = 1;\nn = numel(k);\nend\n")
    lines = "global seen\nseen(end+1) = 1;\nscale = numel(seen)*tally();\ns = 0.1*scale;"
    model = dynare.load(write("stateful.mod", PRICE.replace("s = 0.1;", lines) + SOLVE))
    assert [model.solve().parameters["s"] for _ in range(3)] == [0.1] * 3


def test_a_rewritten_file_of_the_same_name_gives_its_new_equations(dynare, write):
    for weight in 1, 2, 3:
        file = write("same.mod", PRICE.replace("p = x", f"p = {weight}*x") + SOLVE)
        for result in dynare.run(file), dynare.load(file).solve():
            assert result.moments.loc["p", "std"] == pytest.approx(weight * price_std())


@pytest.mark.parametrize("line", ["", "set_param_value('rho', 0.3);", "rho = 0.1; rho = 2*rho;"])
def test_a_parameter_can_be_set_however_the_file_calibrates_it(dynare, write, line):
    model = dynare.load(write("ways.mod", PRICE.replace("rho = 0.5;", line) + SOLVE))
    assert model.solve({"rho": 0.7}).moments.loc["p", "std"] == pytest.approx(price_std(rho=0.7))


def test_solve_takes_the_last_stochastic_command(dynare, write):
    model = dynare.load(write("two.mod", PRICE + SOLVE + "rho = 0.8;\n" + SOLVE))
    assert model.solve({"beta": 0.5}).moments.loc["p", "std"] == pytest.approx(price_std(0.8, 0.5))


def test_a_parameter_that_the_steady_state_overwrites_is_refused(dynare, write):
    file = write(
        "over.mod",
        PRICE + "steady_state_model; beta = 2*rho/1.25; x = 0; p = 0; end;\nsteady;\n" + SOLVE,
    )
    for attempt in (
        lambda: dynare.load(file).solve({"beta": 0.5}),
        lambda: dynare.run(file, {"beta": 0.5}),
    ):
        with pytest.raises(
            pc.InputError, match="beta cannot be set: the file's steady state overwrites it"
        ):
            attempt()


def test_a_parameter_that_native_code_overwrites_is_refused(dynare, write):
    model = dynare.load(write("native.mod", PRICE + "M_.params(:) = [0.5; 0.9; 0.1];\n" + SOLVE))
    with pytest.raises(pc.InputError, match="rho cannot be set"):
        model.solve({"rho": 0.6})


@pytest.mark.parametrize(
    ("parameters", "options", "words"),
    [
        ({"bta": 0.9}, {}, "Did you mean 'beta'"),
        ({"beta); exit; (": 0.9}, {}, "Unknown parameter"),
        ({"beta": "0.9; exit"}, {}, "must be a number"),
        ({"beta": float("inf")}, {}, "finite"),
        ({"beta": float("nan")}, {}, "finite"),
        ({"beta": True}, {}, "must be a number"),
        ([0.9], {}, "mapping"),
        ({}, {"order": 4}, "from 1 to 3"),
        ({}, {"pruning": "no"}, "True or False"),
    ],
)
def test_bad_values_are_refused(dynare, parameters, options, words):
    with pytest.raises(pc.InputError, match=words):
        dynare.load(GROWTH).solve(parameters, **options)
