"""Warnings are stored with their points, shown and drawn; and equations that once gave wrong numbers."""

import re

import numpy as np
import pytest

from stochres import load
from stochres.plot import draw
from support import REPOSITORY, assert_same_result

# Its trains are too short at the first duration, and its second pulse does not fit the step.
DOUBTFUL = """
model: {type: integrate-and-fire, a: 0, delta: -1, D: 0.5}
stimulus: {type: pulses, amplitude: 1e-9, period: 2, width: [0.1, 0.11]}
time: {dt: 0.02, duration: [10, 8000], transient: 20}
trials: 16
start: stationary
measures: [rate, regularity]
"""
ADAPTING = REPOSITORY / "tests" / "fixtures" / "corrected-1" / "predictor.yaml"


def test_warnings_are_said_stored_and_shown(stochres):
    said = stochres("run", stochres.deck(DOUBTFUL), "--quiet").stderr
    stored = load(stochres.folder / "deck.h5", "warnings")
    assert list(zip(stored["point"].values, stored["key"].values, strict=True)) == [
        (-1, "start"),
        (0, "measures.regularity"),
        (2, "stimulus.width"),
        (2, "measures.regularity"),
        (3, "stimulus.width"),
    ]
    assert "holds 5 warnings" in stochres("run", "deck.yaml").stderr
    table = stochres.table("deck.h5", "--group", "warnings")
    assert list(table) == ["width", "duration", "point", "key", "message"]
    assert list(table["message"]) == list(stored["message"].values)
    assert list(table["duration"][1:]) == [10, 10, 10, 8000]
    for text in (said, stochres("status", "deck.h5").stdout):
        assert text.count("warning: ") == 3
        assert re.search(r"regularity: .*intervals.* \(at width = 0.1, duration = 10, and 1 more point\)", text)


def test_warnings_do_not_depend_on_ranks_or_shards(stochres):
    alone = stochres.result(DOUBTFUL)
    stochres("run", "deck.yaml", "-o", "ranks.h5", ranks=3)
    for index in range(2):
        stochres("run", "deck.yaml", "--shard", f"{index}/2", "-o", f"{index}.h5")
    assert "stimulus.width" in stochres.table("1.h5", "--group", "warnings")["key"]
    stochres("merge", "-o", "merged.h5", "1.h5", "0.h5")
    assert_same_result(alone, stochres.folder / "ranks.h5")
    assert_same_result(alone, stochres.folder / "merged.h5")


def test_a_picture_marks_the_points_with_warnings(stochres):
    figure = draw(stochres.result(DOUBTFUL), outputs=["cv"], at={"width": [0.1]})
    [marks] = [line for line in figure.axes[0].lines if line.get_label() == "warning"]
    assert list(marks.get_xdata()) == [10]
    assert "warnings at 1 of 2 points" in " ".join(figure.get_suptitle().split())


def test_a_sound_study_has_an_empty_list(stochres):
    sound = ("--set", "stimulus.width=0.1", "--set", "time.duration=8000", "--set", "start=initial")
    assert stochres("run", stochres.deck(DOUBTFUL), *sound, "--quiet").stderr == ""
    assert load(stochres.folder / "deck.h5", "warnings").sizes["row"] == 0
    assert "warning" not in stochres("status", "deck.h5").stdout


def test_failures_and_targets_are_stored_too(stochres):
    deck = """
    model: {type: double-well, D: [0.005, 0.3, 1e6]}
    time: {dt: 0.02, duration: 20}
    trials: {min: 16, max: 16, until: {rate: 1e-5}}
    measures: [rate]
    """
    said = stochres("run", stochres.deck(deck), status=3).stderr
    assert "stopped at rate = 0 +- 0" in said
    stored = stochres.table("deck.h5", "--group", "warnings")
    assert list(stored["point"]) == [0, 1, 2]
    assert [message.split()[1] for message in stored["message"]] == ["at", "not", "trial"]


def test_check_and_run_say_what_they_read(stochres):
    stochres.deck("a,b,2\nb,c,0.5\nb,d,1\n", "graph.csv")
    stochres.deck("time,left,right\n-1,0,2\n3,1,-4\n", "signal.csv")
    deck = stochres.deck("""
    model: fhn-kanamaru
    network: {type: edges, path: graph.csv, N: 5}
    stimulus: {type: file, path: signal.csv, column: right}
    time: {dt: 0.01, duration: 1}
    measures: [rate]
    """)
    for text in (stochres("check", deck).stdout, stochres("run", deck).stderr):
        assert "5 units, 3 edges, degrees from 0 to 3 with mean 1.2, weights from 0.5 to 2" in text
        assert "'right' against 'time' from signal.csv: 2 samples from time -1 to 3, with values from -4 to 2" in text


@pytest.mark.parametrize("study", ["moments", "bifurcation"])
def test_every_kind_of_study_warns_of_unused_inputs(stochres, study):
    deck = stochres.deck(f"""
    study: {study}
    model: {{type: custom, variables: {{x: {{drift: -x - sign(x), noise: 1}}}}}}
    network: {{N: 10, w: 4}}
    stimulus: {{amplitude: 1}}
    time: {{dt: 0.01, duration: 1}}
    continuation: {{parameter: stimulus.amplitude, from: 0, to: 1}}
    """)
    said = stochres("check", deck).stderr
    assert [word for word in ("holds K", "holds S", "jumps with x") if word not in said] == []


@pytest.mark.parametrize("precision", ["double", "single"])
@pytest.mark.parametrize("network", ["{N: 1}", "{N: 3, w: 5}"])
def test_an_exponential_neuron_keeps_its_spikes_under_heun(stochres, precision, network):
    """LSODA with event location gives 31 spikes. Equal units do not feel their coupling."""
    options = ["time.dt=[0.1, 0.01, 0.001]", f"precision={precision}", f"network={network}", "trials=1"]
    stochres("run", ADAPTING, *(word for option in options for word in ("--set", option)))
    assert stochres.table("predictor.h5")["rate"] == pytest.approx([0.031] * 3, abs=0.0011)


def test_a_steep_gate_in_a_noise_and_a_period_in_the_equations(stochres):
    """The gate is shut, so x has Stratonovich noise 0.5 x and the mean 1 / (1 - 1/8). y has the mean 1."""
    deck = """
    model:
      type: custom
      variables:
        x: {drift: 1 - x, noise: 0.5*x + 1/(1 + exp(1000*(x + 1))), initial: 1}
        y: {drift: 5*(1 + cos(2*pi*t) - y)}
      calculus: stratonovich
    network: {N: 16}
    time: {dt: 0.02, duration: 500, transient: 10}
    measures: [moments]
    """
    for precision in ("double", "single"):
        table = stochres.table(stochres.result(deck, "--set", f"precision={precision}", name=precision))
        assert table["mu1"] == pytest.approx([8 / 7], abs=4 * table["mu1_se"][0])
        assert table["mu1_se"][0] < 0.002
        assert table["mu2"] == pytest.approx([1], abs=0.005)


def test_a_steep_gate_does_not_feel_the_predictor_beyond_the_threshold(stochres):
    """The gate opens only at the peak, where the neuron spends next to no time, so it still fires 31 times."""
    gate = "model.variables.s={drift: exp((V - peak)/5)*(1 - s)/100 - s/5}"
    adaptation = "model.variables.w.drift=(a*(V - EL) - w)/tw + s"
    stochres("run", ADAPTING, "--set", gate, "--set", adaptation, "--set", "time.dt=[0.1, 0.05, 0.02, 0.01]")
    assert stochres.table("predictor.h5")["rate"] == pytest.approx([0.031] * 4, abs=0.0011)


def test_snr_says_when_it_has_no_pairs_of_events_to_go_by(stochres):
    path = stochres.result("""
        model: {type: fhn-kanamaru, D: [1e-5, 8e-4, 0.01]}
        stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
        time: {dt: 0.002, duration: 200}
        trials: 8
        measures: [spectrum, rate]
    """)
    events = np.round(load(path)["rate"].values * 200 * 8)
    assert events[0] == 0 < events[1] < 20 < events[2]
    stored = stochres.table(path, "--group", "warnings")
    assert [message.partition(" in all")[0] for message in stored["message"]] == [
        f"has too few events, about {count:.0f}" for count in events[:2]
    ]


def test_units_that_fire_together_give_snr_only_one_event_to_go_by(stochres):
    path = stochres.result("""
        model: {type: fhn-kanamaru}
        network: {N: 10}
        stimulus: {type: sine, amplitude: 0.1, period: 4}
        time: {dt: 0.002, duration: 200, transient: 20}
        trials: 8
        measures: [spectrum, rate]
        cases:
          - {network.w: 1, model.D: 0.002}
          - {network.w: 0, model.D: 0.00035}
          - {network.w: 1, model.D: 0.01}
    """)
    result = load(path)
    volleys, scattered, _ = np.round(result["rate"].values * 200 * 8 * 10)
    assert volleys in (20, 30)
    assert 20 <= scattered < 100
    assert result["snr"].values[0] == pytest.approx(1, abs=0.01)
    stored = stochres.table(path, "--group", "warnings")
    few = [(point, text) for point, text in zip(stored["point"], stored["message"], strict=True) if "too few" in text]
    assert [point for point, _ in few] == [0]
    assert "in volleys of about" in few[0][1]


def test_a_search_warns_where_it_cannot_add_values_between_those_of_the_grid(stochres):
    deck = stochres.deck("""
        model:
          type: custom
          parameters: {d: [1, 10, 20], a: [0.1, 0.2, 0.3]}
          variables: {x: {next: a*x(t - d), noise: 1}}
        time: {duration: 2000}
        measures: {average: {v: x^2}}
        optimum: {of: v, over: d}
    """)
    assert re.search(r"optimum.over: .* model.parameters.d = 3.865 is refused .*whole", stochres("check", deck).stderr)
    assert "warning" not in stochres("check", deck, "--set", "optimum.over=a").stderr
