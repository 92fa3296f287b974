"""Runs the decks of a paper and draws its figures."""

import sys


def say(message: str) -> None:
    print(f"stochres-reproduce: {message}", file=sys.stderr, flush=True)
