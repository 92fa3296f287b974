"""Fixtures for all Python tests. The helpers that they are made of are in support/."""

import pytest

pytest.register_assert_rewrite("support")

from support import Program  # noqa: E402


@pytest.fixture
def stochres(tmp_path):
    """The built program, working in the test's own folder."""
    program = Program(tmp_path)
    yield program
    program.close()
