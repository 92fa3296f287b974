"""A study of each kind that a release stopped goes on to that release's result.

NAME.h5.checkpoint was left by the release, with trials in flight, and NAME.finished.h5 is its unbroken run. Neither may
ever be made again: they stand for the files that users have.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest

from stochres import load
from support.golden import changed, fingerprints, spectral_sums
from support.studies import launches, status

DECKS = sorted((Path(__file__).parents[1] / "fixtures").glob("stopped-*/*.yaml"))
# PETSc and LAPACK choose their own order of operations, so these keep their values and not their bits.
SOLVED = {"moments": "records", "bifurcation": "crossings"}


@pytest.mark.parametrize("deck", DECKS, ids=lambda deck: f"{deck.parent.name}/{deck.stem}")
def test_a_stopped_study_resumes(stochres, deck):
    resumed, unbroken = stochres.folder / f"{deck.stem}.h5", deck.with_suffix(".finished.h5")
    shutil.copytree(deck.with_suffix(".h5.checkpoint"), f"{resumed}.checkpoint")
    assert status(stochres, resumed)["state"] == "stopped"
    messages = stochres("run", deck).stderr
    assert "resuming with" in messages
    assert "damaged" not in messages

    if deck.stem in SOLVED:
        found, expected = load(resumed, SOLVED[deck.stem]), load(unbroken, SOLVED[deck.stem])
        for name, values in expected.data_vars.items():
            if values.dtype.kind == "f":
                np.testing.assert_allclose(found[name], values, rtol=1e-7, atol=1e-15, err_msg=name)
        np.testing.assert_array_equal(load(resumed, "trials")["key"], load(unbroken, "trials")["key"])
        return
    assert launches(resumed)["unit_steps"].sum() == pytest.approx(launches(unbroken)["unit_steps"].sum())
    if load(resumed).attrs["arithmetic"] == "mixed":
        pytest.skip("this CPU rounds otherwise, so its paths differ")
    assert changed(resumed, fingerprints(unbroken), spectral_sums(unbroken)) == []
