"""Sorts what the program says on standard error."""

import re
from collections import deque

_PREFIX = "stochres: "
_PROGRESS = re.compile(r"(checking the points: )?(\d+)% done(?:, (.*))?")
_RESUMING = re.compile(r".*; resuming with (\d+)% done.*")
_IN_PYTHON = {
    "Choose another output with -o, or give --overwrite": "Choose another `output`, or give overwrite=True",
    "choose another with -o": "choose another `output`",
    "--set ": "override ",
    "run the same command again": "make the same call again",
}


class Messages:
    """Takes the lines of one launch."""

    def __init__(self) -> None:
        self.percent: int | None = None  # until the deck is accepted, or takes long to check
        self.remark = ""  # on the progress, such as the time left
        self.stop = "stopped; make the same call again to go on"
        self.was_finished = False  # before this launch
        self._error: list[str] = []
        self._is_in_error = False
        self._foreign: deque[str] = deque(maxlen=20)  # the last words of MPI or a library

    def take(self, line: str) -> str | None:
        """Returns the warning that the line holds, if any."""
        line = line.rstrip()
        for words, python in _IN_PYTHON.items():
            line = line.replace(words, python)
        if not line.startswith(_PREFIX):
            self._is_in_error &= not line.startswith("-----")  # so mpirun frames its own report
            (self._error if self._is_in_error else self._foreign).append(line)
            return None
        text = line.removeprefix(_PREFIX)
        self._is_in_error = text.startswith("error: ")
        if self._is_in_error:
            self._error.append(text.removeprefix("error: "))
        elif text.startswith("warning: "):
            # Whoever follows the run gives those themselves.
            return None if text.startswith("warning: the result holds ") else text.removeprefix("warning: ")
        elif text.startswith("stopped "):
            self.stop = text
        elif text.endswith("; nothing to do"):
            self.was_finished = True
        elif progress := _PROGRESS.fullmatch(text):
            self.percent, self.remark = int(progress[2]), "checking the points" if progress[1] else progress[3] or ""
        elif resuming := _RESUMING.fullmatch(text):
            self.percent, self.remark = int(resuming[1]), "resuming"
        else:
            self.percent, self.remark = self.percent or 0, "compiling" if text.startswith("compiling") else ""
        return None

    def error(self) -> str:
        return "\n".join(self._error or self._foreign).strip()
