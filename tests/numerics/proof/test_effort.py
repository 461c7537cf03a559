"""The budget, haste, cancelling and threads."""

import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
from flint import ctx

from explorer.numerics.formula import Formula, context
from explorer.numerics.progress import Cancelled, watched_by
from explorer.numerics.proof import balls, distances, questions
from explorer.numerics.proof.effort import in_haste, remembered

LONG = "+".join(f"sin({k}x)/{k}" for k in range(1, 150))


@pytest.mark.parametrize(
    ("f", "a", "b"),
    [
        ("sin(1/x)", -1, 2),
        ("sin(1e9 x)", 0, 1),
        ("gamma(gamma(x))", -3, 8),
        pytest.param(LONG, 0, 3, id="long"),
        ("9^9^9^9+x", 0, 1),
        ("e^e^e^x", 0, 10),
    ],
)
def test_a_hard_formula_ends_within_the_budget_as_an_estimate(f, a, b, monkeypatch):
    spend = balls.Budget.spend
    monkeypatch.setattr(balls.Budget, "spend", lambda budget, amount: spend(budget, 20 * amount))
    f = Formula(f"0+{f}")  # So that no other test finds these answers, with a twentieth of the budget, remembered.
    assert not questions.largest_derivative(f, a, b, 4).is_proven
    assert not questions.integral(f, a, b).claim.is_proven
    assert not questions.roots(f, a, b).is_complete


def test_powers_of_powers_do_not_make_endless_fractions():
    found = questions.integral(Formula("((x^1999)^1999)^1999/(x-1/3)"), 0, 1)
    assert found.converges is False


def test_haste_gives_only_what_is_known_and_leaves_nothing_behind():
    largest = remembered(lambda: questions.largest_derivative(Formula("17x^2"), 0, 1, 1))
    with in_haste() as haste:
        assert largest() is None and haste.skipped == 1
    assert largest().value == 34
    with in_haste() as haste:
        assert largest().value == 34 and not haste.skipped


def test_a_cancelled_proof_restores_the_precision_and_is_made_afresh():
    def cancel(_):
        raise Cancelled

    before, f = (ctx.prec, ctx.cap), Formula("19x^2")
    with pytest.raises(Cancelled), watched_by(cancel):
        questions.largest_derivative(f, 0, 1, 1)
    assert (ctx.prec, ctx.cap) == before
    assert questions.largest_derivative(f, 0, 1, 1).value == 38


def test_threads_do_not_disturb_each_others_precision():
    f, start = Formula("e^x sin(3x)"), threading.Barrier(2)

    def work(order):
        return distances.largest_derivative(f, Fraction(0), Fraction(2), order), f.precise(1, 30 + 20 * order)

    def interleaved(order):
        start.wait()
        with watched_by(lambda _: threading.Event().wait(1e-4)):  # Lets the other thread in at every box.
            return work(order), context(50)

    with ThreadPoolExecutor(2) as pool:
        (first, one), (second, other) = pool.map(interleaved, (1, 20))
    assert [first, second] == [work(1), work(20)]
    assert one is not other
