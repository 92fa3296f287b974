"""The numbers that a released build gave, in a form that is small enough to keep.

To pin new decks from a build of the release that introduces them:

    STOCHRES_BUILD=FOLDER PYTHONPATH=tests python -m support.golden

That adds the files that are missing, and the defaults of new keys. It never changes a pin.
"""

import hashlib
import itertools
import json
import re
import tempfile
from pathlib import Path

import h5py

from .program import REPOSITORY, Program

GOLDEN = REPOSITORY / "tests" / "fixtures" / "golden"
# The instruction sets of each arithmetic agree with each other, so one pin serves them.
ARITHMETIC = {"AVX512": "fused", "AVX2": "fused", "SSE4": "separate", "PORTABLE": "separate"}
METHODS = list(itertools.product(["euler", "heun"], ["double", "single"]))


def fingerprints(result):
    """A digest of the type, shape and bits of each dataset outside /run and /inputs."""
    found = {}

    def add(name, item):
        if isinstance(item, h5py.Dataset) and name.split("/")[0] not in {"run", "inputs"}:
            values = item[...]
            found[name] = hashlib.sha256(f"{values.dtype.str}{values.shape}".encode() + values.tobytes()).hexdigest()[
                :8
            ]

    with h5py.File(result) as file:
        file.visititems(add)
    return found


def run_variants(stochres, deck, instruction_set):
    """The fingerprints of a deck under each method and precision, by names such as `fused heun single`."""
    variants = {}
    for method, precision in METHODS:
        result = stochres.folder / f"{deck.stem}-{instruction_set}-{method}-{precision}.h5"
        choice = ("--set", f"method={method}", "--set", f"precision={precision}")
        stochres("run", deck, "-o", result, *choice, env={"STOCHRES_ISA": instruction_set})
        variants[f"{ARITHMETIC[instruction_set]} {method} {precision}"] = fingerprints(result)
    return variants


def pinned(deck):
    """For each variant, the fingerprints of the datasets."""
    table = json.loads(deck.with_suffix(".json").read_text())
    variants = table.pop("variants")
    return {name: {path: row[i] for path, row in table.items()} for i, name in enumerate(variants)}


def defaults(stochres):
    """What each key means where a deck leaves it out, by names such as `model fhn-kanamaru tau`."""
    found = {}
    for owner, text in re.findall(r"^(\w+ [\w-]+): (.*?)(?=^\w|\Z)", stochres("list").stdout, re.M | re.S):
        for key, default in re.findall(r"^  (\w+) .*\((default [^;)]+|optional)[;)]", text, re.M):
            found[f"{owner} {key}"] = default
    return found


def _pin(stochres, deck):
    variants = run_variants(stochres, deck, "AVX2") | run_variants(stochres, deck, "SSE4")
    paths = sorted(next(iter(variants.values())))
    table = {"variants": list(variants)} | {path: [each[path] for each in variants.values()] for path in paths}
    rows = (f"  {json.dumps(path)}: {json.dumps(row)}" for path, row in table.items())
    deck.with_suffix(".json").write_text("{\n" + ",\n".join(rows) + "\n}\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "work").mkdir()
        program = Program(Path(scratch, "work"))
        for new in GOLDEN.glob("*.yaml"):
            if not new.with_suffix(".json").exists():
                _pin(program, new)
        stored = GOLDEN / "defaults.json"
        released = json.loads(stored.read_text()) if stored.exists() else {}
        stored.write_text(json.dumps(defaults(program) | released, indent=2) + "\n")
