"""The algorithms of chapter 4: integration."""

from typing import TYPE_CHECKING

from explorer.numerics.on_demand import on_demand

if TYPE_CHECKING:
    from explorer.numerics.integration.library import (
        difference_quotient,
        integrate,
        integrate_adaptively,
        integrate_romberg,
        newton_cotes_rule,
    )

__all__ = ["difference_quotient", "integrate", "integrate_adaptively", "integrate_romberg", "newton_cotes_rule"]
__getattr__, __dir__ = on_demand("explorer.numerics.integration.library", __all__)
