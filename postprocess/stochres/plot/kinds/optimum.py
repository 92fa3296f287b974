"""The optima along the axes that were not searched, as curves or as single values."""

from dataclasses import replace

from ...errors import Error
from ..page import Page
from ..view import View
from ..wording import option
from . import curves, values


def suits(view: View) -> bool:
    return view.searches is not None and (not view.named or bool(set(view.named) & set(view.searches.findings)))


def page(view: View) -> Page:
    if not view.searches:
        raise Error("'optimum' needs a result whose deck has `optimum`, and no shard of one")
    if view.x in view.searches.over:
        raise Error(f"{view.x} was searched, so the optima do not run along it")
    data = view.searches.rows(view.data)
    peak = view.searches.findings[-1]
    outputs = [peak if name == data.attrs["of"] else name for name in view.named] or view.searches.findings
    if missing := [name for name in outputs if name not in data]:
        raise Error(f"the optima have no {missing[0]}")
    axes = [axis for axis in view.axes if axis in data.dims]
    subject = replace(view.subject, altered=frozenset())  # all of these numbers are the file's
    optima = replace(view, subject=subject, data=data, outputs=outputs, omitted=[], axes=axes, searches=None)
    if view.other and not axes:
        raise Error(f"{option('over')} needs optima along an axis")
    return curves.page(optima) if axes else values.page(optima)
