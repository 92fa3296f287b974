"""tools/setup where it cannot install anything, as on a cluster."""

import os
import shutil

from support import REPOSITORY


def test_setup_names_what_is_missing_and_finds_what_a_module_provides(stochres, tmp_path):
    shutil.copytree(REPOSITORY / "tools", tmp_path / "tools")
    (tmp_path / "bin").mkdir()
    for name in ("bash", "dirname", "env", "nproc", "realpath", "cmake"):
        (tmp_path / "bin" / name).symlink_to(shutil.which(name))
    stochres.deck("", "a module/include/hwy/highway.h")
    env = {
        "PATH": tmp_path / "bin",
        "CXX": "absent",
        **dict.fromkeys(["STOCHRES_CONDA", "CONDA_EXE", "MAMBA_EXE"], ""),
        "CMAKE_PREFIX_PATH": f"/absent:{tmp_path}/a module",
    }

    lines = stochres(program=tmp_path / "tools" / "setup", env=env, status=1).stderr.splitlines()

    assert {"setup: missing: PETSc", "setup: missing: a C++20 compiler"} <= set(lines)
    assert not {"setup: missing: Highway", "setup: missing: CMake"} & set(lines)
    assert " petsc-dev " in lines[-1]
    assert not (tmp_path / ".venv").exists()


# Stands in for micromamba. Its environment has a Python that can make a venv, and a tool that answers every probe.
MANAGER = """#!/bin/bash
echo "$*; $CONDA_PKGS_DIRS" >>"$HOME/calls"
while [[ $1 != --prefix ]]; do shift; done
mkdir -p "$2"/{bin,conda-meta} && touch "$2/conda-meta/gxx.json"
for name in g++ cmake pkg-config mpirun mpicxx h5pcc; do ln -s "$(type -P true)" "$2/bin/$name"; done
printf '#!/bin/bash\\n[[ $2 != venv ]] || { mkdir -p "${!#}/bin"; cp "$0" "${!#}/bin/python"; }' >"$2/bin/python3"
chmod +x "$2/bin/python3"
"""


def test_setup_makes_the_environment_once_and_the_build_follows_it(stochres, tmp_path):
    checkout = tmp_path / "checkout"
    shutil.copytree(REPOSITORY / "tools", checkout / "tools")
    for name in ("environment.yml", "postprocess/pyproject.toml", "build/CMakeCache.txt"):
        stochres.deck("", f"checkout/{name}")
    stochres.deck(MANAGER, "bin/micromamba").chmod(0o755)
    env = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}", "HOME": tmp_path}
    env |= dict.fromkeys(["STOCHRES_BUILD", "STOCHRES_CONDA", "CONDA_PKGS_DIRS"], "")

    def calls_after(tool, *arguments):
        stochres(*arguments, program=checkout / "tools" / tool, env=env)
        return (tmp_path / "calls").read_text().splitlines()

    [call] = calls_after("setup", "--conda")
    assert f"--prefix {checkout}/.conda --file {checkout}/environment.yml; {checkout}/" in call
    assert len(calls_after("setup")) == len(calls_after("build")) == 1
    assert (checkout / "build/bin/mpirun").readlink() == checkout / ".conda/bin/mpirun"
    assert not (checkout / "build/CMakeCache.txt").exists()  # it was that of other libraries
    (tmp_path / "link").symlink_to(checkout)
    assert len(calls_after(tmp_path / "link/tools/setup")) == 1
    stochres.deck("changed", "checkout/environment.yml")
    assert len(calls_after("setup")) == 2
