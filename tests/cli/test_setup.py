"""tools/setup where it cannot install anything, as on a cluster."""

import shutil

from support import REPOSITORY


def test_setup_names_what_is_missing_and_finds_what_a_module_provides(stochres, tmp_path):
    shutil.copytree(REPOSITORY / "tools", tmp_path / "tools")
    (tmp_path / "bin").mkdir()
    for name in ("bash", "dirname", "env", "nproc", "realpath", "cmake"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    stochres.deck("", "a module/include/hwy/highway.h")
    env = {"PATH": tmp_path / "bin", "CXX": "absent", "CMAKE_PREFIX_PATH": f"/absent:{tmp_path}/a module"}

    lines = stochres(program=tmp_path / "tools" / "setup", env=env, status=1).stderr.splitlines()

    assert {"setup: missing: PETSc", "setup: missing: a C++20 compiler"} <= set(lines)
    assert not {"setup: missing: Highway", "setup: missing: CMake"} & set(lines)
    assert " petsc-dev " in lines[-1]
    assert not (tmp_path / ".venv").exists()
