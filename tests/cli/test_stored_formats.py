"""Results and checkpoints of every released format still open, whole."""

import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray

from stochres import load
from support.studies import launches, status

FORMATS = sorted((Path(__file__).parents[1] / "fixtures").glob("format-*"))


@pytest.fixture(autouse=True, params=FORMATS, ids=lambda folder: folder.name)
def stored(request, stochres):
    shutil.copytree(request.param, stochres.folder, dirs_exist_ok=True)
    return request.param


def test_a_result_opens_and_extends(stochres, stored):
    old = load(stored / "finished.h5", "trials")
    assert status(stochres, "finished.h5")["state"] == "finished"
    assert list(stochres.table("finished.h5")["rate"]) == list(load(stored / "finished.h5")["rate"])

    stochres("run", "deck.yaml", "-o", "finished.h5", "--set", "trials=3")
    new = load(stochres.folder / "finished.h5", "trials")
    for name in ("rate", "C_by_delay", "lambda_s", "C1"):
        np.testing.assert_array_equal(new[name].isel(trial=[0, 1]), old[name])
    steps = launches(stochres.folder / "finished.h5")["unit_steps"]
    assert steps[-1] == pytest.approx(steps[0] / 2)


def test_a_checkpoint_resumes(stochres, stored):
    assert status(stochres, "stopped.h5")["state"] == "stopped"
    assert "damaged" not in stochres("run", "deck.yaml", "-o", "stopped.h5").stderr
    steps = launches(stochres.folder / "stopped.h5")["unit_steps"]
    assert steps.sum() == pytest.approx(launches(stored / "finished.h5")["unit_steps"].sum())

    if load(stochres.folder / "stopped.h5").attrs["arithmetic"] == "mixed":
        pytest.skip("this CPU rounds otherwise, so its paths differ")
    for group in ("/", "trials", "records"):
        resumed, unbroken = load(stochres.folder / "stopped.h5", group), load(stored / "finished.h5", group)
        xarray.testing.assert_allclose(resumed[list(unbroken.data_vars)], unbroken, rtol=1e-9, atol=0)
