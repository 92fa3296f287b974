"""Joins the regions of neighbouring points of a sweep into areas and boundary curves.

Each point cuts the continued key into intervals, exactly. Between two points, a boundary that both have runs straight,
and a region that only one has ends halfway.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from .reading import Array

Path = list[tuple[float, float]]  # the continued key, and the axis


@dataclass(frozen=True)
class Cut:
    """The regions at one value of the axis."""

    level: float
    edges: Array  # rising, with both ends of the range
    regions: Sequence[str]  # one less
    kinds: Sequence[str]  # of the special point at each edge, or ""

    def sort(self, edge: int) -> tuple[str, str]:
        """The regions on its two sides."""
        return self.regions[edge - 1], self.regions[edge]


def join(a: Cut, b: Cut, halfway: float) -> tuple[list[tuple[str, Path]], list[tuple[str, Path]]]:
    """The areas between two cuts, each with its region, and the pieces of boundary, each with its kind."""
    of_a, of_b = np.array([(0, 0), *_partners(a, b), (-1, -1)]).T
    shared = (a.edges[of_a] + b.edges[of_b]) / 2
    middle_a, middle_b = np.interp(a.edges, a.edges[of_a], shared), np.interp(b.edges, b.edges[of_b], shared)
    areas, lines = [], list(_ends(a, middle_a, b, middle_b, halfway))
    for cut, middle in ((a, middle_a), (b, middle_b)):
        sides = [[(own, cut.level), (moved, halfway)] for own, moved in zip(cut.edges, middle, strict=True)]
        areas += [(region, sides[i] + sides[i + 1][::-1]) for i, region in enumerate(cut.regions)]
        lines += zip(cut.kinds[1:-1], sides[1:-1], strict=True)
    return areas, lines


def _partners(a: Cut, b: Cut) -> tuple[tuple[int, int], ...]:
    """Pairs of inner edges between the same regions, in order: as many as there can be, and then the nearest."""

    @cache
    def best(i: int, j: int) -> tuple[int, float, tuple[tuple[int, int], ...]]:
        if i == len(a.regions) or j == len(b.regions):
            return 0, 0, ()
        choices = [best(i + 1, j), best(i, j + 1)]
        if a.sort(i) == b.sort(j):
            less, distance, pairs = best(i + 1, j + 1)
            choices.append((less - 1, distance + abs(a.edges[i] - b.edges[j]), ((i, j), *pairs)))
        return min(choices)

    return best(1, 1)[2]


def _ends(a: Cut, middle_a: Array, b: Cut, middle_b: Array, halfway: float) -> Iterator[tuple[str, Path]]:
    """Where the two halves meet with different regions."""
    kinds = dict(zip([*middle_a, *middle_b], [*a.kinds, *b.kinds], strict=True))
    for low, high in pairwise(sorted(kinds)):
        below, above = (np.searchsorted(middle, low, "right") - 1 for middle in (middle_a, middle_b))
        if a.regions[below] != b.regions[above]:
            yield kinds[low] or kinds[high], [(low, halfway), (high, halfway)]
