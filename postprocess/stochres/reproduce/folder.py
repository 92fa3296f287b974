"""The papers that there are, and the user's own copy of one."""

import hashlib
import json
from pathlib import Path

from ..errors import Error
from ..program import shipped
from . import say
from .manifest import MANIFEST

_COPIED = ".copied.json"  # the digest of each file as it was copied, which tells an edit from an older version
_PRODUCTS = (".h5", ".png")


def papers() -> dict[str, Path]:
    return {path.parent.name: path.parent for path in sorted(shipped("inputs").glob(f"*/{MANIFEST}"))}


def source_of(paper: str) -> Path:
    """A shipped paper by its name, or any folder with a manifest."""
    if (Path(paper) / MANIFEST).is_file() and not (Path(paper) / _COPIED).exists():
        return Path(paper).resolve()
    known = papers()
    if paper.lower() not in known:
        raise Error(f"unknown paper '{paper}'; choose from {', '.join(known)}, or name a folder with a {MANIFEST}")
    return known[paper.lower()]


def copy_inputs(source: Path, folder: Path) -> None:
    """Brings the folder up to date, but keeps each file that the user has changed or put there."""
    folder.mkdir(parents=True, exist_ok=True)
    if folder.samefile(source):
        return
    try:
        copied = dict(json.loads((folder / _COPIED).read_text()))
    except (FileNotFoundError, TypeError, ValueError):
        copied = {}
    for original in sorted(source.iterdir()):
        if not original.is_file() or original.suffix in _PRODUCTS or original.name.startswith("."):
            continue
        copy, new = folder / original.name, _digest(original)
        old = _digest(copy) if copy.exists() else None
        if old not in (None, new, copied.get(copy.name)):
            say(f"using your {copy}, which differs from {original}; delete it to get that back")
            continue
        if old != new:
            copy.write_bytes(original.read_bytes())
        copied[copy.name] = new
    (folder / _COPIED).write_text(json.dumps(copied, indent=1))


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
