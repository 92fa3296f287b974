"""What is to be drawn: the numbers of a file or of a Dataset, and the file that holds the rest."""

import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import xarray as xr

from ..errors import Error, ResultError
from ..partial import as_it_stands
from ..result import source
from ..result_file import read
from . import datasets, doubts, tallies, warned

Given = str | os.PathLike[str] | xr.Dataset


@dataclass(frozen=True)
class Subject:
    data: xr.Dataset  # always with a status
    name: str
    file: Path | None = None
    root: xr.Dataset = field(default_factory=xr.Dataset)  # all that the file has at its root
    lack: str = ""  # why there is no file
    altered: frozenset[str] = frozenset()  # the outputs that theory and searches do not describe
    is_reworked: bool = False  # the user chose or computed variables, and so wants to see those

    def require_file(self, what: str) -> None:
        if not self.file:
            raise ResultError(f"{what} need the file of the result, but {self.lack}")


@contextmanager
def of(given: Given) -> Iterator[Subject]:
    """Its file lasts as long as the context. An unfinished study is taken as it stands."""
    if isinstance(given, xr.DataArray):
        given = given.to_dataset(name=given.name or "value")
    if not isinstance(given, xr.Dataset | str | os.PathLike):
        raise Error(f"a result is a path or an xarray.Dataset, and this is a {type(given).__name__}")
    if not isinstance(given, xr.Dataset):
        with as_it_stands(given) as file:
            root = _root(file)
            yield Subject(root, Path(given).name, file, root)
        return
    data = datasets.tidied(given)
    with ExitStack() as files:
        if datasets.is_of_a_search(data):
            subject = _alone(data, "the Dataset is a group of a result, and not the result", are_warnings_lost=False)
        else:
            try:
                path = source(given)
                subject = _with_file(data, path.name, files.enter_context(as_it_stands(path)))
            except ResultError as error:
                subject = _alone(data, str(error), are_warnings_lost="deck_resolved" in data.attrs)
        yield subject


def _root(file: Path) -> xr.Dataset:
    return tallies.with_flags(file, warned.with_warnings(file, read(file)))


def _with_file(data: xr.Dataset, name: str, file: Path) -> Subject:
    root = _root(file)
    try:
        stored = datasets.stored_at(data, root)
    except ResultError as error:
        return _alone(data, str(error), are_warnings_lost=True, altered=frozenset(map(str, data)))
    ours, theirs = ({name for name in each if _is_number(each, str(name))} for each in (data, root))
    data = tallies.with_own_flags(data)  # the file of an unfinished study may have more trials by now
    flags = {key: each | data.get(key, False) for key, each in stored.items() if doubts.is_flag(str(key))}
    data = data.assign(flags).assign(status=datasets.status(data, stored))
    data.attrs = root.attrs | data.attrs
    is_reworked = bool(ours - theirs or theirs - ours - {"trial_count"})
    altered = frozenset(map(str, ours - theirs if datasets.knows_its_keys(data) else ours))
    return Subject(data, name, file, root, altered=altered, is_reworked=is_reworked)


def _alone(data: xr.Dataset, lack: str, *, are_warnings_lost: bool, altered: frozenset[str] = frozenset()) -> Subject:
    if "status" not in data:
        shape = next(iter(data.values()))
        data["status"] = (shape.dims, np.full(shape.shape, "ok", dtype=object))
    data = tallies.with_own_flags(data).assign_attrs(warnings_unknown=are_warnings_lost)
    altered = altered if datasets.knows_its_keys(data) else frozenset(map(str, data))
    return Subject(data, "the Dataset", lack=lack, altered=altered)


def _is_number(data: xr.Dataset, name: str) -> bool:
    return data[name].dtype != object and not doubts.is_flag(name)
