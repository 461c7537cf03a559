import pytest

from explorer.model.markup import verbatim
from explorer.model.speech import spoken


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (r"$\frac{1}{1+x^2}$", "1 over (1 + x squared)"),
        (r"$\tfrac12 h^{-3}$", "1 over 2 h to the power −3"),
        (r"$\sum_{k=0}^{n} w_k$", "sum from k = 0 to n of w sub k"),
        (r"$\sqrt[3]{\bar x}$", "root 3 of (x bar)"),
        (r"$\lit{A^T} \text{ by rows}$", "A transposed by rows"),
        (r"$\begin{bmatrix}1&2\\3&4\end{bmatrix}$", "matrix 1, 2; 3, 4 end matrix"),
        ("1.5×10⁻¹², after 12\u202f000 steps", "1.5×10 to the power −12, after 12000 steps"),
        (verbatim("mean_price in $ and $"), "mean_price in $ and $"),
    ],
)
def test_mathematics_is_put_into_words(text, words):
    assert spoken(text) == words
