"""A short list of generators for a permutation group: listing an orbit costs time for each."""

from __future__ import annotations

from math import prod
from random import Random

from ...kernel import backend


def mixed(moves: list[list[int]]) -> list[list[int]]:
    """As many random elements, by product replacement.

    Each replacement can be undone, so together they still generate the group.
    """
    rng, elements = Random(0), list(moves)
    for _ in range(12 * len(moves) if len(moves) > 1 else 0):
        i, j = rng.sample(range(len(elements)), 2)
        elements[i] = [elements[j][p] for p in elements[i]]
    return elements


def few_generators(degree: int, moves: list[list[int]]) -> list[list[int]]:
    """Random elements, until they generate all. Two or three mostly do."""
    if len(moves) <= 2:
        return moves

    def order(generators: list[list[int]]) -> int:
        return prod(backend.groups.Group(degree, generators).factors())

    elements, whole = mixed(moves), order(moves)
    return next((elements[:k] for k in (2, 3, 4, 6) if order(elements[:k]) == whole), moves)
