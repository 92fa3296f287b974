"""Fills the plane with regions that end on the curves of folds and Hopf points, wherever the sweep's values lie.

The straight areas between the cuts of a sweep are drawn into pixels. The curves part those into cells, and a cell keeps
only the regions that some cut shows in it. All coordinates are shares of the picture.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import ndimage

from .reading import Array

ROWS, COLUMNS = 600, 800


def fill(areas: Iterable[tuple[int, Array]], levels: Sequence[float], walls: Iterable[Array]) -> Array:
    """The code of each pixel's region, or -1. An area is a code and the corners of a trapezoid from `boundaries`."""
    codes = np.full((ROWS, COLUMNS), -1)
    for code, corners in areas:
        _fill_trapezoid(codes, code, corners)
    is_wall = np.zeros(codes.shape, dtype=bool)
    for wall in walls:
        is_wall[_pixels_along(wall)] = True
    is_told = np.zeros(codes.shape, dtype=bool)
    is_told[np.minimum(np.array(levels) * ROWS, ROWS - 1).astype(int)] = True
    is_told &= ~ndimage.binary_dilation(is_wall, iterations=2) & (codes >= 0)

    cells, _ = ndimage.label(~is_wall)
    for number, box in enumerate(ndimage.find_objects(cells), 1):
        own, inside = codes[box], cells[box] == number
        is_right = inside & np.isin(own, own[inside & is_told[box]])
        is_wrong = inside & ~is_right & (own >= 0)
        if is_right.any() and is_wrong.any():
            own[is_wrong] = _nearest(own, is_right)[is_wrong]
    return np.where(is_wall, _nearest(codes, ~is_wall), codes)


def _nearest(codes: Array, is_known: Array) -> Array:
    return np.asarray(
        codes[tuple(ndimage.distance_transform_edt(~is_known, return_distances=False, return_indices=True))]
    )


def _fill_trapezoid(codes: Array, code: int, corners: Array) -> None:
    (left, level), (left_moved, halfway), (right_moved, _), (right, _) = corners
    heights, places = (np.arange(ROWS) + 0.5) / ROWS, (np.arange(COLUMNS) + 0.5) / COLUMNS
    share = ((heights - level) / (halfway - level))[:, None]
    rows = np.flatnonzero((share >= 0) & (share <= 1))
    lows, highs = left + share[rows] * (left_moved - left), right + share[rows] * (right_moved - right)
    codes[rows] = np.where((places >= lows) & (places <= highs), code, codes[rows])


def _pixels_along(wall: Array) -> tuple[Array, Array]:
    pixels = wall * (COLUMNS, ROWS)
    lengths = np.append(0, np.cumsum(np.abs(np.diff(pixels, axis=0)).max(axis=1)))
    along = np.append(np.arange(0, lengths[-1], 0.5), lengths[-1])
    columns, rows = (np.floor(np.interp(along, lengths, each)).astype(int) for each in pixels.T)
    is_inside = (rows >= 0) & (rows < ROWS)
    return rows[is_inside], np.clip(columns[is_inside], 0, COLUMNS - 1)
