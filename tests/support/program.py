"""Runs the built program as a user would, alone or under mpirun."""

import contextlib
import csv
import io
import os
import shutil
import signal
import subprocess
import textwrap
import time
from pathlib import Path

import numpy as np

from stochres.program import one_node

REPOSITORY = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("STOCHRES_BUILD", REPOSITORY / "build")).resolve() / "bin"

MPIRUN = shutil.which(BIN / "mpirun") or "mpirun"
MPI_ENV = one_node() | {"OMPI_MCA_oob_tcp_if_include": "lo"}
PATIENCE = 120  # seconds; only a hang should reach it, even on a busy machine


def wait_until(condition, what="the condition", timeout=PATIENCE, every=0.02):
    """Polls until `condition()` is true, and returns its value."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        assert time.monotonic() < deadline, f"waited {timeout} s for {what}"
        time.sleep(every)
    return value


class Background:
    """A started command. Its output goes to files, so it can be read at any time and no pipe fills up."""

    def __init__(self, command, folder, env, logs, under_mpirun):
        self._under_mpirun = under_mpirun
        self._stdout, self._stderr = logs.with_suffix(".out"), logs.with_suffix(".err")
        with self._stdout.open("wb") as out, self._stderr.open("wb") as err:
            self.process = subprocess.Popen(
                command, cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=out, stderr=err
            )

    @property
    def stdout(self):
        return self._stdout.read_text(errors="replace")

    @property
    def stderr(self):
        return self._stderr.read_text(errors="replace")

    @property
    def running(self):
        return self.process.poll() is None

    def rank_pids(self):
        """The processes that compute: those that mpirun has started so far, or the program itself."""
        if not self.running:
            return []
        if not self._under_mpirun:
            return [self.process.pid]
        parents, names = {}, {}
        for stat in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                name, _, rest = stat.read_text().partition("(")[2].rpartition(")")
                parents[int(stat.parent.name)], names[int(stat.parent.name)] = int(rest.split()[1]), name
        # MPICH has a proxy in between.
        starters = {self.process.pid} | {
            pid for pid, parent in parents.items() if parent == self.process.pid and names[pid].startswith("hydra")
        }
        return sorted(pid for pid, parent in parents.items() if parent in starters and pid not in starters)

    def signal(self, number):
        """Signals what was started: mpirun, if there is one."""
        self.process.send_signal(number)

    def kill(self):
        """Ends the ranks and mpirun at once, as the loss of a node would."""
        for pid in self.rank_pids():
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.process.kill()
        self.process.wait()

    def wait(self, status=0, timeout=PATIENCE):
        """Waits for the end and checks the exit status: a number, a tuple of numbers, or None for any."""
        try:
            code = self.process.wait(timeout)
        except subprocess.TimeoutExpired:
            self.kill()
            raise AssertionError(f"{self.process.args} ran for over {timeout} s:\n{self.stderr}") from None
        allowed = status if isinstance(status, tuple) else (status,)
        assert status is None or code in allowed, f"{self.process.args} exited {code}, not {status}:\n{self.stderr}"
        return subprocess.CompletedProcess(self.process.args, code, self.stdout, self.stderr)


class Program:
    """`stochres("run", deck, "-o", "a.h5", ranks=2, status=0)` runs a command in `folder`."""

    def __init__(self, folder):
        self.folder = folder
        self._logs = folder.with_name(folder.name + "-logs")  # outside, so that a test can assert an empty folder
        self._logs.mkdir(exist_ok=True)
        self._started = []

    def __call__(self, *arguments, status=0, timeout=PATIENCE, **options):
        """Runs to the end and returns a CompletedProcess with text. Takes the options of `start`."""
        return self.start(*arguments, **options).wait(status, timeout)

    def start(self, *arguments, ranks=None, env=None, program="stochres"):
        """Starts a command, under mpirun if `ranks` is given. `program` is a name in bin/, or an absolute path."""
        path = BIN / program
        assert path.exists(), f"{path} is missing: run tools/build, or set STOCHRES_BUILD to the build folder"
        launcher = [MPIRUN, "-n", str(ranks)] if ranks else []
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("SLURM_")}
        self._started.append(
            Background(
                [*launcher, str(path), *map(str, arguments)],
                self.folder,
                inherited | MPI_ENV | {name: str(value) for name, value in (env or {}).items()},
                self._logs / str(len(self._started)),
                under_mpirun=bool(ranks),
            )
        )
        return self._started[-1]

    def deck(self, text, name="deck.yaml"):
        """Writes a deck or another input, from indented text or from exact bytes, and returns its path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else textwrap.dedent(text).lstrip("\n").encode())
        return path

    def result(self, text, *arguments, name="deck", **options):
        """Writes NAME.yaml, runs it, and returns the path of NAME.h5."""
        self("run", self.deck(text, f"{name}.yaml"), *arguments, **options)
        return self.folder / f"{name}.h5"

    def table(self, result, *arguments):
        """The columns of `stochres table`, in order: arrays of numbers, or of words."""
        header, *rows = csv.reader(io.StringIO(self("table", result, *arguments).stdout))
        assert all(len(row) == len(header) for row in rows), "the rows differ in length from the header"
        return {name: _numbers_or_words([row[i] for row in rows]) for i, name in enumerate(header)}

    def close(self):
        for started in self._started:
            if started.running:
                started.kill()


def _numbers_or_words(cells):
    try:
        return np.array([float(cell) for cell in cells])
    except ValueError:
        return np.array(cells)
