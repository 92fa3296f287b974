"""A rank that stops answering."""

import os
import re
import signal
import socket
import time
from pathlib import Path

import pytest

from support import assert_same_result, wait_until
from support.studies import ENDLESS, SWEEP, status, wait_until_computing

IMPATIENT = {"STOCHRES_PATIENCE": "2s"}


def rank_pid(run, rank):
    for pid in run.rank_pids():
        if re.search(rb"(?:^|\0)PMIX?_RANK=%d\0" % rank, Path(f"/proc/{pid}/environ").read_bytes()):
            return pid
    raise AssertionError(f"there is no rank {rank}")


@pytest.mark.parametrize("rank", [0, 2])
def test_a_stalled_rank_is_named_and_given_up_at_the_time_limit(stochres, rank):
    run = stochres.start("run", stochres.deck(SWEEP), *ENDLESS, "--walltime", "6s", ranks=3, env=IMPATIENT)
    wait_until(lambda: "time left" in status(stochres, "deck.h5"), "progress", every=0.1)
    os.kill(rank_pid(run, rank), signal.SIGSTOP)
    name = f"rank {rank} on {socket.gethostname()}"
    wait_until(lambda: name in status(stochres, "deck.h5").get("stalled", ""), "a stall in the status", every=0.1)
    messages = run.wait(75).stderr
    assert re.search(f"warning: stalled.*{name}", messages)
    assert f"stopped without {name}" in messages
    saved = {path.name[-1] for path in stochres.folder.glob("deck.h5.checkpoint/state-*")}
    assert saved >= {"0", "1", "2"} - {str(rank)}
    stochres("run", "deck.yaml", *ENDLESS, "--walltime", "0.001s", status=75)
    assert "stalled" not in status(stochres, "deck.h5")


def test_a_rank_that_comes_back_costs_nothing(stochres):
    longer = ("--set", "trials=2000")
    run = stochres.start("run", stochres.deck(SWEEP), *longer, ranks=2, env=IMPATIENT)
    wait_until_computing(run)
    worker = rank_pid(run, 1)
    os.kill(worker, signal.SIGSTOP)
    wait_until(lambda: "stalled" in run.stderr, "a warning")
    os.kill(worker, signal.SIGCONT)
    run.wait()
    assert_same_result(stochres.folder / "deck.h5", stochres.result(SWEEP, *longer, name="whole"))


def test_a_rank_that_stalls_in_the_final_write_is_given_up(stochres):
    many = ("--set", "model.D={from: 0.001, to: 0.1, points: 6000}", "--set", "time={dt: 0.01, duration: 4}")
    command = ("run", stochres.deck(SWEEP), *many, "--set", "trials=2")
    run = stochres.start(*command, "--walltime", "4s", ranks=2, env=IMPATIENT)
    while not list(stochres.folder.glob("deck.h5.checkpoint/result*")):
        time.sleep(0.005)
        if not run.running:
            run.wait(75)
            run = stochres.start(*command, "--walltime", "4s", ranks=2, env=IMPATIENT)
    os.kill(rank_pid(run, 1), signal.SIGSTOP)
    assert re.search("stopped without rank 1|writing the result has stalled", run.wait(75).stderr)
    assert "0 trials to go" in stochres(*command).stderr


def test_the_others_end_a_launch_whose_watchers_have_both_stalled(stochres):
    command = ("run", stochres.deck(SWEEP), *ENDLESS, "--walltime", "4s")
    run = stochres.start(*command, ranks=3, env={"STOCHRES_PATIENCE": "0.5s"})
    wait_until(lambda: "time left" in status(stochres, "deck.h5"), "progress", every=0.1)
    for pid in [rank_pid(run, rank) for rank in (0, 1)]:
        os.kill(pid, signal.SIGSTOP)
    assert "stopped without rank 0" in run.wait(75).stderr
    assert list(stochres.folder.glob("deck.h5.checkpoint/state-*2"))
