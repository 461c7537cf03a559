import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QRectF

from explorer.model.panels import Axis
from explorer.views.paint.frame import Frame, Scale, usable
from explorer.views.paint.sampling import sampled
from explorer.views.paint.strokes import clipped, is_ragged, polygon, thinned
from explorer.views.paint.ticks import ticks

FRAME = Frame(Scale((0, 3), 0, 600, False), Scale((-4, 4), 400, 0, False))


@pytest.fixture(autouse=True)
def quiet():
    with np.errstate(all="ignore"):
        yield


@pytest.mark.parametrize(
    ("segment", "expected"),
    [
        ([-100, -100, 200, 200], [-6, -6, 106, 106]),
        ([50, 50, 50, 1e140], [50, 50, 50, 106]),
        ([-7e140, 30, 1e150, 90], [-6, 30, 106, 30]),
    ],
)
def test_segments_are_cut_at_the_edge(segment, expected):
    assert clipped(np.array([segment], dtype=float), QRectF(0, 0, 100, 100))[0] == pytest.approx(expected, abs=1e-6)


def test_segments_outside_or_undefined_are_dropped():
    outside = np.array([[-50, 20, 20, -50], [10, 10, 20, np.nan], [200, 0, 300, 50]], dtype=float)
    assert len(clipped(outside, QRectF(0, 0, 100, 100))) == 0


def test_thinning_keeps_the_curve_within_a_fraction_of_a_pixel():
    x = np.linspace(0, 1000, 4001)
    y = 100 * np.sin(x / 60) + np.abs(x - 333.25) / 5
    u, v = thinned(x, y)
    assert len(u) < len(x) / 10
    assert np.max(np.abs(np.interp(x, u, v) - y) / np.hypot(1, np.gradient(y, x))) < 0.35


@pytest.mark.parametrize(
    ("f", "breaks"),
    [
        (np.tan, [np.pi / 2]),
        (lambda x: np.floor(x + 0.5), [0.5, 1.5, 2.5]),
        (lambda x: np.cbrt(x - 1.3), []),
        (lambda x: 1e30 * (x - 1.3), []),
    ],
)
def test_graphs_break_at_poles_and_jumps_but_not_where_steep(f, breaks):
    x, y = sampled(f, FRAME)
    assert x[np.isnan(y)] / 200 == pytest.approx(breaks, abs=0.01)


@pytest.mark.parametrize(
    ("axis", "span", "labels"),
    [
        (Axis(), (-1.05, 1.05), ["−1.0", "−0.5", "0.0", "0.5", "1.0"]),
        (Axis(log=True), (-8.5, 0.5), ["10⁻⁸", "10⁻⁶", "10⁻⁴", "10⁻²", "10⁰"]),
        (Axis(integer=True), (-0.1, 2.1), ["0", "1", "2"]),
        (Axis(), (-1e4, 4.2e5), ["0", "1×10⁵", "2×10⁵", "3×10⁵", "4×10⁵"]),
    ],
)
def test_ticks_read_like_mathematics(qapp, axis, span, labels):
    assert [text for _, text in ticks(axis, span, 200, 13, level=False)] == labels


@given(st.floats(-300, 300), st.floats(-13, 2), st.booleans(), st.booleans(), st.integers(10, 900))
def test_any_axis_gets_distinct_ticks_inside_it(qapp, low, log_length, log, level, pixels):
    span = usable((low, low + 10**log_length), log)
    found = ticks(Axis(log=log), span, pixels, 13, level)
    assert len({text for _, text in found}) == len(found) < 40
    assert all(span[0] - 1e-12 <= place <= span[1] + 1e-12 for place, _ in found)
    assert found or pixels < 200


def test_a_polygon_may_be_empty():
    assert polygon(np.empty(0), np.empty(0)).isEmpty()


@pytest.mark.parametrize(("waves", "is_smoothed"), [(0, True), (20, True), (500, False)])
def test_only_noise_is_too_ragged_to_be_smoothed_whole(waves, is_smoothed):
    y = 150 * np.sin(np.linspace(0, 2 * np.pi * waves, 4001))  # It travels 600 pixels a wave.
    assert is_ragged(np.diff(y)) != is_smoothed
