"""Graphs, signals and values for each unit, as the text of the tables that a deck names."""

import numbers
import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from ..errors import DeckError


def graph_table(graph: Any, is_directed: Any, key: str) -> tuple[str, dict[str, Any]]:
    """In the format of Matrix Market, which also counts the units without edges; and the keys that go with it.

    `is_directed` is what the deck says, or None.
    """
    from scipy import sparse  # a fifth of a second, which most scripts need not pay

    if is_directed not in (None, True, False):
        raise DeckError(f"network.directed: expected True or False, found {is_directed!r}")
    networkx = sys.modules.get("networkx")
    if networkx and isinstance(graph, networkx.Graph):
        if graph.is_directed() and is_directed is False:
            raise DeckError(f"{key}: is directed, and network.directed is False; take graph.to_undirected()")
        is_directed = is_directed or graph.is_directed()
        graph = _matrix_of_networkx(networkx, graph, key)
    elif isinstance(graph, pd.DataFrame):
        if not graph.index.equals(graph.columns):
            raise DeckError(
                f"{key}: the rows and columns of an adjacency matrix must have the same labels in one order"
            )
        graph = in_order_of_units(in_order_of_units(graph).T).T
    elif isinstance(graph, list | tuple | set) and any(isinstance(row, tuple) for row in graph):
        raise DeckError(f"{key}: looks like a list of edges; give networkx.Graph(edges), or a NumPy matrix")
    elif isinstance(graph, str):
        raise DeckError(f"{key}: expected a NetworkX graph or a matrix; a file goes into network.path, with type edges")
    matrix = graph if sparse.issparse(graph) else _numbers(graph, key)
    if matrix.ndim != 2 or not 0 < matrix.shape[0] == matrix.shape[1]:
        raise DeckError(f"{key}: expected a NetworkX graph or a square matrix, found the shape {matrix.shape}")
    entries = sparse.coo_array(matrix, copy=True)
    entries = sparse.csr_array((_numbers(entries.data, key), (entries.row, entries.col)), shape=entries.shape)
    entries.eliminate_zeros()
    entries.sort_indices()
    if not is_directed:
        if (unequal := (entries != entries.T).tocoo()).nnz:
            i, j = unequal.row[0], unequal.col[0]
            raise DeckError(
                f"{key}: is not symmetric at [{i}, {j}]; take (A + A.T)/2, or set network.directed to True, so that "
                "[i, j] is what unit i feels of j"
            )
        entries = sparse.tril(entries)
    entries = entries.tocoo()
    # A table needs a row, and the diagonal couples nothing.
    rows = _rows(" ", entries.row + 1, entries.col + 1, entries.data) or ["1 1 0"]
    size = entries.shape[0]
    head = f"%%MatrixMarket matrix coordinate real {'general' if is_directed else 'symmetric'}"
    return _text([head, f"{size} {size} {len(rows)}", *rows]), {"N": size} | ({"directed": True} if is_directed else {})


def in_order_of_units(values: Any) -> Any:
    """Whole numbers as the labels of pandas count as they do in a graph."""
    is_numbered = isinstance(values, pd.Series | pd.DataFrame) and values.index.dtype.kind in "iu"
    return values.sort_index() if is_numbered else values


def _matrix_of_networkx(networkx: Any, graph: Any, key: str) -> Any:
    """Whole numbers keep their order, as in a file, so that node 3 is unit 3 in whatever order the edges were added."""
    if not graph:
        raise DeckError(f"{key}: has no nodes")
    for *ends, weight in graph.edges(data="weight", default=1):
        if not isinstance(weight, numbers.Real | np.bool_):
            raise DeckError(f"{key}: the weight of the edge {tuple(ends)} is {weight!r}, not a number")
    nodes = sorted(graph) if all(isinstance(node, numbers.Integral) for node in graph) else list(graph)
    return networkx.to_scipy_sparse_array(graph, nodes, dtype=float).T  # there, a row acts on the columns


def signal_table(signal: Any, has_step: bool, key: str) -> str:
    """From times and values; or from values alone, if the deck gives their step."""
    if isinstance(signal, str):
        raise DeckError(f"{key}: expected arrays; a file goes into path, with type file")
    if isinstance(signal, xr.DataArray) and signal.ndim == 1 and signal.dims[0] in signal.coords:
        signal = signal.to_series()
    if isinstance(signal, pd.DataFrame):
        signal = _only_channel(signal, key)
    if isinstance(signal, pd.Series) and not _counts_rows(signal.index):
        signal = (signal.index, signal)
    is_pair = isinstance(signal, tuple | list) and len(signal) == 2 and np.ndim(signal[0]) > 0
    if is_pair and np.shape(signal[0]) != np.shape(signal[1]):
        raise DeckError(f"{key}: the times have the shape {np.shape(signal[0])}, and the values {np.shape(signal[1])}")
    columns = _numbers(signal, key)
    if columns.ndim == 1:
        if not has_step:
            raise DeckError(f"{key}: has no times; give the pair (times, values), or the key step beside it")
        return values_table(columns, key)
    if columns.ndim != 2 or 2 not in columns.shape:
        raise DeckError(f"{key}: expected the pair (times, values), found the shape {columns.shape}")
    if has_step:
        raise DeckError(f"{key}: has times of its own, so the key step must go")
    times, values = columns if is_pair or columns.shape[1] != 2 else columns.T
    if (falls := np.flatnonzero(np.diff(times) <= 0)).size:
        i = falls[0] + 1
        raise DeckError(f"{key}: the times must increase, and {times[i]:g} at index {i} follows {times[i - 1]:g}")
    return _text(["time,value", *_rows(",", times, values)])


def _only_channel(frame: pd.DataFrame, key: str) -> pd.Series:
    """Indexed by the column `t` or `time`, if there is one."""
    times = [name for name in frame if str(name).lower() in ("t", "time")]
    frame = frame.set_index(times[0]).rename_axis("time") if times else frame
    if frame.shape[1] != 1:
        raise DeckError(f"{key}: has {frame.shape[1]} columns that may be values; give the pair (times, values)")
    return frame.iloc[:, 0]


def _counts_rows(index: pd.Index) -> bool:
    """As the index that pandas gives to values without one."""
    return isinstance(index, pd.RangeIndex) and index.name is None and index.equals(pd.RangeIndex(index.size))


def values_table(values: Any, key: str) -> str:
    column = _numbers(values, key)
    if column.ndim != 1 or not column.size:
        raise DeckError(f"{key}: expected a row of numbers, found the shape {column.shape}")
    return _text(["value", *_rows(",", column)])


def _numbers(values: Any, key: str) -> NDArray[np.float64]:
    try:
        array = np.ma.asarray(values)
    except (TypeError, ValueError) as error:
        raise DeckError(f"{key}: is no array of numbers: {error}") from error
    if array.dtype.kind not in "biuf":
        raise DeckError(f"{key}: expected real numbers, found {type(values).__name__} of {array.dtype}")
    filled = np.asarray(np.ma.filled(array.astype(float), np.nan))
    if not np.isfinite(filled).all():
        raise DeckError(f"{key}: holds {filled[~np.isfinite(filled)].flat[0]}, which is no finite number")
    return filled


def _rows(separator: str, *columns: NDArray[Any]) -> list[str]:
    """With the digits that give each number back."""
    return [separator.join(map(repr, row)) for row in zip(*(each.tolist() for each in columns), strict=True)]


def _text(lines: Iterable[str]) -> str:
    return "\n".join(lines) + "\n"
