"""The non-extremality filter, the same for candidate vertices and candidate facets.

Candidates are vectors y of the cone `walls . y >= 0`, `flats . y = 0`. One is extreme when the
walls that it lies on leave it a single degree of freedom beyond the cone's lines.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ..cone.cone import Cone
from .system import Row
from .vectors import Vector, dot, echelon, independent, integer_matrix, moved, reduced


@dataclass(frozen=True, eq=False)
class Candidate:
    """`verdict` is "extreme", "zero", "repeat" or "sum"; `parts` holds the proof of the last two.

    `vector` is (1, x) for a point, (0, r) for a ray and (b, -a) for an inequality. It lies on the
    walls `tight`, of rank `rank` together with the flats, and is the sum of `parts`.
    """

    row: Row
    vector: Vector
    tight: tuple[int, ...]
    rank: int
    verdict: str
    parts: tuple[tuple[Fraction, Candidate], ...] = ()


@dataclass(frozen=True)
class Filter:
    """An extreme candidate has the rank `needed`. `lines` is a reduced-echelon basis."""

    candidates: tuple[Candidate, ...]
    lines: tuple[Vector, ...]
    needed: int
    width: int

    @property
    def extreme(self) -> list[Candidate]:
        return [candidate for candidate in self.candidates if candidate.verdict == "extreme"]

    def cone(self) -> Cone:
        rays = (candidate.vector for candidate in self.extreme)
        return Cone(integer_matrix(rays, self.width), integer_matrix(self.lines, self.width))


def sift(
    found: Sequence[tuple[Row, Vector]],
    walls: Sequence[Vector],
    flats: Sequence[Vector],
    width: int,
    normalised: Callable[[Vector], Vector],
) -> Filter:
    """Judge vectors that generate the cone. Those whose row is an equation span its lines."""
    lines = echelon((y for row, y in found if row.is_equation), width)
    needed = width - len(lines) - 1
    extreme: dict[Vector, Candidate] = {}
    judged = []
    for row, raw in found:
        if row.is_equation:
            continue
        y = normalised(reduced(raw, lines))
        tight = tuple(i for i, wall in enumerate(walls) if not dot(wall, y))
        rank = len(independent([*flats, *(walls[i] for i in tight)], width))
        verdict = "zero" if rank > needed else "sum" if rank < needed else "extreme"
        candidate = Candidate(row, y, tight, rank, "repeat" if y in extreme else verdict)
        if candidate.verdict == "extreme":
            extreme[y] = candidate
        judged.append(candidate)
    kept = list(extreme.values())
    proved = (
        c if c.verdict == "extreme" else replace(c, parts=_parts(c.vector, kept, walls))
        for c in judged
    )
    return Filter(tuple(proved), tuple(lines), needed, width)


def _parts(
    y: Vector, extreme: Sequence[Candidate], walls: Sequence[Vector]
) -> tuple[tuple[Fraction, Candidate], ...]:
    """Take from y all it holds of an extreme vector of its face; the rest has a smaller face."""
    parts = []
    while any(y):
        heights = [dot(wall, y) for wall in walls]
        tight = {i for i, height in enumerate(heights) if not height}
        part = next(candidate for candidate in extreme if tight.issubset(candidate.tight))
        rates = (dot(wall, part.vector) for wall in walls)
        factor = min(height / rate for height, rate in zip(heights, rates) if rate)
        parts.append((factor, part))
        y = moved(y, -factor, part.vector)
    return tuple(parts)
