"""The scripts in slurm/, against a real SLURM of three nodes."""

import contextlib
import csv
import functools
import os
import shlex
import signal
import sys

import h5py
import pytest

from support import REPOSITORY, Program, assert_same_result, wait_until
from support.slurm import NODES, Slurm, obstacle
from support.studies import launches

pytestmark = pytest.mark.xdist_group("slurm")

SUBMIT = REPOSITORY / "slurm" / "submit"

# A few seconds of work for each of two ranks or shards: time enough for a signal to arrive.
DECK = """
    model: {type: fhn-kanamaru, D: [0.01, 0.02]}
    network: {type: global, N: 10, w: 1}
    time: {dt: 0.002, duration: 12000}
    trials: 32
    measures: [rate]
"""
EVERY_NODE = ("--nodes=3", "--ntasks=3")
BRIEF = ("--set", "time.duration=10")


@pytest.fixture(scope="module")
def cluster():
    if reason := obstacle():
        pytest.skip(reason)
    with contextlib.ExitStack() as cleanup:
        yield Slurm(cleanup)


@pytest.fixture
def slurm(cluster):
    yield cluster
    cluster.cancel_all()


@pytest.fixture
def folder(stochres):
    """Where jobs are submitted from. Every name has a space, and the deck's has the signs that a shell acts on."""
    return stochres.deck(DECK, "my study/it's a $deck.yaml").parent


def submit(slurm, folder, *sbatch, run=(), site="", env=None, **options):
    (folder / "my site.sh").write_text(site)
    env = {"STOCHRES_SITE": "my site.sh"} | (env or {})
    return slurm(SUBMIT, *sbatch, "run", "it's a $deck.yaml", *run, cwd=folder, env=env, **options)


def logs(folder):
    return "".join(log.read_text() for log in sorted(folder.glob("slurm-*.out")))


def wait_for_start(result):
    wait_until(
        result.with_name(result.name + ".checkpoint").joinpath("progress").exists, f"the run of {result.name} to start"
    )


def restarts(result):
    with h5py.File(result) as file:
        return file["run/restarts"][()]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    """The result of the deck without SLURM. It is computed while the first job waits for its restart."""
    program = Program(tmp_path_factory.mktemp("unbroken"))
    return functools.cache(lambda: program.result(DECK))


def test_a_warned_job_requeues_itself_and_finishes(slurm, folder, unbroken):
    result = folder / "a result.h5"
    result.write_text("an older file, which stays until the new one is whole")
    site = "sbatch_options=(--partition=special --ntasks=1)"
    # As from a task of another array, of a user with filters for squeue.
    env = {
        "SLURM_ARRAY_JOB_ID": "999",
        "SLURM_ARRAY_TASK_ID": "0",
        "SLURM_JOB_END_TIME": "1",
        "SQUEUE_PARTITION": "usual",
    }
    job = submit(slurm, folder, *EVERY_NODE, "--time=30", run=("-o", result.name, "--overwrite"), site=site, env=env)
    wait_for_start(result)
    slurm("scancel", "--batch", "--signal=USR1", job)
    expected = unbroken()
    slurm.wait_for_empty_queue()

    ended = slurm.job(job)
    assert (ended["JobState"], ended["Restarts"]) == ("COMPLETED", "1"), logs(folder)
    assert (ended["Partition"], ended["NumNodes"]) == ("special", "3")
    assert "launch 1" in logs(folder)
    assert "launch 2" in logs(folder)
    assert restarts(result) == 1  # so the second launch went on, in spite of --overwrite
    assert_same_result(result, expected)


def test_an_array_under_mpirun_requeues_one_shard_and_merges(slurm, folder, unbroken):
    merge = submit(slurm, folder, "--shards", 2, "--nodes=2", "--ntasks=2", site="launcher=(mpirun)")
    array = slurm("squeue", "--noheader", "--name=it's a $deck", "--format=%F").split()[0]
    shards = [folder / f"it's a $deck.shard-{i}-of-2.h5" for i in range(2)]
    wait_for_start(shards[1])
    slurm("scancel", "--batch", "--signal=USR1", f"{array}_1")
    expected = unbroken()
    slurm.wait_for_empty_queue()

    assert slurm.job(merge)["JobState"] == "COMPLETED", logs(folder)
    assert [restarts(shard) for shard in shards] == [0, 1]
    assert logs(folder).count("launch 2") == 1  # the last task has the array's id, yet the other did not run again
    assert_same_result(folder / "it's a $deck.h5", expected)


def test_a_cancelled_job_keeps_its_work_and_stays_cancelled(slurm, folder):
    job = submit(slurm, folder, "-n", 2, run=("-o", "long.h5", "--set", "time.duration=1e7"))
    wait_for_start(folder / "long.h5")
    slurm("scancel", job)
    slurm.wait_for_empty_queue()

    ended = slurm.job(job)
    assert (ended["JobState"], ended["Restarts"]) == ("CANCELLED", "0"), logs(folder)
    assert "submit it again" in logs(folder)
    assert (folder / "long.h5.checkpoint").exists()


def test_a_failed_job_is_not_requeued_and_a_failed_array_not_merged(slurm, folder):
    unwritable = ("-o", "no such folder/a.h5", *BRIEF)
    job = submit(slurm, folder, "--unchecked", run=unwritable)
    merge = submit(slurm, folder, "--unchecked", "--shards", 2, run=unwritable)
    slurm.wait_for_empty_queue()

    ended = slurm.job(job)
    assert (ended["JobState"], ended["Restarts"]) == ("FAILED", "0"), logs(folder)
    assert slurm.job(merge)["JobState"] == "CANCELLED"
    assert "no such folder" in logs(folder)


def test_a_job_outlives_the_loss_of_a_node(slurm, folder, unbroken):
    result = folder / "a.h5"
    job = submit(
        slurm,
        folder,
        "--nodes=2",
        "--ntasks=2",
        "--nodelist=node1,node2",
        run=("-o", result.name, "--checkpoint-every", "0.1s"),
    )
    wait_until(lambda: len(list(folder.glob("a.h5.checkpoint/state-*0[01]"))) == 2, "a checkpoint of each rank")
    slurm.lose("node2")
    try:
        wait_until(
            lambda: slurm.job(job)["Restarts"] == "1" or slurm.job(job)["JobState"] == "FAILED", "a requeue", every=0.2
        )
    finally:
        slurm.start("node2")
    slurm.wait_for_empty_queue()
    slurm.wait_for_idle_nodes()

    assert slurm.job(job)["JobState"] == "COMPLETED", logs(folder)
    assert "resuming" in logs(folder)
    assert_same_result(result, unbroken())


def test_a_frozen_rank_is_named_and_its_job_requeued(slurm, folder, unbroken):
    result = folder / "a.h5"
    job = submit(slurm, folder, *EVERY_NODE, run=("-o", result.name), env={"STOCHRES_PATIENCE": "3s"})
    wait_for_start(result)
    [rank] = slurm.processes("node3", "stochres")
    os.kill(rank, signal.SIGSTOP)
    wait_until(lambda: "rank 2 on node3" in logs(folder), "a warning")
    slurm("scancel", "--batch", "--signal=USR1", job)
    slurm.wait_for_empty_queue()

    assert (slurm.job(job)["JobState"], slurm.job(job)["Restarts"]) == ("COMPLETED", "1"), logs(folder)
    assert "stopped without rank 2 on node3" in logs(folder)
    assert_same_result(result, unbroken())


def test_a_folder_that_is_not_shared_ends_the_job_at_its_start(slurm, folder):
    job = submit(slurm, folder, *EVERY_NODE, run=("-o", slurm.local / "a.h5", "--set", "time.duration=1e7"))
    slurm.wait_for_empty_queue()

    assert (slurm.job(job)["JobState"], slurm.job(job)["Restarts"]) == ("FAILED", "0"), logs(folder)
    assert f"rank 1 on node2 does not see rank 0's files in {slurm.local}" in logs(folder)
    assert "node2, node3" in logs(folder)
    assert [node for node in NODES if "a.h5" in slurm("ls", slurm.local, host=node)] == []


def test_a_job_without_an_environment_passes_the_sites_to_its_ranks(slurm, folder):
    settings = shlex.join(f"{name}={value}" for name, value in slurm.site.items())
    site = f"load_environment() {{ export {settings} STOCHRES_ISA=PORTABLE; }}"
    submit(slurm, folder, *EVERY_NODE, "--export=NONE", run=("-o", "a.h5", *BRIEF), site=site)
    slurm.wait_for_empty_queue()

    assert (folder / "a.h5").exists(), logs(folder)
    assert list(launches(folder / "a.h5")["ranks"]) == [3]
    with h5py.File(folder / "a.h5") as file:
        assert file.attrs["instruction_set"] == "PORTABLE"


def test_a_scaling_study_runs_as_jobs(slurm, folder):
    command = [sys.executable, "-m", "stochres.scaling", "weak", "it's a $deck.yaml", "--ranks", "1,2", *BRIEF]
    slurm(*command, "--slurm", "--sbatch=--time=30", "-o", "the scaling", cwd=folder)
    slurm.wait_for_empty_queue()

    assert (folder / "the scaling" / "scaling.png").exists(), logs(folder)
    with (folder / "the scaling" / "scaling.csv").open() as table:
        assert [row["ranks"] for row in csv.DictReader(table)] == ["1", "2"]
    assert "Weak scaling" in logs(folder)


def test_a_paper_runs_as_jobs_of_which_one_reads_the_result_of_another(slurm, stochres):
    neuron = "model: {type: fhn-kanamaru}\ntime: {dt: 0.005, duration: 400}\ntrials: 16\n"
    neuron += "stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}\n"
    sweep = neuron.replace("kanamaru", "kanamaru, D: {from: 5e-4, to: 0.02, points: 6, scale: log}")
    search = "measures: {pulse_correlation: {delay: 0.4}}\noptimum: {of: C, over: D, tolerance: 0.2, max_trials: 32}\n"
    stochres.deck(sweep + search, "ours/a.yaml")
    stochres.deck(neuron + "measures: [rate]\ncases: a.h5\n", "ours/b.yaml")
    stochres.deck("decks: {a: {}, b: {}}\npictures: {rate: b.h5}\n", "ours/figures.yaml")
    slurm(sys.executable, "-m", "stochres.reproduce", "ours", "--slurm", "-n", 2, "-o", "a paper", cwd=stochres.folder)
    slurm.wait_for_empty_queue()

    folder = stochres.folder / "a paper"
    assert (folder / "rate.png").exists(), logs(folder)
    assert stochres.table(folder / "b.h5")["D"] == stochres.table(folder / "a.h5", "--group", "optimum")["D_opt"]
