"""Exact linear programming, by Bland's rule. The C++ kernel lets floating point go first."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .linear import identity
from .matrix import Matrix, Row, dot, primitive

Answer = tuple[str, Row, Row, list[tuple[int, int]], int]


class LinearProgram:
    """The points y = (t, t x), t > 0, with rows . y >= 0. Each solve starts where the last ended.

    Each slot of the basis but slot 0 holds a row, or None while its variable is still free. Edge
    k is zero on the other slots' rows, and the determinant on its own; edge 0 is the point.
    """

    def __init__(self, rows: Matrix, threads: int = 1) -> None:
        self._rows = rows.tolist()
        self._edges = identity(rows.width)
        self._held: dict[int, int] = {}
        self._determinant = 1
        self.repairs = 0
        """How many pivots were left to exact arithmetic."""

    def minimise(self, objective: Sequence[int]) -> Answer:
        """Status, point, ray, multipliers and their denominator; () where one does not apply.

        The multipliers are pairs of a row and a positive weight. When "optimal", they sum the
        rows to the objective in all but the first column. When "infeasible", they sum an
        irreducible set of rows to (-1, 0, ..., 0). When "unbounded", the objective falls along
        the ray. Point and ray are primitive, and extreme unless there are lines.
        """
        return self._reach_feasibility() or self._descend(objective)

    def lowest(self, objectives: Matrix) -> Matrix:
        """For each objective, a point where it is least or a ray where it falls; else zeros."""
        answers = map(self.minimise, objectives.tolist())
        zeros = (0,) * objectives.width
        return Matrix([ray or point or zeros for _, point, ray, _, _ in answers], objectives.width)

    def _values(self, row: Sequence[int]) -> list[int]:
        return [dot(row, edge) for edge in self._edges]

    def _enter(self, slot: int, row: int) -> None:
        values = self._values(self._rows[row])
        height = abs(values[slot])
        pivot = tuple(x * values[slot] // height for x in self._edges[slot])
        self._edges = [
            tuple((height * x - value * y) // self._determinant for x, y in zip(edge, pivot))
            for edge, value in zip(self._edges, values)
        ]
        self._edges[slot], self._held[slot], self._determinant = pivot, row, height
        self.repairs += 1

    def _least_slot(self, values: list[int], sign: int) -> int | None:
        """A free slot with any value, or else that of the first row whose value has this sign."""
        slots = range(1, len(values))
        usable = (k for k in slots if (sign * values[k] > 0 if k in self._held else values[k]))
        return min(usable, key=lambda k: self._held.get(k, -1), default=None)

    def _weights(self, values: list[int]) -> list[tuple[int, int]]:
        return [(row, abs(values[k])) for k, row in self._held.items() if values[k]]

    def _reach_feasibility(self) -> Answer | None:
        while True:
            violated = (i for i, row in enumerate(self._rows) if dot(row, self._edges[0]) < 0)
            if (i := next(violated, None)) is None:
                return None
            values = self._values(self._rows[i])
            if (slot := self._least_slot(values, 1)) is None:
                weights = [(i, self._determinant), *self._weights(values)]
                return "infeasible", (), (), weights, -values[0]
            self._enter(slot, i)

    def _advance(self, slot: int, sign: int) -> bool:
        """Follow an edge to the first row in its way, if there is one."""
        steps = [
            (Fraction(dot(row, self._edges[0]), fall), i)
            for i, row in enumerate(self._rows)
            if (fall := -sign * dot(row, self._edges[slot])) > 0
        ]
        if steps:
            self._enter(slot, min(steps)[1])
        return bool(steps)

    def _descend(self, objective: Sequence[int]) -> Answer:
        for free in range(1, len(self._edges)):
            if free not in self._held and not self._advance(free, 1):
                self._advance(free, -1)
        while True:
            costs, point = self._values(objective), primitive(self._edges[0])
            if (slot := self._least_slot(costs, -1)) is None:
                return "optimal", point, (), self._weights(costs), self._determinant
            sign = 1 if costs[slot] < 0 else -1
            if not self._advance(slot, sign):
                return "unbounded", point, primitive([sign * x for x in self._edges[slot]]), [], 1
