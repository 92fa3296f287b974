import math

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid, quad, trapezoid

from stochres import Error, theory
from stochres.theory import Kramers

# Eq. 70 of Collins et al. as printed, at epsilon = 1.1.
PRINTED = Kramers(0.045 + 0.12 * 1.1, 0.32 + 2.76 * 1.1, 0.24)


def test_the_barrier_of_hodgkin_huxley_is_the_papers():
    barrier = theory.hodgkin_huxley_barrier()
    paper = {
        "rest": -65,
        "top": -62.38,
        "rest_by_signal": 0.86,
        "height": 0.32,
        "height_by_epsilon": 2.76,
        "gain": 0.24,
        "slope_at_rest": -0.25,
        "slope_at_top": 0.32,
    }
    # To one unit of the last digit, since the paper cuts 2.767 and 0.245 off rather than rounding them.
    assert {name: getattr(barrier, name) for name in paper} == pytest.approx(paper, abs=0.01)
    assert barrier.prefactor == pytest.approx(0.045, abs=0.0005)


def test_the_gain_is_how_a_steady_current_lowers_the_barrier():
    lower, upper = (theory.hodgkin_huxley_barrier(I=current) for current in (-0.01, 0.01))
    barrier = theory.hodgkin_huxley_barrier()
    assert (lower.height - upper.height) / 0.02 == pytest.approx(barrier.gain, rel=1e-4)
    assert (upper.rest - lower.rest) / 0.02 == pytest.approx(barrier.rest_by_signal, rel=1e-4)


def test_the_barrier_of_fitzhugh_nagumo_tends_to_the_papers_expansion():
    C, B = 0.005, 0.001
    barrier, expansion = theory.fhn_collins_barrier(C=C, B=B), Kramers.fhn_collins(C, B)
    assert (C * barrier.height, C * barrier.gain) == pytest.approx((expansion.height, expansion.gain), rel=0.01)
    assert barrier.prefactor == pytest.approx(3 * expansion.prefactor, rel=0.01)  # Eq. 61 is only a proportion


@pytest.mark.parametrize(
    ("kramers", "variance", "K0", "K1", "best_noise", "peak"),
    [
        (Kramers.double_well(), 2.14e-3, 1, 0.019, 0.123, 0.230),
        (Kramers.integrate_and_fire(), 1.93e-6, 0.22, 0.05, 3.3e-5, 0.35),
        (PRINTED, 0.123, 0.55, 0.001, 1.68, 0.179),
    ],
)
def test_the_peaks_agree_with_a_separate_program(kramers, variance, K0, K1, best_noise, peak):
    D = np.geomspace(best_noise / 3, best_noise * 3, 2001)
    C1 = kramers.C1(D, variance, K0, K1)
    assert (D[np.nanargmax(C1)], np.nanmax(C1)) == pytest.approx((best_noise, peak), rel=0.015)


def test_the_computed_rate_of_hodgkin_huxley_is_the_printed_one():
    computed = Kramers.hodgkin_huxley()
    assert (computed.height, computed.gain) == pytest.approx((PRINTED.height, PRINTED.gain), rel=0.025)
    assert computed.prefactor == pytest.approx(0.045 + 0.13 * 1.1, rel=0.01)  # printed 0.12: see docs/validation.md


def test_a_parabolic_barrier_is_exact():
    """With the slow channels at epsilon, u = v^2 - 2 v - epsilon (3 + v) has slopes of sqrt(4 + 16 epsilon + ...)."""
    barrier = theory.membrane_barrier(lambda v, slow: v * v - 2 * v - slow * (3 + v), (-1, 3), C=0.5)
    exact = [0, 2, 1 / 5, 4 / 3, 8, 2 - 8 / 5, -2, 2, 2 / math.pi, 4 / math.pi]
    assert list(vars(barrier).values()) == pytest.approx(exact, rel=1e-4, abs=1e-12)


def test_the_power_norms_are_the_gaussian_means_of_the_rate():
    D, variance, K0, K1, N = 0.08, 4e-3, 0.7, 0.02, 3
    nodes, weights = np.polynomial.hermite_e.hermegauss(40)
    signal, weights = math.sqrt(variance) * nodes, weights / weights.sum()
    rate = K0 * math.sqrt(2) / (2 * math.pi) * np.exp((-1 + 2 * signal) / (4 * D))
    C0, mean = weights @ (signal * rate), weights @ rate
    C1 = C0 / math.sqrt(variance * (weights @ (rate - mean) ** 2 + K1 * mean / N))
    well = Kramers.double_well()
    assert [well.C0(D, variance, K0), well.C1(D, variance, K0, K1, N)] == pytest.approx([C0, C1], rel=1e-10)


def test_the_curves_are_undefined_where_the_formula_would_grow_as_the_noise_vanishes():
    well = Kramers.double_well()
    assert np.isnan(well.C0([0, 1e-4], 2e-3)).all()
    assert np.isnan(well.C1([0, 1e-4], 2e-3, 1, 0.02)).all()


def test_fits_recover_the_constants_from_the_points_where_their_law_holds():
    well, D, variance = Kramers.double_well(), np.linspace(0, 0.6, 25), 2e-3
    C0 = np.where(D <= 0.25, well.C0(D, variance, 7), 3 * D * variance)
    C1 = np.where(D <= 0.25, well.C1(D, variance, 7, 0.4, N=5), 0.9)
    C0[5] = C1[5] = np.nan
    assert well.fit_K0(D, variance, C0) == pytest.approx(7)
    assert well.fit_K1(D, variance, C1, 7, N=5) == pytest.approx(0.4, rel=1e-4)
    assert theory.linear_law(D, variance, C0) == pytest.approx(3)


def test_siegerts_rate():
    assert theory.siegert_rate(1e-4) == pytest.approx(0.056108, abs=1e-6)  # from a separate program

    # The same time as an integral of another form (Brunel's).
    D, a, delta, reset, refractory = 0.02, 0.7, -0.05, 0.3, 2
    low, high = ((level - 1 + delta / a) / math.sqrt(2 * D / a) for level in (reset, 1))
    time = quad(lambda u: math.exp(-u * u) * (math.exp(2 * high * u) - math.exp(2 * low * u)) / u, 0, 30)[0] / a
    assert theory.siegert_rate(D, a, delta, reset, refractory) == pytest.approx(1 / (refractory + time), rel=1e-8)


def test_siegerts_rate_reaches_its_limits():
    assert theory.siegert_rate(1e-14, delta=-0.1) == pytest.approx(0.5 / math.log(6), rel=1e-6)
    assert theory.siegert_rate(0, delta=-0.1) == pytest.approx(0.5 / math.log(6))
    assert theory.siegert_rate(0.01, a=0, delta=-0.1) == pytest.approx(theory.siegert_rate(0.01, 1e-7, -0.1), rel=1e-4)
    assert theory.siegert_rate(1e-9) == theory.siegert_rate(0) == 0


@pytest.mark.parametrize(("D", "A", "hysteresis"), [(0.1, 1, 0.5), (2, 0.5, 0.1), (0.3, 1.5, 1.9)])
def test_the_double_wells_rate_is_the_double_integral(D, A, hysteresis):
    x = np.linspace(-6, hysteresis, 400_001)
    potential = (x**4 / 4 - A * x**2 / 2) / D
    inner, on_way = cumulative_trapezoid(np.exp(-potential), x, initial=0), x >= -hysteresis
    time = trapezoid(np.exp(potential[on_way]) * inner[on_way], x[on_way]) / D
    assert theory.double_well_rate(D, A, hysteresis) == pytest.approx(1 / time, rel=2e-4)


def test_the_double_wells_rate_tends_to_kramers():
    assert theory.double_well_rate(0.1) == pytest.approx(0.01841, abs=1e-5)  # from a separate program
    assert theory.double_well_rate(0.001) / Kramers.double_well().rate(0.001) == pytest.approx(1, abs=0.002)
    assert theory.double_well_rate(1e-6) == theory.double_well_rate(0) == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: theory.double_well_rate(0.1, hysteresis=0), "hysteresis above 0"),
        (lambda: theory.siegert_rate(0.1, reset=1), "reset below 1"),
        (lambda: Kramers.integrate_and_fire(delta=-0.1), "needs a barrier"),
        (lambda: theory.hodgkin_huxley_barrier(I=20), "no barrier"),
        (lambda: theory.hodgkin_huxley_barrier(g_Na=0), "no barrier"),
        (lambda: Kramers.double_well().fit_K0([0.5, 1], 1e-3, [1, 1]), "no point to fit"),
        (lambda: theory.linear_law([0.1], 1e-3, [1]), "no point to fit"),
    ],
)
def test_what_has_no_answer_is_refused(call, cause):
    with pytest.raises(Error, match=cause):
        call()
