"""figures.yaml: the decks of a paper, their quick size, and its pictures."""

import json
import re
import shlex
from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..deck import parse
from ..errors import Error
from ..program import set_options

MANIFEST = "figures.yaml"


@dataclass(frozen=True)
class Deck:
    name: str
    quick: list[str]  # the overrides of the quick size
    needs: list[str]  # the earlier decks whose results it reads

    def arguments(self, *, full: bool) -> list[str]:
        """Of `stochres run` or `stochres check`, in the paper's folder."""
        return [f"{self.name}.yaml", *set_options([] if full else self.quick)]


@dataclass(frozen=True)
class Picture:
    name: str
    arguments: list[str]  # of stochres-plot
    needs: list[str]


@dataclass(frozen=True)
class Manifest:
    paper: str
    decks: list[Deck]
    pictures: list[Picture]

    def only(self, names: Collection[str]) -> "Manifest":
        """These pictures, and the decks that lead to them."""
        known = [picture.name for picture in self.pictures]
        if unknown := [name for name in names if name not in known]:
            raise Error(f"there is no picture '{unknown[0]}'; choose from {', '.join(known)}")
        pictures = [picture for picture in self.pictures if picture.name in names]
        needed = {name for picture in pictures for name in picture.needs}
        for deck in reversed(self.decks):
            needed.update(deck.needs if deck.name in needed else [])
        return replace(self, decks=[deck for deck in self.decks if deck.name in needed], pictures=pictures)


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        top = _mapping(parse(path.read_bytes(), "the file"), "the top level", ["paper", "decks", "pictures"])
        decks: list[Deck] = []
        for name, entry in _mapping(top.get("decks"), "decks").items():
            decks.append(_deck(folder, name, entry, decks))
        if not decks:
            raise Error("decks: none is listed")
        pictures = [_picture(name, line, decks) for name, line in _mapping(top.get("pictures"), "pictures").items()]
    except (Error, FileNotFoundError) as error:
        raise Error(f"{path}: {error}") from error
    return Manifest(str(top.get("paper", folder.name)), decks, pictures)


def _mapping(node: object, place: str, keys: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(node, dict | None):
        raise Error(f"{place}: expected keys with their values")
    entries = {str(key): value for key, value in (node or {}).items()}
    if keys is not None and (unknown := [key for key in entries if key not in keys]):
        raise Error(f"{place}: unknown key '{unknown[0]}'; choose from {', '.join(keys)}")
    return entries


def _deck(folder: Path, name: str, entry: object, earlier: list[Deck]) -> Deck:
    path = folder / f"{name}.yaml"
    if not path.is_file():
        raise Error(f"decks.{name}: {path.name} does not exist")
    quick = _mapping(_mapping(entry, f"decks.{name}", ["quick"]).get("quick"), f"decks.{name}.quick")
    overrides = [f"{key}={json.dumps(value, ensure_ascii=False)}" for key, value in quick.items()]
    # Only the program can parse every deck. Without its zeros, UTF-16 shows the names too.
    text = path.read_bytes().replace(b"\0", b"").decode(errors="replace")
    return Deck(name, overrides, _named("\n".join([re.sub(r"(^|\s)#.*", "", text), *overrides]), earlier))


def _picture(name: str, line: object, decks: list[Deck]) -> Picture:
    if not isinstance(line, str) or not (needs := _named(line, decks)):
        raise Error(f"pictures.{name}: expected the arguments of stochres-plot, such as {decks[0].name}.h5 -y rate")
    try:
        return Picture(name, shlex.split(line), needs)
    except ValueError as error:
        raise Error(f"pictures.{name}: {error}") from error


def _named(text: str, decks: list[Deck]) -> list[str]:
    """The decks whose results the text names."""
    return [deck.name for deck in decks if re.search(rf"(?<![\w.-]){re.escape(deck.name)}\.h5\b", text)]
