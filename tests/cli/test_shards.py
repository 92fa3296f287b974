"""A job array and its merge give the file of an unsharded run."""

import pytest

from support import assert_same_result
from support.studies import SWEEP, launches, snapshot


def run_shards(stochres, count, *options):
    for index in range(count):
        stochres("run", "deck.yaml", "--shard", f"{index}/{count}", *options)
    return [f"deck.shard-{index}-of-{count}.h5" for index in range(count)]


@pytest.mark.parametrize(
    ("count", "options", "ranks"),
    [
        pytest.param(4, [], None, id="by points"),
        pytest.param(2, ["--set", "trials=35"], 3, id="by trials"),
        pytest.param(4, ["--set", "trials=3", "--set", "model.D=0.02", "--set", "network.N=2"], None, id="one empty"),
    ],
)
def test_the_merged_file_equals_an_unsharded_run(stochres, count, options, ranks):
    whole = stochres.result(SWEEP, *options)
    merge = ("merge", "-o", "merged.h5", *reversed(run_shards(stochres, count, *options)))
    stochres(*merge, ranks=ranks)
    assert_same_result(whole, stochres.folder / "merged.h5")
    steps = launches(stochres.folder / "merged.h5")["unit_steps"]
    assert steps.sum() == pytest.approx(launches(whole)["unit_steps"][0])
    assert "already finished" in stochres(*merge).stderr


def test_missing_doubled_and_foreign_shards_are_named_together(stochres):
    stochres.deck(SWEEP)
    for index, name, *options in [(0, "a"), (0, "again"), (4, "e"), (1, "other", "--set", "seed=2")]:
        stochres("run", "deck.yaml", "--shard", f"{index}/5", "-o", f"{name}.h5", *options)
    stochres("run", "deck.yaml", "--shard", "1/2", "-o", "half.h5")
    before = snapshot(stochres.folder)
    parts = ("other.h5", "a.h5", "again.h5", "e.h5", "half.h5", "absent.h5", "deck.yaml")
    message = stochres("merge", "-o", "merged.h5", *parts, status=2).stderr
    assert "shards 1-3 of 5 are missing" in message
    assert "shard 0/5 is doubled: a.h5 and again.h5" in message
    assert "other.h5 is foreign to the study of a.h5: seed was 1 and is now 2" in message
    assert "half.h5 is foreign" in message
    assert "absent.h5" in message
    assert "deck.yaml" in message
    assert snapshot(stochres.folder) == before


def test_shards_do_not_share_an_output(stochres):
    stochres("run", stochres.deck(SWEEP), "--shard", "0/2", "-o", "part.h5")
    done = stochres("run", "deck.yaml", "--shard", "1/2", "-o", "part.h5", status=2)
    assert "it is shard 0/2, not shard 1/2" in done.stderr
    assert "also an input" in stochres("merge", "-o", "part.h5", "--overwrite", "part.h5", status=2).stderr
