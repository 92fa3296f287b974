"""stochres-plot."""

import argparse
import contextlib
import math
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..errors import exit_status
from . import wording
from .kinds import KINDS
from .page import save
from .picture import look_at, natural_kinds, readable, render
from .subject import Subject
from .warned import partial_summary


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="stochres-plot", description="Draws the natural picture of a result.")
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a result of stochres run, finished or not")
    add("-o", "--output", type=Path, metavar="IMAGE", help="PNG, PDF or SVG (default: FILE's name with .png, here)")
    add("-x", metavar="AXIS", help="the horizontal axis (default: the longest)")
    add("-y", type=_names, action="extend", default=[], metavar="OUTPUT,...", help="the outputs (default: one page)")
    add("--at", type=_slice, action="append", default=[], metavar="AXIS=VALUE,...", help="keep only these values")
    add("--kind", choices=list(KINDS), help="the kind of picture (default: each that suits)")
    add("--time", type=_span, metavar="FROM:TO", help="the part of the records to show")
    add("--theory", default="fit", metavar="CHOICE,...", help="fit (default), paper, none, or such as K0=1,K1=0.019")
    add("--unphysical", action="store_true", help="also draw the stationary states of impossible variance")
    add("--over", type=Path, metavar="FILE", help="a second result, to compare the optima or the moments in time with")
    for scale in ("log", "linear"):
        add(
            f"--{scale}",
            type=_names,
            action="extend",
            default=[],
            metavar="NAME,...",
            help="axes or outputs to scale so",
        )
    arguments = parser.parse_args(argv)
    return exit_status(parser.prog, lambda: _plot(arguments))


def _plot(arguments: argparse.Namespace) -> int:
    with wording.for_the_command(), contextlib.ExitStack() as files:
        with _printed_warnings(arguments.file):
            file, over = files.enter_context(readable(arguments.file, arguments.over))
        return _draw(arguments, file, over)


def _draw(arguments: argparse.Namespace, file: Subject, over: Subject | None) -> int:
    at: dict[str, list[float]] = {}
    for axis, values in arguments.at:
        at.setdefault(axis, []).extend(values)
    scales = dict.fromkeys(arguments.log, "log") | dict.fromkeys(arguments.linear, "linear")
    with _printed_warnings(arguments.file):
        view = look_at(
            file,
            arguments.y,
            arguments.x,
            at,
            scales,
            arguments.time,
            arguments.theory,
            arguments.unphysical,
            over,
        )
    if "partial" in view.data.attrs:
        print(f"stochres-plot: warning: {arguments.file} is partial: {partial_summary(view.data)}", file=sys.stderr)
    first, *others = [arguments.kind] if arguments.kind else natural_kinds(view)
    images = {first: arguments.output or Path(f"{arguments.file.stem}.png")}
    if not arguments.output:
        images |= {kind: Path(f"{arguments.file.stem}-{kind}.png") for kind in others}
    elif others:
        print(f"stochres-plot: drawing {first}; --kind also offers {', '.join(others)}", file=sys.stderr)
    for kind, image in images.items():
        with _printed_warnings(image):
            save(render(view, kind), image)
        print(image)
    return 0


@contextlib.contextmanager
def _printed_warnings(subject: Path) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        yield
    for message in dict.fromkeys(_plain(str(warning.message)) for warning in caught):
        print(f"stochres-plot: warning: {subject}: {message}", file=sys.stderr)


def _plain(warning: str) -> str:
    is_glyph = "missing from" in warning and warning.startswith("Glyph")
    return "the font lacks some characters; set font.family in a matplotlibrc" if is_glyph else warning


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def _span(text: str) -> tuple[float, float]:
    try:
        first, last = text.split(":")
        span = float(first or -math.inf), float(last or math.inf)
        if span[0] < span[1]:
            return span
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a rising range such as 100:200, 100: or :200")


def _slice(text: str) -> tuple[str, list[float]]:
    axis, _, values = text.partition("=")
    try:
        return axis.strip(), [float(value) for value in values.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not of the form w=1 or w=0.5,1") from None
