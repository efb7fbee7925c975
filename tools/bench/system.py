"""A polyhedron as plain integer rows, in which every program's answer can be compared."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from random import Random
from typing import NamedTuple

Row = tuple[int, ...]


class System(NamedTuple):
    """On side "H", (b, -a) is a.x <= b. On side "V", (t, t x) is a point and (0, r) a ray.

    `linear` holds the equations or lines.
    """

    side: str
    dim: int
    rows: Sequence[Row]
    linear: Sequence[Row] = ()

    @property
    def unit(self) -> Row:
        """The origin, or 0 <= 1."""
        return (1,) + (0,) * self.dim


def hull_of(points: Iterable[Iterable[int]]) -> System:
    rows = [(1, *map(int, point)) for point in points]
    return System("V", len(rows[0]) - 1, rows)


def solutions_of(rows: Sequence[Row], equations: Sequence[Row] = ()) -> System:
    return System("H", len(rows[0]) - 1, rows, equations)


def primitive(row: Sequence[int]) -> Row:
    content = gcd(*row)
    return tuple(x // content for x in row) if content > 1 else tuple(row)


def whole(row: Sequence[Fraction | int]) -> Row:
    scale = lcm(*(x.denominator for x in row))
    return tuple(x.numerator * (scale // x.denominator) for x in row)


def shuffled(system: System, seed: int, keep: int = 0) -> System:
    """With rows and coordinates in a random order; the first `keep` coordinates stay the first."""
    rng = Random(seed)
    kept, rest = range(1, keep + 1), range(keep + 1, system.dim + 1)
    columns = [0, *rng.sample(kept, len(kept)), *rng.sample(rest, len(rest))]
    rows, linear = (
        [tuple(row[j] for j in columns) for row in rng.sample(part, len(part))]
        for part in (system.rows, system.linear)
    )
    return System(system.side, system.dim, rows, linear)


def _modulo(row: Row, basis: dict[int, Row]) -> Row:
    for j, vector in basis.items():
        if factor := row[j]:
            row = tuple(vector[j] * x - factor * y for x, y in zip(row, vector))
    return primitive(row)


def canonical(system: System) -> System:
    """Equal for minimal descriptions of one non-empty set. It drops 0 <= 1, and no other row."""
    basis: dict[int, Row] = {}
    for row in system.linear:
        row = _modulo(row, basis)
        if pivot := next((j for j in range(1, len(row)) if row[j]), 0):
            row = row if row[pivot] > 0 else tuple(-x for x in row)
            basis = {j: _modulo(old, {pivot: row}) for j, old in basis.items()} | {pivot: row}
    rows = sorted(_modulo(row, basis) for row in system.rows)
    if system.side == "H" and system.unit in rows:
        rows.remove(system.unit)
    return System(system.side, system.dim, rows, sorted(basis.values()))
