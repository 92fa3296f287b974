"""The pictures of moments in time and of bifurcation diagrams, against exact results and the stored numbers."""

import numpy as np
import pytest

import stochres as package
from stochres.plot import boundaries, draw, subject
from stochres.plot.picture import look_at, natural_kinds

# In a well, mu^2 = 1 - 3 gamma and D = 2 gamma (A - 3 gamma): the wells end in a fold at D = A^2 / 6.
WELLS = """
    study: bifurcation
    model: {type: double-well, A: {from: 0.6, to: 1.5, points: 10}}
    continuation: {parameter: model.D, from: 0, to: 0.5, steps: 40}
"""
# S is undefined until the pulse, since multiplicative noise vanishes at rest.
ENSEMBLE = """
    model: {type: fhn-hasegawa, alpha: [0.01, 0.02]}
    network: {type: global, N: 4, w: 1}
    stimulus: {type: pulses, amplitude: 0.1, start: 30, period: 100, width: 10}
    time: {dt: 0.05, duration: 50}
    trials: 4
    record: {every: 0.5, moments: true, variables: [x, y]}
"""


@pytest.fixture(scope="module")
def wells(program):
    return program.result(WELLS, name="wells")


@pytest.fixture(scope="module")
def equations(program):
    return program.result(ENSEMBLE, "--set", "study=moments", name="equations")


@pytest.fixture(scope="module")
def simulation(program):
    return program.result(ENSEMBLE, "--set", "model.alpha=[0.03, 0.02, 0.01]", name="simulation")


def curves(panel, style):
    return [line.get_xydata() for line in panel.lines if line.get_linestyle() == style and len(line.get_xdata()) > 2]


def test_each_result_has_its_natural_pictures(wells, equations):
    def kinds(path, outputs=(), **at):
        with subject.of(path) as result:
            return natural_kinds(look_at(result, outputs, None, at, {}, None, "fit"))

    assert kinds(wells) == ["regions", "branches", "eigenvalue", "curves"]
    assert kinds(wells, A=[1])[0] == "branches"
    assert kinds(wells, ["first_crossing"]) == ["curves"]
    assert kinds(equations) == ["moments", "phase", "synchrony", "curves"]


@pytest.mark.parametrize("x", [None, "A"])
def test_the_boundary_of_the_wells_is_their_fold(wells, x):
    [panel] = draw(wells, x=x).axes
    drawn = {each.get_label(): each for each in panel.collections}
    assert set(drawn) == {"non-oscillating", "multistable", "fold boundary"}
    order = slice(None, None, -1 if x else 1)
    D, A = np.concatenate(drawn["fold boundary"].get_segments()).T[order]
    assert pytest.approx(A**2 / 6, abs=5e-4) == D
    assert any(path.contains_point((0.1, 1.02)[order]) for path in drawn["multistable"].get_paths())
    assert not any(path.contains_point((0.3, 1.02)[order]) for path in drawn["multistable"].get_paths())


def test_a_region_that_only_one_point_has_ends_halfway():
    one = boundaries.Cut(0, np.array([0, 1, 2, 6, 10.0]), "abab", ["", "hopf", "hopf", "fold", ""])
    other = boundaries.Cut(2, np.array([0, 6, 10.0]), "ab", ["", "fold", ""])
    _, lines = boundaries.join(one, other, 1)
    assert sorted(lines) == [
        ("fold", [(6, 0), (6, 1)]),
        ("fold", [(6, 2), (6, 1)]),
        ("hopf", [(1, 0), (1, 1)]),
        ("hopf", [(1, 1), (2, 1)]),
        ("hopf", [(2, 0), (2, 1)]),
    ]


def test_stable_branches_are_solid_and_unphysical_ones_need_a_request(wells):
    means, variances = draw(wells, at={"A": [1]}).axes
    in_wells = [np.abs(each[:, 1]) for each in curves(means, "-") if np.abs(each[:, 1]).max() > 0.1]
    assert len(in_wells) == 2
    assert np.concatenate(in_wells).min() == pytest.approx(np.sqrt(0.5))
    assert np.abs(np.concatenate(curves(means, "--"))[:, 1]).max() == pytest.approx(np.sqrt(0.5))
    folds = [line.get_xdata()[0] for line in means.lines if line.get_marker() == "D" and len(line.get_xdata())]
    assert folds == pytest.approx([1 / 6] * 2)
    assert np.concatenate(curves(variances, "-") + curves(variances, "--"))[:, 1].min() > -1e-12

    [variances] = draw(wells, outputs=["gamma11"], at={"A": [1]}, unphysical=True).axes
    assert np.concatenate(curves(variances, "--"))[:, 1].min() == pytest.approx((1 - np.sqrt(7)) / 6)


def test_the_largest_eigenvalue_is_positive_where_the_line_is_dashed(wells):
    [panel] = draw(wells, kind="eigenvalue", at={"A": [1]}).axes
    assert np.concatenate(curves(panel, "-"))[:, 1].max() < 1e-8
    assert np.concatenate(curves(panel, "--"))[:, 1].min() > -1e-8


def test_a_point_that_failed_is_marked(program):
    deck = program.deck(WELLS, "failed.yaml")
    program("run", deck, "--set", "model.A=[1, 2]", "--", "-snes_max_it", "0", status=3)
    names = [text.get_text() for text in draw(program.folder / "failed.h5", kind="regions").legends[0].texts]
    assert names == ["unknown", "not converged"]


def test_the_equations_lie_over_the_simulation_of_the_same_point(equations, simulation):
    panels = draw(equations, outputs=["S_t"], over=simulation).axes
    for panel, alpha in zip(panels, [0.01, 0.02], strict=True):
        for line, path in zip(panel.lines, [equations, simulation], strict=True):
            stored = package.load(path, "records")["S_t"].sel(alpha=alpha)
            assert np.isnan(stored[:60]).all()
            assert np.isfinite(stored[62:]).all()
            assert np.array_equal(line.get_ydata(), stored, equal_nan=True)
    with pytest.raises(package.Error, match=r"lacks model\.alpha = 0\.03"):
        draw(simulation, over=equations)


def test_a_phase_plane_takes_means_or_variables(equations, simulation):
    for path, names, within in ((equations, ["mu1_t", "mu2_t"], {}), (simulation, ["x", "y"], {"unit": 2})):
        at = {"alpha": [0.02]} | {name: [value] for name, value in within.items()}
        [panel] = draw(path, kind="phase", outputs=names, at=at).axes
        stored = package.load(path, "records").sel(alpha=0.02, **within).squeeze()
        assert np.array_equal(panel.lines[0].get_xydata().T, [stored[name] for name in names])


def test_the_synchrony_is_drawn_against_the_rate_of_the_mean(equations):
    [panel] = draw(equations, kind="synchrony", at={"alpha": [0.01]}, time=(41, 50)).axes
    stored = package.load(equations, "records").sel(alpha=0.01, time=slice(41, 50))
    x = stored["mu1_t"]
    rate = ((-0.5 * x + 0.55) * x - 0.05) * x - stored["mu2_t"]
    assert panel.lines[0].get_xdata() == pytest.approx(rate.values, abs=5e-3)
    assert np.array_equal(panel.lines[0].get_ydata(), stored["S_t"])


def test_hasegawas_ellipse_is_fitted_to_the_boundary(program):
    result = program.result("""
        study: bifurcation
        model: {type: fhn-hasegawa, alpha: [0, 0.05, 0.1, 0.15, 0.2]}
        stimulus: {amplitude: 3}
        continuation: {parameter: model.beta, from: 0.15, to: 0, steps: 20, searches: 0}
    """)
    ellipse = draw(result, outputs=["last_crossing"]).axes[0].lines[-1].get_xydata()
    assert (ellipse[0, 1], ellipse[-1, 0]) == pytest.approx((0.121, 0.158), abs=0.002)  # the paper's c and d


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"kind": "branches"}, "needs a result of study: bifurcation"),
        ({"unphysical": True}, "the result is none"),
        ({"kind": "phase", "outputs": ["mu1_t"]}, "two records in time"),
    ],
)
def test_a_picture_that_the_result_cannot_give_is_refused(equations, choice, message):
    with pytest.raises(package.Error, match=message):
        draw(equations, **choice)
