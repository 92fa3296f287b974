"""What cannot work is refused in the first seconds, by `run` and by `check`."""

import socket

import pytest

from support import BIN
from support.studies import ENDLESS, SWEEP, snapshot, wait_until_computing


@pytest.fixture(autouse=True)
def deck(stochres):
    return stochres.deck(SWEEP)


@pytest.mark.parametrize(("output", "cause"), [("a.h5", "does not see rank 0's files"), ("in/a.h5", "cannot enter")])
def test_a_folder_that_a_rank_does_not_share_is_named(stochres, deck, output, cause):
    for name in ("in", "elsewhere"):
        (stochres.folder / name).mkdir()
    before = snapshot(stochres.folder)
    run = ("run", deck, *ENDLESS, "-o", output)
    done = stochres(
        *run, ":", "-n", 1, "-wdir", stochres.folder / "elsewhere", BIN / "stochres", *run, ranks=1, status=1
    )
    assert f"rank 1 on {socket.gethostname()} {cause}" in done.stderr
    assert f"{stochres.folder}/elsewhere" in done.stderr
    assert snapshot(stochres.folder) == before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o absent/a.h5", "No such file"),
        ("-o .", "directory"),
        ("-o deck.yaml", "also an input"),
        ("-o other.h5", "holds another study"),
        ("-o stopped.h5", "unfinished work of another study"),
        ("--shard 0/2 -o other.h5 --set seed=2", "not shard 0/2"),
        ("--walltime soon", "no positive time"),
        ("--shard 2/2", "I/COUNT"),
        ("--overwrit", "--overwrit"),
    ],
)
def test_check_refuses_what_run_refuses_and_writes_nothing(stochres, options, message):
    stochres("run", "deck.yaml", "--set", "seed=2", "-o", "other.h5")
    stochres("run", "deck.yaml", *ENDLESS, "--walltime", "0.001s", "-o", "stopped.h5", status=75)
    before = snapshot(stochres.folder)
    assert message in stochres("check", "deck.yaml", *options.split(), status=2).stderr
    assert snapshot(stochres.folder) == before
    assert message in stochres("run", "deck.yaml", *options.split(), status=(1, 2)).stderr


def test_check_accepts_what_run_accepts(stochres):
    stochres("run", "deck.yaml", "--set", "seed=2")
    before = snapshot(stochres.folder)
    stochres("check", "deck.yaml")  # the deck alone
    stochres("check", "deck.yaml", "--overwrite", "--walltime", "1h", "--spread-first", "-q", "--", "-snes_monitor")
    stochres("check", "deck.yaml", "--set", "seed=2", "--set", "trials=20", "-o", "deck.h5")
    assert "already finished" in stochres("check", "deck.yaml", "--set", "seed=2", "-o", "deck.h5").stderr
    assert snapshot(stochres.folder) == before


def test_check_refuses_a_running_study_and_a_bad_option_for_petsc(stochres):
    wait_until_computing(stochres.start("run", "deck.yaml", *ENDLESS))
    assert "another run" in stochres("check", "deck.yaml", *ENDLESS, "-o", "deck.h5", status=2).stderr
    moments = stochres.deck("{study: moments, model: fhn-hasegawa, time: {dt: 1, duration: 1}}", "moments.yaml")
    assert "bad option for PETSc" in stochres("check", moments, "--", "-ts_type", "guess", status=2).stderr
    assert stochres("check", moments, "--", "-ts_type", "beuler").stderr == ""


def test_unused_cpus_are_warned_of(stochres):
    assert "unused" not in stochres("run", "deck.yaml", env={"SLURM_JOB_CPUS_PER_NODE": "2"}).stderr  # two threads
    crowd = stochres("run", "deck.yaml", "-o", "a.h5", "-q", env={"SLURM_JOB_CPUS_PER_NODE": "64(x2),8"}).stderr
    assert "the job has 136 CPUs and only 1 rank" in crowd
    few = ("--set", "model.D=0.01", "--set", "network.N=1", "--set", "trials=1", "--set", "record.trials=1")
    assert "3 ranks share only 1 trial" in stochres("run", "deck.yaml", *few, "-o", "b.h5", ranks=3).stderr


def test_the_launcher_of_another_mpi_is_named(stochres):
    if "Open MPI" not in stochres("--version").stdout:
        pytest.skip("these variables are MPICH's own")
    assert (
        "2 ranks that cannot see each other" in stochres("run", "deck.yaml", env={"PMI_RANK": 0, "PMI_SIZE": 2}).stderr
    )
