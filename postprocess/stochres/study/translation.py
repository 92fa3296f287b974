"""From a deck of Python objects to YAML, with the tables that it names."""

import decimal
import numbers
import os
import re
import sys
from collections.abc import Callable, Mapping, Sequence, Set
from typing import Any

import numpy as np
import pandas as pd
import yaml

from ..errors import DeckError
from . import tables

Keys = tuple[str, ...]  # from the top of the deck down

_FILE_KEY = re.compile(r"cases|network\.path|stimulus(\.terms\.[^.]+)?\.path")
_DATA_KEY = re.compile(r"network\.graph|stimulus(\.terms\.[^.]+)?\.signal|model(\.[^.]+)+(?<!\.parameters)\.each")
_STIMULUS_KEY = re.compile(r"stimulus(\.terms\.[^.]+)?")


class Translation:
    """Turns values into what YAML can hold. `files` collects the texts of the tables, by name."""

    def __init__(self, stem: str, name_file: Callable[[str], str]) -> None:
        """A table's name begins with `stem`. `name_file` says what the deck shall call a file of the user's."""
        self.files: dict[str, str] = {}
        self._stem, self._name_file = stem, name_file

    def plain(self, value: Any, keys: Keys = ()) -> Any:
        key = ".".join(keys)
        if len(keys) > 32:
            raise DeckError(f"{keys[0]}: is nested too deeply, or contains itself")
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if isinstance(value, _Table):
            return str(value)
        if isinstance(value, str):
            is_file = _FILE_KEY.fullmatch(key) or (keys[-1] == "file" and _is_in_model(keys[:-1]))
            return self._name_file(value) if is_file and value else str(value)
        if isinstance(value, Mapping):
            section = self._with_tables(dict(value), keys)
            return {str(name): self.plain(each, (*keys, str(name))) for name, each in section.items()}
        if value is None:
            return None
        if isinstance(value, bool | np.bool_):
            return bool(value)
        if isinstance(value, numbers.Real | decimal.Decimal) and not isinstance(value, np.timedelta64):
            return int(value) if isinstance(value, numbers.Integral) else float(value)
        return self._listed(value, keys)

    def _listed(self, value: Any, keys: Keys) -> Any:
        key = ".".join(keys)
        if isinstance(value, Set) and keys[-1] == "units":  # as NetworkX gives a community
            value = sorted(value)
        elif isinstance(value, pd.DataFrame) and key == "cases":  # an empty cell takes the deck's value
            value = value.reset_index() if any(value.index.names) else value
            value = [{name: each for name, each in row.items() if pd.notna(each)} for row in value.to_dict("records")]
        elif hasattr(value, "__array__"):
            array = np.asanyarray(value)
            if array.ndim > 1 or array.dtype.kind not in "biufUO":
                raise DeckError(f"{key}: an axis is a row of real numbers, not {array.dtype} of shape {array.shape}")
            if array.ndim == 0 and array.dtype != object:
                return self.plain(array.tolist(), keys)
            value = array.tolist()
        if not isinstance(value, Sequence) or isinstance(value, bytes):
            raise DeckError(f"{key}: a deck cannot hold a {type(value).__name__}")
        return [self.plain(each, (*keys, str(index))) for index, each in enumerate(value)]

    def _with_tables(self, section: dict[Any, Any], keys: Keys) -> dict[Any, Any]:
        key = ".".join(keys)
        if key == "network" and "graph" in section:
            text, implied = tables.graph_table(section["graph"], section.get("directed"), "network.graph")
            section = implied | section
            return self._from_file(section, key, "graph", "edges", self._add("graph.mtx", text))
        if _STIMULUS_KEY.fullmatch(key) and "signal" in section:
            text = tables.signal_table(section["signal"], "step" in section, f"{key}.signal")
            return self._from_file(
                section, key, "signal", "file", self._add("-".join(["signal", *keys[2:]]) + ".csv", text)
            )
        values = section.get("each")
        if _is_in_model(keys) and len(section) == 1 and np.iterable(values) and not isinstance(values, str):
            name = "-".join(each for each in keys[1:] if each != "parameters")
            return {
                "file": self._add(
                    f"each-{name}.csv", tables.values_table(tables.in_order_of_units(values), f"{key}.each")
                )
            }
        return section

    @staticmethod
    def _from_file(section: dict[Any, Any], key: str, given: str, kind: str, file: str) -> dict[Any, Any]:
        if str(section.get("type", kind)).lower() != kind or "path" in section:
            raise DeckError(f"{key}.{given}: takes the place of {key}.path, and goes with no type other than {kind}")
        return {"type": kind, "path": file} | {name: each for name, each in section.items() if name != given}

    def _add(self, name: str, text: str) -> str:
        name = _Table(self._stem + re.sub(r"[^\w.-]", "_", name))
        self.files[str(name)] = text
        return name


class _Table(str):
    """The name of a table that lies beside the deck, wherever the current folder is."""


def _is_in_model(keys: Keys) -> bool:
    """Whether `each` and `file` mean values for the units there. In a table of names they are the user's own."""
    return (
        len(keys) > 1
        and keys[0] == "model"
        and keys[1:] not in [("parameters",), ("let",), ("variables",), ("initial",)]
    )


def with_data_in_place(deck: Mapping[str, Any], overrides: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """A copy of the deck with the overrides of graphs, signals and `each`; and the others, for the program."""
    changed, others = dict(deck), {}
    for key, value in overrides.items():
        *above, last = key.split(".")
        if not _DATA_KEY.fullmatch(key) or isinstance(value, str | numbers.Number | None):
            others[key] = value
            continue
        section = changed
        for name in above:
            below = section.get(name)
            section[name] = section = dict(below) if isinstance(below, Mapping) else {}
        section[last] = value
    return changed, others


def to_yaml(value: Any, *, on_one_line: bool = False) -> str:
    width = sys.maxsize if on_one_line else 120
    text = yaml.safe_dump(
        value, sort_keys=False, default_flow_style=on_one_line or None, allow_unicode=True, width=width
    )
    return text.removesuffix("...\n").strip() if on_one_line else text
