"""Finds and calls the stochres program."""

import os
import shutil
import subprocess
from pathlib import Path

from .errors import Error

CHECKOUT = Path(__file__).resolve().parents[2]  # where tools/setup installed the package from


def program() -> str:
    """By the same rule as slurm/site.sh."""
    built = Path(os.environ.get("STOCHRES_BUILD") or CHECKOUT / "build") / "bin" / "stochres"
    found = shutil.which(built) or shutil.which("stochres")
    if found is None:
        raise Error(f"stochres is neither at {built} nor on the PATH; set STOCHRES_BUILD to the build folder")
    return found


def output_of(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Error(f"{Path(command[0]).name} ended with status {done.returncode}:\n{done.stderr.rstrip()}")
    return done.stdout
