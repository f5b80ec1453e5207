"""The wheel holds all that the package needs."""

import os
import subprocess
import sys
import zipfile

from hatchling.builders.wheel import WheelBuilder
from support import ROOT

PROGRAM = """
import pydynare_carbon as pc
from pydynare_carbon.cli import main
print(pc.__file__)
main(["reproduce", "--calibration", "baseline", "--no-figures"])
"""


def test_the_wheel_reproduces_the_paper_away_from_the_checkout(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site packages"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    environment = os.environ | {"PYTHONPATH": str(site)}
    command = [sys.executable, "-c", PROGRAM]
    done = subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
    )
    assert done.stdout.startswith(str(site)) and "119 agree" in done.stdout
