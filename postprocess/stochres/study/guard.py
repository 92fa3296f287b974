"""A script that runs a command, and asks it to save and stop as soon as its own standard input ends or has a byte.

The input ends whatever becomes of the caller, so no study goes on unwatched. It uses the standard library alone.
"""

import os
import select
import signal
import subprocess
import sys

STOP = signal.SIGUSR1  # the one signal that mpirun passes on and then waits


def main(command: list[str]) -> int:
    signal.signal(STOP, lambda _number, _frame: None)
    signal.signal(signal.SIGCHLD, lambda _number, _frame: None)
    child_ended, wake = os.pipe()
    os.set_blocking(wake, False)
    signal.set_wakeup_fd(wake)
    try:
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL)
    except OSError as error:
        print(f"{command[0]} cannot be started: {error.strerror}")
        return 127
    is_stopping = False
    while child.poll() is None:
        if is_stopping:  # again and again, since mpirun loses a signal that comes before its ranks exist
            child.send_signal(STOP)
        ready, _, _ = select.select([child_ended] if is_stopping else [child_ended, 0], [], [], 0.5)
        is_stopping |= 0 in ready
        if child_ended in ready:
            os.read(child_ended, 64)
    if is_stopping:  # a launcher that is a script dies of the signal, and leaves its children running
        os.killpg(0, STOP)
    return child.returncode if child.returncode >= 0 else 128 - child.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
