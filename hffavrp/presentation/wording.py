"""What several commands have to say in the same words."""

from typing import Any, Protocol

from hffavrp.instance import Instance


class Variant(Protocol):
    """A `Relocate`, which this layer may not import."""

    @property
    def kinds(self) -> object: ...

    @property
    def reversible(self) -> bool: ...


def variant_as_json(op: Variant) -> dict[str, Any]:
    kinds = list(map(str, op.kinds)) if isinstance(op.kinds, tuple) else op.kinds
    return {"kinds": kinds, "reversible": op.reversible}


def variant_in_words(op: Variant) -> str:
    """What counts as no change.

    >>> from hffavrp import Relocate
    >>> variant_in_words(Relocate([1, 1, 2], reversible=True))
    'vehicles are of 2 kinds, and routes are reversible'
    """
    labels = op.kinds if isinstance(op.kinds, tuple) else ()
    kinds = len(set(labels))
    if op.kinds == "identical" or kinds == 1:
        fleet = "all vehicles are identical"
    else:
        fleet = "all vehicles differ" if kinds == len(labels) else f"vehicles are of {kinds} kinds"
    return f"{fleet}, and routes are {'reversible' if op.reversible else 'directed'}"


def feasible(instance: Instance, phrase: str) -> str:
    """A phrase that ends in "feasible", with the constraints that this word leaves out."""
    return f"{phrase} (ignoring {', '.join(instance.ignored)})" if instance.ignored else phrase


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
