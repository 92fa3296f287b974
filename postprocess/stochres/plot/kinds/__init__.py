"""The kinds of picture. A new one is a module with `suits` and `page`, and a line in this table."""

from typing import Protocol

from ..page import Page
from ..view import View
from . import curves, heat_map, values


class Kind(Protocol):
    def suits(self, view: View) -> bool:
        """Whether this is the natural picture, if no kind before it in the table is."""

    def page(self, view: View) -> Page:
        """Raises Error if the view cannot be drawn this way."""


KINDS: dict[str, Kind] = {
    "values": values,
    "map": heat_map,
    "curves": curves,
}
