"""Comparing results folders."""

import re

import numpy as np
import pytest
from support import PRICE, ROOT, SOLVE, price_std

import pydynare_carbon as pc


def test_this_dynare_gives_the_committed_results_of_the_paper(cli):
    assert cli("reproduce", "--no-figures", "--out", "new")[0] == 0
    status, output, _ = cli("compare", ROOT / "results", "new")
    assert (status, output.splitlines()[-1]) == (0, "The results agree."), output


def test_the_workflows_steps_fail_when_a_number_moves(cli, write, tmp_path):
    workflow = (ROOT / "examples/workflow.yml").read_text()
    run, compare = (
        line.replace("/tmp/", "").split()
        for line in re.findall(r"bin/pydynare-carbon (.*)", workflow)
    )
    assert workflow in (ROOT / "docs/automation.md").read_text("utf-8")
    write("model.mod", PRICE + SOLVE)
    cli("run", "model.mod", "--no-figures", "--out", "results")
    write("model.mod", "// A comment moves every line.\n" + PRICE + SOLVE)
    assert cli(*run)[0] == cli(*compare)[0] == 0
    write("model.mod", PRICE.replace("beta = 0.9", "beta = 0.9001") + SOLVE)
    cli(*run, "--overwrite")
    status, output, _ = cli(*compare)
    assert status == 1 and "files model.mod: changed" in output and "p (std)" in output
    assert cli(*compare, "--rtol", "1e-3")[0] == cli(*compare, "--atol", "1e-3")[0] == 0
    found = pc.compare("results", "new")
    assert (
        found["change"].is_monotonic_decreasing and not found["variable"].str.startswith("x").any()
    )
    (cell,) = found.query("table == 'moments'").itertuples()
    assert (cell.old, cell.new) == pytest.approx((price_std(), price_std(beta=0.9001)))
    assert "shock=e, period=5" in found["key"].tolist()


def test_failures_and_what_only_one_side_has(write, cli, tmp_path):
    file = write("m.mod", PRICE + SOLVE)
    old = pc.sweep(
        file, {"rho": [0.1, 0.5]}, variables="p", irf_periods=2, out=tmp_path / "a", figures=False
    )
    pc.sweep(
        file, {"rho": [0.1, 2, 0.3], "s": [0.1]}, variables="p", out=tmp_path / "b", figures=False
    )
    found = pc.compare(old, tmp_path / "b")
    told = set(zip(found["table"], found["key"], found["variable"], found["remark"], strict=True))
    assert told >= {
        ("irfs", "", "", "table only in old"),
        ("moments", "point=3", "p", "row only in new"),
        ("points", "", "s", "column only in new"),
        ("points", "point=2", "status", "was ok, is blanchard_kahn"),
        ("moments", "point=2", "p (std)", ""),
    }
    assert not found["key"].eq("point=1").any() and np.isinf(found["change"][0])
    status, output, _ = cli("compare", "a", "b")
    assert (
        status == 1
        and "irfs.csv: the table is only in old" in output
        and "points count: 2 -> 3" in output
    )
    assert pc.compare(old, old).empty and cli("compare", "a", "nowhere")[0] == 2


@pytest.mark.parametrize(
    "folder", sorted(each.parent for each in (ROOT / "tests/batch/format1").rglob("manifest.json"))
)
def test_stored_folders_of_the_first_release_compare(folder):
    assert pc.compare(folder, folder).empty and not pc.compare(folder, ROOT / "results").empty
