"""Orbits and curves in two parameters, through the command line and in pictures."""

import shutil

import numpy as np
import pytest
from matplotlib.collections import QuadMesh
from scipy.integrate import solve_ivp

from stochres import load
from stochres.plot import draw
from stochres.plot.kinds.regions import FILLS
from support import REPOSITORY, assert_same_result

# The rest is unstable within the circle a^2 + b^2 = 1, and a stable orbit exists within a^2 + b^2 = 1.25.
DISC = """
    study: bifurcation
    model:
      type: custom
      parameters: {a: 0, b: [-1.3, -0.7, 0, 0.7, 1.3]}
      let: {R: x^2 + y^2, g: 1 - a^2 - b^2 + R - R^2}
      variables: {x: {drift: g*x - y}, y: {drift: g*y + x}}
    continuation:
      parameter: model.parameters.a
      from: -2
      to: 2
      steps: 100
      orbits: true
      second: {parameter: model.parameters.b, from: -1.5, to: 1.5}
"""
ROESSLER = """
    study: bifurcation
    model:
      type: custom
      parameters: {c: 2, b: [0.2, 0.21]}
      variables: {x: {drift: -y - z}, y: {drift: x + 0.2*y}, z: {drift: b + z*(x - c)}}
    continuation: {parameter: model.parameters.c, from: 2, to: 4, steps: 100, searches: 2, orbits: true}
"""


@pytest.fixture(scope="module")
def disc(program):
    return program.result(DISC, name="disc")


def test_the_lists_have_their_columns(program, disc):
    def columns(group):
        return list(program.table(disc, "--group", group))[1:]

    assert columns("branches")[-1] == columns("crossings")[-1] == "criticality"
    assert columns("orbits")[:7] == ["branch", "value", "period", "stable", "physical", "mu1_min", "mu1_max"]
    assert columns("orbit_points")[:3] == ["value", "kind", "period"]
    assert columns("curves")[:4] == ["curve", "kind", "value", "second"]
    assert columns("codim2")[:3] == ["kind", "value", "second"]
    assert list(load(disc)["coexisting"]) == pytest.approx(
        [0, *((np.sqrt(1.25 - b**2) - np.sqrt(1 - b**2)) / 2 for b in (-0.7, 0, 0.7)), 0], abs=1e-7
    )


def test_an_orbit_is_what_integration_settles_on(stochres):
    orbits = stochres.table(stochres.result(ROESSLER, "--set", "model.parameters.b=0.2"), "--group", "orbits")
    [row] = np.flatnonzero((orbits["value"] == 4) & (orbits["stable"] == 1))

    def rates(_, u):
        return [-u[1] - u[2], u[0] + 0.2 * u[1], 0.2 + u[2] * (u[0] - 4)]

    start = solve_ivp(rates, (0, 600), [1, 1, 0], "DOP853", rtol=1e-9, atol=1e-11).y[:, -1]
    times = np.linspace(0, orbits["period"][row], 100_000)
    path = solve_ivp(rates, times[[0, -1]], start, "DOP853", times, rtol=1e-11, atol=1e-12).y
    assert path[:, -1] == pytest.approx(start, abs=1e-5)
    for i, values in enumerate(path, 1):
        assert [orbits[f"mu{i}_min"][row], orbits[f"mu{i}_max"][row]] == pytest.approx([min(values), max(values)], 1e-4)


@pytest.mark.parametrize(
    ("deck", "longer"),
    [(DISC, ("--set", "model.parameters.b={from: -1.3, to: 1.3, points: 21}")), (ROESSLER, ())],
    ids=["disc", "roessler"],
)
def test_ranks_and_restarts_give_the_same_bits(stochres, deck, longer):
    whole = stochres.result(deck, *longer, name="whole")
    command = ("run", stochres.deck(deck), *longer)
    for _ in range(2):
        stochres(*command, "--walltime", "0.001s", status=75)
    assert "resuming" in stochres(*command, ranks=3).stderr
    assert_same_result(whole, stochres.folder / "deck.h5")


def test_an_orbit_that_cannot_be_solved_for_is_marked_and_reported(stochres):
    one = ("--set", "model.parameters.b=0")
    done = stochres("run", stochres.deck(DISC), *one, "--", "-orbit_snes_max_it", "0", status=3)
    assert "/orbits" in done.stderr
    orbits = stochres.table("deck.h5", "--group", "orbits")
    assert list(orbits["kind"]) == ["failed"] * 2
    assert orbits["value"] == pytest.approx([-1, 1])
    assert stochres.table("deck.h5")["n_failures"] == 2


def test_all_follows_the_doubling_of_an_unstable_orbit(stochres):
    deck = """
        study: bifurcation
        model: {type: hodgkin-huxley}
        continuation:
          {parameter: stimulus.amplitude, from: 7, to: 10, steps: 20, searches: 0, orbits: all, doublings: 1}
    """
    orbits = stochres.table(stochres.result(deck), "--group", "orbits")
    doublings = (orbits["branch"] == 0) & (orbits["kind"] == "period_doubling")
    ends = np.flatnonzero(orbits["branch"] == 1)[[0, -1]]
    assert sorted(orbits["period"][ends]) == pytest.approx(2 * orbits["period"][doublings])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("continuation.scale=log", "continuation.from: must be above 0 on a log scale"),
        ("continuation.second.parameter=model.parameters.a", "must differ from continuation.parameter"),
        ("continuation.second.parameter=b", "did you mean 'model.parameters.b'"),
        ("continuation.second.to=1", "model.parameters.b = 1.3, which lies outside this range"),
        ("continuation.second={parameter: model.parameters.b}", "continuation.second.from: missing"),
        ("continuation.second=model.parameters.b", "continuation.second: "),
        ("continuation.orbits=some", "continuation.orbits"),
    ],
)
def test_a_bad_key_is_refused(stochres, change, message):
    assert message in stochres("check", stochres.deck(DISC), "--set", change, status=2).stderr


def test_a_diagram_of_release_1_is_named_and_stays_whole_when_extended(stochres):
    fixtures = REPOSITORY / "tests/fixtures/stopped-1"
    shutil.copy(fixtures / "bifurcation.finished.h5", stochres.folder / "old.h5")
    assert "regions may be false" in stochres("table", "old.h5").stderr
    assert draw(stochres.folder / "old.h5").axes[0].get_xlabel() == "amplitude"
    wider = ("--set", "model.alpha=[0.1, 0.2]")
    assert "stay as they are" in stochres("run", fixtures / "bifurcation.yaml", *wider, "-o", "old.h5").stderr
    crossings, before = (
        load(path, "crossings") for path in (stochres.folder / "old.h5", fixtures / "bifurcation.finished.h5")
    )
    assert np.array_equal(crossings["value"][:4], before["value"])
    assert list(crossings["criticality"].values) == [""] * 4 + ["supercritical", "subcritical"]
    assert "from release 1" in stochres("table", "old.h5", "--group", "warnings").stdout.splitlines()[1]


def test_orbits_are_drawn_as_envelopes_and_periods(disc):
    means, periods = draw(disc, kind="branches", at={"b": [0]}).axes
    solid = np.concatenate([line.get_xydata() for line in means.lines if line.get_linestyle() == "-"])
    widest = np.sqrt((1 + np.sqrt(5)) / 2)
    assert [solid[:, 1].min(), solid[:, 1].max()] == pytest.approx([-widest, widest], abs=1e-3)
    folds = [line.get_xdata()[0] for line in means.lines if line.get_marker() == "d" and len(line.get_xdata())]
    assert np.abs(folds) == pytest.approx([np.sqrt(1.25)] * 4)
    assert np.concatenate([line.get_ydata() for line in periods.lines]) == pytest.approx(2 * np.pi)


@pytest.mark.parametrize("x", [None, "b"])
def test_a_region_ends_on_its_curve_and_has_no_flat_tip(disc, x):
    [panel] = draw(disc, kind="regions", x=x).axes
    [mesh] = [each for each in panel.collections if isinstance(each, QuadMesh)]
    corners = mesh.get_coordinates()
    radius = np.linalg.norm((corners[1:, 1:] + corners[:-1, :-1]) / 2, axis=-1)
    is_oscillating = mesh.get_array().reshape(radius.shape) == list(FILLS).index("oscillating")
    assert is_oscillating[radius < 0.98].all()
    assert not is_oscillating[radius > 1.02].any()
    assert "coexisting" in panel.get_legend_handles_labels()[1]


def test_the_plane_draws_each_curve_once(disc):
    [panel] = draw(disc, kind="plane").axes
    [circle] = [line.get_xydata() for line in panel.lines if len(line.get_xdata()) > 2]
    assert np.linalg.norm(circle, axis=1) == pytest.approx(1)


def test_an_axis_has_the_name_and_the_unit_of_its_quantity(stochres):
    deck = """
        study: bifurcation
        model: {type: hodgkin-huxley}
        continuation: {parameter: stimulus.amplitude, from: 1, to: 200, scale: log, steps: 20}
    """
    [panel] = draw(stochres.result(deck)).axes
    assert (panel.get_xlabel(), panel.get_xscale()) == ("amplitude (µA/cm²): constant input", "log")
