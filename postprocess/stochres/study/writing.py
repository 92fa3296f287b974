"""Writes a deck of Python objects as the files that the program reads."""

import os
import re
import subprocess
import tempfile
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..errors import DeckError, Error, StudyWarning, level_of_caller
from ..program import BAD_INPUT, program
from .messages import Messages
from .translation import Translation, to_yaml

Deck = Mapping[str, Any]
DECK_NAME = "deck.yaml"  # of a deck that only the program sees


def absolute(file: str) -> str:
    return str(Path(file).expanduser().absolute())


def save_deck(deck: Deck, path: str | os.PathLike[str], *, check: bool = True) -> Path:
    """Writes the study that `run` would make of `deck`, for `stochres run` or `slurm/submit`, and returns the path.

    A graph, a signal or values for each unit go into files beside it, whose names begin with that of the deck.
    With `check`, and if the program is at hand, a bad deck raises DeckError and nothing is written.
    """
    target = Path(path).expanduser()
    if not isinstance(deck, Mapping):
        raise DeckError(f"save_deck takes a dict and then a path, not a {type(deck).__name__}")
    if target.suffix == ".h5":
        raise Error(f"{target} is the name of a result; that of a deck ends in .yaml")
    folder = target.parent.resolve()
    files = files_of(deck, target.name, f"{target.stem}-", lambda file: _from_folder(folder, file))
    if check:
        _check(deck)
    write(files, folder)
    return target


def files_of(
    deck: Deck, name: str = DECK_NAME, stem: str = "", name_file: Callable[[str], str] = absolute
) -> dict[str, str]:
    """The texts of a deck's tables and then of the deck, by name."""
    translation = Translation(stem, name_file)
    text = to_yaml(translation.plain(deck))
    return translation.files | {name: text}


def write(files: Mapping[str, str], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def without_place(message: str, folder: Path) -> str:
    """The user has never seen the files that were written for the program, so their lines mean nothing."""
    return re.sub(rf"{re.escape(str(folder))}/({re.escape(DECK_NAME)}(:\d+)*: )?", "", message)


def _from_folder(folder: Path, file: str) -> str:
    """A relative path stays one, so that the deck can move to a cluster together with its files."""
    path = Path(file).expanduser()
    return str(path) if path.is_absolute() else os.path.relpath(path.parent.resolve() / path.name, folder)


def _check(deck: Deck) -> None:
    try:
        command = [program(), "check"]
    except Error:
        return
    with tempfile.TemporaryDirectory(prefix="stochres-") as name:
        folder = Path(name)
        write(files_of(deck), folder)
        done = subprocess.run(
            [*command, folder / DECK_NAME], capture_output=True, text=True, errors="replace", check=False
        )
    messages = Messages()
    for line in without_place(done.stderr, folder).splitlines():
        if warning := messages.take(line):
            warnings.warn(warning, StudyWarning, stacklevel=level_of_caller())
    if done.returncode == BAD_INPUT:
        raise DeckError(messages.error())
    if done.returncode != 0:  # perhaps a fault of this machine alone
        warnings.warn(f"the deck could not be checked: {messages.error()}", StudyWarning, stacklevel=level_of_caller())
