"""The decks that we ship."""

import numpy as np
import pytest

from support import REPOSITORY

INPUTS = REPOSITORY / "inputs"


@pytest.mark.parametrize("deck", sorted(str(path.relative_to(INPUTS)) for path in INPUTS.rglob("*.yaml")))
def test_every_deck_passes_check_without_a_warning(stochres, deck):
    assert "warning" not in stochres("check", INPUTS / deck).stderr


def test_the_quickstart_deck_shows_coupling_moving_the_peak_to_stronger_noise(stochres):
    smaller = ["model.D=[0.002, 0.015, 0.1]", "network.w=[0, 1]", "trials=16"]
    stochres("run", INPUTS / "kanamaru" / "fig1.yaml", *(word for each in smaller for word in ("--set", each)))
    table = stochres.table("fig1.h5")

    # Peaks from a separate simulator, good to 0.003.
    for w, best_noise, peak in [(0, 0.002, 0.136), (1, 0.015, 0.167)]:
        curve = {name: column[table["w"] == w] for name, column in table.items()}
        best = np.argmax(curve["C"])
        assert curve["D"][best] == best_noise
        assert curve["C"][best] == pytest.approx(peak, abs=0.003 + 4 * curve["C_se"][best])
