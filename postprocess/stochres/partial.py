"""A study that is not finished, through `stochres peek`."""

import os
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .errors import Error, ResultError, level_of_caller
from .program import output_of, program


class PartialResultWarning(UserWarning):
    """The values come from the trials that happen to be finished."""


@contextmanager
def as_it_stands(path: str | os.PathLike[str]) -> Iterator[Path]:
    """The file to read: `path` itself, or for an unfinished study a temporary partial result."""
    output = Path(path)
    if output.exists() and Path(f"{output}.checkpoint/manifest").exists():
        message = f"{output} is from an earlier run; `stochres peek` shows the one that is not finished"
        warnings.warn(message, stacklevel=level_of_caller())
    if output.exists() or not Path(f"{output}.checkpoint").exists():
        yield output
        return
    with tempfile.TemporaryDirectory(prefix="stochres-") as folder:
        partial = Path(folder, f"{output.stem}.partial.h5")
        try:
            output_of([program(), "peek", str(output.absolute()), "-o", str(partial)])
        except (Error, OSError) as error:
            raise ResultError(f"{output} is not finished, and `stochres peek` cannot show it: {error}") from error
        yield partial if partial.exists() else output  # it may just have finished
