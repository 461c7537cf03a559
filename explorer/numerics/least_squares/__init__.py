"""The algorithms of chapter 5: least squares."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.numerics.least_squares.library import (
        cgls_iterates,
        factor_qr,
        fit_circle,
        solve_least_squares,
        solve_regularized,
    )

__all__ = ["cgls_iterates", "factor_qr", "fit_circle", "solve_least_squares", "solve_regularized"]
__getattr__, __dir__ = on_demand("explorer.numerics.least_squares.library", __all__)
