"""A vertex figure's own group, which can be far larger than the stabiliser of its ray.

The figure is decomposed under that group. Each class is then split into the stabiliser's orbits,
since only those lead to one class of neighbours.
"""

from __future__ import annotations

from heapq import heappop, heappush
from math import isqrt
from random import Random

from ...runtime.tuning import Decomposition as Tuning
from ...runtime.watching import check_limits
from ..groups.graphs import MissingExtra
from ..groups.row_moves import linear_symmetries
from .symmetric_cone import Moves, SymmetricCone, Tight


def further_symmetries(figure: SymmetricCone) -> Moves:
    """Generators of the figure's own group, with those that it has. None are a sound answer."""
    if len(figure.rows) > Tuning.MOST_ROWS_FOR_OWN_GROUP:
        return ()
    try:
        found = linear_symmetries(figure.rows)
    except MissingExtra:
        return ()
    further: list[tuple[int, ...]] = []
    for move in found:
        larger = SymmetricCone(figure.rows, [*figure.generators, move])
        if larger.order > figure.order:
            further.append(tuple(move))
            figure = larger
    return tuple(further)


def split(figure: SymmetricCone, further: Moves, tight: Tight, size: int) -> list[Tight]:
    """The figure's classes within an orbit of this size, under its group with the further moves.

    Those moves lead from random members of the classes found to the others, and the sizes tell when
    none is missing. Small classes are the hardest to hit, and mostly lie next to small ones.
    """
    rng, shuffles = Random(0), figure.random_elements
    found: dict[Tight, int] = {}
    heap: list[tuple[int, Tight, Tight]] = []  # a turn, its class, and a member of that
    images = [tight]
    while True:
        for image in figure.classes(images):
            if image not in found:
                found[image] = figure.orbit_size(image)
                size -= found[image]
                heappush(heap, (0, image, image))
        if not size:
            return list(found)
        check_limits()
        turn, image, member = heappop(heap)
        images = []
        for move in further:
            if shuffles and rng.random() < 0.9:  # or two short cycles could keep in step
                member = tuple(map(rng.choice(shuffles).__getitem__, member))
            images.append(tuple(map(move.__getitem__, member)))
        heappush(heap, (turn + isqrt(found[image]), image, member))
