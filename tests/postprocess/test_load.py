import h5py
import numpy as np
import pytest

import stochres
from stochres.deck import parse
from support import differences, synthetic


@pytest.fixture
def path(tmp_path):
    axes, cases = {"D": [0.1, 0.2, 0.3], "case": [0, 1]}, {"w": [0.5, 2]}
    return synthetic.write(tmp_path / "a.h5", axes, {"isi": [[1, 2], [3, 4], [5, 6]]}, [[0, 0], [0, 1], [2, 0]], cases)


def test_the_root_has_named_axes_plain_numbers_and_words(path):
    result = stochres.load(path)
    assert set(result.coords) == {"D", "case", "w"}
    assert result["isi"].dtype == float
    assert result["isi"].sel(D=0.2, case=1) == 4
    assert result["status"].values.tolist() == [["ok", "ok"], ["ok", "diverged"], ["not_converged", "ok"]]


def test_a_group_has_the_coordinates_and_the_deck_of_the_root(path):
    assert stochres.groups(path) == ["trials"]
    trials = stochres.load(path, "/trials")
    assert trials["status"].sel(D=0.3, case=0).values.tolist() == ["ok", ""]
    assert trials["w"].values.tolist() == [0.5, 2]
    assert stochres.settings(trials)["trials"] == 2


def test_a_parameter_is_an_axis_a_case_key_or_a_fixed_number(path):
    result = stochres.load(path)
    product = np.prod([stochres.parameter(result, f"model.{key}").max() for key in ("D", "w", "tau")])
    assert product == 0.3 * 2 * 1e-5
    with pytest.raises(stochres.Error, match=r"model\.type"):
        stochres.parameter(result, "model.type")


def test_the_deck_is_read_as_stochres_means_it():
    deck = parse("{a: 1e-05, b: 1e+20, c: -3, d: '1e-05', y: no, e: true, f: 12:30, g: 2020-01-01, h: .inf}")
    texts = {"d": "1e-05", "y": "no", "f": "12:30", "g": "2020-01-01"}
    assert deck == {"a": 1e-5, "b": 1e20, "c": -3, "e": True, "h": np.inf} | texts


def set_attribute(path, name, value):
    with h5py.File(path, "a") as file:
        file.attrs[name] = value


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: path.unlink(), "does not exist"),
        (lambda path: (path.unlink(), path.with_suffix(".h5.checkpoint").mkdir()), "not finished"),
        (lambda path: (path.unlink(), path.mkdir()), "not a file"),
        (lambda path: path.write_bytes(b""), "not an HDF5 file"),
        (lambda path: path.write_text("model: {type: fhn-kanamaru}"), "not an HDF5 file"),
        (lambda path: path.write_bytes(path.read_bytes()[:3000]), "truncated or damaged"),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"TREE", b"????")), "truncated or damaged"),
        (lambda path: h5py.File(path, "w").close(), "not a result of stochres"),
        (lambda path: set_attribute(path, "format_version", "1.0"), "not a result of stochres"),
        (lambda path: set_attribute(path, "format_version", 2), "format version 2"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(path, spoil, message):
    spoil(path)
    with pytest.raises(stochres.ResultError, match=rf"a\.h5 .*{message}"):
        stochres.load(path)


@pytest.mark.parametrize("group", ["records", "isi"])
def test_a_missing_group_is_met_with_those_that_exist(path, group):
    with pytest.raises(stochres.ResultError, match=f"no group '{group}'; it has trials"):
        stochres.load(path, group)


def test_the_comparison_that_other_tests_rely_on_sees_single_bits_outside_run(tmp_path):
    first, same, other = (
        synthetic.write(tmp_path / f"{i}.h5", {"D": [1, 2]}, {"C": [np.nan, zero]}, title=title)
        for i, (zero, title) in enumerate([(0.0, "a"), (0.0, "a"), (-0.0, "b")])
    )
    assert differences(first, synthetic.add_run(same, ranks=[2])) == []
    assert differences(first, other) == ["/@title", "/C"]
