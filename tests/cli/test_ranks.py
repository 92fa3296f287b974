"""The number of ranks changes nothing but the time."""

import pytest

from support import assert_same_result
from support.studies import SWEEP, launches


def test_1_2_and_5_ranks_give_the_same_bits(stochres):
    alone = stochres.result(SWEEP)
    for ranks in (1, 2, 5):
        shared = stochres.result(SWEEP, name=f"on-{ranks}", ranks=ranks)
        assert_same_result(alone, shared)
        assert launches(shared)["ranks"] == [ranks]
        assert launches(shared)["unit_steps"] == pytest.approx(launches(alone)["unit_steps"])


def test_more_ranks_than_tasks(stochres):
    deck = "{model: {type: fhn-kanamaru, D: 0.02}, time: {dt: 0.002, duration: 50}, trials: 1, measures: [rate]}"
    shared = stochres.result(deck, name="shared", ranks=4)
    assert launches(shared)["tasks"] == [1]
    assert_same_result(stochres.result(deck), shared)


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["--set", "model.Dx=1"], 2, "did you mean 'D'"),
        (["--walltime", "soon"], 2, "'soon' is no positive time"),
        (["-o", "no/folder.h5"], 1, "cannot write"),
    ],
)
def test_an_error_is_printed_once(stochres, arguments, status, message):
    # Without this setting, mpirun waits a second or two after a rank has failed.
    env = {"OMPI_MCA_odls_base_sigkill_timeout": 0}
    done = stochres("run", stochres.deck(SWEEP), *arguments, ranks=3, status=status, env=env)
    assert done.stderr.count(message) == 1
    assert [path.name for path in stochres.folder.iterdir()] == ["deck.yaml"]
