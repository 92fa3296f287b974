"""A whole `stochres run`, from the start of the process to the finished file, with its measures on."""

import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import Error
from ..program import output_of, program
from ..result import load
from .workloads import ARRAY, Timing, Workload

VERSION = output_of([program(), "--version"]).split()[1]


def run(workload: Workload, real: Any, trials: int) -> Timing:
    measure = "pulse_correlation: {delay: 0.4}" if workload is ARRAY else "regularity: {}"
    with tempfile.TemporaryDirectory() as folder:
        deck, result = Path(folder, "deck.yaml"), Path(folder, "result.h5")
        deck.write_text(
            f"{workload.deck}time: {{dt: {workload.dt}, duration: {workload.duration}}}\ntrials: {trials}\n"
            f"precision: {'double' if real is np.float64 else 'single'}\n"
            f"measures: {{rate: {{}}, spread: {{}}, {measure}}}\n"
        )
        begin = time.perf_counter()
        done = subprocess.run([program(), "run", deck, "-o", result], capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - begin
        if done.returncode != 0:
            raise Error(f"stochres ended with status {done.returncode}:\n{done.stderr.rstrip()}")
        return Timing(seconds, load(result, "trials")["rate"].to_numpy() * workload.units * workload.duration)
