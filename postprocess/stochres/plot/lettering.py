"""Measures texts, and breaks them into lines that fit."""

import re
from functools import lru_cache

from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

MOST_LINES = 3  # of a label; more would squeeze its panel
_HINTING = 1.06  # letters that are snapped to pixels can be this much wider than their outlines


def width(text: str, font: FontProperties) -> float:
    """Of the longest line, in points."""
    frozen = font.copy()  # the cache must not see later changes
    return max(_line_width(line, frozen) for line in text.split("\n"))


def size(panel: Axes) -> tuple[float, float]:
    """Its width and height, in points."""
    box, dpi = panel.bbox, panel.figure.dpi
    return 72 * box.width / dpi, 72 * box.height / dpi


def wrapped(text: str, font: FontProperties, room: float, most: int = MOST_LINES) -> str:
    """A label that is too long breaks after its name if that is enough, and ends in dots if nothing is."""
    for whole in (text, re.sub(r"^([^\s:]+(?: \(.*?\))?:) ", r"\1\n", text)):
        if width(whole, font) <= room:
            return whole
    lines: list[str] = []
    for paragraph in text.split("\n"):
        rest = paragraph
        while rest and len(lines) <= most:
            line = _start(rest, font, room)
            lines.append(line)
            rest = rest[len(line) :].lstrip()
    if len(lines) > most:
        lines[most - 1 :] = [_start(lines[most - 1], font, room - width(" ...", font)) + " ..."]
    return "\n".join(lines)


def fit_across(panel: Axes) -> bool:
    """Fits the title and the label below to the panel's width. True if that changed one, and so the panel's height."""
    changes = [_fit(text, size(panel)[0]) for text in (panel.title, panel.xaxis.label)]
    return any(changes)


def fit_upright(panel: Axes) -> None:
    """Fits the labels beside the panel to its height, also those of its colour bars."""
    bars = [each.colorbar.ax for each in (*panel.images, *panel.collections) if each.colorbar]
    for axes in (panel, *bars):
        _fit(axes.yaxis.label, size(panel)[1])


def _fit(label: Text, room: float) -> bool:
    before = label.get_text()
    label.set_text(wrapped(before, label.get_fontproperties(), room))
    return label.get_text() != before


def _start(text: str, font: FontProperties, room: float) -> str:
    """As many words as fit. A formula may be one word, and then breaks after an operator, or else anywhere."""
    words, factors = ([match.end() for match in re.finditer(end, text)] for end in (r"\S(?= |$)", r"[-+*/,]"))
    for choices in (words, factors, range(1, len(text))):
        best = 0
        for end in choices:
            if width(text[:end], font) > room:
                break
            best = end
        if best:
            return text[:best]
    return text[:1]


@lru_cache(maxsize=4096)
def _line_width(line: str, font: FontProperties) -> float:
    return _HINTING * text_to_path.get_text_width_height_descent(line, font, ismath=False)[0] if line else 0
