"""Typed errors, above all where Dynare itself would go on."""

import pickle

import pytest
from support import GROWTH, PRICE, SOLVE

import pydynare_carbon as pc


def test_a_syntax_error_points_to_the_users_line(dynare, write):
    dynare.run(GROWTH)
    file = write("my file.mod", PRICE.replace("p = x + beta", "p = x + * beta") + SOLVE)
    with pytest.raises(pc.ModSyntaxError, match="syntax error") as caught:
        dynare.run(file)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line, error.text[error.column - 1]) == (str(file), 7, "*")
    assert "ERROR" in error.log and "model_" not in str(error)


def test_an_error_in_an_include_or_a_macro_points_there(dynare, write):
    part = write("parts/eq.inc", "\n\nparameters 3;\n")
    with pytest.raises(pc.ModSyntaxError) as caught:
        dynare.load(write("outer.mod", '@#include "parts/eq.inc"\n' + PRICE))
    assert (caught.value.file, caught.value.line) == (str(part), 3)
    file = write("macro.mod", PRICE + "rho = @{nothing};\n")
    with pytest.raises(pc.ModSyntaxError, match="nothing") as caught:
        dynare.load(file)
    assert (caught.value.file, caught.value.line) == (str(file), 10)
    with pytest.raises(pc.ModSyntaxError, match=r"absent\.inc"):
        dynare.load(write("lost.mod", '@#include "absent.inc"\n'))


def test_an_unknown_symbol_is_named_with_its_line(dynare, write):
    with pytest.raises(pc.ModSyntaxError, match="betta") as caught:
        dynare.load(write("typo.mod", PRICE.replace("beta*p", "betta*p")))
    assert caught.value.line == 7


@pytest.mark.parametrize(
    ("statement", "place"),
    [
        ("y = no_such_thing(1);", r"outer\.mod, line 10: .*no_such_thing"),
        ("helper();", r"helper\.m, line 2: broken"),
        ("y = (1;", r"outer\.mod, line 10: parse error"),
        ("y = input('?');", "waits for a person"),
        ("keyboard;", "waits for a person"),
    ],
)
def test_an_octave_error_points_to_the_users_line(dynare, write, statement, place):
    write("helper.m", "function helper()\nerror('broken');\nend\n")
    with pytest.raises(pc.DynareError, match=place):
        dynare.run(write("outer.mod", PRICE + statement + "\n"))


@pytest.mark.parametrize(
    "commands", ["steady;", "steady(noprint);", "stoch_simul(order=1, noprint);"]
)
def test_a_wrong_steady_state_names_its_equations(dynare, write, commands):
    text = (
        PRICE
        + "steady_state_model; x = 0; p = 30; end;\n"
        + commands.replace("steady(noprint)", "options_.noprint = true;\nsteady")
    )
    with pytest.raises(pc.SteadyStateError, match="Price: 3") as caught:
        dynare.run(write("wrong.mod", text))
    assert caught.value.residuals == pytest.approx({"Price": 3})


def test_a_steady_state_that_does_not_exist(dynare, write):
    text = "var x; varexo e; model; [name='Never'] exp(x) + x(-1)^2 = e - 1; end;\n" + SOLVE
    with pytest.raises(pc.SteadyStateError, match="Never"):
        dynare.load(write("never.mod", text)).solve()


@pytest.mark.parametrize("options", ["order=1", "order=1, noprint"])
@pytest.mark.parametrize(
    ("values", "unstable", "words"),
    [({"rho": 2}, 2, "no stable"), ({"beta": 2}, 0, "indeterminacy")],
)
def test_blanchard_kahn_failures_give_the_counts(dynare, write, options, values, unstable, words):
    with pytest.raises(pc.BlanchardKahnError, match=words) as caught:
        dynare.run(write("bk.mod", PRICE + f"stoch_simul({options});"), values)
    assert (caught.value.unstable, caught.value.forward) == (unstable, 1)


def test_blanchard_kahn_is_recognised_at_order_three(dynare):
    with pytest.raises(pc.BlanchardKahnError, match="3 eigenvalue"):
        dynare.load(GROWTH).solve({"rho": 1.5}, order=3)


def test_check_alone_gives_its_verdict(dynare, write):
    result = dynare.run(write("check.mod", PRICE + "check;"), {"beta": 2})
    assert not result.blanchard_kahn.satisfied and result.moments is None


def test_a_file_that_handles_its_own_failure_gets_no_stale_numbers(dynare, write):
    text = PRICE + SOLVE + "rho = 2;\nstoch_simul(noprint);\nif info(1), disp('as expected'); end\n"
    with pytest.warns(pc.ModelWarning, match="last solve failed"):
        result = dynare.run(write("handles.mod", text))
    assert result.moments is None and "as expected" in result.log


@pytest.mark.parametrize("kind", ["model", "model(bytecode)"])
def test_a_path_that_did_not_converge_is_an_error(dynare, write, kind):
    text = GROWTH.read_text().partition("shocks;")[0].replace("\nmodel;", f"\n{kind};") + (
        "steady; shocks; var e; periods 1; values 2; end;\nperfect_foresight_setup(periods=30);\n"
        "perfect_foresight_solver(maxit=1, no_homotopy);\n"
    )
    with pytest.raises(pc.ConvergenceError):
        dynare.run(write("short.mod", text))


def test_fewer_periods_than_are_dropped_is_an_error(dynare, write):
    with pytest.raises(pc.InputError, match="periods = 50 leaves nothing"):
        dynare.run(write("few.mod", PRICE + "stoch_simul(order=1, periods=50);"))


def test_missing_and_empty_files(dynare, write, tmp_path):
    write("model.mod", "")
    with pytest.raises(pc.InputError, match=r"Did you mean 'model\.mod'"):
        dynare.run(tmp_path / "modle.mod")
    with pytest.raises(pc.InputError, match="is empty"):
        dynare.run(tmp_path / "model.mod")
    with pytest.raises(pc.DynareError, match="no model block"):
        dynare.run(write("bare.mod", "parameters a;\na = 1;\n"))


def test_a_parameter_without_a_value_is_named(dynare, write):
    with pytest.raises(pc.SteadyStateError, match="no value: rho"):
        dynare.run(write("unset.mod", GROWTH.read_text().replace("rho = 0.9;", "")))
