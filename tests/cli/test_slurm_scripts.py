"""The decisions of the scripts in slurm/, with stand-ins for SLURM's commands, so that any user can run these."""

import os

import pytest

from support import BIN, REPOSITORY

SLURM = REPOSITORY / "slurm"
DECK = "model: {type: fhn-kanamaru}\ntime: {dt: 0.002, duration: 1}\nmeasures: [rate]\n"


@pytest.fixture
def script(stochres, tmp_path):
    """Runs a script, and returns what it printed and the calls that it made to sbatch, srun and scontrol."""
    calls = tmp_path / "calls"
    note = f'echo "${{0##*/}} $*" >>"{calls}"'
    bodies = {"sbatch": f"{note}; echo '7;cluster'", "srun": f'{note}; eval "$RANKS"', "scontrol": note}
    for name, body in (bodies | {"squeue": 'echo "${STATE:-RUNNING}"'}).items():
        stochres.deck(f"#!/bin/sh\n{body}\n", f"bin/{name}").chmod(0o755)
    stochres.deck(DECK)

    def run(name, *arguments, status=0, **env):
        calls.write_text("")
        env |= {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "SLURM_JOB_ID": 7, "STOCHRES_BUILD": BIN.parent}
        done = stochres(*arguments, program=SLURM / name, env=env, status=status)
        return done, calls.read_text().splitlines()

    return run


def job(script, *arguments, **options):
    done, calls = script("job.sh", SLURM, "", *(arguments or ("run", "a.h5", "deck.yaml")), **options)
    return done.stderr, [call for call in calls if call.startswith("scontrol")]


@pytest.mark.parametrize("status", [0, 1, 2, 3, 137, 138])
def test_only_a_stop_in_good_order_is_requeued(script, status):
    assert job(script, RANKS=f"exit {status}", status=status)[1] == []
    assert job(script, RANKS="exit 75", status=75)[1] == ["scontrol requeue 7"]


def test_a_warning_that_kills_ranks_which_are_still_starting_is_a_stop(script):
    assert job(script, RANKS="sleep 0.1; kill -USR1 $PPID; exec sleep 60", status=75)[1] == ["scontrol requeue 7"]


@pytest.mark.parametrize(
    "circumstance",
    [
        {"RANKS": "kill -TERM $PPID; sleep 0.1; exit 75"},
        {"RANKS": "exit 75", "STATE": "COMPLETING"},
        {"RANKS": "exit 75", "SLURM_RESTART_COUNT": 200},
    ],
)
def test_a_cancelled_or_endless_job_is_not_requeued(script, circumstance):
    message, requeued = job(script, status=75, **circumstance)
    assert requeued == []
    assert "submit it again" in message


def test_a_shard_with_diverged_points_lets_the_merge_go_ahead(script):
    array = {"SLURM_ARRAY_JOB_ID": 7, "SLURM_ARRAY_TASK_ID": 1}
    _, calls = script("job.sh", SLURM, "", "shard", 4, "a.h5", "deck.yaml", RANKS="exit 3", status=0, **array)
    assert calls[0].endswith("run deck.yaml -o a.shard-1-of-4.h5 --shard 1/4")


def test_submit_asks_for_the_warning_and_prints_the_id(script):
    done, [call] = script("submit", "-n", 4, "run", "deck.yaml", "--walltime", "1h", "--", "-snes_monitor")
    assert done.stdout == "7\n"
    assert " -n 4 --requeue --open-mode=append --signal=B:USR1@60 " in call
    assert call.endswith(" run deck.h5 deck.yaml --walltime 1h -- -snes_monitor")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run deck.yaml --set model.Dd=1", "Dd"),
        ("run absent.yaml", "absent.yaml"),
        ("deck.yaml", "expected 'run DECK'"),
        ("run -o a.h5 deck.yaml", "right after 'run'"),
        ("run deck.yaml -o", "name of a file"),
        ("--shards 0 run deck.yaml", "positive whole number"),
        ("--shards= run deck.yaml", "positive whole number"),
        ("--array=0-3 run deck.yaml", "--shards"),
        ("run deck.yaml --shard 0/2", "--shards"),
        ("run deck.yaml -o absent/a.h5", "absent/a.h5: No such file"),
        ("run deck.yaml --waltime 1h", "--waltime"),
        ("run deck.yaml --walltime soon", "no positive time"),
        ("--dependency=afterany:3 run deck.yaml --walltime soon", "no positive time"),
        ("run deck.yaml -o deck.yaml", "also an input"),
    ],
)
def test_a_mistake_is_refused_before_it_is_queued(script, arguments, message):
    done, calls = script("submit", *arguments.split(), status=2)
    assert message in done.stderr
    assert calls == []


def test_an_output_of_another_study_is_refused_unless_it_may_change(script, stochres):
    stochres("run", "deck.yaml", "--set", "seed=2")
    stochres("run", "deck.yaml", "--set", "seed=2", "--shard", "1/2", "-o", "b.shard-1-of-2.h5")
    for arguments in ("run deck.yaml", "--shards 2 run deck.yaml -o b.h5"):
        done, calls = script("submit", *arguments.split(), status=2)
        assert ("holds another study: seed" in done.stderr, calls) == (True, [])
        assert script("submit", *arguments.split(), "--overwrite")[1] != []
    assert "all the same" in script("submit", "-d", "afterany:3", "run", "deck.yaml")[0].stderr


def test_a_job_never_requeues_the_array_that_submitted_it(script):
    inherited = {"SLURM_ARRAY_JOB_ID": 3, "SLURM_ARRAY_TASK_ID": 1}
    assert job(script, RANKS="exit 75", status=75, **inherited)[1] == ["scontrol requeue 7"]
