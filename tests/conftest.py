"""Fixtures for all Python tests. The helpers that they are made of are in support/."""

import os

import pytest

pytest.register_assert_rewrite("support")

from support import Program  # noqa: E402


@pytest.fixture(scope="session", autouse=True)
def compiled_models(tmp_path_factory):
    """One cache for all tests and workers of a run, in place of the user's."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "compiled models"
    os.environ["STOCHRES_CACHE"] = str(folder)
    return folder


@pytest.fixture
def stochres(tmp_path):
    """The built program, working in the test's own folder."""
    program = Program(tmp_path)
    yield program
    program.close()


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    """The same for results that the tests of a module share."""
    return Program(tmp_path_factory.mktemp("shared"))
