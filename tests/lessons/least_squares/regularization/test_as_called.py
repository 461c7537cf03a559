"""Through `explorer.compute`, with the parameters that a caller gives and leaves out."""

import pytest

import explorer
from tests.calling import assert_named_as_unused


def test_a_given_parameter_without_effect_is_named():
    assert_named_as_unused("n", "regularization", problem="vandermonde", n=4)
    assert_named_as_unused("A", "regularization", problem="gravity", A=[[1, 0], [0, 1]])
    assert_named_as_unused("noise", "regularization", A=[[1, 0], [0, 1]], b=[1, 2], noise=0.1)


def test_b_for_a_built_in_problem_is_refused_for_that_reason():
    with pytest.raises(explorer.InputError, match="choose custom"):
        explorer.compute("regularization", problem="shaw", b=[1] * 32)
