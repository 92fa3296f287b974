"""Work of release 1 whose numbers came from a fault: it opens, it is named, and it is never mixed with new work."""

import shutil

import pytest

from stochres import load
from stochres.plot import draw
from support import REPOSITORY, assert_same_result
from support.studies import launches

FAULTS = {"lag": "max_lag", "sampling": "every", "predictor": "method", "misread": "network.path"}
MORE = ("--set", "trials=6")


@pytest.fixture(autouse=True)
def stored(stochres):
    shutil.copytree(REPOSITORY / "tests" / "fixtures" / "corrected-1", stochres.folder, dirs_exist_ok=True)


@pytest.mark.parametrize("name", FAULTS)
def test_a_finished_result_stays_and_each_command_names_the_fault(stochres, name):
    before = (stochres.folder / f"{name}.h5").read_bytes()
    run, table, status = (
        stochres(*words) for words in (("run", f"{name}.yaml"), ("table", f"{name}.h5"), ("status", f"{name}.h5"))
    )
    for text in (run.stderr, table.stderr, status.stdout):
        assert f"{FAULTS[name]}: this result was written by release 1" in text
    assert (stochres.folder / f"{name}.h5").read_bytes() == before

    assert "release 1" not in stochres("run", f"{name}.yaml", "--overwrite").stderr
    assert "release 1" not in stochres("status", f"{name}.h5").stdout


@pytest.mark.parametrize("name", ["lag", "predictor", "misread"])
def test_an_extension_computes_the_points_concerned_again(stochres, name):
    assert "the points concerned are computed again" in stochres("run", f"{name}.yaml", *MORE).stderr
    stochres("run", f"{name}.yaml", *MORE, "-o", "fresh.h5")
    extended, fresh = stochres.folder / f"{name}.h5", stochres.folder / "fresh.h5"
    if load(extended).attrs["arithmetic"] == "mixed":
        pytest.skip("this CPU rounds otherwise, so its paths differ")
    assert load(extended).equals(load(fresh))
    # The point without a lag keeps its four trials.
    share = 8 / 12 if name == "lag" else 1
    assert launches(extended)["unit_steps"][-1] == pytest.approx(share * launches(fresh)["unit_steps"][0])

    assert "release 1" not in stochres("run", f"{name}.yaml", "--set", "trials=7").stderr
    assert launches(extended)["unit_steps"][-1] == pytest.approx(launches(fresh)["unit_steps"][0] / 6)


def test_a_study_with_locked_samples_goes_on_with_them_and_says_so(stochres):
    for trials in (6, 8):
        assert "it goes on that way" in stochres("run", "sampling.yaml", "--set", f"trials={trials}").stderr
        assert (load(stochres.folder / "sampling.h5", "trials")["mu1"] < 0.01).all()
        [message] = stochres.table("sampling.h5", "--group", "warnings")["message"]
        assert "begun by release 1" in message
    stochres("run", "sampling.yaml", "-o", "fresh.h5")
    assert stochres.table("fresh.h5")["mu1"] == pytest.approx([0.06], abs=0.001)


def test_a_checkpoint_with_trials_in_flight_is_not_mixed(stochres):
    long = ("--set", "time.duration=1e6")
    assert "computed again" in stochres("run", "lag.yaml", *long, "-o", "lag-stopped.h5").stderr
    stochres("run", "lag.yaml", *long, "-o", "fresh.h5")
    assert stochres.table("lag-stopped.h5")["C1"] == pytest.approx(stochres.table("fresh.h5")["C1"], rel=1e-9)


def test_shards_with_the_fault_are_not_merged(stochres):
    shards = [f"lag.shard-{index}-of-2.h5" for index in range(2)]
    assert stochres("merge", "-o", "merged.h5", *shards, status=2).stderr.count("run it again with --overwrite") == 2
    for index in range(2):
        stochres("run", "lag.yaml", "--shard", f"{index}/2", "--overwrite")
    stochres("merge", "-o", "merged.h5", *shards)
    stochres("run", "lag.yaml", "-o", "fresh.h5")
    assert_same_result(stochres.folder / "merged.h5", stochres.folder / "fresh.h5")


def test_a_result_without_a_fault_is_finished_in_silence(stochres):
    folder = REPOSITORY / "tests" / "fixtures" / "stopped-1"
    shutil.copy(folder / "reset.finished.h5", stochres.folder / "reset.h5")
    assert stochres("run", folder / "reset.yaml").stderr == "stochres: reset.h5 is already finished; nothing to do\n"


def test_a_picture_of_such_a_result_says_so(stochres):
    with pytest.warns(UserWarning, match="written by release 1"):
        figure = draw(stochres.folder / "lag.h5")
    assert "with warnings" in " ".join(figure.get_suptitle().split())
