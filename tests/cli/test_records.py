"""The section `record`: its parts agree with each other and with NumPy, on any ranks and after any restart."""

import re

import numpy as np
import pytest

import stochres as package
from support import assert_same_result

DT, TRANSIENT, DURATION, D, W = 0.002, 2, 20, 0.08, 0.3
TRIALS = [1, 4]
MODEL = f"""
model: {{type: fhn-kanamaru, D: {D}}}
stimulus: {{type: sine, amplitude: 0.3, omega: 2}}
time: {{dt: {DT}, duration: {DURATION}, transient: {TRANSIENT}}}
trials: 6
measures: {{rate: {{}}, spread: {{every: {DT}}}}}
record: {{every: {DT}, trials: {TRIALS}, variables: [u, v], mean: true, spread: true, stimulus: true, events: true,
         graphs: true}}
"""
DECK = MODEL + f"network: {{type: small-world, N: [5, 9], p: 0.2, w: {W}}}\n"
each_recorded_trial = pytest.mark.parametrize(("N", "trial"), [(5, 1), (5, 4), (9, 1), (9, 4)])


@pytest.fixture(scope="module")
def result(program):
    return program.result(DECK)


def courses(result, N, trial):
    return package.load(result, "records").sel(N=N, recorded=trial).isel(unit=slice(N))


def listing(result, group, point, trial):
    rows = package.load(result, f"records/{group}")
    return rows.isel(row=((rows["point"] == point) & (rows["trial"] == trial)).to_numpy())


def edges(result, N, trial):
    rows = listing(result, "graphs", [5, 9].index(N), trial)
    return list(zip(*(rows[name].values.tolist() for name in ("source", "target", "weight")), strict=True))


def test_the_chosen_trials_are_kept_over_the_measured_time_and_short_rows_are_padded(result):
    records = package.load(result, "records")
    assert list(records["recorded"]) == TRIALS
    np.testing.assert_allclose(records["time"], TRANSIENT + DT * np.arange(round(DURATION / DT) + 1), rtol=1e-14)
    assert (np.isfinite(records["u"]) == (records["unit"] < records["N"])).all()
    for group in ("events", "graphs"):
        assert set(package.load(result, f"records/{group}")["trial"].values) == set(TRIALS)


@each_recorded_trial
def test_mean_spread_and_stimulus_follow_from_the_variables_and_the_time(result, N, trial):
    record = courses(result, N, trial)
    u = record["u"].to_numpy()
    np.testing.assert_allclose(record["mean"], u.mean(axis=1), atol=1e-14)
    np.testing.assert_allclose(record["spread"], u.var(axis=1), rtol=1e-11)
    np.testing.assert_allclose(record["stimulus"], 0.3 * np.sin(2 * record["time"]), atol=1e-13)
    measured = package.load(result, "trials").sel(N=N, trial=trial)
    # The two may differ by a sample at one end.
    assert measured["spread"] == pytest.approx(u.var(axis=1).mean(), abs=2 * u.var(axis=1).max() / len(u))


@each_recorded_trial
def test_events_are_the_crossings_of_the_recorded_variable_and_give_the_rate(result, N, trial):
    record = courses(result, N, trial)
    events = listing(result, "events", [5, 9].index(N), trial)
    assert events.sizes["row"] > 2 * N
    for unit in range(N):
        u, armed, crossings = record["u"].values[:, unit], False, []
        for time, value in zip(record["time"].values, u, strict=True):
            if armed and value > 1:
                crossings.append(time)
            armed = value < 0 or (armed and value <= 1)
        # Until the variable first falls below the rearm level, the record cannot tell whether the unit is armed.
        times = events["time"].values[events["unit"] == unit]
        np.testing.assert_allclose(times[times > record["time"].values[np.argmax(u < 0)]], crossings, rtol=1e-14)
    rate = package.load(result, "trials")["rate"].sel(N=N, trial=trial)
    assert rate == pytest.approx(events.sizes["row"] / (N * DURATION), rel=1e-14)


@each_recorded_trial
def test_the_variables_obey_the_equations_on_the_stored_graph(stochres, N, trial):
    """Without noise, so that each Euler step can be repeated exactly. The units start apart."""
    result = stochres.result(DECK, "--set", "model.D=0", "--set", "model.initial.u={uniform: [-2, 2]}")
    record, adjacency = courses(result, N, trial), np.zeros((N, N))
    for source, target, weight in edges(result, N, trial):
        adjacency[source, target] = adjacency[target, source] = weight
    assert adjacency.sum() / 2 == N + round(0.2 * N * (N - 1) / 2)

    u, v, signal = record["u"].values, record["v"].values, record["stimulus"].values[:, None]
    coupling = W * (u @ adjacency - u * adjacency.sum(axis=0))
    assert np.abs(coupling).max() > 1e-4
    np.testing.assert_allclose(u[1:], (u + DT * (u - u**3 / 3 - v + signal + coupling) / 0.1)[:-1], atol=1e-13)
    np.testing.assert_allclose(v[1:], (v + DT * (u - 0.8 * v + 0.7))[:-1], atol=1e-13)


def test_a_coarser_record_of_other_trials_samples_the_same_run(stochres, result):
    coarse = stochres.result(DECK, "--set", "record.every=0.1", "--set", "record.trials=2")
    np.testing.assert_array_equal(courses(coarse, 9, 1)["u"], courses(result, 9, 1)["u"][::50])
    assert list(package.load(coarse, "records")["recorded"]) == [0, 1]


def test_an_edge_file_of_a_stored_graph_reproduces_that_trial_alone(stochres, result):
    assert edges(result, 9, 1) != edges(result, 9, 4)
    stochres.deck("source,target,weight\n" + "".join(f"{a},{b},{w}\n" for a, b, w in edges(result, 9, 4)), "graph.csv")
    again = package.load(stochres.result(MODEL + f"network: {{type: edges, path: graph.csv, w: {W}}}"), "records")
    # To rounding, since the two networks sum over a unit's neighbours in different orders.
    np.testing.assert_allclose(again["u"].sel(recorded=4), courses(result, 9, 4)["u"], rtol=0, atol=1e-11)
    assert not np.allclose(again["u"].sel(recorded=1), courses(result, 9, 1)["u"])


def test_three_ranks_write_the_same_records(stochres, result):
    assert_same_result(result, stochres.result(DECK, ranks=3))


def test_records_are_the_same_after_stops_within_a_recorded_trial(stochres):
    deck = MODEL + f"network: {{type: small-world, N: 40, p: 0.05, w: {W}}}\n"
    longer = ["time.duration=6000", "record.every=2", "measures=[rate]", "trials=1", "record.trials=1"]
    options = [word for each in longer for word in ("--set", each)]
    whole = stochres.result(deck, *options, name="whole")
    stochres.deck(deck)
    for _ in range(2):
        stochres("run", "deck.yaml", *options, "--walltime", "0.001s", status=75)
    stochres("run", "deck.yaml", *options)
    assert_same_result(whole, stochres.folder / "deck.h5")
    # The last launch went on from a checkpoint, and did not begin the trial again.
    resumed, unbroken = (package.load(path, "run")["unit_steps"] for path in (stochres.folder / "deck.h5", whole))
    assert resumed[-1] < unbroken[0]


def test_check_predicts_the_size(stochres, result):
    number, prefix = re.search(
        r"output size: about ([\d.]+) ([kMG])B", stochres("check", stochres.deck(DECK)).stdout
    ).groups()
    assert float(number) * 1000 ** (1 + "kMG".index(prefix)) == pytest.approx(result.stat().st_size, rel=0.05)


def test_a_ring_of_100000_units_runs_and_is_recorded(stochres):
    N = 100_000
    result = stochres.result(f"""
        model: {{type: fhn-kanamaru, D: {D}}}
        network: {{type: ring, N: {N}, w: 1}}
        time: {{dt: {DT}, duration: {50 * DT}}}
        trials: 1
        record: {{every: {DT}, variables: [u, v], graphs: true}}
    """)
    record, graph = package.load(result, "records").squeeze(), listing(result, "graphs", 0, 0)
    assert graph.sizes["row"] == N
    assert set(np.abs(graph["source"] - graph["target"]).values) == {1, N - 1}

    # What the drift on a ring leaves unexplained of each step is the noise, and nothing else.
    u, v = record["u"].values[:-1], record["v"].values[:-1]
    coupling = np.roll(u, 1, axis=1) + np.roll(u, -1, axis=1) - 2 * u
    noise = (0.1 * np.diff(record["u"], axis=0) - DT * (u - u**3 / 3 - v + coupling)) / np.sqrt(D * DT)
    assert noise.var() == pytest.approx(1, abs=5 * np.sqrt(2 / noise.size))
    assert abs(np.mean(noise * coupling) / coupling.std()) < 5 / np.sqrt(noise.size)
