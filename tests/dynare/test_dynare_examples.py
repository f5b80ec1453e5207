"""The numbers equal plain Dynare's on the examples of dynare-doc, read where they lie."""

import os
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import plain_dynare

from pydynare_carbon.dynare.engine import discovery

PLACES = [
    os.environ.get("DYNARE_EXAMPLES", "/usr/share/doc/dynare/examples"),
    "/usr/share/doc/dynare-doc/examples",
    discovery.find_dynare().parent / "examples",
]
STOCHASTIC = [
    "example2",
    "example3",
    "NK_baseline",
    "Ramsey_Example",
    "Ramsey_steady_file",
    "agtrend",
    "bkk",
]


def example(name):
    files = [file for place in PLACES if (file := Path(place, f"{name}.mod")).exists()]
    assert files, "Install dynare-doc, or set DYNARE_EXAMPLES to Dynare's examples folder."
    return files[0]


def without_plots(file, tmp_path):
    """Plain Dynare needs a screen for these lines, which come last."""
    lines = file.read_text(errors="replace").splitlines()
    last = next((n for n, line in enumerate(lines) if line.startswith(("figure", "rplot"))), None)
    if last is None:
        return file
    (tmp_path / file.name).write_text("\n".join(lines[:last]) + "\n")
    return tmp_path / file.name


@pytest.mark.parametrize("name", STOCHASTIC)
def test_stochastic_examples(dynare, tmp_path, name):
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


def test_the_perfect_foresight_example_that_plots(dynare, tmp_path):
    (plain,) = plain_dynare([without_plots(example("ramst"), tmp_path)], tmp_path)
    assert_allclose(
        dynare.run(example("ramst")).paths.T, plain["oo_"]["endo_simul"][:2], rtol=1e-12
    )


def test_occbin_results_are_plain_data(dynare):
    simulation = dynare.run(example("Occbin_example")).oo_["occbin"]["simul"]
    assert simulation["piecewise"].shape == simulation["linear"].shape
    assert not np.allclose(simulation["piecewise"], simulation["linear"])
