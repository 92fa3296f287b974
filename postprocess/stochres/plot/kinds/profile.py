"""Curves along a dimension of their own, such as spectra and histograms. The kinds differ in their style alone."""

from dataclasses import dataclass

from ...errors import Error
from ...records import HISTOGRAMS, SPECTRA
from .. import profiles
from ..page import Page
from ..view import View


@dataclass(frozen=True)
class Profile:
    dimensions: tuple[str, ...]  # the records that run along one of these, under any label
    refusal: str  # of a result without them
    scales: tuple[str, str] = ("linear", "linear")  # horizontal and vertical, unless the user chose others
    steps: bool = False

    def suits(self, view: View) -> bool:
        return bool(profiles.over(view, *self.dimensions))

    def page(self, view: View) -> Page:
        if not self.suits(view):
            raise Error(self.refusal)
        return profiles.page(view, profiles.over(view, *self.dimensions), self.scales, steps=self.steps)


SPECTRUM = Profile(SPECTRA, "'spectrum' needs the measure spectrum", ("log", "log"))
STRUCTURE = Profile(("k",), "'structure' needs the measure of that name", ("linear", "log"))
AUTOCORRELATION = Profile(("time_lag",), "'autocorrelation' needs the measure of that name")
HISTOGRAM = Profile(HISTOGRAMS, "'histogram' needs a measure that gives one, such as intervals", steps=True)
