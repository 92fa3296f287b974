"""Spectra, histograms and lists with their swept values, against the file and `stochres table`."""

import io
import pickle

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import stochres as package
from support import REPOSITORY

DECK = """
    model: {type: fhn-kanamaru, D: [0.03, 0.01, 0.1]}
    network: {N: 3}
    cases: [{network.w: 0, measures.spectrum.segment: 20}, {network.w: 1, measures.spectrum.segment: 10}]
    time: {dt: 0.002, duration: 60}
    trials: 3
    measures:
      spectrum: {every: 0.1}
      intervals: {max: 10, bins: 5}
      height: {type: distribution, of: u, from: -2, to: 2, bins: 4}
      regularity: {}
    record: {events: true, variables: [u], every: 1, trials: 2}
"""


@pytest.fixture(scope="module")
def path(program):
    return program.result(DECK)


def printed(stochres, path, group):
    return pd.read_csv(io.StringIO(stochres("table", path, "--group", group).stdout))


def test_a_spectrum_has_the_frequencies_of_each_point(path):
    spectrum = package.spectrum(path)
    assert list(spectrum) == ["power", "power_se"]
    coarse = spectrum.sel(D=0.01, case=1).dropna("frequency_index")
    np.testing.assert_allclose(coarse["frequency"], np.arange(51) / 10)
    assert coarse["w"] == 1
    with h5py.File(path) as file:
        assert coarse["power"].values.tolist() == file["records/power"][1, 1, :51].tolist()


def test_one_of_several_histograms_needs_its_name(path):
    with pytest.raises(package.ResultError, match="height_density, interval_density"):
        package.histogram(path)
    assert package.histogram(path, "interval_density")["interval"].values.tolist() == [1, 3, 5, 7, 9]
    assert list(package.histogram(path, "height")) == ["height_density", "height_density_se"]
    assert package.record(path, "u")["u"].dims == ("D", "case", "recorded", "time", "unit")
    with pytest.raises(package.ResultError, match="no record 'v'; it has"):
        package.record(path, "v")


@pytest.mark.parametrize("group", ["/", "records/events", "warnings"])
def test_a_table_is_the_one_that_the_program_prints(stochres, path, group):
    expected = printed(stochres, path, group)
    assert len(expected) > 0
    pd.testing.assert_frame_equal(package.table(path, group), expected, check_dtype=False)


@pytest.mark.parametrize(
    ("deck", "options", "groups"),
    [
        ("optimum", ["--set", "time.duration=40", "--set", "optimum.max_trials=32"], ["optimum", "optimum/points"]),
        ("morris-lecar", ["--set", "continuation.orbits=false"], ["/", "crossings", "regions"]),
        ("edge-list", ["--shard", "1/2"], ["/", "records/events"]),
    ],
)
def test_so_are_those_of_other_kinds_of_result(stochres, deck, options, groups):
    stochres("run", REPOSITORY / f"inputs/examples/{deck}.yaml", "-o", "a.h5", *options)
    result = package.load(stochres.folder / "a.h5")
    for group in groups:
        pd.testing.assert_frame_equal(package.table(result, group), printed(stochres, "a.h5", group), check_dtype=False)


def test_a_selection_from_the_result_carries_over(path):
    result, events, spectrum = package.load(path), package.events(path), package.spectrum(path)
    part = pickle.loads(pickle.dumps(result.sortby("D").isel(D=[0, 2], case=1)["cv"]))
    expected = events.query("D != 0.03 and w == 1").reset_index(drop=True)
    pd.testing.assert_frame_equal(package.events(part), expected)
    xr.testing.assert_equal(package.spectrum(part), spectrum.sel(D=[0.01, 0.1], case=1))
    best = result.sel(D=result["isi"].idxmin("D"))
    assert package.load(best, "trials")["isi"].mean("trial").values == pytest.approx(result["isi"].min("D").values)


def test_a_dataset_whose_points_or_file_are_unknown_is_refused(stochres, path):
    result = package.load(path)
    with pytest.raises(package.ResultError, match="lost its coordinate D"):
        package.events(result[["cv"]].mean("D"))
    with pytest.raises(package.ResultError, match="values of D"):
        package.spectrum(result.assign_coords(D=2 * result["D"]))
    with pytest.raises(package.ResultError, match="does not come from"):
        package.spectrum(xr.Dataset())
    with pytest.raises(package.ResultError, match="is a group"):
        package.events(package.load(path, "trials"))
    earlier = package.load(stochres.result(DECK, "--set", "seed=2"))
    with pytest.raises(package.ResultError, match="join"):
        package.load(xr.concat([result, earlier], "seed").isel(seed=1), "trials")
    stochres.result(DECK, "--set", "seed=2", "--set", "trials=4")
    with pytest.raises(package.ResultError, match="has changed since"):
        package.spectrum(earlier)
