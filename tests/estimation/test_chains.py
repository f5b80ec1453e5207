"""Chains that are interrupted, and chains on other workers."""

import signal
import subprocess

import pandas as pd
import pytest
from distributed import Client, LocalCluster
from estimation.models import MEAN, MODEL, command, observed
from support import COMMAND, started, wait_for

import pydynare_carbon as pc

pytestmark = pytest.mark.filterwarnings("ignore::pydynare_carbon.errors.ModelWarning")
ASKED = {"chains": 3, "draws": 100, "seed": 2}


@pytest.fixture(scope="module")
def uninterrupted(dynare, tmp_path_factory):
    (file := tmp_path_factory.mktemp("chains") / "m.mod").write_text(MODEL + MEAN + command())
    model = dynare.load(file)
    return file, model, model.estimate(observed(), **ASKED).draws


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_the_same_command_keeps_the_mode_and_the_finished_chains(
    uninterrupted, cli, tmp_path, stop
):
    file, _, draws = uninterrupted
    observed().to_csv(tmp_path / "data.csv")
    arguments = [
        "estimate",
        file,
        "--data",
        "data.csv",
        "--no-figures",
        "--out",
        "o",
        *(f"--{k}={x}" for k, x in ASKED.items()),
    ]
    with started(
        [*COMMAND, *arguments, "--workers=1"], cwd=tmp_path, stderr=subprocess.DEVNULL
    ) as child:
        wait_for(lambda: len(list(tmp_path.glob("o/batches/*/*.npz"))) == 2)
        child.send_signal(stop)
        assert child.wait() != 0
    status, _, errors = cli(*arguments)
    assert (
        status == 0
        and "the mode is stored" in errors
        and " 100/300 " in errors
        and " 0/300 " not in errors
    )
    assert pc.load_results("o")["draws"]["mu"].tolist() == draws["mu"].tolist()
    assert (
        "Final value" in (tmp_path / "o/dynare.log").read_text()
        and not (tmp_path / "o/batches").exists()
    )


def test_chains_on_dask_are_the_same(uninterrupted):
    _, model, draws = uninterrupted
    with (
        LocalCluster(
            n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0"
        ) as cluster,
        Client(cluster) as client,
    ):
        pd.testing.assert_frame_equal(
            model.estimate(observed(), executor=client, **ASKED).draws, draws, check_exact=True
        )
