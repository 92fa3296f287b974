#!/usr/bin/env python3
"""Writes docs/keys.md from what the program lists.

usage: stochres list | tools/reference.py
"""

import re
import sys
from itertools import groupby
from pathlib import Path

PAGE = Path(__file__).resolve().parents[1] / "docs" / "keys.md"
HEAD = """# Keys of a deck

Every type with its equations, keys, defaults and units, as `stochres list` prints them. [deck.md](deck.md) covers the
syntax, and [models.md](models.md) the conventions and the numerical methods.

<!-- Generated from the option tables: stochres list | tools/reference.py -->"""
HEADINGS = {"stimulus": "Stimuli", "section": "Other sections"}
TYPE = re.compile(r"^(\w+) (\S+): (.*)\n((?:(?: .*)?\n)*)", re.MULTILINE)


def page(listing: str) -> str:
    index, blocks = [], []
    for kind, group in groupby(TYPE.findall(listing), key=lambda found: found[0]):
        types = list(group)
        heading = HEADINGS.get(kind, f"{kind.capitalize()}s")
        index.append(f"- {heading}: {', '.join(f'[{name}](#{name})' for _, name, _, _ in types)}")
        blocks.append(f"## {heading}")
        for _, name, summary, body in types:
            blocks += [f"### {name}", f"{_plain(summary)}.", *_body(body.splitlines())]
    return "\n\n".join([HEAD, "\n".join(index), *blocks]) + "\n"


def _body(lines: list[str]) -> list[str]:
    definition = [line[4:] for line in lines if line.startswith("    ")]
    keys = [_row(line) for line in lines if line and not line.startswith("    ")]
    return [
        *(["\n".join(["```text", *definition, "```"])] if definition else []),
        *(["\n".join(["| key | meaning | default | values |", "|---|---|---|---|", *keys])] if keys else []),
    ]


def _row(line: str) -> str:
    found = re.fullmatch(r"  (\S+) +(.*) \((default [^;]*|required|optional)(?:; (.*))?\)", line)
    if found is None:
        raise ValueError(f"this line of `stochres list` is no key: {line}")
    key, meaning, default, values = found.groups("")
    default = f"`{default.removeprefix('default ')}`" if default.startswith("default ") else default
    return f"| `{key}` | {_plain(meaning)} | {default} | {_plain(values.replace(' | ', ', '))} |"


def _plain(text: str) -> str:
    return re.sub(r"([|*<])", r"\\\1", text)


if __name__ == "__main__":
    listed = sys.stdin.read()
    if not listed:
        sys.exit(__doc__)
    PAGE.write_text(page(listed))
