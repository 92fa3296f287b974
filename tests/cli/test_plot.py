"""The Python package on files that the program wrote. Its details are tested in postprocess/."""

import sys
from pathlib import Path

import numpy as np
import pytest

import stochres as package
from stochres.plot import draw

PLOT = Path(sys.executable).with_name("stochres-plot")
REST = """
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
trials: 4
measures: {rate: {}, pulse_correlation: {bin: 0.5, delay: best}}
"""
SWEEP = f"""
title: 'Costs $5 or $6: µ'
model: {{type: fhn-kanamaru, D: {{from: 1e-5, to: 0.1, points: 5, scale: log}}, tau: 0.1}}
network: {{type: global, N: [2, 3], w: 1e-5}}
time: {{dt: 0.002, duration: 20}}{REST}"""


def test_a_loaded_result_agrees_with_the_table(stochres):
    path = stochres.result(SWEEP)
    result, trials = package.load(path), package.load(path, "trials")

    frame = result.to_dataframe(dim_order=["D", "N"]).reset_index()
    for name, column in stochres.table(path).items():
        np.testing.assert_array_equal(frame[name], column)
    np.testing.assert_allclose(trials["rate"].mean("trial").sel(N=3), result["rate"].sel(N=3))
    assert package.parameter(trials, "network.w") == 1e-5
    assert package.settings(result)["title"] == result.attrs["title"] == "Costs $5 or $6: µ"
    assert all(package.load(path, group).attrs["format_version"] == 1 for group in package.groups(path))


def test_the_command_draws_a_sweep(stochres, tmp_path):
    path = stochres.result(SWEEP)
    assert stochres(path, program=PLOT).stderr == ""
    assert (tmp_path / "deck.png").read_bytes().startswith(b"\x89PNG")

    figure = draw(path, outputs=["C"])
    [panel] = figure.axes
    assert panel.get_xscale() == "log"
    # Ten pulses are too few to choose the best delay.
    assert [text.get_text() for text in figure.legends[0].texts] == ["N = 2", "N = 3", "warning", "no error bar"]


def test_cases_are_named_and_a_diverged_one_is_marked(stochres):
    cases = "cases: [{model.D: 0.01, time.dt: 0.002}, {model.D: 0.5, time.dt: 0.25}]"
    path = stochres.result(
        f"model: {{type: fhn-kanamaru}}\ntime: {{dt: 0.002, duration: 100}}\n{cases}{REST}", status=3
    )

    figure = draw(path, outputs=["rate"])
    assert [tick.get_text() for tick in figure.axes[0].get_xticklabels()] == [
        "D = 0.01\ndt = 0.002",
        "D = 0.5\ndt = 0.25",
    ]
    assert [text.get_text() for text in figure.legends[0].texts] == ["diverged"]


def test_a_study_without_axes_shows_its_numbers(stochres):
    path = stochres.result(f"model: {{type: fhn-kanamaru, D: 0.05}}\ntime: {{dt: 0.002, duration: 100}}{REST}")
    value, error = map(float, draw(path, outputs=["rate"]).axes[0].texts[0].get_text().split("±"))
    table = stochres.table(path)
    assert (value, error) == pytest.approx((table["rate"][0], table["rate_se"][0]), rel=0.05)
