"""The program as a child of an interactive Python."""

import contextlib
import os
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path


@contextlib.contextmanager
def started(command: Sequence[str], defaults: Mapping[str, str]) -> Iterator["subprocess.Popen[str]"]:
    """A process whose output can be read. If the block ends first, or Python dies, it saves its work and stops.

    `defaults` are variables that the user's environment overrides.
    """
    process = subprocess.Popen(
        [sys.executable, "-I", "-S", Path(__file__).with_name("guard.py"), *command],
        env={**defaults, **os.environ},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        # Ctrl-C and Jupyter signal the whole process group, and mpirun would then kill the ranks as they save.
        start_new_session=True,
    )
    try:
        yield process
    finally:
        process.communicate("stop")
