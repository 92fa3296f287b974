"""The results of runs without an output."""

import atexit
import functools
import hashlib
import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from ..result_file import fingerprint
from .writing import without_place


def output_for(study: Sequence[str], folder: Path) -> Path:
    """The same for the same call, which so resumes. `study` are its arguments, and `folder` holds its files."""
    digest = hashlib.sha256(ascii(without_place(" ".join(study), folder)).encode())
    for file in sorted(folder.iterdir()):
        digest.update(file.read_bytes())
    return Path(_folder(), f"unfinished-{digest.hexdigest()[:12]}.h5")


def kept(result: Path) -> Path:
    """Renames it after its study. A repeat then takes no more room, and an edited deck spares the earlier result."""
    return result.replace(result.with_name(f"{fingerprint(result)[:12]}.h5"))


@functools.cache
def _folder() -> str:
    """A folder that lasts until this process exits; a forked child leaves it alone."""
    folder, owner = tempfile.mkdtemp(prefix="stochres-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:
            shutil.rmtree(folder, ignore_errors=True)

    return folder
