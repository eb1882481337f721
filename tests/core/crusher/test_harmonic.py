import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from core.crusher import harmonic
from core.crusher.views.overview import outline


# Shokhin (2020) prints (n1, 1) and "above n3" for the empty chamber, and three bands for no gap.
# The digits are from a separate recomputation of the article's formulas.
@pytest.mark.parametrize(
    ("gap", "bands"), [(1000, [(0.166, 1.0005), (1.5192, 5)]), (0, [(0.166, 1.3022), (1.4650, 1.6923), (2.0053, 5)])]
)
def test_antiphase_bands_of_the_article(article, gap, bands):
    found = harmonic.response(article.at(1, gap), 0.05, 5)
    np.testing.assert_allclose(found.antiphase_bands, bands, atol=1e-4)
    np.testing.assert_allclose(np.ravel(found.in_phase_bands)[1:], np.ravel(bands)[:-1], atol=1e-4)


def test_hardening_curve_has_three_roots_and_the_middle_one_is_unstable(article):
    roots = harmonic.solve(article, 1.2, 20)
    np.testing.assert_allclose(roots.amplitude, [6.460, 11.315, 15.239], atol=6e-4)
    assert roots.branch_stable.tolist() == [True, False, True]


def test_second_resonance_includes_the_mean_shift(article):
    stiffness = harmonic.opposed_stiffness(article, np.zeros(1), harmonic.zero_gap_angle(article))
    assert np.sqrt(stiffness.real) == pytest.approx(1.6787, abs=1e-4)


@pytest.mark.parametrize(("gap", "stiffness", "damping"), [(1e5, 1, 0.06), (-1e4, 145, 2.46)])
def test_no_contact_and_lasting_contact_are_linear(article, gap, stiffness, damping):
    speed = np.linspace(0.1, 5, 30)
    exact = 2 * speed**2 / np.hypot(stiffness - speed**2, damping * speed)
    np.testing.assert_allclose(harmonic.solve(article, speed, gap).amplitude, exact, rtol=1e-9)


@given(st.floats(0.2, 5), st.floats(-15, 30), st.floats(0.5, 12), st.floats(0, 20))
def test_each_root_balances_the_fourier_terms_of_the_real_force(article, speed, gap, n2, beta2):
    machine, angle = article._replace(n2=n2, beta2=beta2), (np.arange(20000) + 0.5) * 2 * np.pi / 20000
    roots = harmonic.solve(machine, speed, gap)
    assert len(roots.amplitude) % 2 == 1
    for amplitude in roots.amplitude:

        def depth(shift, amplitude=amplitude):
            return np.maximum(-2 * (shift + amplitude * np.cos(angle)) - gap, 0)

        shift = brentq(lambda shift: shift - 2 * n2**2 * depth(shift).mean(), -1e-9, 1e4)
        force = n2**2 * depth(shift) + (depth(shift) > 0) * 4 * 0.03 * beta2 * amplitude * speed * np.sin(angle)
        left = amplitude * (1 - speed**2 + 0.06j * speed) - 4 * np.mean(force * np.exp(-1j * angle))
        assert abs(left) == pytest.approx(2 * speed**2, rel=5e-3)


@pytest.mark.parametrize("gap", [-10, 20])
def test_pieces_of_the_response_curve_join_up(article, gap):
    branches = harmonic.response(article.at(1, gap), 0.5, 4).branches
    ends = np.array([(b.speed[end], np.log(b.amplitude[end])) for b in branches for end in (0, -1)])
    distance = np.linalg.norm(ends[:, None] - ends, axis=-1) + np.eye(len(ends))
    assert np.sum(distance.min(axis=1) > 0.02) == 2


def test_outline_of_one_cell_is_its_square():
    x, y = outline(np.pad([[True]], 1), np.array([0.0, 2, 4]), np.array([0.0, 1, 2]))
    assert set(zip(x[~np.isnan(x)], y[~np.isnan(y)], strict=True)) == {(1, 0.5), (3, 0.5), (1, 1.5), (3, 1.5)}
