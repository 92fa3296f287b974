"""Runs a study from Python."""

import contextlib
import functools
import numbers
import os
import shlex
import sys
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from datetime import timedelta
from pathlib import Path
from typing import Any

import xarray as xr
from tqdm import tqdm

from ..errors import DeckError, Error, RunError, Stopped, StudyWarning, level_of_caller
from ..program import BAD_INPUT, INCOMPLETE, STOPPED, launched, set_options, stored_warnings
from ..result import load
from . import temporary
from .messages import Messages
from .process import started
from .translation import Translation, to_yaml, with_data_in_place
from .writing import DECK_NAME, Deck, absolute, files_of, without_place, write

_BAR = "stochres {n:3d}% |{bar:30}| {elapsed}{postfix}"


def run(
    deck: Deck | str | os.PathLike[str],
    *,
    output: str | os.PathLike[str] | None = None,
    ranks: int = 1,
    overrides: Mapping[str, Any] | None = None,
    overwrite: bool = False,
    walltime: float | str | timedelta | None = None,
    spread_first: bool = False,
    launcher: str | Sequence[str] | None = None,
    progress: bool = True,
) -> xr.Dataset:
    """Runs a study, and returns its result as `load` does. After a stop, the same call resumes.

    deck: a dict, or the path of a YAML file. In a dict, an array or a range is an axis. `network.graph` takes a
        NetworkX graph or a matrix, and `stimulus.signal` the pair (times, values).
    output: the result file. Without one it is temporary, and lasts as long as this Python does.
    ranks: the number of MPI processes, which changes no number of the result.
    overrides: keys to change, such as {"model.D": 0.01}. None removes a key.
    overwrite: whether to compute afresh, and replace whatever is at the output.
    walltime: the seconds, or a time such as "15m", after which to save and raise Stopped.
    spread_first: whether to compute a few trials at every point before the rest.
    launcher: what starts the ranks in place of a local mpirun, such as "srun --mpi=pmix".
    progress: whether to show a bar.

    Raises DeckError for a bad deck and RunError for a failure. The program's warnings come as StudyWarning.
    On a KeyboardInterrupt the ranks save their work first.
    """
    if isinstance(ranks, bool) or not isinstance(ranks, numbers.Integral) or ranks < 1:
        raise Error(f"ranks must be a whole number of at least 1, not {ranks!r}")
    if not isinstance(overrides or {}, Mapping):
        raise Error("overrides must be a dict, such as {'model.D': 0.01}")
    start, variables = launched(ranks, shlex.split(launcher) if isinstance(launcher, str) else launcher)
    options = ["--spread-first"] if spread_first else []
    if overwrite or output is None:  # a file that the deck names may have changed; a checkpoint that fits still resumes
        options.append("--overwrite")
    if walltime is not None:
        time = walltime.total_seconds() if isinstance(walltime, timedelta) else walltime
        options += ["--walltime", f"{float(time):f}s" if isinstance(time, numbers.Real) else str(time)]
    with tempfile.TemporaryDirectory(prefix="stochres-") as name:
        folder = Path(name)
        study = _write_study(deck, overrides or {}, folder)
        result = temporary.output_for(study, folder) if output is None else Path(output).expanduser()
        command = [*start, "run", *study, "-o", str(result.absolute()), *options]
        _follow(command, variables, folder, result, progress)
    return load(temporary.kept(result) if output is None else result)


def _write_study(deck: Deck | str | os.PathLike[str], overrides: Mapping[str, Any], folder: Path) -> list[str]:
    """Returns the arguments that name the study."""
    if isinstance(deck, Mapping):
        deck, overrides = with_data_in_place(deck, overrides)
        write(files_of(deck), folder)
        deck = folder / DECK_NAME
    elif not isinstance(deck, str | os.PathLike) or "\n" in os.fspath(deck):
        raise DeckError("a deck is a dict, or the path of a YAML file")
    elif data := overrides.keys() - with_data_in_place({}, overrides)[1].keys():
        raise DeckError(f"{min(data)}: only a dict has this key; for a file, override its whole section")
    translation = Translation(f"{folder}/set-", absolute)
    changes = {key: translation.plain(value, tuple(key.split("."))) for key, value in overrides.items()}
    write(translation.files, folder)
    texts = (f"{key}={to_yaml(value, on_one_line=True)}" for key, value in changes.items())
    return [absolute(os.fspath(deck)), *set_options(texts)]


def _follow(command: Sequence[str], variables: Mapping[str, str], folder: Path, result: Path, shows_bar: bool) -> None:
    messages, told = Messages(), set[str]()

    def warn(text: str) -> None:
        if text not in told:
            told.add(text)
            with tqdm.external_write_mode(sys.stderr):
                warnings.warn(text, StudyWarning, stacklevel=level_of_caller())

    with contextlib.ExitStack() as stack:

        @functools.cache
        def bar() -> "tqdm[Any]":
            return stack.enter_context(tqdm(total=100, bar_format=_BAR, disable=not shows_bar))

        def show(percent: int, remark: str) -> None:
            bar().n = percent
            bar().set_postfix_str(remark)

        process = stack.enter_context(started(command, {**variables, "STOCHRES_PROGRESS": "0.25s"}))
        for line in process.stdout or ():
            if warning := messages.take(without_place(line, folder)):
                warn(warning)
            elif messages.percent is not None:
                show(messages.percent, messages.remark)
        status = process.wait()
        if status in (0, INCOMPLETE):
            show(100, "already finished" if messages.was_finished else "")
    if status == BAD_INPUT:
        raise DeckError(messages.error())
    if status == STOPPED:
        raise Stopped(f"{result}: {messages.stop}")
    if status not in (0, INCOMPLETE):
        raise RunError(f"stochres ended with status {status}: {messages.error()}")
    if messages.was_finished:
        for warning in stored_warnings(result):
            warn(warning)
