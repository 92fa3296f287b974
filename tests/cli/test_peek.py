"""A look at a study that is not finished."""

import warnings

import numpy as np
import pytest

import stochres as package
from stochres.plot import draw
from support import REPOSITORY, assert_same_result, wait_until
from support.studies import ENDLESS, SWEEP, snapshot, status, wait_until_computing

MANY = ("--set", "trials=3000")
BRIEFLY = ("--walltime", "0.001s")

pytestmark = pytest.mark.filterwarnings("ignore::stochres.PartialResultWarning")


@pytest.fixture(autouse=True)
def deck(stochres):
    return stochres.deck(SWEEP)


def run_a_little(stochres, output, *options, trials=1, **how):
    """Until so many trials are finished."""
    while int(status(stochres, output).get("trials", "0").split()[0]) < trials:
        stochres("run", "deck.yaml", *options, *BRIEFLY, "-o", output, status=75, **how)


def test_a_stopped_study_shows_the_trials_that_it_will_have(stochres):
    run_a_little(stochres, "deck.h5", *MANY, ranks=3)
    before = snapshot(stochres.folder / "deck.h5.checkpoint")
    assert "deck.partial.h5" in stochres("peek", "deck.h5").stderr
    assert snapshot(stochres.folder / "deck.h5.checkpoint") == before
    stochres("run", "deck.yaml", *MANY, ranks=2)

    root, trials = (package.load(stochres.folder / "deck.partial.h5", group) for group in ("/", "trials"))
    done = trials["status"] == "ok"
    assert root.attrs["partial"] == 1
    assert 0 < done.sum() < 6 * 3000
    assert np.array_equal(root["trial_count"], done.sum("trial"))
    assert np.array_equal(root["status"] == "absent", root["trial_count"] == 0)
    final = package.load(stochres.folder / "deck.h5", "trials")["spread"].sel(trial=trials["trial"]).where(done)
    assert np.array_equal(trials["spread"], final, equal_nan=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # of points without a trial
        np.testing.assert_allclose(root["spread"], final.mean("trial"), rtol=1e-12)
        np.testing.assert_allclose(
            root["spread_se"], final.std("trial", ddof=1) / np.sqrt(done.sum("trial")), rtol=1e-9
        )


def test_spreading_first_covers_the_grid_early_and_changes_no_result(stochres):
    run_a_little(stochres, "plain.h5", *MANY, trials=100)
    run_a_little(stochres, "spread.h5", *MANY, "--spread-first", trials=100)
    assert package.load(stochres.folder / "plain.h5")["trial_count"].min() == 0
    assert package.load(stochres.folder / "spread.h5")["trial_count"].min() >= 4
    stochres("run", "deck.yaml", *MANY, "-o", "plain.h5")
    stochres("run", "deck.yaml", *MANY, "-o", "spread.h5", "--spread-first", ranks=2)
    assert_same_result(stochres.folder / "plain.h5", stochres.folder / "spread.h5")


def test_a_running_study_is_loaded_and_drawn_as_partial(stochres):
    run = stochres.start("run", "deck.yaml", "--set", "trials=1000000", "--spread-first")
    wait_until_computing(run)
    result = stochres.folder / "deck.h5"
    wait_until(lambda: package.load(result)["trial_count"].min() > 0, "a trial at each point")
    with pytest.warns(package.PartialResultWarning, match="deck.h5 is partial"):
        assert package.load(result, "records/events").attrs["partial"]
    for kind in ("curves", "raster", "traces"):
        assert draw(result, kind=kind).get_suptitle().startswith("PARTIAL")
    assert status(stochres, result)["state"] == "running"
    assert sorted(path.name for path in stochres.folder.iterdir()) == ["deck.h5.checkpoint", "deck.yaml"]


def test_a_study_without_a_finished_trial_has_no_values(stochres):
    stochres("run", "deck.yaml", *ENDLESS, *BRIEFLY, status=75)
    root = package.load(stochres.folder / "deck.h5")
    assert set(root["status"].values.flat) == {"absent"}
    assert root["rate"].isnull().all()
    assert "no trial is finished" in draw(stochres.folder / "deck.h5").get_suptitle()


@pytest.mark.parametrize(
    "options",
    [
        ("--shard", "1/3", *MANY),
        ("--set", "trials={min: 2000, max: 4000, until: {rate: 1e-9}}"),
        (*MANY, "--set", "optimum={of: C, over: D}"),
    ],
    ids=["shard", "until", "optimum"],
)
def test_other_kinds_of_work_can_be_seen(stochres, options):
    run_a_little(stochres, "a.h5", *options, "--spread-first")
    stochres("peek", "a.h5", "-o", "seen.h5", ranks=2)
    table = stochres.table("seen.h5")
    assert table["trial_count"].sum() > 0
    assert np.array_equal(np.isfinite(table["rate"]), table["trial_count"] > 0)


def test_a_diagram_is_drawn_where_it_is_known(stochres):
    stochres.deck((REPOSITORY / "inputs/hasegawa/fig4a.yaml").read_bytes())
    run_a_little(stochres, "deck.h5", trials=3)
    assert "of 400 points so far" in draw(stochres.folder / "deck.h5", kind="regions").get_suptitle()


def test_a_partial_result_passes_for_nothing_else_and_replaces_nothing_else(stochres):
    assert "No such file" in stochres("peek", "deck.h5", status=2).stderr
    stochres("run", "deck.yaml", "-o", "whole.h5")
    assert "is finished" in stochres("peek", "whole.h5").stderr
    stochres("run", "deck.yaml", *MANY, *BRIEFLY, status=75)
    stochres("peek", "deck.h5")
    stochres("peek", "deck.h5")
    before = snapshot(stochres.folder)

    assert status(stochres, "deck.partial.h5")["state"] == "partial"
    assert "partial result" in stochres("table", "deck.partial.h5").stderr
    assert "partial result" in stochres("run", "deck.yaml", *MANY, "-o", "deck.partial.h5", status=2).stderr
    assert "partial result" in stochres("merge", "deck.partial.h5", "-o", "merged.h5", status=2).stderr
    for name in ("./deck.h5", "whole.h5", "deck.yaml"):
        assert "choose another name" in stochres("peek", "deck.h5", "-o", name, status=2).stderr
    assert snapshot(stochres.folder) == before


def test_a_result_that_is_being_extended_is_read_with_a_warning(stochres):
    result = stochres.result(SWEEP)
    stochres("run", "deck.yaml", *MANY, *BRIEFLY, status=75)
    with pytest.warns(UserWarning, match="from an earlier run"):
        assert package.load(result, "trials").sizes["trial"] == 11
    stochres("peek", result)
    assert stochres.table("deck.partial.h5")["trial_count"].min() >= 11
