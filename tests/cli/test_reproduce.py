"""stochres-reproduce, on a small paper of its own."""

import os
import signal
import sys

import pytest

from stochres import Error
from stochres.reproduce.command import main
from stochres.reproduce.folder import copy_inputs
from stochres.reproduce.manifest import read_manifest
from support import BIN, MPI_ENV, wait_until
from support.studies import launches, status

DECK = "model: {type: fhn-kanamaru, D: [0.01, 0.02]}\ntime: {dt: 0.002, duration: 10}\ntrials: 4\nmeasures: [rate]\n"
FIGURES = """
    paper: Our own
    decks:
      a: {quick: {trials: 2, model.D: [1e-2, 0.03]}}
      b:
    pictures:
      first: a.h5 -y rate
      second: b.h5
"""


@pytest.fixture
def paper(stochres, monkeypatch):
    monkeypatch.chdir(stochres.folder)
    for name, value in (MPI_ENV | {"STOCHRES_BUILD": str(BIN.parent)}).items():
        monkeypatch.setenv(name, value)
    for name in "ab":
        stochres.deck(DECK, f"my paper/{name}.yaml")
    return stochres.deck(FIGURES, "my paper/figures.yaml").parent


def test_each_size_gets_its_results_and_pictures_and_is_computed_once(stochres, paper):
    assert main(["my paper", "-n", "2"]) == 0
    quick = stochres.folder / "my paper-quick"
    assert {path.name for path in quick.glob("*.png")} == {"first.png", "second.png"}
    assert list(stochres.table(quick / "a.h5")["D"]) == [0.01, 0.03]
    assert status(stochres, quick / "a.h5")["trials"] == "4 of 4"
    assert list(launches(quick / "a.h5")["ranks"]) == [2]

    written = (quick / "a.h5").stat().st_mtime_ns
    assert main(["my paper", "-n", "1", "--only", "first"]) == 0
    assert (quick / "a.h5").stat().st_mtime_ns == written

    assert main(["my paper", "-n", "1", "--full", "--only", "first"]) == 0
    full = stochres.folder / "my paper-full"
    assert status(stochres, full / "a.h5")["trials"] == "8 of 8"
    assert not (full / "b.h5").exists()


def test_a_stop_saves_the_run_and_starts_nothing_more(stochres, paper, capfd):
    stochres.deck(DECK.replace("duration: 10", "duration: 1e9"), "my paper/a.yaml")
    run = stochres.start("-m", "stochres.reproduce", "my paper", "-n", 1, "-o", "out", program=sys.executable)
    wait_until(lambda: "in all" in run.stderr or not run.running, "the start of the computing")
    run.signal(signal.SIGINT)
    run.wait(status=75)
    assert status(stochres, "out/a.h5")["state"] == "stopped"
    assert not list((stochres.folder / "out").glob("b.h5*"))
    assert main(["--draw", "-o", "out"]) == 75
    assert "first.png is not drawn" in capfd.readouterr().err


def test_an_edit_is_kept_and_an_untouched_copy_is_updated(paper, tmp_path, capsys):
    copy_inputs(paper, tmp_path / "out")
    (tmp_path / "out" / "a.yaml").write_text("mine")
    for name in "ab":
        (paper / f"{name}.yaml").write_text("newer")
    for _ in range(2):
        copy_inputs(paper, tmp_path / "out")
        assert [(tmp_path / "out" / f"{name}.yaml").read_text() for name in "ab"] == ["mine", "newer"]
        assert "using your" in capsys.readouterr().err


def test_jobs_wait_for_the_results_that_they_read(stochres, paper, monkeypatch):
    stochres.deck(f"{DECK}cases: a.h5  # not b.h5\n", "my paper/c.yaml")
    stochres.deck(FIGURES.replace("      b:", "      b:\n      c:"), "my paper/figures.yaml")
    stochres.deck('#!/bin/sh\necho "$*" >>calls; wc -l <calls\n', "bin/sbatch").chmod(0o755)
    monkeypatch.setenv("PATH", f"{stochres.folder}/bin:{os.environ['PATH']}")

    assert main(["my paper", "--slurm", "-n", "8", "--sbatch=--time=5", "-o", "out"]) == 0
    a, b, c, pictures = (stochres.folder / "out" / "calls").read_text().splitlines()
    assert "--time=5 --ntasks=8" in a
    assert a.endswith("run a.h5 a.yaml --set trials=2 --set model.D=[0.01, 0.03]")
    assert "--dependency" not in a + b
    assert "--dependency=afterany:1 " in c
    assert "--dependency=afterany:1:2:3 " in pictures


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("quick:", "quik:", "decks.a: unknown key 'quik'"),
        ("  b:", "  absent:", "absent.yaml does not exist"),
        ("second: b.h5", "second: ab.h5", "pictures.second: expected the arguments"),
        ("-y rate", "-y 'rate", "pictures.first: No closing quotation"),
        ("0.03]", "0.03", "line 3"),
    ],
)
def test_a_bad_manifest_is_refused_with_the_place(stochres, paper, old, new, message):
    stochres.deck(FIGURES.replace(old, new), "my paper/figures.yaml")
    with pytest.raises(Error, match=message):
        read_manifest(paper)


def test_the_shipped_papers_are_listed_and_a_wrong_name_writes_nothing(stochres, paper, capsys):
    assert main([]) == 0
    assert "Gong, Wang" in capsys.readouterr().out
    assert main(["gongg"]) == main(["gong", "--only", "fig9"]) == 2
    assert [path.name for path in stochres.folder.iterdir()] == ["my paper"]
