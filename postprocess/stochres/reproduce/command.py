"""stochres-reproduce."""

import argparse
import shlex
from collections.abc import Sequence
from pathlib import Path

from ..errors import Error, exit_status
from ..program import INCOMPLETE
from . import say
from .folder import copy_inputs, papers, source_of
from .manifest import read_manifest
from .steps import Work


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="stochres-reproduce",
        description="Runs the decks of a paper and draws its figures. The same command again resumes.",
    )
    add = parser.add_argument
    add("paper", nargs="?", metavar="PAPER", help="a name, or a folder with a figures.yaml (default: list the papers)")
    size = parser.add_mutually_exclusive_group().add_argument
    size("--quick", action="store_true", help="a few minutes on two cores (the default)")
    size("--full", action="store_true", help="the decks as they are")
    add("-o", "--output", type=Path, metavar="FOLDER", help="default: PAPER-quick or PAPER-full, here")
    add("--only", type=lambda text: text.split(","), metavar="PICTURE,...", help="just these, and what they need")
    add("-n", "--ranks", type=_count, metavar="N", help="of each run (default: all cores, or what sbatch is told)")
    add("--overwrite", action="store_true", help="compute afresh where FOLDER has a result")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--launcher", type=shlex.split, metavar="COMMAND", help="of local runs (default: mpirun)")
    where("--slurm", action="store_true", help="submit a job for each deck, and one for the pictures")
    where("--draw", action="store_true", help="run nothing, and draw the results that FOLDER has")
    add("--sbatch", type=shlex.split, default="", metavar="OPTIONS", help="such as --sbatch='--time=30 -p fast'")
    arguments = parser.parse_args(argv)
    if arguments.sbatch and not arguments.slurm:
        parser.error("--sbatch goes with --slurm")
    is_listing = arguments.paper is None and not (arguments.draw and arguments.output)
    return exit_status(parser.prog, lambda: _list() if is_listing else _reproduce(arguments))


def _list() -> int:
    for name, source in papers().items():
        manifest = read_manifest(source)
        print(f"{name:<10} {manifest.paper}: {', '.join(picture.name for picture in manifest.pictures)}")
    return 0


def _reproduce(arguments: argparse.Namespace) -> int:
    folder = arguments.output
    if arguments.paper is not None:
        source = source_of(arguments.paper)
        folder = folder or Path(f"{source.name}-{'full' if arguments.full else 'quick'}")
        if not arguments.draw:
            if arguments.only and not folder.exists():
                read_manifest(source).only(arguments.only)  # a mistake leaves no folder behind
            copy_inputs(source, folder)
    if not folder.is_dir():
        raise Error(f"there is no folder {folder} with results to draw")
    manifest = read_manifest(folder)
    work = Work(
        manifest.only(arguments.only) if arguments.only else manifest, folder, arguments.full, arguments.overwrite
    )
    if arguments.draw:
        return work.draw()
    say(f"{manifest.paper}, {'in full' if arguments.full else 'at the quick size'}, in {folder}")
    if arguments.slurm:
        work.submit(arguments.ranks, arguments.sbatch)
        return 0
    status = work.run_here(arguments.ranks, arguments.launcher)
    return (work.draw() or status) if status in (0, INCOMPLETE) else status


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)
