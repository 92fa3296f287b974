"""Chooses the kind of picture, and draws it."""

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

from ..errors import Error
from ..partial import as_it_stands
from ..result import read
from .kinds import COMPARING, KINDS
from .overlays import Theory
from .page import compose
from .records import Records
from .searches import Searches
from .view import View
from .warned import with_warnings


def draw(
    path: str | os.PathLike[str],
    *,
    kind: str | None = None,
    outputs: Sequence[str] = (),
    x: str | None = None,
    at: Mapping[str, Sequence[float]] | None = None,
    scales: Mapping[str, str] | None = None,
    time: tuple[float, float] | None = None,
    theory: str = "fit",
    unphysical: bool = False,
    over: str | os.PathLike[str] | None = None,
) -> Figure:
    """Draws a result. What is not chosen follows from its axes and its records.

    `at` keeps the given values of an axis, of "trial" or of "unit". `scales` gives an axis or an output the scale "log"
    or "linear". `time` is the part of the records to show. `theory`, `unphysical` and `over` are as the options of
    those names.
    """
    with readable(path, over) as (file, other):
        view = look_at(file, outputs, x, at or {}, scales or {}, time, theory, unphysical, other)
        return render(view, kind or natural_kinds(view)[0])


@contextlib.contextmanager
def readable(path: str | os.PathLike[str], over: str | os.PathLike[str] | None) -> Iterator[tuple[Path, Path | None]]:
    """The files of a picture, which must last until it is drawn. An unfinished study is taken as it stands."""
    with as_it_stands(path) as file, contextlib.nullcontext() if over is None else as_it_stands(over) as other:
        yield file, other


def look_at(
    path: str | os.PathLike[str],
    outputs: Sequence[str],
    x: str | None,
    at: Mapping[str, Sequence[float]],
    scales: Mapping[str, str],
    time: tuple[float, float] | None,
    theory: str,
    unphysical: bool = False,
    over: str | os.PathLike[str] | None = None,
) -> View:
    data = with_warnings(path, read(path))
    view = View.of(
        data, outputs, x, at, scales, Records.of(path, data, at, time), Theory.of(theory), Searches.of(path, data)
    )
    if unphysical and not view.records.states:
        raise Error("--unphysical shows more branches of a bifurcation diagram, and the result is none")
    other = None if over is None else look_at(over, (), None, {}, {}, time, theory)
    for each in (view, other) if other and not view.searches else ():
        if "mu1_t" not in each.records.sizes:
            raise Error(
                f"--over compares optima, or moments in time; {each.records.path} was run without record.moments"
            )
    return replace(view, unphysical=unphysical, other=other)


def natural_kinds(view: View) -> list[str]:
    """The most natural comes first."""
    kinds = [name for name, kind in KINDS.items() if kind.suits(view) and (name in COMPARING or not view.other)]
    if not kinds:
        raise Error("the result has no outputs or records to draw")
    return kinds


def render(view: View, kind: str) -> Figure:
    if kind not in KINDS:
        raise Error(f"there is no kind of picture '{kind}'; choose from {', '.join(KINDS)}")
    if view.other and kind not in COMPARING:
        raise Error(f"--over goes with the kinds {', '.join(COMPARING)}")
    title = view.data.attrs.get("title", "")
    if any("partial" in each.data.attrs for each in (view, view.other) if each):
        title = f"PARTIAL: {title or 'the study is not finished'}"
    return compose(KINDS[kind].page(view), title, view.describe())
