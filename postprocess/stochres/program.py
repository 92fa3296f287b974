"""Finds and calls the stochres program, and finds the decks and scripts that come with it."""

import os
import shutil
import signal
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from .errors import Error

CHECKOUT = Path(__file__).resolve().parents[2]  # where tools/setup installed the package from
BAD_INPUT = 2
INCOMPLETE = 3  # the exit status of a run that is written, though some points diverged or did not converge
STOPPED = 75


def program() -> str:
    """By the same rule as slurm/site.sh."""
    built = Path(os.environ.get("STOCHRES_BUILD") or CHECKOUT / "build") / "bin" / "stochres"
    found = shutil.which(built) or shutil.which("stochres")
    if found is None:
        raise Error(f"stochres is neither at {built} nor on the PATH; set STOCHRES_BUILD to the build folder")
    return str(Path(found).absolute())


def mpirun() -> str:
    """The launcher of the MPI that the program was built with, where it stands beside it."""
    return shutil.which(Path(program()).with_name("mpirun")) or "mpirun"


def one_node() -> dict[str, str]:
    """The variables that mpirun needs for a local run."""
    lines = Path(__file__).with_name("one_node.env").read_text().splitlines()
    return dict(line.split("=", 1) for line in lines if not line.startswith("#"))


def launched(ranks: int, launcher: Sequence[str] | None) -> tuple[list[str], dict[str, str]]:
    """The words that start the program on so many ranks, and the variables that they need. By default on this node."""
    if launcher:
        return [*launcher, "-n", str(ranks), program()], {}
    start = [mpirun(), "-n", str(ranks)] if ranks > 1 else []
    return [*start, program()], one_node() | {"OMPI_MCA_orte_execute_quiet": "1"}  # a stop in good order is no abort


def shipped(name: str) -> Path:
    """A path such as "slurm/submit": in the program's installation, or else in a checkout."""
    prefix = Path(program()).resolve().parent.parent
    for root in (prefix / "share" / "stochres", CHECKOUT, prefix.parent):
        if (root / "slurm" / "job.sh").is_file():
            return root / name
    raise Error(f"{name} is neither in {prefix / 'share' / 'stochres'} nor in a checkout; use `cmake --install`")


def set_options(overrides: Iterable[str]) -> list[str]:
    return [word for override in overrides for word in ("--set", override)]


def output_of(command: Sequence[str], folder: Path | None = None) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    if done.returncode != 0:
        raise Error(f"{Path(command[0]).name} ended with status {done.returncode}:\n{done.stderr.rstrip()}")
    return done.stdout


def stored_warnings(result: str | os.PathLike[str]) -> list[str]:
    """Those of a finished result, each kind once."""
    lines = output_of([program(), "status", str(Path(result).absolute())]).splitlines()
    return [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]


def supervise(command: Sequence[str], folder: Path | None = None, defaults: Mapping[str, str] | None = None) -> int:
    """Runs a study and returns its exit status. `defaults` are variables that the user's environment overrides.

    A signal to stop is passed on, and the ranks get time to save. subprocess.run would kill them on Ctrl-C.
    """
    stops = []
    with subprocess.Popen(command, cwd=folder, env={**(defaults or {}), **os.environ}, stdin=subprocess.DEVNULL) as run:

        def stop(number: int, _frame: object) -> None:
            stops.append(number)
            run.send_signal(signal.SIGUSR1)  # the one that mpirun forwards at once

        handlers = {number: signal.signal(number, stop) for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1)}
        try:
            status = run.wait()
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
    if stops:
        return STOPPED
    return status if status >= 0 else 1
