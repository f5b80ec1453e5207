"""Ordinary slips do what they look like, or are named."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import PRICE, SOLVE, price_std

import pydynare_carbon as pc


def test_numpy_numbers_are_options(write, tmp_path):
    two, true = np.int64(2), np.True_
    options = {"order": two, "irf_periods": two, "workers": two, "timeout": two * 50}
    file = write("price.mod", PRICE + SOLVE)
    pc.sweep(file, {"rho": [0.3]}, pruning=true, out=tmp_path / "o", figures=False, **options)
    stored = pc.load_results(tmp_path / "o")
    assert_allclose(stored.moments["std"][1], price_std(0.3))
    assert stored.irfs["period"].max() == 2


def test_a_mapping_in_place_of_the_calibration_changes_the_baseline():
    expected = pc.solve("uniform", gamma=0.3).moments
    for changes in {"gamma": 0.3}, pd.Series({"gamma": 0.3}):
        pd.testing.assert_frame_equal(pc.solve("uniform", changes).moments, expected)
    assert pc.transition("uniform", {"gamma": 0.3}).parameters["gamma"] == 0.3


def test_a_loaded_model_is_swept_as_it_was_loaded(dynare, write):
    file = write("price.mod", PRICE.replace("s = 0.1", "s = @{size}") + SOLVE)
    model = dynare.load(file, defines={"size": 0.3})
    file.unlink()
    moments = pc.sweep(model, {"rho": [0.1, 0.2]}, variables="p").moments
    assert_allclose(moments["std"], price_std(np.array([0.1, 0.2]), s=0.3))
    with pytest.raises(pc.InputError, match="Give them to `load`"):
        pc.sweep(model, {"rho": [0.1]}, defines={"size": 1})


GRID = {"gamma": [0.2]}


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda _: pc.solve("uniform", ["baseline"]), "a name or a mapping of changes"),
        (lambda _: pc.solve("uniform", {1: 0.3}), "parameter is named by text"),
        (lambda _: pc.solve("uniform").irf(shock=["eps_a"]), "Did you mean 'eps_a'"),
        (
            lambda _: pc.solve("uniform").simulate(shocks="shocks.csv"),
            "Shocks must be columns of numbers",
        ),
        (lambda _: pc.sweep(None, GRID), "target must be given as text or a Path, not None"),
        (lambda _: pc.sweep(["bau", "uniform"], GRID), "target must be given as text or a Path"),
        (lambda _: pc.sweep("bau", [0.1, 0.2]), "Pass a table as points="),
        (lambda _: pc.sweep("bau", {1: [0.1]}), "and 1 is none"),
        (lambda _: pc.sweep("bau", points=3), "do not form a table"),
        (lambda _: pc.sweep("bau", points=np.ones((2, 2))), "Unknown parameter '0'"),
        (lambda _: pc.sweep("bau", GRID, variables=3), "variable is named by text"),
        (
            lambda _: pc.sweep("bau", GRID, calibration={"chi": 0.001}),
            "Give the changes .* as parameters=",
        ),
        (lambda _: pc.sweep("bau", GRID, out=True), "out must be given as text"),
        (lambda _: pc.sweep("bau", GRID, order="2"), "order must be a number"),
        (lambda _: pc.sweep("bau", GRID, irf_periods="2"), "IRF periods must be a number"),
        (lambda _: pc.sweep("bau", GRID, defines=["a"]), "defines must be a mapping"),
        (lambda _: pc.sweep("bau", GRID, options=3), "options must be a list"),
        (lambda _: pc.sweep("bau", GRID, executor=3), "executor must be a concurrent"),
        (lambda _: pc.transition("fixed_tax", path=0.02), "one for each quarter"),
        (lambda _: pc.transition("fixed_tax", path=[]), "length of the path"),
        (lambda _: pc.optimize(map_size="5"), "size of the map must be a number"),
        (lambda _: pc.plot_irfs([pc.solve("bau")]), "a mapping from labels to solutions"),
        (lambda _: pc.plot_irfs(pc.solve("bau"), periods="5"), "periods must be a number"),
        (lambda _: pc.run_study(None), "must be given as text or a Path"),
        (lambda _: pc.generate(None), "out must be given as text"),
        (lambda _: pc.load_results(None), "folder must be given as text"),
        (lambda _: pc.Dynare(octave=3), "octave must be given as text"),
        (lambda dynare: dynare.run(None), "Path, not None"),
        (lambda dynare: dynare.load(3), "Path, not 3"),
    ],
)
def test_a_slip_is_named(dynare, slip, words):
    with pytest.raises(pc.InputError, match=words):
        slip(dynare)
