"""Which outputs tell nothing, and which tell most where a page cannot hold all."""

import re
from collections.abc import Iterator, Sequence

import numpy as np
import xarray as xr

from ..deck import settings, unit_count
from ..errors import Error
from . import wording

_MOMENT = re.compile(r"(?:\w+_)?(mu|gamma|rho)(\d+?)(?:_?(\d+))?(?:_t)?")
# Another output of the same measure tells more than each of these.
_SECONDARY = re.compile(r"(?:\w+_)?(?:sigma|delay|isi|lambda_s|lambda_c|C0|lag|gain|structure_peak)")
_BOOKKEEPING = ("trial_count", "rounds", "physical", "n_failures", "n_unfollowed")


def sift(data: xr.Dataset, outputs: Sequence[str]) -> tuple[list[str], list[str]]:
    """The outputs that tell something, and a phrase for each sort of those that do not. Some always remain."""
    kept: list[str] = []
    dropped: dict[str, list[str]] = {}
    fixed = set(_fixed_by_the_deck(data))
    arrays = {name: data[name].to_numpy() for name in outputs}
    for name, values in arrays.items():
        if np.isnan(values).all():
            dropped.setdefault("undefined", []).append(name)
        elif name in fixed and np.nanmin(values) == np.nanmax(values):
            dropped.setdefault("constant", []).append(name)
        elif any(
            np.allclose(values, arrays[other], rtol=1e-9, atol=0, equal_nan=True) and _is_no_chance(data, name, other)
            for other in kept
        ):
            dropped.setdefault("repeating others", []).append(name)
        else:
            kept.append(name)
    if not set(kept) - set(_BOOKKEEPING):
        return list(outputs), []
    return kept, [f"{wording.listed(names)} ({reason})" for reason, names in dropped.items()]


def ranked(data: xr.Dataset, names: Sequence[str]) -> list[str]:
    """The most telling of some outputs or records first, and equal ones in the deck's order."""
    return sorted(names, key=lambda name: (name in _BOOKKEEPING, _depth(name), _is_flat(data, name)))


def _depth(name: str) -> int:
    """Main outputs and the first variable's moments; other outputs and means; variances; and last the covariances."""
    if not (match := _MOMENT.fullmatch(name)):
        return 1 if _SECONDARY.fullmatch(name) else 0
    sort, first, second = match.groups()
    if sort == "mu":
        return 0 if (first, second) == ("1", None) else 1
    if first != second:
        return 4
    return 0 if first == "1" else 2 + (sort == "rho")


def _is_flat(data: xr.Dataset, name: str) -> bool:
    """Whether it changes by no more than its errors explain."""
    if name not in data or not np.isfinite(data[name]).sum() > 1:
        return False
    error = float(data[f"{name}_se"].fillna(0).mean()) if f"{name}_se" in data else 0
    return float(data[name].max() - data[name].min()) <= 3 * error


def _is_no_chance(data: xr.Dataset, name: str, other: str) -> bool:
    """Two counts that are both 0 at the one point of a study still tell two things."""
    values = data[name].to_numpy()
    values = values[np.isfinite(values)]
    return name.replace("rho", "gamma") == other or bool(np.unique(values).size > 1 or (values % 1).any())


def _fixed_by_the_deck(data: xr.Dataset) -> Iterator[str]:
    if "deck_resolved" not in data.attrs:
        return
    deck = settings(data)
    try:
        is_single = "network" in deck and bool((unit_count(data) == 1).all())
    except Error:  # the user dropped the axis of N
        is_single = False
    for label, keys in (deck.get("measures") or {}).items():
        measure = keys.get("type", label)
        prefix = "" if measure == label else f"{label}_"
        if measure == "power_norm" and not keys.get("max_lag"):
            yield f"{prefix}lag"
        if measure in ("spread", "spread_distribution") and is_single:
            yield from (prefix + name for name in ("spread", "sigma", "spread_variance"))
