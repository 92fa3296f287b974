"""Measures of expressions and chosen units, against NumPy on the records of the same trials."""

import shutil

import numpy as np
import pytest

import stochres as package
from stochres.plot import draw
from stochres.plot.command import main
from support import assert_same_result
from support.studies import launches

NETWORK = """
model: {type: double-well, drive: additive, D: 0.3, A: 1.2}
network: {type: small-world, N: 18, w: 0.1, p: 0.1}
stimulus:
  type: sum
  terms:
    slow: {type: sine, amplitude: 0.5, period: 8, phase: 1, units: hub}
    fast: {type: sine, amplitude: 0.2, omega: 3}
time: {dt: 0.01, duration: 400, transient: 8}
trials: 3
measures:
  average: {work: K*x + A*S, weighted: degree*i*mean(x^2), every: 0.01}
  hub: {type: response, units: hub, every: 0.01}
  leaf: {type: rate, units: leaf}
  autocorrelation: {of: sign(x), max_lag: 5, every: 0.1, units: [2, 5]}
  distribution: {from: -1, to: 2, bins: 6, every: 0.1}
  information: {about: mean(x), bins: 4, of_range: [-1, 1], about_range: [-0.4, 0.4], every: 0.1}
  spectrum: {of: x^3, units: each, every: 0.1, segment: 200}
  own: {type: spectrum, units: each, every: 0.1, segment: 200}
record: {variables: [x], graphs: true, events: true, every: 0.01, trials: 3}
"""
SWEEP = """
model: {type: double-well, drive: additive, D: {from: 0.05, to: 0.5, points: 5, scale: log}}
network: {type: small-world, N: 6, w: 0.02, p: 0.2}
stimulus:
  terms:
    slow: {type: sine, amplitude: 0.15, period: 60}
    kicks: {type: pulses, amplitude: 0.1, period: 7, width: 1, units: hub}
time: {dt: 0.02, duration: 3000, transient: 50}
trials: 16
measures:
  response: {units: each}
  average: {square: x^2}
  autocorrelation: {max_lag: 30}
  distribution: {from: -2, to: 2, bins: 20}
  information: {bins: 4}
  few: {type: regularity, units: [1, 2]}
  far: {type: spectrum, of: sign(x), units: leaf}
record: {variables: [x], units: [1, 4], every: 30}
"""


class Trial:
    def __init__(self, result, number):
        self.fields = package.load(result, "trials").sel(trial=number)
        course = package.load(result, "records")["x"].sel(recorded=number)
        self.t, self.x = course["time"].to_numpy(), course.to_numpy()
        graph, events = (package.load(result, f"records/{name}").to_dataframe() for name in ("graphs", "events"))
        graph, self.events = graph[graph["trial"] == number], events[events["trial"] == number]
        self.links = np.zeros((18, 18))
        self.links[graph["source"], graph["target"]] = self.links[graph["target"], graph["source"]] = 1
        self.degree = self.links.sum(axis=1)
        self.sampled = self.x[10::10]


@pytest.fixture(scope="module")
def network(program):
    return program.result(NETWORK, name="network")


@pytest.fixture(scope="module")
def trials(network):
    return [Trial(network, number) for number in range(3)]


@pytest.fixture(scope="module")
def sweep(program):
    return program.result(SWEEP)


def test_an_expression_has_the_coupling_the_stimulus_and_the_degree_of_each_unit(trials):
    assert len({trial.degree.argmax() for trial in trials}) > 1
    for trial in trials:
        t, x = trial.t[1:, None], trial.x[1:]
        coupling = 0.1 * (x @ trial.links - trial.degree * x)
        is_hub = np.arange(18) == trial.degree.argmax()
        stimulus = 0.2 * np.sin(3 * t) + is_hub * 0.5 * np.sin(np.pi * t / 4 + 1)
        assert trial.fields["work"] == pytest.approx((coupling * x + 1.2 * stimulus).mean(), rel=1e-9)
        assert trial.fields["weighted"] == pytest.approx((trial.degree * np.arange(18)).mean() * (x**2).mean())


def test_hub_and_leaf_follow_each_trial_s_graph(network, trials):
    components = []
    for trial in trials:
        product = trial.x[:, trial.degree.argmax()] * np.exp(-1j * np.pi * trial.t / 4)
        components.append((product[1:] + product[:-1]).mean())
        assert trial.fields["leaf_rate"] * 400 == pytest.approx((trial.events["unit"] == trial.degree.argmin()).sum())
    result = package.load(network)
    assert result["hub_Q"] == pytest.approx(np.abs(components).mean(), rel=1e-9)
    assert result["hub_gain"] == pytest.approx(abs(np.mean(components)) / 0.5, rel=1e-9)
    assert result["hub_phase_lag"] == pytest.approx(1 - np.pi / 2 - np.angle(np.mean(components)), rel=1e-9)


def test_the_autocorrelation_is_the_jackknife_of_its_definition(trials):
    def correlation(*parts):
        parts = np.array(parts) - np.mean(parts)
        covariance = np.array([(parts[:, lag:] * parts[:, : parts.shape[1] - lag]).mean() for lag in range(51)])
        return covariance / covariance[0]

    for trial in trials:
        first, second = np.sign(trial.sampled[:, [2, 5]]).mean(axis=1).reshape(2, -1)
        expected = 2 * correlation(first, second) - (correlation(first) + correlation(second)) / 2
        assert trial.fields["autocorrelation"].to_numpy() == pytest.approx(expected, abs=1e-11)


def test_histograms_count_each_unit(network, trials):
    counts = []
    for trial in trials:
        x = trial.sampled
        assert trial.fields["density"].to_numpy() == pytest.approx(np.histogram(x, 6, (-1, 2))[0] / x.size / 0.5)
        about = np.broadcast_to(x.mean(axis=1, keepdims=True), x.shape).clip(-0.4, 0.4)
        counts.append(np.histogram2d(x.clip(-1, 1).ravel(), about.ravel(), 4, [(-1, 1), (-0.4, 0.4)])[0])

    def bits(table):
        p = table / table.sum()
        return (p * np.log2(p / np.outer(p.sum(axis=1), p.sum(axis=0)))).sum()

    left_out = np.array([bits(sum(counts) - own) for own in counts])
    result = package.load(network)
    assert result["information"] == pytest.approx(3 * bits(sum(counts)) - 2 * left_out.mean())
    assert result["information_se"] == pytest.approx(np.sqrt(2) * left_out.std())


def test_spectra_of_each_unit_are_averaged(trials):
    def power(series):
        segments = series.T.reshape(-1, 2000)
        window = (1 - np.cos(2 * np.pi * np.arange(2000) / 2000)) / np.sqrt(1.5)
        sums = np.fft.rfft((segments - segments.mean(axis=1, keepdims=True)) * window)
        return 2 * 0.1 / 2000 * (abs(sums) ** 2).mean(axis=0)

    for trial in trials:
        assert trial.fields["power"].to_numpy() == pytest.approx(power(trial.sampled**3), rel=1e-8)
        rates = np.zeros((4000, 18))
        np.add.at(rates, ((np.rint(100 * trial.events["time"]).astype(int) - 801) // 10, trial.events["unit"]), 10)
        assert trial.fields["own_power"].to_numpy() == pytest.approx(power(rates), rel=1e-8)


def test_the_bits_hold_on_any_ranks_and_across_restarts(stochres):
    longer = ("--set", "time.duration=12000")
    whole = stochres.result(SWEEP, *longer, name="whole")
    command = ("run", stochres.deck(SWEEP), *longer)
    for ranks in (None, 3, None):
        stochres(*command, "--walltime", "0.001s", ranks=ranks, status=75)
    stochres(*command, ranks=3)
    assert launches(stochres.folder / "deck.h5")["restarts"] == 3
    assert_same_result(whole, stochres.folder / "deck.h5")


def test_a_study_is_extended_with_the_same_pilots(stochres, sweep):
    stochres.result(SWEEP, "--set", "trials=5")
    assert_same_result(sweep, stochres.result(SWEEP))


def test_optimum_and_until_take_the_new_outputs(stochres):
    targets = {"gain": 0.03, "square": 0.001, "correlation_time": 0.3, "information": 0.002}
    rule = ", ".join(f"{name}: {error}" for name, error in targets.items())
    result = stochres.result(
        SWEEP, "--set", f"trials={{min: 16, until: {{{rule}}}}}", "--set", "optimum={of: information, over: D}"
    )
    data, optimum = package.load(result), package.load(result, "optimum")
    assert data["trial_count"].max() > 16
    assert all((data[f"{name}_se"] <= error).all() for name, error in targets.items())
    assert optimum["flag"] == "ok"
    assert optimum["information_peak"] > data["information"].max() - 0.006
    assert 0.09 < optimum["D_opt"] < 0.28


def test_records_keep_the_numbers_of_their_units(stochres, network, sweep):
    assert package.load(sweep, "records")["unit"].to_numpy().tolist() == [1, 4]
    hubs = stochres.result(NETWORK, "--set", "record.units=hub")
    for number, unit in enumerate(package.load(hubs, "records/units")["unit"].to_numpy()):
        whole, own = (package.load(each, "records")["x"].sel(recorded=number) for each in (network, hubs))
        assert np.array_equal(own.sel(unit=-1), whole.sel(unit=unit))
    assert draw(hubs, kind="traces").axes[0].lines[0].get_label() == "hub"


def test_each_measure_has_its_picture(sweep, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([str(shutil.copy(sweep, tmp_path))]) == 0
    kinds = {path.stem.removeprefix("deck") for path in tmp_path.glob("*.png")}
    assert kinds == {"", "-spectrum", "-autocorrelation", "-histogram", "-joint", "-traces"}
    records, at = package.load(sweep, "records").isel(D=0), {"D": [0.05]}
    for kind, name in {"autocorrelation": "autocorrelation", "histogram": "density"}.items():
        [panel] = draw(sweep, kind=kind, at=at).axes
        assert np.array_equal(panel.lines[0].get_ydata(), records[name])
    assert np.array_equal(draw(sweep, kind="spectrum", at=at).axes[0].lines[0].get_ydata(), records["far_power"][2:])
    panel = draw(sweep, kind="joint", at=at).axes[0]
    assert (panel.get_xlabel(), panel.get_ylabel()) == ("S", "x")
    assert np.array_equal(panel.images[0].get_array(), records["joint"].to_numpy().reshape(4, 4))
    assert np.array_equal(panel.images[0].get_extent(), records["joint_range"][[2, 3, 0, 1]])
    [line] = draw(sweep, kind="traces", at=at | {"unit": [4]}).axes[0].lines
    assert line.get_label() == "unit 4"
    assert np.array_equal(line.get_ydata(), records["x"].sel(unit=4, recorded=0))


def test_a_name_of_the_user_s_own_gets_no_theory_and_is_no_diagram(stochres):
    deck = """
        model: {type: double-well, D: [0.1, 0.2, 0.3]}
        time: {dt: 0.01, duration: 50}
        measures: {average: {rate: x, branches: x^2, orbits: x^4}}
    """
    panels = draw(stochres.result(deck)).axes
    assert len(panels) == 3
    assert not any("exact" in line.get_label() for line in panels[0].lines)


def test_moments_are_compared_only_under_the_same_stimulus(stochres):
    deck = """
        model: {type: fhn-hasegawa, beta: 0.01}
        network: {N: 3, w: 1}
        stimulus: {terms: {a: {type: step, amplitude: [0.1, 0.2]}, b: {type: sine, amplitude: 0.1, period: 9}}}
        time: {dt: 0.1, duration: 20}
        record: {moments: true, every: 1}
    """
    equations = stochres.result(deck, "--set", "study=moments", name="equations")
    assert draw(equations, over=stochres.result(deck, name="same")).axes
    for name, key in {"driven": "stimulus.terms.b.units", "recorded": "record.units"}.items():
        with pytest.raises(package.Error, match=key):
            draw(equations, over=stochres.result(deck, "--set", f"{key}=[0]", name=name))


def test_only_a_custom_model_is_compiled_and_the_run_says_so(stochres):
    cache = {"STOCHRES_CACHE": stochres.folder / "cache"}
    assert "compiling" not in stochres("run", stochres.deck(NETWORK), env=cache).stderr
    assert not cache["STOCHRES_CACHE"].exists()
    deck = stochres.deck("{model: {type: custom, variables: {x: {drift: -x}}}, time: {dt: 0.1, duration: 1}}", "a.yaml")
    for text, times in (("x", 1), ("sin(x)", 0)):
        options = ("--set", f"measures.average.a={text}", "-o", f"{times}.h5")
        assert stochres("run", deck, *options, env=cache, ranks=2).stderr.count("compiling the custom model") == times
