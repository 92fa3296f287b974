"""One launch: its messages, its exit status and what it leaves."""

import os
import pty
import re
import subprocess

import numpy as np
import pytest

from support import BIN, MPI_ENV
from support.studies import ENDLESS, STEPS, SWEEP, launches, snapshot


def test_writes_the_result_under_the_name_of_the_deck_and_a_table_of_timings(stochres):
    done = stochres("run", stochres.deck(SWEEP, "my decks/a study.yaml"))
    assert sorted(path.name for path in stochres.folder.iterdir()) == ["a study.h5", "my decks"]
    assert done.stdout == ""
    for word in ("6 points with 66 trials", "set-up", "compute", "idle", "write", "unit-steps per second"):
        assert word in done.stderr
    run = launches(stochres.folder / "a study.h5")
    assert run["unit_steps"] == pytest.approx([3 * (1 + 6) * 11 * STEPS])
    phases = [run[f"{name}_seconds"][0] for name in ("setup", "compute", "checkpoint", "idle", "write")]
    assert min(phases) >= 0
    assert sum(phases) == pytest.approx(run["wall_seconds"][0])


def test_quiet_says_nothing_and_petsc_options_are_let_through(stochres):
    sound = ("--set", "measures.pulse_correlation.delay=0.4")
    done = stochres("run", stochres.deck(SWEEP), *sound, "--quiet", "--", "-snes_monitor", "-eps_tol", "1e-9")
    assert done.stderr == ""


def test_a_finished_result_is_left_alone(stochres):
    stochres.result(SWEEP)
    before = snapshot(stochres.folder)
    assert "already finished" in stochres("run", "deck.yaml").stderr
    assert snapshot(stochres.folder) == before


@pytest.mark.parametrize("ranks", [None, 2])
def test_a_point_that_diverges_is_named_and_the_others_go_on(stochres, ranks):
    deck = """
        model: {type: fhn-kanamaru, D: [0.01, 1e3, 2e3, 3e3, 4e3, 5e3, 6e3, 7e3]}
        time: {dt: 0.01, duration: 10}
        measures: [rate]
    """
    done = stochres("run", stochres.deck(deck), ranks=ranks, status=3)
    assert done.stderr.count("diverged at D = 1000; try a smaller time.dt") == 1
    assert "and 2 more points" in done.stderr
    table = stochres.table("deck.h5")
    assert list(table["status"]) == ["ok"] + 7 * ["diverged"]
    assert list(np.isnan(table["rate"])) == [False] + 7 * [True]
    assert "7 points diverged" in stochres("run", "deck.yaml").stderr


@pytest.mark.parametrize("output", ["no/such/folder.h5", "deck.yaml/a.h5"])
def test_an_output_that_cannot_be_written_is_reported_before_computing(stochres, output):
    done = stochres("run", stochres.deck(SWEEP), *ENDLESS, "-o", output, status=1)
    assert f"cannot write {output}" in done.stderr
    assert "in all" not in done.stderr


def test_a_foreign_file_is_replaced_only_on_request_and_the_deck_never(stochres):
    stochres.deck(SWEEP)
    stochres.deck("my notes", "deck.h5")
    before = snapshot(stochres.folder)
    assert "--overwrite" in stochres("run", "deck.yaml", status=2).stderr
    assert "also an input" in stochres("run", "deck.yaml", "-o", "./deck.yaml", "--overwrite", status=2).stderr
    assert snapshot(stochres.folder) == before
    stochres("run", "deck.yaml", "--overwrite")
    assert len(stochres.table("deck.h5")["rate"]) == 6


def test_a_terminal_gets_a_bar_with_the_time_left(stochres):
    screen, terminal = pty.openpty()
    command = [BIN / "stochres", "run", stochres.deck(SWEEP), *ENDLESS]
    with subprocess.Popen(command, cwd=stochres.folder, env=os.environ | MPI_ENV, stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        try:
            while not re.search(rb"\r.*\[[# ]+\] \d+% done, .* left", shown):
                shown += os.read(screen, 1000)
        finally:
            run.terminate()
    os.close(screen)
    assert run.returncode == 75
