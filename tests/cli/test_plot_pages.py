"""What a default picture holds and leaves out, and its marks on values that look more precise than they are."""

import numpy as np
import pytest
import xarray as xr

import stochres as package
from stochres.plot import draw
from stochres.plot.page import MOST_INCHES, save

NAMES = "abcdefgh"
VARIABLES = ", ".join(f"{name}: {{drift: {i}*m + S - {name}, noise: D}}" for i, name in enumerate(NAMES))
EIGHT = f"""
model: {{type: custom, parameters: {{m: 0.5, D: [0.1, 0.2]}}, variables: {{{VARIABLES}}}}}
time: {{dt: 0.05, duration: 2}}
trials: 4
measures: [moments]
record: {{moments: true, variables: [{", ".join(NAMES)}]}}
"""
SPIKES = """
model: {type: fhn-kanamaru, D: [0.0001, 0.002, 0.0025, 0.003, 0.03]}
network: {w: [0, 1]}
time: {dt: 0.005, duration: 100}
trials: 16
measures: {rate: {}, regularity: {}, spread: {}, intervals: {max: 8, bins: 4}}
"""
DRIVEN = """
model: {type: fhn-kanamaru, D: [0.01, 0.02]}
stimulus: {type: sine, amplitude: [0.1, 0.2], omega: 1}
time: {dt: 0.005, duration: 20}
trials: 2
measures: {power_norm: {window: 1}}
record: {mean: true, stimulus: true}
"""


@pytest.fixture(scope="module")
def eight(program):
    return program.result(EIGHT, name="eight")


@pytest.fixture(scope="module")
def spikes(program):
    return program.result(SPIKES, name="spikes")


@pytest.fixture(scope="module")
def driven(program):
    return program.result(DRIVEN, name="driven")


def heading(figure):
    return " ".join(figure.get_suptitle().split())


def names(figure):
    return [panel.get_ylabel().partition(":")[0] for panel in figure.axes]


def legend(figure):
    return [text.get_text() for each in figure.legends for text in each.texts]


def marked(panel, doubt):
    return sorted(float(x) for line in panel.lines if line.get_gid() == doubt for x in line.get_xdata())


@pytest.mark.parametrize(
    "choice",
    [{"kind": "curves"}, {"kind": "values", "at": {"D": 0.1}}, {"kind": "moments"}, {"kind": "traces"}],
    ids=lambda choice: choice["kind"],
)
def test_eight_variables_fit_one_page(eight, choice):
    figure = draw(eight, **choice)
    assert figure.get_figheight() < MOST_INCHES + 2
    assert "left out: " in heading(figure)
    assert heading(figure).endswith("Name them with outputs=")


def test_the_page_has_the_most_telling_moments_and_no_repeats(eight):
    figure = draw(eight, kind="curves")
    assert {"gamma11", *(f"mu{i}" for i in range(1, 9))} <= set(names(figure))
    assert not [name for name in names(figure) if name.startswith(("rho", "S", "gamma12"))]
    assert "S (undefined)" in heading(figure)
    assert "rho11, rho12, rho13, rho14 and 32 more (repeating others)" in heading(figure)


def test_what_is_named_is_drawn_whatever_it_tells(eight):
    named = ["S", "rho11", *(f"gamma{i}{j}" for i in (1, 2) for j in range(3, 9))]
    figure = draw(eight, outputs=named)
    assert names(figure) == named
    assert "left out" not in heading(figure)


def test_many_outputs_over_three_axes_share_the_page():
    values = np.random.default_rng(1).random((20, 7, 6, 5))
    figure = draw(xr.Dataset({f"y{i}": (("a", "b", "c"), each) for i, each in enumerate(values)}))
    assert len(figure.axes) == 12
    assert "3 of 5 slices (choose others with at=); left out: y4, y5, y6, y7 and 12 more" in heading(figure)


def test_an_output_that_the_deck_fixes_is_left_out(driven, spikes):
    figure = draw(driven)
    assert names(figure) == ["C0", "C1"]
    assert "lag (constant)" in heading(figure)
    assert "spread" not in names(draw(spikes))


def test_two_counts_of_zero_are_no_repeats():
    assert len(draw(xr.Dataset({"oscillating": 0.0, "multistable": 0.0})).axes) == 2


def test_points_that_share_a_stimulus_share_its_panel(driven):
    def titles(**at):
        panels = draw(driven, kind="traces", at=at).axes
        return [panel.get_title() for panel in panels if panel.get_ylabel() == "stimulus"]

    assert titles() == ["amplitude = 0.1", "amplitude = 0.2"]
    assert len(titles(amplitude=0.1)) == 1


@pytest.mark.parametrize("kind", ["curves", "map"])
def test_values_without_an_error_or_from_few_trials_are_marked(spikes, kind):
    result, counts = package.load(spikes), package.load(spikes, "trials")["isi_count"]
    figure = draw(spikes if kind == "map" else result.sortby("w", ascending=False), kind=kind, outputs=["rate", "isi"])
    rate, interval = (panel for panel in figure.axes if panel.get_xlabel())  # not the colour bars
    assert marked(rate, "no error bar") == [0.0001] * 2
    are_few = (counts > 1) & (counts < 8)
    assert are_few.any()
    assert marked(interval, "from few trials") == sorted(result["D"].where(are_few).values[are_few.values])
    assert {"no error bar", "from few trials"} <= set(legend(figure))


def test_a_single_value_without_an_error_is_marked(spikes):
    assert legend(draw(spikes, outputs="rate", at={"D": 0.0001, "w": 0})) == ["no error bar"]
    assert not legend(draw(spikes, outputs="rate", at={"D": 0.03, "w": 0}))


def test_a_band_has_the_marks_too():
    D = np.arange(100.0)
    columns = {"C": D, "C_se": np.where(D == 7, np.nan, 1), "trial_count": np.where(D == 9, 2, 50)}
    [panel] = draw(xr.Dataset({name: ("D", each) for name, each in columns.items()}, {"D": D}), outputs="C").axes
    assert (marked(panel, "no error bar"), marked(panel, "from few trials")) == ([7], [9])


def test_a_simulation_without_noise_needs_no_mark(stochres):
    path = stochres.result(DRIVEN, "--set", "model.D=[0, 0.01]", "--set", "trials=1")
    assert marked(draw(path, outputs="C0").axes[0], "no error bar") == [0.01] * 2


def test_the_subtitle_names_no_stimulus_where_there_is_none_and_a_warning_once(stochres, spikes):
    assert heading(draw(spikes, outputs="cv", at={"D": 0.03, "w": 0})) == (
        "fhn-kanamaru, one unit, D = 0.03, w = 0; with warnings: see stochres status"
    )
    steady = stochres.result(SPIKES, "--set", "stimulus.amplitude=0.01", "--set", "trials=2")
    assert "one unit, constant" in heading(draw(steady, outputs="rate"))


def test_the_end_bins_of_a_histogram_have_their_whole_width(spikes):
    [panel] = draw(spikes, kind="histogram", at={"D": 0.03, "w": 0}).axes
    lines, band = np.concatenate([line.get_xdata() for line in panel.lines]), panel.collections[0].get_paths()[0]
    assert (lines.min(), lines.max()) == tuple(band.get_extents().intervalx) == (0, 8)


def test_sparse_ticks_among_many_units_can_be_seen(stochres):
    path = stochres.result("""
        model: {type: fhn-kanamaru, D: 0.02}
        network: {type: scale-free, N: 200, m: 2, w: 0.05}
        time: {dt: 0.005, duration: 10}
        trials: 1
        record: {events: true, graphs: true}
    """)
    [panel] = draw(path, kind="degree").axes
    (_, low), (_, high) = panel.transData.transform(panel.collections[0].get_segments()[0])
    assert 72 * (high - low) / panel.figure.dpi > 3


def test_snapshots_make_a_small_file(stochres, tmp_path):
    path = stochres.result("""
        model: {type: fhn-kanamaru, D: 0.01}
        network: {type: lattice, side: 128, w: 0.3}
        time: {dt: 0.005, duration: 2}
        trials: 1
        record: {every: 0.5, variables: [u]}
    """)
    save(draw(path), tmp_path / "a.png")
    assert (tmp_path / "a.png").stat().st_size < 400_000
