"""However a run ends, the same command goes on from there and gives the bits of an unbroken run."""

import os
import random
import re
import resource
import signal
import time

import pytest

from support import assert_same_result, wait_until
from support.studies import ENDLESS, LONGER, SWEEP, launches, snapshot, status, wait_until_computing

RUN = ("run", "deck.yaml", *LONGER)
BRIEFLY = ("--walltime", "0.001s")
# Without this setting, mpirun waits a second or two after a rank has exited with 75.
PROMPT = {"OMPI_MCA_odls_base_sigkill_timeout": 0}


@pytest.fixture(scope="module")
def unbroken(program):
    return program.result(SWEEP, *LONGER)


@pytest.fixture(autouse=True)
def deck(stochres):
    return stochres.deck(SWEEP)


def work_files(stochres, pattern="*-*"):
    return sorted((stochres.folder / "deck.h5.checkpoint").glob(pattern))


def finish(stochres, unbroken, **options):
    done = stochres(*RUN, **options)
    assert_same_result(unbroken, stochres.folder / "deck.h5")
    assert not (stochres.folder / "deck.h5.checkpoint").exists()
    return done


def test_restarts_on_other_numbers_of_ranks_compute_nothing_twice(stochres, unbroken):
    for ranks in (2, None):
        done = stochres(*RUN, *BRIEFLY, ranks=ranks, status=75, env=PROMPT)
        assert done.stderr.count("stopped by the time limit") == 1
        assert not (stochres.folder / "deck.h5").exists()
    assert status(stochres, "deck.h5")["state"] == "stopped"
    assert "resuming" in finish(stochres, unbroken, ranks=3).stderr
    run = launches(stochres.folder / "deck.h5")
    assert list(run["ranks"]) == [2, 1, 3]
    assert run["restarts"] == 2
    assert run["unit_steps"].sum() == pytest.approx(launches(unbroken)["unit_steps"][0])


def test_one_trial_longer_than_the_walltime_finishes(stochres):
    deck = """
        model: {type: fhn-kanamaru, D: 0.05}
        network: {type: global, N: 200, w: 1}
        time: {dt: 0.002, duration: 3000}
        trials: 1
        measures: [rate, spread]
    """
    whole = stochres.result(deck, name="whole")
    stochres.deck(deck)
    stops = 0
    while stochres("run", "deck.yaml", *BRIEFLY, status=(0, 75)).returncode == 75:
        stops += 1
        assert stops < 200
    assert stops >= 2
    assert_same_result(whole, stochres.folder / "deck.h5")


def test_kills_at_random_moments(stochres, unbroken):
    chance = random.Random(1)
    kills = 0
    while not (stochres.folder / "deck.h5").exists():
        run = stochres.start(*RUN, "--checkpoint-every", "0.01s", ranks=chance.choice([None, None, None, 2]))
        if chance.random() < 0.8:
            wait_until_computing(run)
        time.sleep(chance.uniform(0, 0.1))
        assert run.running or run.wait()
        run.kill()
        kills += 1
        assert kills < 200, "the launches make no progress"
    assert kills > 2
    finish(stochres, unbroken)


def test_what_a_kill_during_the_write_left_is_removed(stochres, unbroken):
    stochres(*RUN, *BRIEFLY, status=75)
    for name in ("result.tmp", "result.tmp.data.1", "result.tmp.metadata.1"):
        (stochres.folder / "deck.h5.checkpoint" / name).touch()
    finish(stochres, unbroken)


@pytest.mark.parametrize(
    ("damage", "pattern"),
    [("truncate", "log-*"), ("flip", "log-*"), ("truncate", "state-*"), ("flip", "state-*"), ("flip", "manifest")],
)
def test_damage_is_reported_and_computed_again(stochres, unbroken, damage, pattern):
    while not work_files(stochres, pattern):
        stochres(*RUN, *BRIEFLY, status=75)
    path = work_files(stochres, pattern)[0]
    data = bytearray(path.read_bytes())
    if damage == "truncate":
        del data[-7:]
    else:
        data[len(data) // 2] ^= 0x10
    path.write_bytes(data)
    assert "damaged" in finish(stochres, unbroken).stderr


@pytest.mark.parametrize("number", [signal.SIGUSR1, signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_the_run_and_a_second_changes_nothing(stochres, unbroken, number):
    run = stochres.start(*RUN)
    wait_until_computing(run)
    run.signal(number)
    run.signal(signal.SIGTERM)
    # Two threads may take one signal each, in either order.
    assert re.search(f"stopped by ({number.name}|SIGTERM)", run.wait(75).stderr)
    assert "resuming" in finish(stochres, unbroken).stderr


@pytest.mark.parametrize("target", ["master", "worker", "mpirun"])
def test_a_signal_to_one_process_makes_all_ranks_save(stochres, target):
    run = stochres.start("run", "deck.yaml", *ENDLESS, ranks=2, env=PROMPT)
    wait_until(lambda: "time left" in status(stochres, "deck.h5"), "progress", every=0.2)
    os.kill({"master": run.rank_pids()[0], "worker": run.rank_pids()[1]}.get(target, run.process.pid), signal.SIGUSR1)
    assert run.wait(75).stderr.count("stopped by SIGUSR1") == 1
    assert len(work_files(stochres, "state-*")) == 2


def test_a_term_to_mpirun_leaves_a_current_checkpoint(stochres):
    if "Open MPI" not in stochres("--version").stdout:
        pytest.skip("another launcher may kill the ranks at once")
    run = stochres.start("run", "deck.yaml", *ENDLESS, ranks=2)
    wait_until_computing(run)
    run.signal(signal.SIGTERM)
    run.wait(None)
    assert len(work_files(stochres, "state-*")) == 2


def test_a_signal_during_the_final_write_stops_it(stochres):
    many = ("--set", "model.D={from: 0.001, to: 0.1, points: 3000}", "--set", "time={dt: 0.01, duration: 4}")
    command = ("run", "deck.yaml", *many, "--set", "trials=2")
    run = stochres.start(*command)
    wait_until(lambda: work_files(stochres, "result*") or not run.running, "the final write", every=0.001)
    run.signal(signal.SIGTERM)
    run.wait(75)
    assert not (stochres.folder / "deck.h5").exists()
    assert "0 trials to go" in stochres(*command, *BRIEFLY).stderr


def test_the_end_of_the_slurm_job_is_a_limit(stochres):
    stopped = stochres("run", "deck.yaml", *ENDLESS, env={"SLURM_JOB_END_TIME": int(time.time()) + 3}, status=75)
    assert "time limit" in stopped.stderr
    squeue = stochres.deck("#!/bin/sh\necho 8 1-00:00:00\necho 7 0:03\n", "bin/squeue")
    squeue.chmod(0o755)
    env = {"SLURM_JOB_ID": 7, "PATH": f"{squeue.parent}:{os.environ['PATH']}"}
    assert "time limit" in stochres("run", "deck.yaml", *ENDLESS, env=env, status=75).stderr


def test_a_stale_end_of_the_job_is_no_limit(stochres, unbroken):
    squeue = stochres.deck('#!/bin/sh\n[ -n "$SQUEUE_USERS" ] || echo 7 UNLIMITED\n', "bin/squeue")
    squeue.chmod(0o755)
    inside = {"SLURM_JOB_ID": 7, "SQUEUE_USERS": "other", "PATH": f"{squeue.parent}:{os.environ['PATH']}"}
    for env in ({"SLURM_JOB_END_TIME": 1000}, inside | {"SLURM_JOB_END_TIME": int(time.time()) + 4}):
        finish(stochres, unbroken, env=env)
        (stochres.folder / "deck.h5").unlink()


def test_the_files_of_a_checkpoint_do_not_grow_with_the_restarts(stochres):
    command = ("run", "deck.yaml", "--set", "trials=12000")  # to outlast the launches on a fast machine too
    for ranks in (6, 6, 2, 2, 2, None, None, None, None):
        stochres(*command, *BRIEFLY, ranks=ranks, status=75, env=PROMPT)
        assert len(work_files(stochres, "log-*")) <= (ranks or 1) + 1
        assert len(work_files(stochres, "state-*")) <= 2 * (ranks or 1) + 2
    assert "damaged" not in stochres(*command, ranks=2).stderr
    stochres(*command, "-o", "whole.h5", ranks=2)
    assert_same_result(stochres.folder / "whole.h5", stochres.folder / "deck.h5")
    done = [launches(stochres.folder / name)["unit_steps"].sum() for name in ("whole.h5", "deck.h5")]
    assert done[0] == pytest.approx(done[1])


def test_a_full_disk_on_one_rank_stops_all_and_keeps_the_checkpoint(stochres, unbroken):
    stochres(*RUN, *BRIEFLY, status=75)
    before = {path: path.read_bytes() for path in work_files(stochres)}
    run = stochres.start(*RUN, "--checkpoint-every", "0.01s", ranks=2, env=PROMPT)
    wait_until(lambda: "in all" in run.stderr, every=0.002)  # not earlier: MPI's shared memory is a file too
    resource.prlimit(run.rank_pids()[1], resource.RLIMIT_FSIZE, (100, 100))
    done = run.wait(1)
    assert done.stderr.count("File too large") == 1
    assert {path: path.read_bytes() for path in before} == before
    finish(stochres, unbroken)


def test_a_second_run_is_refused_and_the_lock_of_a_dead_one_is_not(stochres):
    first = stochres.start("run", "deck.yaml", *ENDLESS)
    wait_until_computing(first)
    assert status(stochres, "deck.h5")["state"] == "running"
    assert "another run" in stochres("run", "deck.yaml", *ENDLESS, "--overwrite", status=2).stderr
    assert first.running
    first.kill()
    assert status(stochres, "deck.h5")["state"] == "stopped"
    stochres("run", "deck.yaml", *ENDLESS, *BRIEFLY, status=75)


def test_unfinished_work_of_another_deck_is_discarded_only_on_request(stochres, unbroken):
    stochres(*RUN, "--set", "seed=2", *BRIEFLY, status=75)
    before = snapshot(stochres.folder)
    assert "seed was 2 and is now 1" in stochres(*RUN, status=2).stderr
    assert snapshot(stochres.folder) == before
    assert "resuming" not in stochres(*RUN, "--overwrite", *BRIEFLY, status=75).stderr
    assert "resuming" in stochres(*RUN, "--overwrite", *BRIEFLY, status=75).stderr
    finish(stochres, unbroken)


def test_a_restart_with_other_arithmetic_says_so(stochres):
    if "instruction set: AVX" not in stochres("--version").stdout:
        pytest.skip("this CPU has only one kind of arithmetic")
    assert "round differently" not in stochres(*RUN, *BRIEFLY, status=75).stderr
    assert "round differently" in stochres(*RUN, env={"STOCHRES_ISA": "SSE4"}).stderr
    assert list(stochres.table("deck.h5")["status"]) == 6 * ["ok"]
