"""Includes point only downward, and each library stays in its folder."""

import re
from graphlib import TopologicalSorter

import pytest

from support import REPOSITORY

SOURCES = REPOSITORY / "src"
HOMES = {
    r"xxhash\.h": "core",
    r"Eigen/.*": "model continuation",
    r"fftw3\.h": "measure",
    r"hwy/.*": "simulate",
    r"(petsc|slepc)\w*\.h": "continuation",
    r"yaml-cpp/.*": "deck",
    r"mpi\.h": "parallel",
    r"(hdf5|H5)\w*\.h": "store",
    r"CLI/.*": "cli",
}
ANYWHERE = r"\w+|fmt/.*|sys/.*|(dlfcn|fcntl|iconv|sched|spawn|unistd|\w*intrin)\.h"


def includes(path, opening):
    code = re.sub(r'R"(\w*)\(.*?\)\1"', "", path.read_text(), flags=re.DOTALL)  # without the code that it emits
    return re.findall(rf'^\s*#\s*include\s*{opening}([^">]+)', code, re.MULTILINE)


def sources(folder):
    return sorted(folder.rglob("*.[ch]pp"))


def layers():
    """For each folder, all that lie below it according to src/CMakeLists.txt. A cycle raises an error."""
    uses = {}
    for arguments in re.findall(r"^stochres_layer\((.*?)\)", (SOURCES / "CMakeLists.txt").read_text(), re.M | re.S):
        folder, *used = re.split(r"\b(?:PUBLIC|PRIVATE)\b", arguments)[0].replace("USES", "").split()
        uses[folder] = set(used)
    below = {}
    for folder in TopologicalSorter(uses).static_order():
        below[folder] = uses[folder].union(*(below[used] for used in uses[folder]))
    return below


def strays(root):
    """The includes under `root` that break a rule, as "file: header"."""
    below, found = layers(), []
    for path in sources(root):
        name = path.relative_to(root)
        folder = name.parts[0]
        for header in includes(path, '"'):
            is_generated = header == "stochres_commit.hpp"
            if not is_generated and (header.split("/")[0] not in {folder, *below[folder]} or ".." in header):
                found.append(f"{name}: {header}")
        for header in includes(path, "<"):
            allowed = [ANYWHERE, *(pattern for pattern, home in HOMES.items() if folder in home.split())]
            if not any(re.fullmatch(pattern, header) for pattern in allowed):
                found.append(f"{name}: {header}")
    return found


def test_the_sources_keep_the_rules():
    assert set(layers()) == {path.name for path in SOURCES.iterdir() if path.is_dir()}
    assert strays(SOURCES) == []


@pytest.mark.parametrize(
    ("folder", "others"),
    [("store", {"model", "simulate", "continuation"}), ("moments", {"simulate"}), ("continuation", {"model"})],
)
def test_a_folder_does_without(folder, others):
    assert others <= set(layers())
    assert layers()[folder] & others == set()


@pytest.mark.parametrize("header", ['"store/hdf.hpp"', '"core/../run/shard.hpp"', "<run/shard.hpp>", "<hdf5.h>"])
def test_a_stray_include_is_found(tmp_path, header):
    (tmp_path / "model").mkdir()
    (tmp_path / "model" / "a.cpp").write_text(f'#include <vector>\n#include "core/text.hpp"\n#include {header}\n')
    assert strays(tmp_path) == [f"model/a.cpp: {header[1:-1]}"]


@pytest.mark.parametrize("header", ["simulate/kernels/pack.hpp", "continuation/solvers/petsc.hpp", "store/hdf.hpp"])
def test_a_library_does_not_leave_its_folder_through_a_header(header):
    home, carriers = header.split("/")[0], {header}
    ours = {str(path.relative_to(SOURCES)): set(includes(path, '"')) for path in sources(SOURCES)}
    while more := {name for name, included in ours.items() if included & carriers} - carriers:
        carriers |= more
    assert {name.split("/")[0] for name in carriers} == {home}
