"""stochres-scaling."""

import argparse
import shlex
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..errors import exit_status
from ..program import mpirun, shipped
from . import launch
from .report import report
from .timings import compare


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="stochres-scaling", description="Measures how a study scales with ranks.")
    commands = parser.add_subparsers(dest="kind", required=True)
    _declare_study(commands.add_parser("strong", help="the same study on more and more ranks"))
    _declare_study(commands.add_parser("weak", help="the deck's number of trials for each rank"))
    finished = commands.add_parser("report", help="the table and the picture of finished results")
    finished.add_argument("results", type=Path, nargs="+", metavar="FILE")
    finished.add_argument("-o", "--output", type=Path, metavar="FOLDER", help="default: that of the first FILE")
    arguments = parser.parse_args(argv)
    return exit_status(parser.prog, lambda: _report(arguments) if arguments.kind == "report" else _study(arguments))


def _declare_study(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("deck", type=Path, metavar="DECK")
    add("--ranks", type=_rank_counts, required=True, metavar="N,...", help="such as 1,2,4,8")
    add("-o", "--output", type=Path, metavar="FOLDER", help="default: DECK's name with -strong or -weak, here")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="as for stochres run")
    add("--overwrite", action="store_true", help="measure again where FOLDER has a result")
    add("--launcher", type=shlex.split, metavar="COMMAND", help="of local runs (default: mpirun)")
    add("--slurm", action="store_true", help="submit a job for each run, and one for the report")
    add("--sbatch", type=shlex.split, default="", metavar="OPTIONS", help="such as --sbatch='--time=30 -p fast'")
    add("--submit", type=Path, metavar="PATH", help="of your own copy of slurm/submit")


def _study(arguments: argparse.Namespace) -> int:
    folder = arguments.output or Path(f"{arguments.deck.stem}-{arguments.kind}")
    runs = launch.plan(arguments.kind, arguments.deck, arguments.set, arguments.ranks, folder)
    if arguments.overwrite:
        runs = [replace(run, arguments=[*run.arguments, "--overwrite"]) for run in runs]
    folder.mkdir(parents=True, exist_ok=True)
    if arguments.slurm:
        launch.submit(runs, folder, arguments.submit or shipped("slurm/submit"), arguments.sbatch)
        return 0
    status = launch.run_here(runs, arguments.launcher or [mpirun()])
    if status == 0:
        report(compare([run.result for run in runs]), folder)
    return status


def _report(arguments: argparse.Namespace) -> int:
    report(compare(arguments.results), arguments.output or arguments.results[0].parent)
    return 0


def _rank_counts(text: str) -> list[int]:
    words = [word.strip() for word in text.split(",")]
    if not all(word.isdecimal() and int(word) > 0 for word in words):
        raise argparse.ArgumentTypeError(f"'{text}' is not a list of positive whole numbers, such as 1,2,4")
    return sorted(set(map(int, words)))
