"""Starts the runs of a scaling study, here or as SLURM jobs."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..deck import parse
from ..errors import Error
from ..program import INCOMPLETE, output_of, program, set_options, supervise

_FINISHED = (0, INCOMPLETE)  # a point that diverged does not spoil the timings


@dataclass(frozen=True)
class Run:
    ranks: int
    result: Path
    arguments: list[str]  # of the program, from "run" on


def plan(kind: str, deck: Path, overrides: Sequence[str], rank_counts: Sequence[int], folder: Path) -> list[Run]:
    """Checks the deck first. In a weak study each rank brings the deck's number of trials."""
    resolved = parse(output_of([program(), "check", str(deck), *set_options(overrides)]))
    if kind == "weak" and not (resolved.get("study") == "simulate" and isinstance(resolved.get("trials"), int)):
        raise Error("a weak study multiplies the trials, so it needs a simulation with a fixed number of them")
    others = [each for each in overrides if not each.startswith("trials=")]
    runs = []
    for ranks in rank_counts:
        if kind == "weak":
            overrides = [*others, f"trials={resolved['trials'] * ranks}"]
        result = folder / f"ranks-{ranks}.h5"
        runs.append(Run(ranks, result, ["run", str(deck), "-o", str(result), *set_options(overrides)]))
    return runs


def run_here(runs: Sequence[Run], launcher: Sequence[str]) -> int:
    """One after the other. Returns 0, or the exit status of the first run that did not finish."""
    for run in runs:
        print(f"stochres-scaling: {run.result}", file=sys.stderr, flush=True)
        status = supervise([*launcher, "-n", str(run.ranks), program(), *run.arguments])
        if status not in _FINISHED:
            print(f"stochres-scaling: the run on {run.ranks} ranks ended with status {status}", file=sys.stderr)
            return status
    return 0


def submit(runs: Sequence[Run], folder: Path, script: Path, options: Sequence[str]) -> None:
    """One job for each run, with its nodes to itself, and one that reports after them all."""
    if not script.is_file():
        raise Error(f"{script} does not exist: give the path of slurm/submit with --submit")
    command = [str(script.resolve()), *options]
    jobs = [output_of([*command, "--exclusive", f"--ntasks={run.ranks}", *run.arguments]).strip() for run in runs]
    report = [sys.executable, "-m", "stochres.scaling", "report", "-o", str(folder), *(str(r.result) for r in runs)]
    last = output_of([*command, f"--dependency=afterany:{':'.join(jobs)}", "exec", *report]).strip()
    print(f"Submitted the jobs {', '.join(jobs)}. Job {last} will then write scaling.csv and scaling.png in {folder}")
