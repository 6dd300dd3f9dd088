"""The operators. Campaigns, judging and reports know an operator only through `base`."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hffavrp import Relocate
    from verify.operators.base import Operator


def operator_of(variant: "Relocate | None") -> "Operator":
    """The operator that `hffavrp.distance` means by this argument. Only its kernels are loaded."""
    if variant is None:
        from verify.operators.exchange import EXCHANGE

        return EXCHANGE
    from verify.operators.relocate import Relocating

    return Relocating(variant)
