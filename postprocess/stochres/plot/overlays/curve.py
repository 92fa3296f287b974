"""What an overlay is given, and what it gives back."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from ...deck import parameter, settings
from ...errors import Error
from .. import labels
from ..wording import option

CONSTANTS = ("fit", "paper", "none")
GIVEN = ("K0", "K1", "epsilon", "variance")


@dataclass(frozen=True)
class Theory:
    """The user's choice."""

    constants: str  # where those come from that are not given; "none" draws no theory
    given: Mapping[str, float]

    @classmethod
    def of(cls, text: str) -> "Theory":
        """From such as "paper" or "K0=1,K1=0.019"."""
        constants, given = "fit", {}
        for word in (word.strip() for word in text.split(",")):
            name, _, value = (part.strip() for part in word.partition("="))
            if word in CONSTANTS:
                constants = word
            elif name in GIVEN:
                given[name] = _number(name, value)
            else:
                choices = ", ".join([*CONSTANTS, *(f"{each}=..." for each in GIVEN)])
                raise Error(f"{option('theory')} '{word}' is none of {choices}")
        return cls(constants, given)


@dataclass(frozen=True)
class Line:
    label: str
    x: NDArray[Any]
    y: NDArray[Any]
    style: str = "--"


@dataclass(frozen=True)
class Curve:
    data: xr.Dataset  # along x alone, in rising order, with all the outputs
    output: str
    x: str
    theory: Theory

    def runs_along(self, key: str) -> bool:
        """Whether that key, and no other, varies."""
        [axis] = self.data[self.x].dims
        return self.data[self.x].attrs.get("key") == key and len(labels.varying_keys(self.data, str(axis))) <= 1

    def type(self, section: str) -> str | None:
        """Such as the model's; None if the deck has no such section."""
        return (self._deck.get(section) or {}).get("type")

    def has(self, key: str) -> bool:
        """Whether an optional key such as "model.area" is set, by the deck or by its cases."""
        section, _, name = key.partition(".")
        keys = [coordinate.attrs.get("key") for coordinate in self.data.coords.values()]
        return key in keys or name in (self._deck.get(section) or {})

    def number(self, key: str) -> float:
        """Of a key that does not vary along the curve."""
        return float(parameter(self.data, key).to_numpy().flat[0])

    def fine_x(self, count: int = 200) -> NDArray[Any]:
        """The positive part of the axis, for a smooth line."""
        x = self.data[self.x].to_numpy()
        x = x[x > 0]
        return (np.geomspace if labels.is_log(self.data[self.x]) else np.linspace)(x[0], x[-1], count)

    def within_reach(self, y: NDArray[Any]) -> NDArray[Any]:
        """NaN for the values that would stretch the panel far beyond the simulation."""
        values = self.data[self.output].to_numpy()
        values = values[values > 0]
        if not values.size:
            return y
        least = values.min() / 10 if labels.is_log(self.data[self.output]) else -math.inf
        return np.where((least <= y) & (y <= 3 * values.max()), y, np.nan)

    @cached_property
    def _deck(self) -> dict[str, Any]:
        return settings(self.data)


def _number(name: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not (0 < value < math.inf or (name, value) == ("epsilon", 0)):
        raise Error(f"{option('theory')} {name} must be a number above 0, not '{text}'")
    return value
