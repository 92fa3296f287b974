"""The habits of network file systems: no locks, and open files that stay when they are removed."""

import shutil
import subprocess
import sys

import pytest

from support import Program, assert_same_result, wait_until
from support.studies import ENDLESS, LONGER, SWEEP, status, wait_until_computing

NO_LOCKS = r"""
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
int flock(int file, int operation) { errno = ENOLCK; return -1; }
#define REFUSING(name) int name(int file, int command, ...) { \
  va_list rest; va_start(rest, command); void* argument = va_arg(rest, void*); va_end(rest); \
  switch (command) { \
    case F_GETLK: case F_SETLK: case F_SETLKW: case F_OFD_GETLK: case F_OFD_SETLK: case F_OFD_SETLKW: \
      errno = ENOLCK; return -1; } \
  return ((int (*)(int, int, ...))dlsym(RTLD_NEXT, #name))(file, command, argument); }
REFUSING(fcntl)
REFUSING(fcntl64)
"""


@pytest.fixture(scope="module")
def no_locks(tmp_path_factory):
    """The variables under which every lock fails."""
    library = tmp_path_factory.mktemp("locks") / "no_locks.so"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", library, "-ldl"], input=NO_LOCKS, text=True, check=True
    )
    return {"LD_PRELOAD": library}


@pytest.mark.parametrize("io", ["ompio", "^ompio"])
def test_a_result_is_written_and_read_without_locks(stochres, no_locks, io):
    result = stochres.result(SWEEP, ranks=3, env=no_locks | {"OMPI_MCA_io": io})
    assert_same_result(result, stochres.result(SWEEP, name="usual"))
    assert "state: finished" in stochres("status", result, env=no_locks).stdout
    reading = (
        "import stochres.plot; print(stochres.load('deck.h5').rate.size); stochres.plot.draw('deck.h5', kind='raster')"
    )
    assert stochres("-c", reading, program=sys.executable, env=no_locks).stdout == "6\n"


def test_without_locks_a_run_shows_by_its_notes(stochres, no_locks):
    command = ("run", stochres.deck(SWEEP), *ENDLESS)
    first = stochres.start(*command, env=no_locks)
    wait_until_computing(first)
    wait_until(lambda: "state: running" in stochres("status", "deck.h5", env=no_locks).stdout, "a running state")
    assert "another run" in stochres(*command, env=no_locks, status=2).stderr
    first.kill()
    stochres(*command, "--walltime", "0.001s", env=no_locks, status=75)
    assert "state: stopped" in stochres("status", "deck.h5", env=no_locks).stdout


def test_a_run_whose_lock_does_not_show_is_not_run_over(stochres):
    command = ("run", stochres.deck(SWEEP), "--set", "trials=1000000", "--checkpoint-every", "0.1s")
    first = stochres.start(*command)
    wait_until(lambda: list(stochres.folder.glob("*.checkpoint/log-*")), "a log")
    (stochres.folder / "deck.h5.checkpoint/lock").unlink()
    assert "another run" in stochres(*command, status=2).stderr
    next(stochres.folder.glob("*.checkpoint/log-*")).unlink()
    assert "has been removed" in first.wait(1).stderr


def test_a_file_that_outlasts_its_checkpoint_does_not_hide_the_result(stochres):
    stochres.result(SWEEP)
    stochres.deck("", "deck.h5.checkpoint/.nfs0001")
    assert status(stochres, "deck.h5")["state"] == "finished"


@pytest.fixture
def renaming(tmp_path):
    """The program, in a FUSE mount. That renames a removed file which is open, as NFS does."""
    disk, mount = tmp_path / "disk", tmp_path / "mount"
    disk.mkdir()
    mount.mkdir()
    if (
        not shutil.which("bindfs")
        or subprocess.run(["bindfs", "--no-allow-other", disk, mount], check=False).returncode
    ):
        pytest.skip("needs bindfs, and the right to mount")
    program = Program(mount)
    yield program
    program.close()
    subprocess.run(["fusermount", "-uz", mount], check=True)


def test_a_finished_run_leaves_no_checkpoint_where_open_files_stay(renaming):
    renaming("run", renaming.deck(SWEEP), *LONGER, "--walltime", "0.001s", ranks=2, status=75)
    renaming("run", "deck.yaml", *LONGER, ranks=2)
    assert sorted(path.name for path in renaming.folder.iterdir()) == ["deck.h5", "deck.yaml"]
