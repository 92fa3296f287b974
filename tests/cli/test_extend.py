"""A deck with more trials or more values goes on from a result; any other change is refused."""

import pytest

from support import assert_same_result
from support.studies import LONGER, STEPS, SWEEP, launches, snapshot, status

MORE = ("--set", "trials=20", "--set", "model.D=[0.05, 0.001, 0.005, 0.02]")
BRIEFLY = ("--walltime", "0.001s")


@pytest.mark.parametrize("ranks", [None, 3])
def test_an_extension_computes_only_what_is_new(stochres, ranks):
    result = stochres.result(SWEEP)
    assert "extending" in stochres("run", "deck.yaml", *MORE, ranks=ranks).stderr
    assert_same_result(stochres.result(SWEEP, *MORE, name="whole"), result)
    assert launches(result)["unit_steps"] == pytest.approx([3 * 11 * 7 * STEPS, (4 * 20 - 3 * 11) * 7 * STEPS])


def test_unfinished_work_is_extended_too_and_so_is_a_stopped_extension(stochres):
    whole = stochres.result(SWEEP, *LONGER, *MORE, name="whole")
    result = stochres.result(SWEEP, *LONGER, "--set", "trials=1")
    first = result.read_bytes()
    assert "extending" in stochres("run", "deck.yaml", *LONGER, *BRIEFLY, status=75).stderr
    assert result.read_bytes() == first
    assert "earlier run" in status(stochres, result)["note"]
    assert "extending" not in stochres("run", "deck.yaml", *LONGER, *MORE).stderr
    assert_same_result(whole, result)
    assert launches(result)["unit_steps"].sum() == pytest.approx(launches(whole)["unit_steps"][0])


def test_a_new_title_computes_nothing(stochres):
    result = stochres.result(SWEEP)
    stochres("run", "deck.yaml", "--set", "title=Second thoughts")
    assert status(stochres, result)["title"] == "Second thoughts"
    assert launches(result)["unit_steps"][1] == 0


@pytest.mark.parametrize(
    "change", ["seed=2", "trials=10", "model.D=[0.005, 0.02]", "network.w=2", "time.dt=0.001", "precision=single"]
)
def test_another_change_is_refused_by_its_key(stochres, change):
    stochres.result(SWEEP)
    before = snapshot(stochres.folder)
    done = stochres("run", "deck.yaml", "--set", change, status=2)
    assert f"{change.split('=')[0]} was" in done.stderr
    assert "--overwrite" in done.stderr
    assert snapshot(stochres.folder) == before


def test_the_old_result_stays_until_its_replacement_is_complete(stochres):
    result = stochres.result(SWEEP)
    old = result.read_bytes()
    stochres("run", "deck.yaml", *LONGER, "--overwrite", *BRIEFLY, status=75)
    assert result.read_bytes() == old
    assert "already finished" in stochres("run", "deck.yaml").stderr
    assert "resuming" in stochres("run", "deck.yaml", *LONGER, "--overwrite").stderr
    assert_same_result(stochres.result(SWEEP, *LONGER, name="fresh"), result)
