"""The settings that a result was computed with."""

import re
from typing import Any, ClassVar

import xarray as xr
import yaml

from .errors import Error

# The decks of release 1 lack these keys.
_LATER_DEFAULTS: dict[tuple[str, str], dict[str, Any]] = {
    ("model", "double-well"): {"drive": "barrier"},
    ("network", "ring"): {"range": 1},
    ("network", "edges"): {"directed": False},
    ("stimulus", "sine"): {"phase": 0},
}
_FOR_EACH_UNIT = frozenset({"normal", "uniform", "each", "file"})
_REDEFINING = {
    "spread.of",
    "spread_distribution.of",
    *(f"average.{name}" for name in ("rate", "C0", "C1", "spread", "spread_variance")),
}


class _Loader(yaml.SafeLoader):
    """Reads scalars as YAML 1.2 does. By PyYAML's own rules 1e-05 is a text, and the name `no` is false."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]


for _tag, _pattern in {
    "null": r"~|null|",
    "merge": r"<<",
    "bool": r"true|false",
    "int": r"[-+]?(0|[1-9]\d*)",
    "float": r"[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|\.inf)|\.nan",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"({_pattern})$"), None)


def parse(text: str | bytes, what: str = "the resolved deck") -> dict[str, Any]:
    """Reads a resolved deck, as stochres stores and prints it, or another mapping."""
    try:
        deck = yaml.load(text, _Loader)
    except yaml.YAMLError as error:
        raise Error(f"{what} cannot be read: {error}") from error
    if not isinstance(deck, dict):
        raise Error(f"{what} is not a mapping")
    return deck


def settings(result: xr.Dataset) -> dict[str, Any]:
    """The deck of a loaded result, with overrides and defaults filled in, as nested dictionaries."""
    if "deck_resolved" not in getattr(result, "attrs", {}):
        raise Error("the settings come with a Dataset from stochres.load or stochres.run, in its attributes")
    deck = parse(result.attrs["deck_resolved"])
    for (section, kind), defaults in _LATER_DEFAULTS.items():
        if (deck.get(section) or {}).get("type") == kind:
            deck[section] = deck[section] | {key: deck[section].get(key, value) for key, value in defaults.items()}
    return deck


def flat(section: dict[str, Any], path: str) -> dict[str, Any]:
    """The values of a section by their dotted keys. Within it, only noises and a sum's terms are taken apart."""
    if path == "noises":
        return {key: value for name, noise in section.items() for key, value in flat(noise, f"noises.{name}").items()}
    values = {f"{path}.{key}": value for key, value in section.items()}
    for name, term in values.pop("stimulus.terms", {}).items():
        values |= flat(term, f"stimulus.terms.{name}")
    return values


def has_own_choices(result: xr.Dataset) -> bool:
    """Whether an output with a plain name may mean something else than in the papers, as by `units` or `of`."""
    deck = settings(result)
    plain = {name: keys for name, keys in (deck.get("measures") or {}).items() if keys.get("type", name) == name}
    values = flat(deck.get("stimulus") or {}, "stimulus") | flat(deck.get("record") or {}, "record")
    for name, keys in plain.items():
        values |= flat(keys, name)
    has_units = any(key.endswith(".units") and value not in ("all", "each") for key, value in values.items())
    return has_units or not values.keys().isdisjoint(_REDEFINING)


def has_own_equations(result: xr.Dataset) -> bool:
    """Whether the deck adds to its model's equations: by noises, unlike units, a delay or couplings of its own."""
    deck = settings(result)
    network = deck.get("network") or {}
    model = {key: value for key, value in deck["model"].items() if key != "initial"}
    delays = [each for each in result.variables.values() if each.attrs.get("key") == "network.delay"]
    has_delay = any((each != 0).any() for each in delays) if delays else network.get("delay")
    are_unlike = any(isinstance(value, dict) and not _FOR_EACH_UNIT.isdisjoint(value) for value in model.values())
    return bool(deck.get("noises") or network.get("couplings") or has_delay or are_unlike)


def is_directed(result: xr.Dataset) -> bool:
    """Whether a recorded edge acts on its target alone."""
    network = settings(result)["network"]
    keys = {each.attrs.get("key") for each in result.variables.values()}
    return bool(network.get("directed") or "in_degree" in network or "network.in_degree" in keys)


def unit_count(result: xr.Dataset) -> xr.DataArray:
    """At each point; 0 where only a graph's file tells it."""
    network = settings(result)["network"]
    if network["type"] == "lattice":
        return parameter(result, "network.side") ** parameter(result, "network.dimensions")
    return parameter(result, "network.N") if "N" in network or network["type"] != "edges" else xr.DataArray(0)


def parameter(result: xr.Dataset, key: str) -> xr.DataArray:
    """The number that a key such as "model.D" had at each point, ready to broadcast, whether swept, found or fixed."""
    for axis in result.variables if isinstance(result, xr.Dataset) else ():
        if result[axis].attrs.get("key") == key:
            return result[axis]
    value: Any = settings(result)
    for name in key.split("."):
        value = value.get(name) if isinstance(value, dict) else None
    if isinstance(value, dict) and not _FOR_EACH_UNIT.isdisjoint(value):
        raise Error(f"{key} differs between the units, so it is not one number")
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Error(f"{key} is neither an axis of this data nor a number in its deck")
    return xr.DataArray(value, attrs={"key": key})
