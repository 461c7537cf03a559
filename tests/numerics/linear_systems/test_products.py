import numpy as np
import pytest

from explorer.numerics.linear_systems import products


@pytest.mark.parametrize("shape", [(1, 1, 1), (3, 3, 2), (1, 5, 1), (4, 1, 6), (7, 6, 5)])
def test_every_order_gives_the_product_with_the_textbook_counts(shape):
    m, p, n = shape
    random = np.random.default_rng(0)
    A, B = random.integers(-9, 10, (m, p)), random.integers(-9, 10, (p, n))
    blocks = [products.by_blocks(A, B, *cuts) for cuts in np.ndindex(shape)]
    for product in [products.by_rows(A, B), products.by_columns(A, B), *blocks]:
        assert np.array_equal(product.C, A @ B)
        assert (product.multiplications, product.additions) == (m * p * n, m * (p - 1) * n)
    for levels in range(4):
        assert np.array_equal(products.strassen(A, B, levels).C, A @ B)


@pytest.mark.parametrize("k", range(1, 6))
def test_strassen_has_its_known_counts(k):
    product = products.strassen(np.eye(2**k), np.eye(2**k), k)
    assert (product.multiplications, product.additions) == (7**k, 6 * (7**k - 4**k))
