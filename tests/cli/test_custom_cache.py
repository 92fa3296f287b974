"""The cache of compiled models. A script stands in for the compiler, and hands over a library that a real one made."""

import shutil

import pytest

from support import BIN, REPOSITORY, Program, assert_same_result
from support.custom import CUSTOM

DECK = CUSTOM + "time: {dt: 0.05, duration: 500}\ntrials: 4\nmeasures: [rate, moments]\n"
# It keeps its arguments, and is slow enough for jobs to meet.
COMPILER = """
    #!/bin/sh
    here=$(dirname "$0")
    echo "$@" >>"$here/calls"
    while [ "$1" != -o ]; do shift; done
    sleep 0.3
    cp "$here/library" "$2"
"""
NO_COMPILER = {"STOCHRES_CXX": "no-such-compiler"}


@pytest.fixture(scope="module")
def compiled(tmp_path_factory, compiled_models):
    """The result of DECK, and the library that gave it."""
    program = Program(tmp_path_factory.mktemp("compiled"))
    result = program.result(DECK)
    # A cache that cannot be filled is left with the lock, which has the library's name.
    program("check", "deck.yaml", env=NO_COMPILER | {"STOCHRES_CACHE": "empty"}, status=1)
    (lock,) = (program.folder / "empty").iterdir()
    return result, compiled_models / lock.with_suffix(".so").name


@pytest.fixture
def env(stochres, compiled):
    stochres.deck(DECK)
    shutil.copy(compiled[1], stochres.folder / "library")
    compiler = stochres.deck(COMPILER, "compiler")
    compiler.chmod(0o755)
    return {"STOCHRES_CXX": compiler, "STOCHRES_CACHE": stochres.folder / "a cache; $(false)"}


def calls(stochres):
    return (stochres.folder / "calls").read_text().splitlines()


def test_concurrent_jobs_and_their_ranks_compile_once(stochres, compiled, env):
    jobs = [
        stochres.start("run", "deck.yaml", "-o", f"{i}.h5", ranks=n, env=env) for i, n in enumerate([None, None, 3])
    ]
    for i, job in enumerate(jobs):
        job.wait()
        assert_same_result(compiled[0], stochres.folder / f"{i}.h5")
    stochres("run", "deck.yaml", "--set", "model.parameters.beta=[0.1, 0.2]", "--set", "method=heun", env=env)
    assert len(calls(stochres)) == 1
    assert sorted(path.suffix for path in env["STOCHRES_CACHE"].iterdir()) == [".lock", ".so"]


def test_check_fills_the_cache_for_nodes_without_a_compiler(stochres, compiled, env):
    refused = stochres("run", "deck.yaml", env=env | NO_COMPILER, status=1)
    assert "no-such-compiler cannot be run" in refused.stderr
    assert "run `stochres check`" in refused.stderr
    assert not list(stochres.folder.glob("deck.h5*"))

    stochres("check", "deck.yaml", env=env)
    stochres("run", "deck.yaml", env=env | NO_COMPILER)
    assert_same_result(compiled[0], stochres.folder / "deck.h5")


def test_a_damaged_library_is_compiled_again(stochres, compiled, env):
    stochres("run", "deck.yaml", "-o", "first.h5", env=env)
    (library,) = env["STOCHRES_CACHE"].glob("*.so")
    library.write_bytes(library.read_bytes()[:5000])
    stochres("run", "deck.yaml", env=env)
    assert len(calls(stochres)) == 2
    assert_same_result(compiled[0], stochres.folder / "deck.h5")


def test_a_copy_of_the_program_needs_no_checkout_and_keeps_its_cache_private(stochres, env):
    copy = shutil.copy(BIN / "stochres", stochres.folder)
    stochres(
        "run", "deck.yaml", program=copy, env=env | {"STOCHRES_CACHE": "", "XDG_CACHE_HOME": stochres.folder / "home"}
    )
    assert str(REPOSITORY / "src") not in calls(stochres)[0]
    assert (stochres.folder / "home" / "stochres").stat().st_mode & 0o777 == 0o700


def test_a_failing_compiler_and_an_unusable_cache_are_reported(stochres, env):
    unusable = stochres("run", "deck.yaml", env=env | {"STOCHRES_CACHE": "deck.yaml/cache"}, status=1)
    assert "STOCHRES_CACHE chooses the folder" in unusable.stderr
    stochres.deck("#!/bin/sh\necho out of memory\nexit 4\n", "compiler").chmod(0o755)
    assert "exited with status 4\n  out of memory" in stochres("run", "deck.yaml", env=env, status=1).stderr
