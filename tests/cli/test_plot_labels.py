"""Labels neither collide nor leave their panel, judged by their extents as they are rendered."""

from itertools import pairwise

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

from stochres.plot import draw, labels


def assert_apart(axis):
    low, high = sorted(axis.get_view_interval())
    slack = 1e-9 * (high - low) if axis.get_scale() == "linear" else 1e-9 * low
    ticks = [
        tick
        for tick in (*axis.get_major_ticks(), *axis.get_minor_ticks())
        if low - slack <= tick.get_loc() <= high + slack
    ]
    ticks.sort(key=lambda tick: tick.get_loc())
    texts = [each for tick in ticks for each in (tick.label1, tick.label2) if each.get_visible() and each.get_text()]
    words = [text.get_text() for text in texts]
    assert len(set(words)) == len(words) >= 2
    assert not any(a.get_window_extent().overlaps(b.get_window_extent()) for a, b in pairwise(texts)), words


def line(x, y, **attributes):
    return xr.Dataset({"C": ("D", y, attributes)}, {"D": x})


@pytest.mark.parametrize("span", [1.0001, 1.2, 3, 8, 30, 45, 1e3, 1e12, 1e100])
@pytest.mark.parametrize("scale", ["log", "linear"])
def test_tick_labels_stay_apart_on_any_axis(scale, span):
    figure = Figure(figsize=(9, 9))
    for start in (1.7e-7, 0.00123, 0.018, 1, 95000):
        for inches in (1.6, 2.5, 4, 8):
            panel = figure.add_axes((0.1, 0.1, inches / 9, inches / 18))
            panel.set(xlim=(start, start * span), ylim=(start, start * span))
            for label in (labels.label_x, labels.label_y):
                label(panel, xr.DataArray(1.0, name="D", attrs={"chosen_scale": scale}))
    figure.draw_without_rendering()
    for panel in figure.axes:
        assert_apart(panel.xaxis)
        assert_apart(panel.yaxis)


@pytest.mark.parametrize("span", [1.2, 30, 1e12])
@pytest.mark.parametrize("is_borrowed", [False, True])
def test_tick_labels_stay_apart_on_a_map_and_its_colour_bar(span, is_borrowed):
    x = np.geomspace(0.018, 0.018 * span, 9)
    data = xr.Dataset({"C": (("D", "w"), np.sqrt(np.outer(x, x)))}, {"D": x, "w": x})
    ax = Figure(figsize=(2.2, 1.5)).subplots() if is_borrowed else None
    figure = draw(data, scales=dict.fromkeys("CDw", "log"), ax=ax)
    figure.draw_without_rendering()
    panel, bar = figure.axes
    for axis in (panel.xaxis, panel.yaxis, bar.yaxis):
        assert_apart(axis)


def test_ticks_follow_a_figure_that_is_resized():
    figure = draw(line(np.geomspace(0.018, 0.8, 5), np.arange(5)), scales={"D": "log"})
    figure.set_size_inches(2, 2)
    figure.draw_without_rendering()
    assert_apart(figure.axes[0].xaxis)


@pytest.mark.parametrize("key", ["w", "correlation_time_of_the_noise"])
def test_the_names_of_cases_stay_apart(key):
    keys = {key: ("case", np.arange(1, 7) / 8), "N": ("case", np.arange(6))}
    figure = draw(xr.Dataset({"C": ("case", np.arange(6))}, {"case": np.arange(6), **keys}))
    figure.draw_without_rendering()
    assert_apart(figure.axes[0].xaxis)
    assert "0.125" in figure.axes[0].get_xticklabels()[0].get_text()


@pytest.mark.parametrize("meaning", ["integral of the squared autocorrelation of it", "mean of " + "cos(theta)*" * 20])
@pytest.mark.parametrize("is_borrowed", [False, True])
def test_a_long_label_stays_beside_its_panel(meaning, is_borrowed):
    data = line([1, 2], [1, 2], long_name=meaning)
    ax = Figure(figsize=(6, 2)).subplots(1, 2) if is_borrowed else None
    figure = draw(data.assign(again=data["C"]), outputs=["C", "again"], ax=ax)
    figure.draw_without_rendering()
    for panel in figure.axes:
        assert panel.yaxis.label.get_window_extent().height <= panel.bbox.height
    assert figure.axes[0].get_ylabel().startswith("C:")
