import numpy as np
import pytest
import xarray as xr

from stochres.plot import draw, labels
from stochres.plot.command import main
from stochres.plot.page import save
from support import synthetic

AXES = {"w": [0.0, 1.0], "D": [0.1, 0.001, 0.01]}
C = [[3, 1, 2], [6, 4, 5]]


@pytest.fixture
def result(tmp_path):
    return lambda axes=AXES, outputs=None, **options: synthetic.write(
        tmp_path / "a.h5", axes, outputs or {"C": C, "isi": 7}, **options
    )


def curves(panel):
    return [bars.lines[0].get_xydata().tolist() for bars in panel.containers]


def legend(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def test_curves_run_along_the_longest_axis_in_order_with_their_errors(result):
    figure = draw(result())
    correlation, interval = figure.axes
    assert curves(correlation) == [[[0.001, 1], [0.01, 2], [0.1, 3]], [[0.001, 4], [0.01, 5], [0.1, 6]]]
    bars = correlation.containers[1].lines[2][0].get_segments()
    np.testing.assert_allclose([bar[:, 1] for bar in bars], [[3.6, 4.4], [4.5, 5.5], [5.4, 6.6]])
    assert (interval.get_xlabel(), interval.get_ylabel()) == ("D", "isi (ms): the isi")
    assert legend(figure) == ["w = 0", "w = 1"]


@pytest.mark.parametrize(
    ("values", "scales", "expected"),
    [
        ([1, 10, 100], {}, "log"),
        ([1, 10, 100], {"D": "linear"}, "linear"),
        ([1, 50, 100], {}, "linear"),
        ([0, 10, 100], {}, "linear"),
        ([1, 2, 3], {"D": "log"}, "log"),
    ],
)
def test_the_scale_follows_the_values_unless_it_is_chosen(result, values, scales, expected):
    assert draw(result({"D": values}, {"C": 1}), scales=scales).axes[0].get_xscale() == expected


def test_the_user_chooses_outputs_x_and_slices(result):
    figure = draw(result(), outputs=["C"], x="w", at={"D": [0.01002]})
    assert [curves(panel) for panel in figure.axes] == [[[[0, 2], [1, 5]]]]
    assert "D = 0.01" in figure.get_suptitle()


def test_two_long_axes_make_a_map_with_each_value_in_its_cell(result):
    x, y = np.geomspace(1, 2**9, 10), np.arange(9.0)
    mesh = draw(result({"w": y[::-1], "D": x}, {"C": np.outer(y[::-1], x)})).axes[0].collections[0]
    np.testing.assert_array_equal(mesh.get_array(), np.outer(y, x))
    np.testing.assert_allclose(mesh.get_coordinates()[0, :2], [[2**-0.5, -0.5], [2**0.5, -0.5]])


def test_further_axes_become_panels_and_what_is_left_out_is_stated(result):
    figure = draw(result({"a": range(5), "b": range(4), "c": range(4), "d": range(3)}, {"C": 1}))
    assert len(figure.axes) == 9
    assert figure.axes[-1].get_title() == "c = 3, d = 2"
    assert "9 of 12 slices" in figure.get_suptitle()


def test_cases_that_differ_in_one_key_are_a_curve_along_it(result):
    path = result({"case": [0, 1]}, {"C": [1, 2]}, cases={"w": [2.0, 0.5], "N": [10, 10]})
    assert curves(draw(path).axes[0]) == [[[0.5, 2], [2, 1]]]


@pytest.mark.parametrize("kind", ["curves", "map"])
def test_failed_points_are_marked_within_the_picture(result, kind):
    figure = draw(result(outputs={"C": [[np.nan, 1, 2], [np.nan, 4, 5]]}, status=[[1, 0, 0], [1, 2, 0]]), kind=kind)
    panel = figure.axes[0]
    marks = {(line.get_label(), x) for line in panel.lines if line.get_color() == "crimson" for x in line.get_xdata()}
    assert marks == {("diverged", 0.1), ("not converged", 0.001)}
    assert panel.get_xlim()[1] > 0.1
    assert {"diverged", "not converged"} <= set(legend(figure))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("axes", "kind"), [({}, "values"), (AXES, "curves"), (AXES, "map")])
def test_a_result_in_which_everything_diverged_is_still_drawn(result, tmp_path, axes, kind):
    save(draw(result(axes, {"C": np.nan}, status=1), kind=kind), tmp_path / "a.svg")
    assert "diverged" in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(("value", "text"), [(0.148372, "0.148 ± 0.015"), (-250, "-250 ± 25"), (0, "0")])
def test_a_single_point_is_rounded_to_its_error(result, value, text):
    assert draw(result({}, {"C": value})).axes[0].texts[0].get_text() == text


def test_a_title_is_plain_text(result, tmp_path):
    title = r"From $5 to \nonsense{ $6, 100% µ_1"
    assert main([str(result(title=title)), "-o", str(tmp_path / "a.svg")]) == 0
    assert title in (tmp_path / "a.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("-y C,rate", 2, "no output 'rate'; it has C, isi"),
        ("-x N", 2, "'N'; it has "),
        ("-x w --at w=1", 2, "no axis with several values 'w'"),
        ("--at w=0.7", 2, "no w = 0.7; the nearest is 1"),
        ("--at N=1", 2, "no axis 'N'"),
        ("--log w", 2, "not positive"),
        ("--kind map --at w=1", 2, "two axes"),
        ("--kind values", 2, "--at"),
        ("-o a.h5", 2, "must end in its format"),
        ("-o absent/a.png", 1, "absent/a.png"),
    ],
)
def test_a_request_that_cannot_be_met_says_why(result, tmp_path, monkeypatch, capsys, arguments, status, message):
    monkeypatch.chdir(tmp_path)
    assert main([str(result()), *arguments.split()]) == status
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["a.h5"]


@pytest.mark.parametrize(("unit", "shown"), [("um^2", "µm²"), ("ms (uA/cm^2)^2", "ms (µA/cm²)²"), ("units", "units")])
def test_units_are_typeset(unit, shown):
    quantity = xr.DataArray(6, name="x", attrs={"units": unit})
    assert (labels.label(quantity), labels.equation(quantity)) == (f"x ({shown})", f"x = 6 {shown}")
