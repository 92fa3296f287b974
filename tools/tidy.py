"""Runs clang-tidy on the translation units of a unity build that hold the given files. Called by tools/lint."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Unit:
    entry: dict[str, str]  # of compile_commands.json
    sources: frozenset[Path]

    @classmethod
    def of(cls, entry: dict[str, str]) -> "Unit":
        file = Path(entry["file"])
        names = re.findall(r'#include "(.+)"', file.read_text()) if file.parent.name == "Unity" else [file]
        return cls(entry, frozenset(Path(name).resolve() for name in names))

    def holds(self, file: Path) -> bool:
        """A header is checked with the sources of its folder."""
        return file in self.sources or (file.suffix == ".hpp" and any(s.parent == file.parent for s in self.sources))

    def __str__(self) -> str:
        first = min(self.sources)
        name = first.relative_to(ROOT) if first.is_relative_to(ROOT) else first
        return str(name) if len(self.sources) == 1 else f"{name.parent} ({len(self.sources)} files)"


def distinct_units(database: Path) -> list[Unit]:
    """Kernels are compiled once for each instruction set. They are checked once, for AVX2 where that is built."""
    entries = sorted(json.loads(database.read_text()), key=lambda entry: "avx2" not in entry["command"].lower())
    entries.sort(key=lambda entry: "avx512" in entry["command"].lower())
    units: dict[frozenset[Path], Unit] = {}
    for unit in map(Unit.of, entries):
        units.setdefault(unit.sources, unit)
    return list(units.values())


def passes(unit: Unit) -> bool:
    start = time.monotonic()
    # A database of its own: given the whole one, clang-tidy would run every command that names the file.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "compile_commands.json").write_text(json.dumps([unit.entry]))
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", "-p", folder, unit.entry["file"]]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    findings = "" if done.returncode == 0 else f"\n{done.stdout}{done.stderr}"
    print(f"{time.monotonic() - start:6.1f} s  {unit}{findings}", flush=True)
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("database", type=Path)
    parser.add_argument("files", type=lambda name: Path(name).resolve(), nargs="+")
    arguments = parser.parse_args()

    units = [unit for unit in distinct_units(arguments.database) if any(map(unit.holds, arguments.files))]
    strays = [file for file in arguments.files if file.suffix == ".cpp" and not any(u.holds(file) for u in units)]
    for file in strays:
        print(f"{file} is in no CMake target, so it is neither built nor checked")
    units.sort(key=lambda unit: -sum(source.stat().st_size for source in unit.sources))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        results = list(pool.map(passes, units))
    return 0 if all(results) and not strays else 1


if __name__ == "__main__":
    sys.exit(main())
