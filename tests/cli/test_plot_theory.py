"""Theory laid over simulations."""

import numpy as np
import pytest

import stochres as package
from stochres.plot import draw
from stochres.theory import Kramers, double_well_rate, siegert_rate
from support import REPOSITORY

COLLINS = REPOSITORY / "inputs" / "collins"


def run(stochres, deck, *settings):
    stochres("run", COLLINS / deck, "-o", "a.h5", *(word for each in settings for word in ("--set", each)))
    return stochres.folder / "a.h5"


def overlays(path, output, **options):
    """The lines with a name, by its first word."""
    lines = draw(path, outputs=[output], **options).axes[0].lines
    return {line.get_label().split()[0]: line for line in lines if not line.get_label().startswith("_")}


@pytest.fixture(scope="module")
def well(program):
    settings = ["model.hysteresis=0.5", "model.A=1.1", "model.D=[0.1, 0.15, 0.25, 0.5]", "trials=96"]
    return run(program, "fig1.yaml", *settings)


@pytest.mark.parametrize(("theory", "K0", "K1"), [("paper", 1, 0.019), ("K0=0.8,K1=0.03", 0.8, 0.03)])
def test_given_constants_meet_the_decks_model_and_signal(well, theory, K0, K1):
    D, C1 = overlays(well, "C1", theory=theory)["Kramers"].get_data()
    np.testing.assert_allclose(C1, Kramers.double_well(1.1).C1(D, 2.14e-3, K0, K1))


def test_the_legend_names_the_simulation_beside_a_theory(well):
    figure = draw(well, outputs=["C1"])
    assert [text.get_text().split()[0] for text in figure.legends[0].texts] == ["simulation", "Kramers"]
    assert "double-well, one unit, aperiodic" in figure.get_suptitle()
    assert not draw(well, outputs=["C1"], theory="none").legends


def test_the_fitted_theory_follows_the_double_well_at_weak_noise(well):
    result = package.load(well).sel(D=[0.1, 0.15])
    for output in ("C0", "C1"):
        theory = np.interp(result["D"], *overlays(well, output)["Kramers"].get_data())
        assert (abs(theory - result[output]) < 4 * result[f"{output}_se"]).all()

    D, C0 = overlays(well, "C0")["linear"].get_data()
    assert D[0] == pytest.approx(1.1**2 / 4, abs=0.003)
    np.testing.assert_allclose(C0, D / 0.5 * package.load(well)["C0"].values[-1])
    D, rate = overlays(well, "rate")["exact"].get_data()
    assert rate[0] == double_well_rate(D[0], 1.1, 0.5)
    assert not overlays(well, "C0", theory="none")


def test_the_exact_rate_includes_a_constant_input_and_matches_the_simulation(stochres):
    steady = ["stimulus={type: constant, amplitude: 0.004}", "measures=[rate]", "time.transient=200"]
    path = run(stochres, "fig2.yaml", *steady, "model.D=[1e-4, 1e-3]", "model.crossing=bridge", "method=heun")
    rate = overlays(path, "rate")["exact"].get_ydata()[[0, -1]]
    assert list(rate) == pytest.approx([siegert_rate(D, delta=0.006) for D in (1e-4, 1e-3)])
    np.testing.assert_allclose(package.load(path)["rate"], rate, rtol=0.01)


@pytest.mark.parametrize(
    ("deck", "settings", "has_theory"),
    [
        ("fig2.yaml", ["model.D=[3e-5, 1e-4]"], True),
        ("fig3.yaml", ["model.D=[2, 3]"], True),
        ("fhn.yaml", ["model.D=[1e-6, 2e-6]", "network={N: 2}"], True),
        ("fhn.yaml", ["model.D=[1e-6, 2e-6]", "network={N: 2, w: 0.01}"], False),
        ("fig3.yaml", ["model.D=[2, 3]", "model.area=100"], False),
        ("fig2.yaml", ["model.D=[3e-5, 1e-4]", "model.delta=-0.01"], False),
        ("fig2.yaml", ["model.D=5e-5", "model.delta=[0.01, 0.02]"], False),
    ],
)
def test_the_theory_is_drawn_only_where_it_applies(stochres, deck, settings, has_theory):
    path = run(stochres, deck, "trials=4", *settings)
    assert ("Kramers" in overlays(path, "C1", theory="K0=1,K1=0.01")) == has_theory
