"""`draw` in a Python session: with a Dataset that the user has worked on, with their axes, and in a notebook."""

import io
import pickle
import shutil
import subprocess
import sys

import matplotlib as mpl
import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

import stochres as package
from stochres.plot import draw
from stochres.plot.command import main
from stochres.plot.page import save

# Only some points fire often enough for a warning about their short trains.
SWEEP = """
model: {type: fhn-kanamaru, D: [0.0002, 0.002, 0.01, 0.04]}
network: {N: 2, w: [0, 1, 2]}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.005, duration: 40}
trials: 8
measures: {rate: {}, spread: {}, regularity: {}, pulse_correlation: {delay: 0.4}}
record: {mean: true, every: 1}
"""
SEARCH = """
model: {type: fhn-kanamaru, D: {from: 5e-4, to: 0.05, points: 5, scale: log}}
network: {N: 3, w: [0, 0.5, 1]}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.01, duration: 500}
trials: 16
measures: {pulse_correlation: {delay: 0.4}}
optimum: {of: C, over: D}
"""
CHANGES = {
    "nothing": lambda data: data,
    "sel": lambda data: data.sel(w=1),
    "isel": lambda data: data.isel(D=slice(2, None), w=[2, 0]),
    "sortby": lambda data: data.sortby("D", ascending=False),
    "transpose": lambda data: data.transpose("w", "D"),
    "where": lambda data: data.where(data["w"] > 0),
    "drop": lambda data: data.where(data["D"] > 0.001, drop=True),
    "variables": lambda data: data[["rate", "rate_se"]],
    "variables where": lambda data: data[["rate"]].where(data["w"] > 0),
    "assign": lambda data: data.assign(ratio=data["C"] / data["rate"], best=data["C"].max("D")),
    "scaled": lambda data: data.assign(hertz=1000 * data["rate"]),
    "pickle": lambda data: pickle.loads(pickle.dumps(data)),
}


@pytest.fixture(scope="module")
def path(program):
    return program.result(SWEEP, name="sweep")


@pytest.fixture(scope="module")
def result(path):
    return package.load(path)


@pytest.fixture(scope="module")
def search(program):
    return package.load(program.result(SEARCH, name="search"))


def pairs(rows):
    return sorted((float(x), float(y)) for x, y in rows if np.isfinite(y))


def drawn(panel):
    return pairs(row for bars in panel.containers for row in bars.lines[0].get_xydata())


def values(data, output):
    return pairs(zip(*(each.values.ravel() for each in xr.broadcast(data["D"], data[output])), strict=True))


def marked(panel, label):
    return pairs(row for line in panel.lines if line.get_label() == label for row in line.get_xydata())


def png(figure):
    image = io.BytesIO()
    figure.savefig(image, format="png")
    return image.getvalue()


@pytest.mark.parametrize("change", CHANGES)
def test_a_datasets_own_values_are_drawn_with_the_warnings_of_its_points(path, result, change):
    data = CHANGES[change](result)
    before = data.copy(deep=True)
    [panel] = draw(data, outputs="rate", x="D", scales={"D": "linear", "rate": "linear"}).axes
    assert drawn(panel) == values(data, "rate")
    assert data.identical(before)

    points = np.isin(np.arange(12), package.load(path, "warnings")["point"]).reshape(4, 3)
    assert 0 < points.sum() < 12
    is_warned = xr.DataArray(points, {"D": result["D"], "w": result["w"]}).sel(D=data["D"], w=data["w"])
    assert marked(panel, "warning") == values(data[["rate"]].where(is_warned), "rate")


def test_a_dataset_as_loaded_gives_the_picture_of_its_file(path, result):
    assert png(draw(result, outputs="cv")) == png(draw(path, outputs=["cv"]))


@pytest.mark.parametrize("change", ["isel", "sortby", "transpose", "where", "variables where"])
def test_records_are_those_of_the_points_that_are_left(path, result, change):
    data, records = CHANGES[change](result), package.load(path, "records")
    panels = draw(data, outputs="mean", at={"D": 0.04}).axes
    left = data["rate"].sel(D=0.04).dropna("w")["w"].values
    assert [panel.get_title().partition(",")[0] for panel in panels] == [f"w = {w:g}" for w in left]
    for panel, w in zip(panels, left, strict=True):
        np.testing.assert_array_equal(panel.lines[0].get_ydata(), records["mean"].sel(D=0.04, w=w, recorded=0))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.sel(w=1, drop=True),
        lambda data: data[["rate"]].mean("w"),
        lambda data: data.assign(rate=1000 * data["rate"]),
        lambda data: data.assign_coords(D=np.log10(data["D"])),
        lambda data: data.isel(w=[0, 1]).assign_coords(w=[1.0, 2.0]),
        lambda data: xr.Dataset({"rate": ("D", data["rate"].values[:, 0])}, {"D": data["D"].values}),
    ],
)
def test_points_that_cannot_be_told_get_nothing_from_the_file(result, change):
    data = change(result)
    [panel] = draw(data, outputs="rate", x="D").axes
    assert drawn(panel) == values(data, "rate")
    assert not marked(panel, "warning")
    with pytest.raises(package.ResultError, match="need the file"):
        draw(data, kind="traces")


def test_a_computed_variable_is_drawn_and_gets_no_theory(result):
    def names(data):
        return [text.get_text() for text in draw(data, outputs="spread", x="D").legends[0].texts]

    assert "Eq. 27" in names(result)
    assert "Eq. 27" not in names(result.assign(spread=2 * result["spread"]))
    data = CHANGES["assign"](result)
    assert drawn(draw(data, outputs="ratio").axes[0]) == values(data, "ratio")
    assert drawn(draw(result["C"]).axes[0]) == values(result, "C")


def test_a_result_that_xarray_opened_is_drawn(path, result):
    with xr.open_dataset(path, engine="h5netcdf", decode_cf=False) as data:
        assert drawn(draw(data, outputs="rate").axes[0]) == values(result, "rate")


def test_results_that_are_joined_get_no_records_of_the_first(program, result):
    second = package.load(program.result(SWEEP, "--set", "seed=7", name="second"))
    joined = xr.concat([result, second], "run")
    unfinished = joined.assign_attrs(partial=1)
    for data in (joined, joined.isel(run=1), unfinished):
        assert "warnings not checked" in draw(data).get_suptitle()
        with pytest.raises(package.ResultError, match="several results"):
            draw(data, kind="traces")
        with pytest.raises(package.ResultError, match="several results"):
            package.record(data, "mean")
    assert png(draw(joined.isel(run=0), outputs="mean")) == png(draw(result, outputs="mean"))


def test_results_that_are_joined_along_names_get_a_curve_each(result):
    joined = xr.concat([result.sel(w=0, drop=True), result.sel(w=1, drop=True)], "run").assign_coords(run=["a", "b"])
    assert [text.get_text() for text in draw(joined, outputs="rate").legends[0].texts][:2] == ["run = a", "run = b"]


@pytest.mark.parametrize("choice", [{"outputs": "mean"}, {"kind": "traces"}, {"time": (0, 1)}, {"at": {"trial": 0}}])
def test_without_its_file_a_dataset_has_outputs_and_no_records(path, tmp_path, choice):
    copy = shutil.copy(path, tmp_path / "gone.h5")
    data = pickle.loads(pickle.dumps(package.load(copy)))
    copy.unlink()
    figure = draw(data, outputs="rate")
    assert drawn(figure.axes[0]) == values(data, "rate")
    assert "warnings not checked" in figure.get_suptitle()
    with pytest.raises(package.ResultError, match=r"need the file of the result, but .*gone\.h5"):
        draw(data, **choice)


def test_a_search_is_marked_only_where_it_belongs(search):
    optima = package.load(search, "optimum")
    peak = (optima["D_opt"].sel(w=1).item(), optima["C_peak"].sel(w=1).item())

    def shown(data):
        return drawn(draw(data, outputs="C", x="D").axes[0])

    assert peak in shown(search.sel(w=1))
    assert peak not in shown(search.where(search["w"] < 1))
    assert max(shown(search.isel(D=[0, 1])))[0] == search["D"][1]
    doubled = search.assign(C=2 * search["C"])
    assert shown(doubled) == values(doubled, "C")

    heights = pairs(zip(optima["w"].values, optima["C_peak"].values, strict=True))
    assert drawn(draw(optima, outputs="C_peak").axes[0]) == heights
    assert drawn(draw(search.where(search["w"] > 0), outputs="C_peak").axes[0]) == heights[1:]
    both = drawn(draw(search, outputs="C_peak", over=search.sel(w=[0, 1])).axes[0])
    assert both == sorted([*heights, heights[0], heights[2]])


@pytest.mark.parametrize("group", ["records", "trials", "warnings"])
def test_a_group_is_refused_with_the_way_to_draw_it(path, group):
    with pytest.raises(package.Error, match=r"is a group of a result.*outputs="):
        draw(package.load(path, group))


def test_the_callers_axes_are_drawn_into_and_the_rest_is_left_alone(result):
    figure = Figure(figsize=(9, 3))
    left, right = figure.subplots(1, 2)
    place, before = left.get_position().bounds, dict(mpl.rcParams)
    assert draw(result, outputs="C", ax=right) is figure
    assert drawn(right) == values(result, "C")
    assert [text.get_text() for text in right.get_legend().texts][:3] == ["w = 0", "w = 1", "w = 2"]
    assert (figure.axes, figure.legends, figure.get_suptitle(), figure.get_figwidth()) == ([left, right], [], "", 9)
    assert (left.get_position().bounds, left.has_data(), dict(mpl.rcParams)) == (place, False, before)


def test_the_axes_must_be_as_many_as_the_panels(result):
    figure = Figure()
    grid = figure.subfigures(2)[0].subplots(2, 2)
    with pytest.raises(package.Error, match=r"2 panels \(rate, C\), and ax= has 1.*outputs= and at="):
        draw(result, outputs=["rate", "C"], ax=grid[0, 0])
    assert not grid[0, 0].has_data()
    assert draw(result, outputs=["rate", "C", "cv", "isi"], ax=grid) is figure
    assert drawn(grid[1, 0]) == values(result, "cv")


def test_a_message_names_the_choice_as_its_caller_types_it(path, capsys):
    with pytest.raises(package.Error, match=r"with at=$"):
        draw(path, kind="values")
    assert main([str(path), "--kind", "values"]) == 2
    assert capsys.readouterr().err.endswith("with --at\n")


def test_the_figure_looks_the_same_however_it_is_saved(path, tmp_path):
    save(draw(path, outputs="rate"), tmp_path / "saved.png")
    saved = (tmp_path / "saved.png").read_bytes()
    figure = draw(path, outputs="rate")
    with mpl.rc_context({"axes.formatter.useoffset": True, "axes.formatter.limits": (0, 0), "grid.color": "red"}):
        assert png(figure) == saved
    assert draw(path, outputs="rate")._repr_png_() == saved


def test_a_notebook_gets_an_image_without_pyplot(path):
    script = "import sys; from stochres.plot import draw; draw(sys.argv[1], outputs='C')._repr_png_()"
    subprocess.run([sys.executable, "-c", f"{script}; assert 'matplotlib.pyplot' not in sys.modules", path], check=True)


def test_the_best_points_are_drawn_along_their_own_axis(stochres):
    result = package.load(stochres.result(SWEEP.replace("rate: {},", "rate: {}, intervals: {max: 10},")))
    best = result.sel(D=xr.DataArray([0.01, 0.04, 0.01], dims="w"))
    assert draw(best, outputs="rate").axes[0].get_xlabel().startswith("w")
    names = [text.get_text().partition(" (")[0] for text in draw(best, kind="histogram").legends[0].get_texts()]
    assert names == ["w = 0, D = 0.01", "w = 1, D = 0.04", "w = 2, D = 0.01"]


def test_slices_name_their_warnings_and_the_legend_has_each_colour_once(stochres):
    path = stochres.result(SWEEP.replace("rate: {},", "rate: {}, intervals: {max: 10},"))
    warned = package.table(path, "warnings")
    figure = draw(path, kind="histogram")
    assert [text.get_text() for text in figure.legends[0].texts] == ["D = 0.0002", "D = 0.002", "D = 0.01", "D = 0.04"]
    expected = ["; ".join(f"{D:g}" for D in warned["D"][warned["w"] == w].unique()) for w in (0, 1, 2)]
    assert len(set(expected)) > 1
    for panel, values in zip(figure.axes, expected, strict=True):
        assert panel.get_title().split("\n")[1:] == [f"D = {values} (warning)"] * bool(values)
