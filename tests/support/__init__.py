"""What the tests through the command line share: `from support import assert_same_result`."""

from .program import BIN, MPI_ENV, REPOSITORY, Background, Program, wait_until
from .results import assert_same_result, differences

__all__ = ["BIN", "MPI_ENV", "REPOSITORY", "Background", "Program", "assert_same_result", "differences", "wait_until"]
