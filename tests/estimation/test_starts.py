"""The mode, sought from several points."""

import numpy as np
import pytest
from estimation.models import MEAN, MODEL, command, observed

import pydynare_carbon as pc

pytestmark = pytest.mark.filterwarnings("ignore::pydynare_carbon.errors.ModelWarning")
#: The data tell only the square of `a`.
SQUARE = """var y x; varexo e; parameters a; a = 1;
model; y = a^2 + e; x = y(-1); end;
steady_state_model; y = a^2; x = y; end;
shocks; var e; stderr 0.5; end;
"""


def test_the_estimation_goes_on_from_the_best_of_rival_modes(dynare, write, tmp_path):
    text = SQUARE + "estimated_params; a, -1, -5, 5, normal_pdf, 0.5, 1; end;"
    model = dynare.load(write("m.mod", text))
    asked = {"starts": 3, "draws": 0, "out": tmp_path / "o", "figures": False}
    result = model.estimate(observed(), **asked)
    # The roots of the log posterior's derivative.
    low, _, high = sorted(np.roots([-320, 0, 320 * observed()["y"].mean() - 1, 0.5]))
    assert result.estimates.loc["a", "mode"] == pytest.approx(high, abs=1e-4)
    modes = pc.load_results(tmp_path / "o")["modes"]
    assert modes.loc[0, ["initial", "mode"]].tolist() == pytest.approx([-1, low], abs=1e-4)
    assert modes["status"][0] == "rival" and modes["initial"].nunique() == 3
    assert modes["log_posterior"].max() == pytest.approx(result.likelihood["log_posterior"])
    assert any("rival mode" in note for note in result.notes)


def test_a_start_that_fails_costs_no_other(dynare, write, tmp_path):
    write(
        "seek.m",
        "function [x, value, flag, output] = seek(f, x, varargin)\n"
        "assert(x != 0.7, 'No way from here.');\n"
        "[x, value, flag, output] = fminbnd(@(x) feval(f, x, varargin{:}), 0.5, 2);\nend\n",
    )
    text = SQUARE + "estimated_params; a, 0.7, 0.5, 2; end;"
    model = dynare.load(write("m.mod", text + command("mode_compute=seek")))
    result = model.estimate(observed(), starts=2, out=tmp_path / "o", figures=False)
    assert result.estimates["mode"]["a"] ** 2 == pytest.approx(observed()["y"].mean(), abs=1e-4)
    modes = pc.load_results(tmp_path / "o")["modes"]
    assert modes["status"].tolist() == ["failed", "best"] and 0.5 < modes["initial"][1] < 2
    assert any("start 1 failed" in note and "No way" in note for note in result.notes)


def test_starts_need_a_search(dynare, write):
    model = dynare.load(write("m.mod", MODEL + MEAN + command("mode_compute=0")))
    with pytest.raises(pc.InputError, match="starts"):
        model.estimate(observed(), starts=0)
    with pytest.raises(pc.InputError, match="seeks no mode"):
        model.estimate(observed(), starts=1, draws=0)
