"""stochres-scaling with real runs. Its arithmetic is tested in postprocess/test_timings.py."""

import csv
import sys
from pathlib import Path

import pytest

import stochres as package
from support import BIN, assert_same_result

DECK = """
    model: {type: fhn-kanamaru, D: [0.01, 0.02]}
    time: {dt: 0.002, duration: 50}
    trials: 5
    measures: [rate]
"""


@pytest.fixture
def scaling(stochres):
    stochres.deck(DECK, "a deck.yaml")
    command = Path(sys.executable).with_name("stochres-scaling")
    return lambda *words, **options: stochres(*words, program=command, env={"STOCHRES_BUILD": BIN.parent}, **options)


def test_a_strong_study_repeats_one_deck_and_reports_its_timings(scaling, tmp_path):
    assert "Strong scaling" in scaling("strong", "a deck.yaml", "--ranks", "2,1").stdout

    folder = tmp_path / "a deck-strong"
    assert_same_result(folder / "ranks-1.h5", folder / "ranks-2.h5")
    one, two = (package.load(folder / f"ranks-{ranks}.h5", "run")["wall_seconds"].item() for ranks in (1, 2))
    with (folder / "scaling.csv").open() as table:
        rows = [(row["ranks"], float(row["speed_up"])) for row in csv.DictReader(table)]
    assert rows == [("1", 1), ("2", one / two)]
    assert (folder / "scaling.png").read_bytes().startswith(b"\x89PNG")


def test_a_weak_study_gives_each_rank_the_trials_of_the_deck(scaling, tmp_path):
    assert "Weak scaling" in scaling("weak", "a deck.yaml", "--ranks", "1,3", "--set", "trials=4", "-o", "w").stdout
    assert [package.load(tmp_path / f"w/ranks-{n}.h5", "trials").sizes["trial"] for n in (1, 3)] == [4, 12]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--ranks", "0,1"], "positive whole numbers"), (["--ranks", "1", "--set", "model.Dd=1"], "Dd")],
)
def test_a_mistake_is_refused_before_anything_is_written(scaling, tmp_path, arguments, message):
    assert message in scaling("strong", "a deck.yaml", *arguments, status=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a deck.yaml"]


def test_a_run_that_fails_ends_the_study(scaling, tmp_path):
    done = scaling("strong", "a deck.yaml", "--ranks", "1,2", "--launcher", "false", status=1)
    assert "ended with status 1" in done.stderr
    assert not list(tmp_path.glob("*/scaling.*"))
