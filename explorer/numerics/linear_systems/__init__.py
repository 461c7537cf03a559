"""The algorithms of chapter 3: linear systems."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.numerics.linear_systems.library import (
        factor_cholesky,
        factor_lu,
        solve_gauss_jordan,
        solve_triangular,
        solve_tridiagonal,
    )

__all__ = ["factor_cholesky", "factor_lu", "solve_gauss_jordan", "solve_triangular", "solve_tridiagonal"]
__getattr__, __dir__ = on_demand("explorer.numerics.linear_systems.library", __all__)
