"""The pictures of records, against the numbers in files that the program wrote."""

import tracemalloc

import numpy as np
import pytest

import stochres as package
from stochres.plot import draw, reading
from stochres.plot.command import main
from stochres.plot.kinds import raster

# The points differ in their number of units, and in their grids of time.
DECK = """
model: {type: hodgkin-huxley, area: 2}
network: {type: ring, N: [4, 12], w: 0.1}
stimulus: {type: sine, amplitude: 1, omega: 0.3}
time: {dt: [0.01, 0.02], duration: 400, transient: 20}
trials: 4
measures: {rate: {}, intervals: {max: 60, bins: 30}, spectrum: {segment: 335.1}}
record: {trials: [1, 3], variables: [V], mean: true, events: true}
"""
AT = {"N": [4], "dt": [0.02], "trial": [3]}


@pytest.fixture(scope="module")
def result(program):
    return program.result(DECK)


@pytest.fixture(scope="module")
def record(result):
    """What AT chooses, without its padding."""
    return package.load(result, "records").sel(N=4, dt=0.02, recorded=3).isel(time=slice(401), unit=slice(4))


@pytest.fixture(scope="module")
def events(result):
    rows = package.load(result, "records/events")
    return rows.isel(row=((rows["point"] == 1) & (rows["trial"] == 3)).to_numpy())


def test_the_command_draws_each_picture_that_the_file_holds(result, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main([str(result), "--at", "dt=0.02", "--at", "trial=1"]) == 0
    names = ["deck.png", *(f"deck-{kind}.png" for kind in ("spectrum", "histogram", "space-time", "traces", "raster"))]
    assert capsys.readouterr().out.split() == names
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted(names)


def test_a_named_image_is_the_only_one(result, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main([str(result), "-y", "power,events", "-o", "one.png"]) == 0
    assert "drawing spectrum; --kind also offers raster" in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["one.png"]


def test_traces_show_the_chosen_trial_units_and_time(result, record):
    voltage, mean = draw(result, kind="traces", at=AT | {"unit": [1, 3]}, time=(100, 150)).axes
    assert (voltage.get_xlabel(), voltage.get_xlim()) == ("time (ms)", (100, 150))
    np.testing.assert_allclose(voltage.lines[0].get_xdata(), np.arange(100, 151))
    np.testing.assert_array_equal([line.get_ydata() for line in voltage.lines], record["V"][80:131, [1, 3]].T)
    np.testing.assert_array_equal(mean.lines[0].get_ydata(), record["mean"][80:131])


@pytest.mark.parametrize("piece", [7, 1000])
def test_a_long_trace_keeps_the_extremes_of_each_bin(result, record, monkeypatch, piece):
    monkeypatch.setattr(reading, "LINE_BINS", 20)
    monkeypatch.setattr(reading, "PIECE", piece)
    [line] = draw(result, outputs=["mean"], at=AT, time=(20, 419)).axes[0].lines
    bins = record["mean"].values[:400].reshape(20, 20)
    np.testing.assert_array_equal(line.get_ydata().reshape(20, 2).T, [bins.min(axis=1), bins.max(axis=1)])


def test_a_space_time_picture_shows_every_value_or_their_means(result, record, monkeypatch):
    [image] = draw(result, kind="space-time", at=AT).axes[0].images
    np.testing.assert_array_equal(image.get_array(), record["V"].T)
    assert image.get_extent() == pytest.approx([19.5, 420.5, -0.5, 3.5])

    for name, value in {"IMAGE_COLUMNS": 20, "IMAGE_ROWS": 2, "PIECE": 30}.items():
        monkeypatch.setattr(reading, name, value)
    [image] = draw(result, kind="space-time", at=AT, time=(20, 419)).axes[0].images
    np.testing.assert_allclose(image.get_array(), record["V"].values[:400].reshape(20, 20, 2, 2).mean(axis=(1, 3)).T)


def test_a_raster_has_a_tick_for_each_event_or_their_density(result, events, monkeypatch):
    monkeypatch.setattr(reading, "PIECE", 10)
    [ticks] = draw(result, kind="raster", at=AT).axes[0].collections
    np.testing.assert_allclose(np.mean(ticks.get_segments(), axis=1).T, [events["time"], events["unit"]], atol=1e-12)

    monkeypatch.setattr(raster, "MAX_TICKS", 10)
    [shades] = draw(result, kind="raster", at=AT).axes[0].collections
    np.testing.assert_allclose(shades.get_array().mean(axis=1), np.bincount(events["unit"]) / 400)


def test_the_raster_of_single_units_has_a_row_for_each_trial(stochres):
    path = stochres.result(DECK, "--set", "network=null", "--set", "time.dt=0.02")
    [panel], rows = draw(path, kind="raster").axes, package.load(path, "records/events")
    assert panel.get_ylabel() == "trial"
    np.testing.assert_allclose(np.mean(panel.collections[0].get_segments(), axis=1).T, [rows["time"], rows["trial"]])


def test_spectra_and_histograms_have_their_grids_scales_and_errors(result, record):
    [panel] = draw(result, kind="spectrum", at=AT).axes
    power = record["power"].dropna("frequency")[2:]
    assert (panel.get_xscale(), panel.get_yscale(), panel.get_xlabel()) == ("log", "log", "frequency (1/ms)")
    np.testing.assert_allclose(panel.lines[0].get_data(), [power["frequency"], power])

    [panel] = draw(result, kind="histogram", at=AT).axes
    density, error = record["interval_density"], record["interval_density_se"]
    np.testing.assert_allclose(panel.lines[0].get_data(), [np.arange(1, 60, 2), density])
    assert panel.collections[0].get_paths()[0].vertices[:, 1].max() == (density + error).max()
    assert draw(result, kind="histogram", at=AT, scales={"interval_density": "log"}).axes[0].get_yscale() == "log"


@pytest.mark.parametrize("kind", ["spectrum", "histogram", "space-time", "traces", "raster"])
def test_a_diverged_point_is_drawn_and_named(stochres, kind):
    path = stochres.result(DECK, "--set", "time={dt: 0.1, duration: 400}", "--set", "network.N=4", status=3)
    figure = draw(path, kind=kind)
    words = [panel.get_title() for panel in figure.axes] + [
        text.get_text() for each in figure.legends for text in each.texts
    ]
    assert any("(diverged)" in word for word in words)


def test_a_large_record_is_never_read_whole(stochres, monkeypatch):
    path = stochres.result("""
        model: {type: fhn-kanamaru, D: 0.05}
        network: {type: ring, N: 20, w: 1}
        time: {dt: 0.002, duration: 400}
        trials: 1
        record: {every: 0.002, variables: [u]}
    """)
    monkeypatch.setattr(reading, "PIECE", 10_000)
    draw(path, time=(0, 1))  # loads the fonts
    tracemalloc.start()
    draw(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < path.stat().st_size / 4


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--at trial=2", "no trial 2; they have 1, 3"),
        ("--at unit=12", "no unit 12; they have 0 to 11"),
        ("--kind traces --time 500:600", "run from 20 to 420"),
        ("--kind raster -y V", "needs a record of events"),
        ("--kind curves -y V", "only records to draw"),
        ("--theory K2=1", "'K2=1' is none of"),
        ("--theory K0=-1", "K0 must be a number above 0"),
    ],
)
def test_a_choice_that_the_records_cannot_meet_is_refused(result, tmp_path, capsys, options, cause):
    assert main([str(result), "-o", str(tmp_path / "a.png"), *options.split()]) == 2
    assert cause in capsys.readouterr().err
