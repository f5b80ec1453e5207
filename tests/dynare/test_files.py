"""Users' files as they really are."""

import os

import pytest
from support import PRICE, SOLVE, price_std

import pydynare_carbon as pc
from pydynare_carbon.dynare.modfile.source import Source

STEADY = """function [ys, params, check] = {}_steadystate(ys, exo, M_, options_)
params = M_.params; check = 0; ys = [0; level()];
end
"""
SHIFTED = PRICE.replace("p = x +", "p = 1 + x +") + SOLVE


@pytest.mark.parametrize(
    "name", ['1 it\'s a "mödel"-v1.2', "steady", "test", "rho", "options", "$(x);%s"]
)
def test_any_name_works_with_its_steady_state_file(dynare, write, name):
    write(f"a 'földer'/{name}_steadystate.m", STEADY.format("whatever"))
    write("a 'földer'/level.m", "function y = level()\ny = 10;\nend\n")
    file = write(
        f"a 'földer'/{name}.mod", SHIFTED.replace("shocks;", "initval; p = NaN; end; shocks;")
    )
    result = dynare.run(file)
    assert result.name == name and result.steady_state["p"] == pytest.approx(10)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_works_in_files_and_includes(dynare, write, encoding):
    def saved(text):
        return text.replace("\n", "\r\n").encode(encoding)

    write("part.inc", saved(PRICE.replace("var x p", "var x (long_name='Dividénde €') p")))
    file = write(
        "coded.mod",
        saved('// été\nclear all; close all; clc;\n@#include "part.inc"\n' + SOLVE.strip()),
    )
    solution = dynare.load(file).solve()
    assert solution.names.loc["x", "long_name"] == "Dividénde €"
    assert solution.moments.loc["p", "std"] == pytest.approx(price_std())


def test_includes_helpers_and_data_are_found_and_the_folder_is_untouched(dynare, write, tmp_path):
    write(
        "common/price_one.inc",
        PRICE.replace("rho = 0.5;", "addpath('lib');\nr = persistence();\nrho = r;"),
    )
    write(
        "work/lib/persistence.m", "function r = persistence()\nr = csvread('data/rho.csv');\nend\n"
    )
    write("work/data/rho.csv", "0.7\n")
    text = '@#include "../common/price_" + kind + ".inc"\n' + SOLVE + "save('left.mat', 'oo_');\n"
    file = write("work/main.mod", text)
    before = {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}
    os.chmod(file.parent, 0o555)
    try:
        result = dynare.run(file, defines={"kind": "one"})
    finally:
        os.chmod(file.parent, 0o755)
    assert result.moments.loc["p", "std"] == pytest.approx(price_std(rho=0.7))
    assert before == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*")}


def test_helpers_of_one_name_in_two_folders_stay_apart(dynare, write):
    models = []
    for rho in 0.3, 0.6:
        write(f"{rho}/persistence.m", f"function r = persistence()\nr = {rho};\nend\n")
        text = PRICE.replace("rho = 0.5;", "r = persistence();\nrho = r;") + SOLVE
        models.append(dynare.load(write(f"{rho}/twin.mod", text)))
    assert [model.solve().parameters["rho"] for model in models * 2] == [0.3, 0.6] * 2


def test_only_what_the_model_names_counts_as_its_files(write):
    file = write("m.mod", PRICE + "// results, notes\nhelper();\n")
    write("helper.m", "1;\n")
    before = Source.read(file).digest
    write("notes.m", "2;\n")
    write("results/moments.csv", "a\n")
    assert Source.read(file).digest == before
    write("helper.m", "3;\n")
    assert Source.read(file).digest != before


MACROS = (
    """@#ifndef high
@#define high = false
@#endif
"""
    + PRICE
    + """@#if high
rho = @{levels[2]};
@#endif
"""
    + SOLVE
)


def test_macro_definitions(dynare, write):
    file = write("macros.mod", MACROS)
    assert dynare.load(file).solve().parameters["rho"] == 0.5
    assert dynare.run(file, defines={"high": True, "levels": [0.1, 0.75]}).parameters["rho"] == 0.75


@pytest.mark.parametrize(
    ("text", "defines", "words"),
    [
        (MACROS, {"hihg": 1}, "Did you mean 'high'"),
        (MACROS, {"levels": "1; system('x')"}, "could turn anything else into code"),
        (MACROS, {"high": float("nan")}, "finite"),
        ("@#define high = 0\n" + MACROS, {"high": 1}, "line 1: the file defines high itself"),
    ],
)
def test_a_definition_that_would_not_do_what_it_says_is_refused(
    dynare, write, text, defines, words
):
    with pytest.raises(pc.InputError, match=words):
        dynare.run(write("macros.mod", text), defines=defines)


def test_a_file_that_plots_pauses_and_runs_programs_reaches_its_end(dynare, write):
    text = (
        PRICE
        + """stoch_simul(order=1, irf=5, periods=200);
    rplot x;
    h = figure('Name', 'A'); subplot(2, 1, 1); lines(1) = plot(1:3); hold on; axis tight;
    set(lines(1), 'LineWidth', 2); span = diff(get(gca, 'YLim')); legend({'a'}); ylim([0 1]);
    print('-depsc', 'a.eps'); saveas(h, 'a.png'); pause;
    system('cat');
    oo_.reached = span;
    """
    )
    assert dynare.run(write("plots.mod", text)).oo_["reached"] == 1


def test_a_file_that_counts_on_its_own_name_keeps_it(dynare, write):
    text = PRICE + "save('own/note.mat', 'rho');\n"
    assert dynare.run(write("own.mod", text)).M_["fname"] == "own"
