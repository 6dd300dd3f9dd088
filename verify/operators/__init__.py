"""The operators. Campaigns, judging and reports know an operator only through `base`."""

from importlib import import_module
from typing import TYPE_CHECKING

from hffavrp.distances.operators import OperatorLike, metric_of

if TYPE_CHECKING:
    from verify.operators.base import Operator


def operator_of(operator: OperatorLike) -> "Operator":
    """The verifier's side of a metric: `OPERATOR` in the module here that has its name."""
    metric = metric_of(operator)
    return import_module(f"{__name__}.{metric.name}").OPERATOR(metric)
