"""Options for PETSc are no part of the deck, so a result must say which it had, and none may pass off a wrong state."""

import h5py
import pytest

from support import BIN, assert_same_result

COURSE = """
    study: moments
    model: {type: fhn-hasegawa, beta: [0.01, 0.02]}
    stimulus: {type: constant, amplitude: 0.1}
    time: {dt: 0.5, duration: 20}
"""
DIAGRAM = """
    study: bifurcation
    model: {type: fhn-hasegawa, beta: 0.1}
    stimulus: {type: constant, amplitude: 0}
    continuation: {parameter: stimulus.amplitude, from: 0, to: 4, steps: 100}
"""


def attributes(result):
    with h5py.File(result) as file:
        return dict(file.attrs)


@pytest.mark.parametrize("source", ["command line", "PETSC_OPTIONS", ".petscrc", "home", "options file"])
def test_options_from_any_source_are_told_and_stored(stochres, source):
    plain = stochres.result(COURSE, name="plain")
    assert attributes(plain)["petsc_options"] == "none"
    stochres.deck("-ts_type euler\n-ts_monitor", {".petscrc": ".petscrc", "home": "me/.petscrc"}.get(source, "mine"))
    arguments = {"command line": ["--", "-ts_type", "euler"], "options file": ["--", "-options_file", "mine"]}
    env = {"PETSC_OPTIONS": {"PETSC_OPTIONS": "-ts_type euler"}, "home": {"HOME": stochres.folder / "me"}}

    done = stochres("run", stochres.deck(COURSE), *arguments.get(source, []), env=env.get(source))

    assert "-ts_type euler" in done.stderr
    assert attributes(stochres.folder / "deck.h5")["petsc_options"] == "-ts_type euler"
    assert stochres.table("deck.h5")["mu1"][0] != stochres.table(plain)["mu1"][0]


def test_the_toolchain_is_stored_and_a_simulation_ignores_petsc(stochres):
    deck = "{model: fhn-kanamaru, time: {dt: 0.01, duration: 1}, measures: [rate]}"
    plain, other = stochres.result(deck), stochres.result(deck, "--", "-ts_type", "euler", name="other")
    assert_same_result(plain, other)
    assert "petsc_options" not in attributes(other)
    version = dict(line.split(": ") for line in stochres("--version").stdout.splitlines()[1:])
    assert version["compiler"] in attributes(plain)["toolchain"]
    assert version["libraries"] in attributes(plain)["toolchain"]


def test_other_options_on_going_on_are_warned_of_and_both_stored(stochres):
    result = stochres.result(COURSE, "--", "-ts_type", "euler")
    again = stochres("run", "deck.yaml").stderr
    assert "computed with PETSc's options '-ts_type euler'; --overwrite" in again

    stochres("run", "deck.yaml", "--set", "title=nothing to compute")
    assert attributes(result)["petsc_options"] == "-ts_type euler"

    extended = stochres("run", "deck.yaml", "--set", "model.beta=[0.01, 0.02, 0.03]").stderr
    assert extended.count("different options for PETSc, '-ts_type euler' and 'none'") == 1
    assert attributes(result)["petsc_options"] == "-ts_type euler\nnone"
    assert list(stochres.table(result, "--group", "warnings")["key"]) == ["petsc_options"]


def test_a_merge_keeps_the_options_of_each_shard(stochres):
    stochres("run", stochres.deck(COURSE), "--shard", "0/2", "-o", "a.h5")
    stochres("run", "deck.yaml", "--shard", "1/2", "-o", "b.h5", "--", "-ts_type", "euler")
    assert "different options for PETSc" in stochres("merge", "a.h5", "b.h5", "-o", "all.h5").stderr
    assert attributes(stochres.folder / "all.h5")["petsc_options"] == "none\n-ts_type euler"


def test_ranks_with_different_options_are_refused(stochres):
    run = ("run", stochres.deck(COURSE))
    done = stochres(
        *run, ":", "-n", 1, "env", "PETSC_OPTIONS=-ts_type euler", BIN / "stochres", *run, ranks=1, status=2
    )
    assert "ranks 0 and 1 have different options for PETSc, 'none' and '-ts_type euler'" in done.stderr


@pytest.mark.parametrize(
    "options", ["-snes_convergence_test skip -snes_max_it 0", "-snes_atol 1e9", "-pc_type none", "-eps_type power"]
)
def test_a_solver_that_claims_too_much_gives_no_diagram(stochres, options):
    stochres("run", stochres.deck(DIAGRAM), "--", *options.split(), status=3)
    assert list(stochres.table("deck.h5")["status"]) == ["not_converged"]


def test_an_implicit_step_that_fails_is_not_taken_for_a_short_one(stochres):
    """The first full step of Newton's method leads to x < 0."""
    deck = """
        study: moments
        model: {type: custom, variables: {x: {drift: -log(x), initial: 10}}}
        time: {dt: 1000, duration: 1000}
    """
    options = ("-ts_type", "beuler", "-snes_linesearch_type", "basic")
    stochres("run", stochres.deck(deck), "--", *options, status=3)
    assert stochres.table("deck.h5")["status"] != ["ok"]
