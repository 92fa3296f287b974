"""Pictures of optima, and Kanamaru's estimates of the spread against a simulation."""

import numpy as np
import pytest
from scipy.integrate import quad

import stochres as package
from stochres.plot import draw
from stochres.plot.command import main
from stochres.theory import spread_at_state, spread_at_strong_coupling, spread_density, spread_variance
from support import REPOSITORY

PULSES = """
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.01, duration: 500}
trials: 16
measures: {spread: {}, pulse_correlation: {delay: 0.4}}
"""
ARRAY = f"""{PULSES}
model: {{type: fhn-kanamaru, D: {{from: 5e-4, to: 0.05, points: 5, scale: log}}}}
network: {{N: 3, w: [0, 0.5, 1]}}
optimum: {{of: C, over: D}}
"""


def named_lines(panel):
    return {line.get_label().split("\n")[0]: line for line in panel.lines}


def drawn_points(panel):
    return {(float(x), float(y)) for line in panel.lines for x, y in line.get_xydata()}


@pytest.fixture(scope="module")
def array(program):
    return program.result(ARRAY)


def test_curves_show_the_points_of_each_search_and_its_peak(array):
    optima, points = package.load(array, "optimum"), package.load(array, "optimum/points")
    shown = drawn_points(draw(array, outputs=["C"], at={"w": [1]}).axes[0])
    for w, D, C in zip(points["w"].values, points["D"].values, points["C"].values, strict=True):
        assert ((D, C) in shown) == (w == 1)
    assert (optima["D_opt"].values[2], optima["C_peak"].values[2]) in shown


def test_the_optima_are_drawn_along_the_other_axis_with_the_estimates(array, tmp_path, monkeypatch):
    optima = package.load(array, "optimum")
    noise, height = draw(array, kind="optimum").axes
    assert set(zip(optima["w"].values, optima["C_peak"].values, strict=True)) <= drawn_points(height)
    assert named_lines(noise)["N times that of"].get_ydata()[0] == 3 * optima["D_opt"].values[0]
    estimate = named_lines(draw(array, kind="optimum", outputs=["spread"]).axes[0])["Eq. 27"]
    assert estimate.get_ydata()[2] == pytest.approx(2 / 3 * optima["D_opt"].values[2] / 0.2)
    monkeypatch.chdir(tmp_path)
    assert main([str(array), "-y", "D_opt", "--at", "w=1"]) == 0
    assert main([str(array), "--kind", "optimum", "-x", "D"]) == 2


def test_a_reduced_model_is_drawn_over_its_network(stochres, array):
    reduced = stochres.result(f"{PULSES}model: fhn-kanamaru-reduced\ncases: {array}".replace("spread: {}, ", ""))
    cases = package.load(reduced)
    shown = drawn_points(draw(array, outputs=["C_peak"], over=reduced).axes[0])
    assert set(zip(cases["w"].values, cases["C"].values, strict=True)) <= shown
    with pytest.raises(package.Error, match="has no sigma"):
        draw(array, kind="optimum", outputs=["sigma"], over=reduced)


def test_a_search_over_two_axes_is_marked_on_a_map(stochres):
    joint = stochres.result(ARRAY, "--set", "optimum.over=[D, w]", "--set", "time.duration=200")
    points = package.load(joint, "optimum/points")
    added = named_lines(draw(joint, outputs=["C"]).axes[0])["added by the search"]
    assert points.sizes["point"] > 0
    np.testing.assert_array_equal(added.get_data(), [points["D"], points["w"]])


def test_eq_35_has_the_mean_and_the_variance_of_eq_36():
    moments = [quad(lambda q, k=k: q**k * spread_density(q, 0.3, 7), 0, np.inf)[0] for k in range(3)]
    assert moments == pytest.approx([1, 0.3, 0.3**2 + spread_variance(0.3, 7)])
    assert np.isnan([spread_at_state(0.1, 10, 0.5, 0.1), spread_at_strong_coupling(0.1, 10, 0)]).all()


def test_the_estimates_hold_for_an_array_near_its_rest(stochres):
    smaller = ["--set", "network.N=8", "--set", "model.D=0.002", "--set", "measures.spread_distribution.max=0.004"]
    stochres("run", REPOSITORY / "inputs" / "kanamaru" / "fig4.yaml", *smaller, "--set", "time.duration=200")
    path = stochres.folder / "fig4.h5"
    result, records = package.load(path), package.load(path, "records")
    assert result["spread"].item() == pytest.approx(spread_at_state(0.002, 8, 10, -1.1994), rel=0.02)
    assert result["spread_variance"].item() == pytest.approx(spread_variance(result["spread"].item(), 8), rel=0.04)
    density = named_lines(draw(path, kind="histogram").axes[0])["Eq. 35"].get_ydata()
    np.testing.assert_allclose(density, records["spread_density"], atol=0.06 * density.max())
    level = named_lines(draw(path, kind="traces", outputs=["spread"]).axes[0])["Eq. 33"].get_ydata()
    assert level.mean() == pytest.approx(result["spread"].item(), rel=0.02)
