"""Speed-up, efficiency and idle share, from the timings that results keep under /run."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..deck import settings
from ..errors import Error
from ..result_file import read


@dataclass(frozen=True)
class Row:
    ranks: int
    launches: int
    wall_seconds: float
    speed_up: float  # in work per second, over the run with the fewest ranks
    efficiency: float  # the speed-up over its ideal
    idle_share: float


@dataclass(frozen=True)
class Scaling:
    kind: str  # strong or weak
    title: str
    rows: list[Row]


@dataclass(frozen=True)
class _Run:
    path: Path
    deck: dict[str, Any]
    ranks: int
    launches: int
    wall_seconds: float
    idle_seconds: float

    @classmethod
    def of(cls, path: Path) -> "_Run":
        run = read(path, "run")
        if "partial" in run.attrs:
            raise Error(f"{path} is a partial result, whose timings are not those of the study")
        ranks = np.unique(run["ranks"])
        if ranks.size != 1:
            raise Error(f"{path} was not computed on one number of ranks, but on {', '.join(map(str, ranks))}")
        wall, idle = (float(run[name].sum()) for name in ("wall_seconds", "idle_seconds"))
        return cls(path, settings(run), int(ranks[0]), run.sizes["launch"], wall, idle)


def compare(paths: Sequence[Path]) -> Scaling:
    """The results must be of one deck: with equal trials (strong), or with trials in proportion to ranks (weak)."""
    runs = sorted(map(_Run.of, paths), key=lambda run: run.ranks)
    first = runs[0]
    kind = _kind(runs)
    rows = []
    for run in runs:
        ideal = run.ranks / first.ranks
        speed_up = first.wall_seconds / run.wall_seconds * (ideal if kind == "weak" else 1)
        idle_share = run.idle_seconds / run.wall_seconds
        rows.append(Row(run.ranks, run.launches, run.wall_seconds, speed_up, speed_up / ideal, idle_share))
    return Scaling(kind, str(first.deck.get("title") or ""), rows)


def _kind(runs: list[_Run]) -> str:
    first = runs[0]
    for run in runs:
        keys = (first.deck.keys() | run.deck.keys()) - {"trials", "title"}
        if different := sorted(key for key in keys if first.deck.get(key) != run.deck.get(key)):
            raise Error(f"{first.path} and {run.path} are different studies: they differ in {', '.join(different)}")
    trials = [run.deck.get("trials") for run in runs]
    if all(each == trials[0] for each in trials):
        return "strong"
    shares = {each / run.ranks if isinstance(each, int) else None for each, run in zip(trials, runs, strict=True)}
    if len(shares) == 1 and None not in shares:
        return "weak"
    raise Error(f"the trials ({', '.join(map(str, trials))}) are neither equal nor in proportion to the ranks")
