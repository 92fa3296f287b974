"""Chooses the kind of picture, and draws it."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..deck import settings
from ..errors import Error
from . import borrowed, datasets, subject, telling, wording
from .kinds import COMPARING, KINDS, OF_OUTPUTS
from .overlays import Theory
from .page import Page, compose
from .records import Records
from .searches import Searches
from .subject import Given, Subject
from .view import View
from .wording import option


def draw(
    path: Given,
    *,
    kind: str | None = None,
    outputs: str | Sequence[str] = (),
    x: str | None = None,
    at: Mapping[str, ArrayLike] | None = None,
    scales: Mapping[str, str] | None = None,
    time: tuple[float, float] | None = None,
    theory: str = "fit",
    unphysical: bool = False,
    over: Given | None = None,
    ax: borrowed.Borrowed | None = None,
) -> Figure:
    """Draws a result, given as a file or as a Dataset. What is not chosen follows from its axes and its records.

    A Dataset's own values are drawn. The records, optima and warnings of its points come from its file.

    `outputs` names one or more outputs or records. `at` keeps the given values of an axis, of "trial" or of "unit".
    `scales` gives an axis or an output the scale "log" or "linear". `time` is the part of the records to show. `over`
    is a second result to compare with. `kind`, `x`, `theory` and `unphysical` are as the options of stochres-plot.

    `ax` is one Axes, or one for each panel, to draw into. Their figure is then the one that is returned.
    """
    names = [outputs] if isinstance(outputs, str) else list(() if outputs is None else outputs)
    places = {axis: _numbers(axis, values) for axis, values in (at or {}).items()}
    with readable(path, over) as (first, second):
        view = look_at(first, names, x, places, scales or {}, time, theory, unphysical, second)
        return render(view, kind or natural_kinds(view)[0], ax)


@contextlib.contextmanager
def readable(path: Given, over: Given | None) -> Iterator[tuple[Subject, Subject | None]]:
    """The results of a picture, whose files must last until it is drawn."""
    with subject.of(path) as first, contextlib.nullcontext() if over is None else subject.of(over) as second:
        yield first, second


def look_at(
    result: Subject,
    outputs: Sequence[str],
    x: str | None,
    at: Mapping[str, Sequence[float]],
    scales: Mapping[str, str],
    time: tuple[float, float] | None,
    theory: str,
    unphysical: bool = False,
    over: Subject | None = None,
) -> View:
    if time or unphysical or "trial" in at or "unit" in at:
        result.require_file("records")
    records = Records.of(result.file, result.root, at, time) if result.file else Records.none()
    searches = Searches.of(result.file, result.root) if result.file else None
    view = View.of(result, outputs, x, at, scales, records, Theory.of(theory), searches)
    if unphysical and not view.records.states:
        raise Error(f"{option('unphysical')} shows more branches of a bifurcation diagram, and the result is none")
    other = None if over is None else look_at(over, (), None, {}, {}, time, theory)
    if other:
        _require_comparable(view, other)
    return replace(view, unphysical=unphysical, other=other)


def natural_kinds(view: View) -> list[str]:
    """The most natural comes first."""
    possible = COMPARING if view.other else KINDS if view.subject.file else OF_OUTPUTS
    kinds = [name for name, kind in KINDS.items() if name in possible and kind.suits(view)]
    if not kinds:
        raise Error("the result has no outputs or records to draw")
    return sorted(kinds, key=lambda name: name not in OF_OUTPUTS) if view.subject.is_reworked else kinds


def render(view: View, kind: str, ax: borrowed.Borrowed | None = None) -> Figure:
    if kind not in KINDS:
        raise Error(f"there is no kind of picture '{kind}'; choose from {', '.join(KINDS)}")
    if view.other and kind not in COMPARING:
        raise Error(f"{option('over')} goes with the kinds {', '.join(COMPARING)}")
    if kind not in OF_OUTPUTS:
        view.subject.require_file(f"pictures of the kind '{kind}'")
    page = _one_page(view, KINDS[kind].page(view))
    is_partial = any("partial" in each.data.attrs for each in (view, view.other) if each)
    if ax is not None:
        return borrowed.fill(ax, page, "PARTIAL" * is_partial)
    title = str(view.data.attrs.get("title", ""))
    return compose(page, f"PARTIAL: {title or 'the study is not finished'}" if is_partial else title, view.describe())


def _one_page(view: View, page: Page) -> Page:
    """What the user named is drawn whole, however large that is."""
    if view.named:
        return page
    ranked = telling.ranked(view.data, list(dict.fromkeys(page.names)))
    page = page.cut(ranked)
    rest = [name for name in ranked if name not in page.names] + telling.ranked(view.data, page.further)
    if omitted := [wording.listed(rest)] * bool(rest) + list(page.omitted):
        note = f"left out: {'; '.join(omitted)}. Name them with {option('outputs')}"
        return replace(page, note=wording.joined(page.note, note))
    return page


def _require_comparable(view: View, other: View) -> None:
    view.subject.require_file("comparisons")
    if view.searches:
        deck = settings(other.data) if "deck_resolved" in other.data.attrs else {}
        if deck.get("optimum") and not datasets.is_of_a_search(other.data):  # its grid must not pass for its optima
            other.subject.require_file("the optima of the second result")
        return
    other.subject.require_file("comparisons of moments")
    for each in (view, other):
        if "mu1_t" not in each.records.sizes:
            cause = "is a bifurcation diagram" if each.records.states else "was run without record.moments"
            raise Error(f"{option('over')} compares optima, or moments in time; {each.subject.name} {cause}")


def _numbers(axis: str, values: ArrayLike) -> list[float]:
    try:
        numbers = [float(value) for value in np.ravel(list(values) if isinstance(values, Set) else values)]
    except (TypeError, ValueError):
        numbers = []
    if not numbers and axis not in ("trial", "unit"):
        raise Error(f"at= takes a number or a list of numbers for {axis}, not {values!r}")
    return numbers
