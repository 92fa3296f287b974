"""Custom models in every kind of study, against built-in models and exact results."""

import h5py
import numpy as np
import pytest

from stochres.theory import siegert_rate
from support import REPOSITORY, assert_same_result
from support.custom import BUILT_IN, CUSTOM

PORTABLE = {"STOCHRES_ISA": "portable"}
EXAMPLES = REPOSITORY / "inputs" / "examples"

TIME = "time: {dt: 0.05, duration: 1000, transient: 10}\ntrials: 3\n"
PERIODIC = "measures: {pulse_correlation: {bin: 25}, spectrum: {every: 1, segment: 1000}}"
SCENES = {
    "pulses": "network: {N: 20, w: 0.2}\nstimulus: {type: pulses, amplitude: 0.1, period: 100, width: 10}\n" + PERIODIC,
    "ring": """
network: {type: ring, N: 5, w: 0.1}
stimulus: {type: sine, amplitude: 0.1, omega: 0.05}
measures: {regularity: , intervals: {max: 300}}""",
    "small world": """
network: {type: small-world, N: 9, w: 0.1, p: 0.2}
stimulus: {type: raised-cosine, amplitude: 0.1, period: 100}
measures: {spread: , spread_distribution: {max: 0.1}}""",
    "edges": """
network: {type: edges, path: edges.csv, w: 0.1}
stimulus: {type: step, amplitude: 0.3, start: 50}
measures: [moments]""",
    "aperiodic": """
stimulus: {type: aperiodic, correlation_time: 50, window: 50, variance: 0.01}
measures: {power_norm: {window: 100}}""",
    "file": "stimulus: {type: file, path: signal.csv}\nmeasures: [rate]",
}


def assert_close_outputs(custom, built_in, rtol):
    with h5py.File(custom) as ours, h5py.File(built_in) as theirs:
        assert list(ours) == list(theirs)
        outputs = [name for name in theirs if f"{name}_se" in theirs and name != "lag"]
        assert outputs
        for name in outputs:
            assert np.any(np.abs(theirs[name]) > 0), name
            np.testing.assert_allclose(ours[name], theirs[name], rtol=rtol, err_msg=name)


@pytest.mark.parametrize(
    ("scene", "method"),
    [*((scene, "method: euler") for scene in SCENES), ("edges", "method: heun"), ("edges", "precision: single")],
)
def test_it_follows_the_paths_of_the_built_in_model(stochres, scene, method):
    stochres.deck("0,1\n1,2\n", "edges.csv")
    stochres.deck("0,0\n2000,1\n", "signal.csv")
    rest = f"{TIME}{method}\n{SCENES[scene]}\n"
    results = stochres.result(CUSTOM + rest), stochres.result(BUILT_IN + rest, name="built-in")
    assert_close_outputs(*results, rtol=1e-2 if "single" in method else 1e-8)


def test_ranks_restarts_and_extension_give_the_same_bits(stochres):
    deck = CUSTOM + "network: {N: 8, w: 0.2}\ntime: {dt: 0.01, duration: 4e4}\ntrials: 6\nmeasures: [rate, spread]"
    sweep = ("--set", "model.parameters.beta=[0.05, 0.1]")
    whole = stochres.result(deck, *sweep, name="whole")
    stochres.result(deck)
    stochres("run", "deck.yaml", *sweep, "--walltime", "0.001s", status=75)
    assert "resuming" in stochres("run", "deck.yaml", *sweep, ranks=3).stderr
    assert_same_result(whole, stochres.folder / "deck.h5")
    assert list(stochres.table(whole)["beta"]) == [0.05, 0.1]

    changed = stochres("run", "deck.yaml", *sweep, "--set", "model.let.F=-x", status=2)
    assert "model.let.F" in changed.stderr


@pytest.mark.parametrize("closure", ["consistent", "published"])
def test_its_moment_equations_are_those_of_the_built_in_model(stochres, closure):
    rest = f"""
study: moments
closure: {closure}
network: {{N: 10, w: 1}}
stimulus: {{type: step, amplitude: 0.1, start: 10}}
time: {{dt: 0.1, duration: 100}}"""
    custom = stochres.table(stochres.result(CUSTOM + rest, env={"STOCHRES_CXX": "false", "STOCHRES_CACHE": "unused"}))
    built_in = stochres.table(stochres.result(BUILT_IN + rest, name="built-in"))
    for name in ("mu1", "mu2", "gamma11", "gamma12", "gamma22", "rho11", "rho12", "rho22", "S"):
        assert custom[name] == pytest.approx(built_in[name], rel=1e-7)


@pytest.mark.parametrize(("parameter", "end"), [("stimulus.amplitude", 4), ("model.{}beta", 0.3)])
def test_its_crossings_are_those_of_the_built_in_model(stochres, parameter, end):
    def crossings(model, name, within):
        rest = f"""
study: bifurcation
network: {{N: [1, 100], w: 1, normalize: N-1}}
stimulus: {{amplitude: 3}}
continuation: {{parameter: {parameter.format(within)}, from: 0, to: {end}, steps: 100, searches: 0}}"""
        return stochres.table(stochres.result(model + rest, name=name), "--group", "crossings")

    custom, built_in = crossings(CUSTOM, "custom", "parameters."), crossings(BUILT_IN, "built-in", "")
    assert len(built_in["value"]) >= 2
    assert list(custom["kind"]) == list(built_in["kind"])
    for name in ("value", "frequency"):
        assert custom[name] == pytest.approx(built_in[name], abs=1e-8)


# Five processes that do not meet, under names that mean something to C++, YAML or the result: geometric Brownian
# motion, a leaky integrate-and-fire neuron, the count of its events, the integral of 2 t, and a noise that fades.
MEDLEY = """
    model:
      type: custom
      parameters: {gamma: 0.5, rate: [1e-4, 1e-3], "null": 0, time: 2, scale: 1}
      let: {return: 0.5*(1 - I) - 0.01, system: sqrt(2*rate)}
      variables:
        int: {drift: 0, noise: gamma*int, initial: 1}
        I: {drift: return, noise: system}
        n: {drift: 0}
        NAN: {drift: 2*t}
        main: {drift: 0, noise: sqrt(scale/(1 + t))}
      event: {variable: I, threshold: 1, reset: {I: "null", n: n + 1}, refractory: time, crossing: bridge}
"""


def test_a_reset_with_a_refractory_time_gives_siegerts_rate(stochres):
    rest = """
    method: heun
    time: {dt: 0.02, duration: 4000}
    trials: 16
    measures: [regularity]
    record: {every: 4000, variables: [n, NAN], events: true}
    """
    result = stochres.result(MEDLEY + rest, env=PORTABLE)
    table = stochres.table(result)
    exact = [1 / siegert_rate(D, refractory=2) + 0.02 / 2 for D in table["rate"]]
    assert np.all(np.abs(table["isi"] - exact) < 4 * table["isi_se"])
    assert np.all(table["isi_se"] < 0.01 * table["isi"])
    with h5py.File(result) as file:
        assert list(np.bincount(file["records/events/point"])) == list(file["records/n"][()].reshape(2, -1)[:, -1])
        assert file["records/NAN"][()].flat[-1] == pytest.approx(4000**2, rel=1e-10)


@pytest.mark.parametrize("method", ["euler", "heun"])
def test_both_methods_converge_to_itos_solution(stochres, method):
    rest = f"""
    method: {method}
    network: {{N: 8000}}
    time: {{dt: 0.01, duration: 2}}
    trials: 1
    record: {{every: 2, variables: [int]}}
    """
    with h5py.File(stochres.result(MEDLEY + rest, "--set", "model.parameters.rate=0", env=PORTABLE)) as file:
        logarithms = np.log(file["records/int"][()].reshape(2, -1)[-1])
    # They are normal, with the variance gamma^2 t. Stratonovich's mean would be 0.
    assert logarithms.mean() == pytest.approx(-0.25, abs=4 * np.sqrt(0.5 / 8000))
    assert logarithms.var() == pytest.approx(0.5, rel=4 * np.sqrt(2 / 8000))


def test_a_noise_that_is_the_root_of_a_ratio_holds_at_every_size(stochres):
    rest = """
    time: {dt: 0.1, duration: 1}
    trials: 1
    record: {every: 1, variables: [main]}
    """
    sizes = ("--set", "model.parameters.rate=0", "--set", "model.parameters.scale=[1e-40, 1, 1e40, 0, -1]")
    result = stochres.result(MEDLEY + rest, *sizes, env=PORTABLE, status=3)
    assert list(stochres.table(result)["status"]) == ["ok"] * 4 + ["diverged"]
    with h5py.File(result) as file:
        tiny, plain, huge, none, _ = file["records/main"][()].reshape(5, -1)[:, -1]
    assert [tiny * 1e20, huge * 1e-20] == pytest.approx([plain, plain], rel=1e-5)
    assert plain != none == 0


def test_a_search_finds_the_optimum_of_the_built_in_model(stochres):
    def optimum(model, name, key):
        rest = """
stimulus: {type: sine, amplitude: 0.02, omega: 0.1}
time: {dt: 0.05, duration: 3000}
trials: 16
measures: [regularity]
optimum: {of: lambda_s, over: beta}"""
        result = stochres.result(model + rest, "--set", key + "={from: 0.01, to: 1, points: 5, scale: log}", name=name)
        return stochres.table(result, "--group", "optimum")

    custom, built_in = optimum(CUSTOM, "custom", "model.parameters.beta"), optimum(BUILT_IN, "built-in", "model.beta")
    assert 0.01 < built_in["beta_opt"] < 1
    assert custom["beta_opt"] == pytest.approx(built_in["beta_opt"], rel=1e-4)


def test_the_example_of_coherence_resonance_is_most_regular_at_middling_noise(stochres):
    smaller = ["model.parameters={eps: 0.01, a: 1.05, D: [0.02, 0.07, 0.5]}", "time.duration=500", "trials=4"]
    stochres("run", EXAMPLES / "coherence-resonance.yaml", *(f"--set={each}" for each in smaller), env=PORTABLE)
    weak, middling, strong = stochres.table("coherence-resonance.h5")["cv"]
    assert 1.3 * middling < min(weak, strong)


def test_the_example_of_morris_and_lecar_has_the_hopf_points_of_a_separate_solver(stochres):
    stochres("run", EXAMPLES / "morris-lecar.yaml")
    crossings = stochres.table("morris-lecar.h5", "--group", "crossings")
    assert crossings["value"] == pytest.approx([93.857618, 212.018816], abs=1e-5)
