"""The reproduction, and the comparison's strictness."""

import pandas as pd
import pytest
from support import ROOT

import pydynare_carbon as pc
from pydynare_carbon.carbon import published


@pytest.fixture(scope="module")
def paper():
    return pc.run_study(published.STUDY)


def test_830_cells_agree_and_ten_are_known(paper):
    cells = paper["comparison"]
    assert cells["status"].value_counts().to_dict() == {"agrees": 830, "known": 10}
    assert (cells.loc[cells["status"] == "known", "reason"] != "").all()


@pytest.mark.parametrize(
    ("cell", "column", "shift"),
    [
        (("baseline", "bau", "Y"), "mean", 0.001),
        (("baseline", "to_htm", "log_E"), "std", 0.0001),
        (("high_epsilon", "uniform", "U_H"), "mean", 0.02),
        (("low_sigma", "bau", "U_S"), "mean", 0.002),
        (("baseline", "uniform", "log_tau"), "std", float("nan")),
    ],
)
def test_one_unit_of_the_last_digit_is_a_difference_even_in_a_known_cell(
    paper, cell, column, shift
):
    moments = paper.moments.set_index(["calibration", "scenario", "variable"]).sort_index()
    moments.loc[cell, column] += shift
    cells = published.compare(moments.reset_index(), [cell[:2]])
    assert cells.loc[cells["status"] == "differs", "variable"].tolist() == [cell[2]]


def test_the_committed_results_are_current(paper):
    stored = pc.load_results(ROOT / "results")
    for name in "moments", "irfs", "comparison":
        pd.testing.assert_frame_equal(stored[name], paper[name], rtol=1e-7, atol=1e-9)
