"""The work of a paper: its runs, here or as SLURM jobs, and its pictures."""

import os
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..program import INCOMPLETE, STOPPED, launched, output_of, shipped, supervise
from . import say
from .manifest import Deck, Manifest, Picture


@dataclass(frozen=True)
class Work:
    manifest: Manifest
    folder: Path
    full: bool
    overwrite: bool

    def run_here(self, ranks: int | None, launcher: Sequence[str] | None) -> int:
        """One deck after the other. Returns the exit status of the first that does not finish, or else 0 or 3."""
        start, variables = launched(ranks or len(os.sched_getaffinity(0)), launcher)
        worst = 0
        for number, deck in enumerate(self.manifest.decks, 1):
            say(f"deck {number} of {len(self.manifest.decks)}: stochres {shlex.join(self._run(deck))}")
            status = supervise([*start, *self._run(deck)], self.folder, variables)
            if status not in (0, INCOMPLETE):
                say("stopped; the same command goes on" if status == STOPPED else f"{deck.name}.yaml failed")
                return status
            worst = max(worst, status)
        return worst

    def submit(self, ranks: int | None, options: Sequence[str]) -> None:
        """A job for each deck, which waits only for the results that it reads, and a last job for the pictures."""
        jobs: dict[str, str] = {}

        def submit(after: Sequence[str], *arguments: str) -> str:
            # afterok would let one diverged point hold up everything after it.
            waits = [f"--dependency=afterany:{':'.join(jobs[name] for name in after)}"] if after else []
            return output_of([str(shipped("slurm/submit")), *options, *waits, *arguments], self.folder).strip()

        for deck in self.manifest.decks:
            flags = [*([f"--ntasks={ranks}"] if ranks else []), *(["--unchecked"] if deck.needs else [])]
            jobs[deck.name] = submit(deck.needs, *flags, *self._run(deck))
            print(f"job {jobs[deck.name]} runs {self.folder / deck.name}.yaml", flush=True)
        if names := [picture.name for picture in self.manifest.pictures]:
            draw = [sys.executable, "-m", "stochres.reproduce", "--draw", "-o", ".", f"--only={','.join(names)}"]
            print(f"job {submit(list(jobs), '--job-name=pictures', 'exec', *draw)} draws the pictures")

    def draw(self) -> int:
        """Every picture that can be drawn. Returns the exit status of the last that could not."""
        status, before = 0, Path.cwd()
        os.chdir(self.folder)
        try:
            for picture in self.manifest.pictures:
                status = _draw(picture) or status
        finally:
            os.chdir(before)
        return status

    def _run(self, deck: Deck) -> list[str]:
        return ["run", *deck.arguments(full=self.full), *(["--overwrite"] if self.overwrite else [])]


def _draw(picture: Picture) -> int:
    from ..plot.command import main as plot

    for name in picture.needs:
        # A result beside a checkpoint is that of an earlier run.
        if not Path(f"{name}.h5").exists() or Path(f"{name}.h5.checkpoint/manifest").exists():
            say(f"{picture.name}.png is not drawn, since {name}.yaml has not finished")
            return STOPPED
    return plot([*picture.arguments, "-o", str(Path(f"{picture.name}.png").absolute())])
