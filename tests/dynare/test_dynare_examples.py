"""The numbers equal plain Dynare's on the examples of dynare-doc, read where they lie."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import plain_dynare

STOCHASTIC = [
    "example2 collard_2001_simulated_moments",
    "example3 collard_2001_analytical_steady_state",
    "NK_baseline nk_baseline",
    "Ramsey_Example nk_ramsey_osr",
    "Ramsey_steady_file nk_ramsey_steady_file",
    "agtrend aguiar_gopinath_2007_trend",
    "bkk bkk_1992",
]


def without_plots(file, tmp_path):
    """Plain Dynare needs a screen for these lines, which come last."""
    lines = file.read_text(errors="replace").splitlines()
    last = next((n for n, line in enumerate(lines) if line.startswith(("figure", "rplot"))), None)
    if last is None:
        return file
    (tmp_path / file.name).write_text("\n".join(lines[:last]) + "\n")
    return tmp_path / file.name


@pytest.mark.parametrize("name", STOCHASTIC)
def test_stochastic_examples(dynare, example, tmp_path, name):
    result = dynare.run(example(name))
    (plain,) = plain_dynare([without_plots(example(name), tmp_path)], tmp_path)
    oo, listed = plain["oo_"], list(plain["oo_"]["var_list"])
    assert list(result.moments.index) == listed
    assert_allclose(result.steady_state, oo["dr"]["ys"][: len(result.steady_state)], atol=1e-12)
    for moments in result.moments, dynare.load(example(name)).solve().moments.loc[listed]:
        assert_allclose(moments["mean"], oo["mean"], rtol=1e-9, atol=1e-12)
        assert_allclose(moments["std"] ** 2, np.diag(oo["var"]), rtol=1e-8, atol=1e-14)
    assert {f"{variable}_{shock}" for shock, variable in result.irfs} == set(oo["irfs"])
    for (shock, variable), response in result.irfs.items():
        assert_allclose(response, oo["irfs"][f"{variable}_{shock}"], atol=1e-12)


def test_the_perfect_foresight_example_that_plots(dynare, example, tmp_path):
    (plain,) = plain_dynare(
        [without_plots(example("ramst perfect_foresight_rbc"), tmp_path)], tmp_path
    )
    paths = dynare.run(example("ramst perfect_foresight_rbc")).paths
    assert_allclose(paths.T, plain["oo_"]["endo_simul"][: paths.shape[1]], rtol=1e-12)


def test_the_occbin_example(dynare, example):
    result = dynare.run(example("Occbin_example rbc_occbin"))
    raw, count = result.oo_["occbin"]["simul"], result.paths.shape[1]
    assert_allclose(result.paths, raw["piecewise"][:, :count])
    assert_allclose(result.linear_paths, raw["linear"][:, :count])
    assert result.regimes.any(axis=None) and not np.allclose(result.paths, result.linear_paths)
