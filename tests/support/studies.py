"""Decks and probes for the tests of ranks, restarts, extension and shards."""

import re
import time

import h5py
import numpy as np

from .program import wait_until

# It has several shapes of task, a measure that is no mean over trials, and bulk records.
SWEEP = """
model: {type: fhn-kanamaru, D: [0.005, 0.02, 0.05]}
network: {type: global, N: [1, 6], w: 1}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.002, duration: 40, transient: 2}
trials: 11
measures:
  rate: {}
  spread: {}
  pulse_correlation: {delay: best}
record: {trials: 2, every: 1, variables: [u], events: true}
"""
STEPS = 21_000  # of each trial of SWEEP
# Options that make it last about a second, and that make it last as good as forever. The briefest launch computes for
# 0.1 s. A study that must outlast several such launches needs a margin of three times for faster machines.
LONGER = ("--set", "time.duration=8000")
ENDLESS = ("--set", "time.duration=1e7", "--set", "record.every=1000")


def launches(result):
    """The datasets of /run."""
    with h5py.File(result) as file:
        return {name: np.asarray(dataset) for name, dataset in file["run"].items()}


def status(stochres, result):
    return dict(re.findall(r"^([a-z ]+): (.*)$", stochres("status", result, status=(0, 2)).stdout, re.MULTILINE))


def wait_until_computing(run):
    wait_until(lambda: "in all" in run.stderr or not run.running, "the start of the computing", every=0.002)
    time.sleep(0.02)


def snapshot(folder):
    """The content of every file under a folder."""
    return {path: path.read_bytes() if path.is_file() else None for path in folder.rglob("*")}
