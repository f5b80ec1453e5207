"""The smoother against the normal distribution's own formulas, and the forms that data come in."""

import numpy as np
import pandas as pd
import pytest
from estimation.models import MODEL, covariance, log_likelihood, observed
from numpy.testing import assert_allclose
from scipy.stats import norm
from support import DYNARE

import pydynare_carbon as pc

pytestmark = pytest.mark.filterwarnings("ignore:Dynare's forecast bands")


@pytest.fixture(scope="module")
def solution(dynare, tmp_path_factory):
    (file := tmp_path_factory.mktemp("ar") / "ar.mod").write_text(MODEL)
    return dynare.load(file).solve()


def test_the_smoother_is_the_conditional_mean(solution):
    data = observed(12)
    data.iloc[[3, 4, 11]] = np.nan
    result, seen, joint = (
        solution.smooth(data, forecast=3),
        data["y"].notna().to_numpy(),
        covariance(12),
    )
    exact = joint[:, seen] @ np.linalg.solve(joint[np.ix_(seen, seen)], data["y"][seen] - 1)
    assert_allclose(result.smoothed["x"], exact, atol=1e-9)
    assert_allclose(result.smoothed_shocks["e"][1:], exact[1:] - 0.6 * exact[:-1], atol=1e-9)
    assert result.likelihood["log_likelihood"] == pytest.approx(log_likelihood(data["y"]))
    parts = result.shock_decomposition["y"]
    assert list(parts) == ["e", "initial state"] and parts.index.equals(data.index)
    assert_allclose(parts.sum(axis=1), exact, atol=1e-9)
    assert_allclose(
        parts["initial state"], parts["initial state"].iloc[0] * 0.6 ** np.arange(12), atol=1e-9
    )
    ahead = result.forecast["y"]
    assert_allclose(ahead["mean"], 1 + exact[-1] * 0.6 ** np.arange(1, 4))
    exact = norm.ppf(0.95) * 0.5 * np.cumsum(0.36 ** np.arange(3)) ** 0.5
    assert_allclose(ahead["high"] - ahead["mean"], exact)
    assert (DYNARE < 7) == any("corrected here" in note for note in result.notes)
    assert list(map(str, ahead.index)) == ["1993Q2", "1993Q3", "1993Q4"]
    assert solution.statistic("std(x)") == pytest.approx(0.625)


def test_the_carbon_models_own_shocks_are_recovered():
    shocks = np.random.default_rng(0).normal(0, 1e-4, 30)
    solution = pc.solve("bau", sigma_a=1e-4)
    result = solution.smooth(solution.simulate(shocks=np.r_[0, shocks])[["log_Y"]])
    assert_allclose(result.smoothed_shocks["eps_a"][1:], shocks, atol=1e-6)
    assert result.smoothed["log_tau"].isna().all()
    with pytest.raises(pc.InputError, match="2 series are observed"):
        solution.smooth(solution.simulate(9)[["Y", "C"]])


def test_a_unit_root_and_measurement_errors(dynare, write):
    text = (
        "var y; varexo e; model; y = y(-1) + e; end; varobs y; shocks; var e = 1; var y = 1; end;"
    )
    smoothed = (
        dynare.load(write("m.mod", text))
        .solve(order=1)
        .smooth({"y": [10.0, 13.0], "other": [1, 2]})
        .smoothed
    )
    assert_allclose(smoothed["y"], [11, 12])


def test_a_files_own_smoother_and_forecast_are_labelled(dynare, write):
    # Dynare reads a CSV file only with Octave's package io.
    write("given.m", f"y = {observed(8)['y'].tolist()}';\n")
    commands = "varobs y; set_time(1990Q2); calib_smoother(datafile=given); stoch_simul(order=1, irf=0); forecast(periods=2) y;"
    result = dynare.run(write("m.mod", MODEL + commands))
    assert result.smoothed.index.equals(observed(8).index) and list(result.forecast.index) == [1, 2]
    assert_allclose(result.smoothed["y"], observed(8)["y"])


VALUES = [1.5, 0.5, np.nan, 1.0]


@pytest.mark.parametrize(
    ("index", "following"),
    [
        (pd.RangeIndex(4), 4),
        (pd.Index([2001, 2002, 2003, 2004]), 2005),
        (
            pd.DatetimeIndex(["2020-03-31", "2020-06-30", "2020-09-30", "2020-12-31"]),
            pd.Timestamp("2021-03-31"),
        ),
        (pd.date_range("2020-01-06", periods=4, freq="7D"), pd.Timestamp("2020-02-03")),
        (pd.period_range("2020-11", periods=4, freq="M"), pd.Period("2021-03")),
    ],
)
def test_a_tables_own_index_is_kept_in_any_order(solution, index, following):
    result = solution.smooth(pd.DataFrame({"y": VALUES}, index)[::-1], forecast=1)
    assert result.smoothed.index.equals(index) and result.forecast.index[0] == following
    assert result.likelihood["log_likelihood"] == pytest.approx(log_likelihood(VALUES))


@pytest.mark.parametrize(
    "text",
    [
        "date,y\n2020Q1,1.5\n2020Q2,0.5\n2020Q3,\n2020Q4,1\n",
        "date,y\n2020Q4,1\n2020Q2,0.5\n2020Q1,1.5\n",
        "Datum;y\n01.01.2020;1,5\n01.04.2020;0,5\n01.07.2020;#N/A\n01.10.2020;1\n",
        "year,quarter,Y\n2020,1,1.5\n2020,2,0.5\n2020,3,NaN\n2020,4,1\n",
    ],
)
def test_files_and_columns_of_dates(solution, write, text):
    file = write("d.csv", text)
    for data in [file, pd.read_csv(file)][: 1 + (";" not in text)]:
        result = solution.smooth(data)
        assert list(map(str, result.smoothed.index)) == ["2020Q1", "2020Q2", "2020Q3", "2020Q4"]
        assert result.likelihood["log_likelihood"] == pytest.approx(log_likelihood(VALUES))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ({"yy": [1.0, 2.0]}, "Did you mean 'y'"),
        ({"y": [1.0, np.inf]}, "infinite in 1"),
        ({"y": [np.nan, np.nan]}, "has no values"),
        ({"y": ["a", "b"]}, "columns of numbers"),
        (pd.DataFrame({"y": [1.0, 2.0]}, [3, 3]), "two rows for 3"),
        (np.ones(3), "DataFrame or a file"),
    ],
)
def test_bad_data_are_refused(solution, data, words):
    with pytest.raises(pc.InputError, match=words):
        solution.smooth(data)


def test_years_as_dynare_writes_them(solution, write):
    result = solution.smooth(write("d.csv", ",y\n1970Y,1.5\n1971Y,0.5\n1972Y,1\n"))
    assert list(map(str, result.smoothed.index)) == ["1970", "1971", "1972"]
