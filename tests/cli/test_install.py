"""An installed program and an installed Python package, away from the checkout."""

import os
import shutil
import sys
import zipfile

import pytest

from support import BIN, REPOSITORY, Program

pytestmark = pytest.mark.xdist_group("install")

BUILD = BIN.parent
BRIEF = ("--set", "time.duration=20", "--set", "trials=2")
# x rises from -1 to 0, so it has one event.
CUSTOM = """
    model:
      type: custom
      variables: {x: {drift: -x, initial: -1}}
      event: {variable: x, threshold: -0.5, rearm: -0.75}
    time: {dt: 0.01, duration: 4}
    trials: 1
    measures: [rate]
"""


def tool(name):
    return shutil.which(name) or pytest.skip(f"needs {name}")


def files(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Installed in one place and then moved."""
    here = Program(tmp_path_factory.mktemp("installed"))
    here("--install", BUILD, "--prefix", here.folder / "first", program=tool("cmake"))
    return (here.folder / "first").rename(here.folder / "my software")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built by pip from a git URL, without the network."""
    here = Program(tmp_path_factory.mktemp("repository"))
    leftovers = shutil.ignore_patterns("__pycache__", "*.egg-info", "build", ".*")
    shutil.copytree(REPOSITORY / "postprocess", here.folder / "postprocess", symlinks=True, ignore=leftovers)
    shutil.copy(REPOSITORY / "LICENSE", here.folder)
    for words in ("init", "add .", "-c user.name=test -c user.email=test -c commit.gpgsign=false commit -m all"):
        here(*words.split(), program=tool("git"))
    url = f"git+{here.folder.as_uri()}#subdirectory=postprocess"
    here("-m", "pip", "wheel", "--no-deps", "--no-index", "--no-build-isolation", url, program=sys.executable)
    return next(here.folder.glob("*.whl"))


def test_the_installed_program_runs_a_shipped_deck_and_a_custom_model(stochres, prefix):
    installed = {"program": prefix / "bin" / "stochres", "env": {"STOCHRES_CACHE": stochres.folder / "cache"}}
    stochres("run", prefix / "share/stochres/inputs/kanamaru/fig1.yaml", *BRIEF, ranks=2, **installed)
    assert stochres.table("fig1.h5")["C"].size == 72
    assert stochres.table(stochres.result(CUSTOM, **installed))["rate"] == [0.25]


def test_the_installed_job_script_finds_its_own_program(stochres, prefix):
    stochres.deck('#!/bin/sh\nwhile [ "${1#-}" != "$1" ]; do shift; done\nSLURM_JOB_ID=7 "$@"\n', "bin/sbatch").chmod(
        0o755
    )
    stochres.deck('#!/bin/sh\necho "$@"\n', "bin/srun").chmod(0o755)
    env = {"PATH": f"{stochres.folder}/bin:{os.environ['PATH']}", "STOCHRES_BUILD": ""}
    deck = prefix / "share/stochres/inputs/gong/fig1.yaml"
    launch = stochres("run", deck, program=prefix / "bin" / "stochres-submit", env=env).stdout
    assert f"-n 1 {prefix}/bin/stochres run {deck}" in launch


@pytest.mark.parametrize("kind", ["TGZ", "DEB"])
def test_a_package_holds_the_installation(stochres, prefix, kind):
    unpack = tool("dpkg-deb" if kind == "DEB" else "tar")
    # The search for the packages of the libraries takes longer than all the rest.
    options = ["-G", kind, "-B", stochres.folder, "-D", "CPACK_DEBIAN_PACKAGE_SHLIBDEPS=OFF"]
    stochres("--config", BUILD / "CPackConfig.cmake", *options, program=tool("cpack"))
    [package] = [path for path in stochres.folder.glob("stochres*") if path.is_file()]
    (stochres.folder / "root").mkdir()
    stochres(*(["-x", package] if kind == "DEB" else ["-xf", package, "-C"]), "root", program=unpack)
    [root] = (stochres.folder / "root").iterdir()
    assert files(root) == files(prefix) > {"share/doc/stochres/LICENSE", "share/doc/stochres/docs/deck.md"}
    stochres("check", root / "share/stochres/inputs/examples/edge-list.yaml", program=root / "bin" / "stochres")


def test_the_wheel_holds_every_module_and_the_licence(wheel):
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    modules = {name for name in files(REPOSITORY / "postprocess") if name.startswith("stochres/")}
    assert {name for name in modules if "__pycache__" not in name} < names
    assert any(name.endswith("/LICENSE") for name in names)


def test_the_installed_package_reproduces_a_figure_with_the_installed_program(stochres, prefix, wheel):
    site = stochres.folder / "site"
    stochres("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel, program=sys.executable)
    env = {"PYTHONPATH": site, "PATH": f"{prefix}/bin:{os.environ['PATH']}", "STOCHRES_BUILD": ""}
    (prefix / "share/stochres/inputs/gong/mark").touch()
    try:
        stochres("gong", "--only", "fig1", "-n", 1, program=site / "bin" / "stochres-reproduce", env=env)
    finally:
        (prefix / "share/stochres/inputs/gong/mark").unlink()
    assert (stochres.folder / "gong-quick" / "mark").exists()  # so the decks are the installed ones
    assert (stochres.folder / "gong-quick" / "fig1.png").read_bytes().startswith(b"\x89PNG")
