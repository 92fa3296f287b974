"""`optimum`, `trials.until`, and cases from optima. tests/study has the statistics of a search."""

import numpy as np
import pytest

import stochres as package
from stochres.theory import siegert_rate
from support import assert_same_result
from support.studies import launches, status

# Its `delay: best` is no mean over trials, and the points of a search have records too.
SEARCH = """
model: {type: fhn-kanamaru, D: {from: 5e-4, to: 0.1, points: 5, scale: log}}
network: {type: global, N: 2, w: [0, 1, 4]}
stimulus: {type: pulses, amplitude: 0.1, period: 2, width: 0.3}
time: {dt: 0.005, duration: 400}
trials: {min: 16, max: 40, until: {C: 0.007}}
measures: {spread: {}, pulse_correlation: {delay: best}}
record: {trials: 1, every: 50, mean: true, events: true}
optimum: {of: C, over: D, tolerance: 0.1, max_trials: 48}
"""
UNTIL = """
model: {type: integrate-and-fire, D: [0, 3e-5, 1e-4, 1e-2]}
method: heun
time: {dt: 0.1, duration: 500, transient: 200}
trials: {min: 16, max: 200, until: {rate: 0.00045}}
measures: [rate]
"""
REDUCED = """
model: {type: fhn-kanamaru-reduced}
time: {dt: 0.005, duration: 1}
measures: [rate]
"""


@pytest.fixture(scope="module")
def whole(program):
    return program.result(SEARCH)


def test_the_result_holds_the_optima_and_the_points_of_the_searches(stochres, whole):
    table = stochres.table(whole, "--group", "optimum")
    assert list(table)[:5] == ["w", "D_opt", "D_opt_se", "C_peak", "C_peak_se"]
    assert set(table["flag"]) <= {"ok", "imprecise"}
    assert table["D_opt"][0] < table["D_opt"][2]
    points = package.load(whole, "optimum/points")
    for w, D, C, error in zip(*(table[name] for name in ("w", "D_opt", "C_peak", "C_peak_se")), strict=True):
        near = points.where(points["w"] == w, drop=True)
        assert near["D"].min() < D < near["D"].max()
        assert near["C"].max() == pytest.approx(C, abs=4 * error)
    assert len(stochres.table(whole, "--group", "optimum/points/records/events")["time"]) > 0
    assert "near the peaks" in status(stochres, whole)["optima"]


def test_ranks_and_restarts_change_no_bit(stochres, whole):
    assert_same_result(whole, stochres.result(SEARCH, ranks=3))
    seconds = 0.05
    while stochres("run", "deck.yaml", "-o", "stopped.h5", "--walltime", f"{seconds}s", status=(0, 75)).returncode:
        seconds *= 1.5
    assert_same_result(whole, stochres.folder / "stopped.h5")
    steps = launches(stochres.folder / "stopped.h5")["unit_steps"]
    assert len(steps) > 1
    assert steps.sum() == pytest.approx(launches(whole)["unit_steps"][0])


def merged(stochres, deck, count, status=0):
    stochres.deck(deck)
    for index in range(count):
        stochres("run", "deck.yaml", "--shard", f"{index}/{count}", "-o", f"{index}.h5", status=(0, status))
    stochres("merge", "-o", "merged.h5", *(f"{index}.h5" for index in range(count)), status=status)
    return stochres.folder / "merged.h5"


def test_shards_take_whole_searches_and_one_may_be_empty(stochres, whole):
    assert_same_result(whole, merged(stochres, SEARCH, 4))
    assert list(stochres.table("1.h5", "--group", "optimum")["w"]) == [1]


def test_an_extension_ends_as_a_fresh_run_does(stochres, whole):
    result = stochres.result(SEARCH, "--set", "network.w=[0, 4]", "--set", "optimum=null", "--set", "trials=16")
    stochres("run", "deck.yaml", "--set", "network.w=[0, 4]")
    for change in ("optimum.tolerance=0.2", "optimum.of=spread", "trials.until.C=0.01", "trials.max=39"):
        assert f"{change.split('=')[0]} was" in stochres("run", "deck.yaml", "--set", change, status=2).stderr
    stochres("run", "deck.yaml")
    assert_same_result(whole, result)
    assert launches(result)["unit_steps"].sum() == pytest.approx(launches(whole)["unit_steps"][0])


def test_until_gives_each_point_the_trials_it_needs_and_names_the_one_it_gave_up(stochres):
    said = stochres("run", stochres.deck(UNTIL)).stderr
    table = stochres.table("deck.h5")
    assert list(table["target"]) == ["constant", "reached", "reached", "missed"]
    assert table["trial_count"][0] == 16 < table["trial_count"][2] < table["trial_count"][3] == 200
    assert table["rate_se"][2] <= 0.00045 < table["rate_se"][3]
    assert table["rate"][2] == pytest.approx(siegert_rate(1e-4), abs=4 * table["rate_se"][2])
    assert "not reached at D = 0.01" in said
    assert status(stochres, "deck.h5")["targets"] == "2 reached, 1 constant, 1 missed"
    stochres("run", "deck.yaml", "-o", "fixed.h5", "--set", f"trials={table['trial_count'][2]:.0f}")
    assert stochres.table("fixed.h5")["rate"][2] == table["rate"][2]


def test_a_trial_that_diverges_in_a_later_round_survives_a_merge(stochres):
    deck = """
    model: {type: double-well, D: {from: 1.2, to: 3, points: 10}}
    time: {dt: 0.1, duration: 100}
    trials: {min: 16, max: 400, until: {rate: 1e-4}}
    measures: [rate]
    """
    result = stochres.result(deck, status=3)
    table = stochres.table(result)
    assert ((table["status"] == "diverged") & (table["trial_count"] > 16)).any()
    assert_same_result(result, merged(stochres, deck, 2, status=3))


def test_an_edge_and_a_flat_curve_are_reported(stochres):
    deck = (
        UNTIL.replace("[0, 3e-5, 1e-4, 1e-2]", "[1e-5, 1e-4, 1e-3], delta: [0.01, 5]") + "optimum: {of: rate, over: D}"
    )
    said = stochres("run", stochres.deck(deck), "--set", "trials=16").stderr
    table = stochres.table("deck.h5", "--group", "optimum")
    assert list(table["flag"]) == ["edge", "no_peak"]
    np.testing.assert_equal(table["D_opt"], [1e-3, np.nan])
    assert "edge of the range, D = 0.001" in said
    assert "no peak" in said
    refusal = stochres("check", stochres.deck(UNTIL + "cases: deck.h5", "next.yaml"), status=2).stderr
    assert "no row of the optima" in refusal


def test_cases_take_the_optima_with_the_spread_there(stochres, whole):
    optima = stochres.table(whole, "--group", "optimum")
    cases = stochres.table(stochres.result(REDUCED + f"cases: {whole}"))
    for name, column in [("w", "w"), ("D", "D_opt"), ("spread", "spread")]:
        np.testing.assert_array_equal(cases[name], optima[column])
    assert list(cases["N"]) == [2, 2, 2]

    chosen = f"cases: {{optima: {whole}, where: {{w: {{from: 2}}}}, set: {{model.D: D_opt, model.w: w, model.N: N}}}}"
    cases = stochres.table(stochres.result(REDUCED + chosen, "--set", "model.spread=state", name="state"))
    assert (list(cases["w"]), list(cases["D"])) == ([4], [optima["D_opt"][2]])


def test_cases_from_what_is_no_table_of_optima_are_refused(stochres, whole):
    stochres.result(UNTIL, "--set", "trials=1", name="plain")
    for cases, cause in [
        ("absent.h5", "absent.h5"),
        ("plain.h5", "has no optima"),
        (f"{{optima: {whole}, set: {{model.D: D_op}}}}", "did you mean 'D_opt'"),
        (f"{{optima: {whole}, were: {{w: 1}}}}", "did you mean 'where'"),
    ]:
        assert cause in stochres("check", stochres.deck(f"{REDUCED}cases: {cases}"), status=2).stderr
