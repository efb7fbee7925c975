"""Reverse search over lexicographic pivots, with a budget."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from ...tuples import NamedTuple
from .matrix import Matrix


class Explored(NamedTuple):
    rays: Matrix
    """One for each vertex found."""
    unexplored: list[list[int]]
    """The cobases at the roots of the subtrees that are left."""
    visited: int
    """How many cobases were visited."""


def explore(root: Matrix, lift: Matrix, cobases: Sequence[Sequence[int]], budget: int) -> Explored:
    """Visit up to `budget` nodes of the subtrees below `cobases`, the last of these first.

    At a polytope's first vertex the slacks of n rows are basic, numbered from 0, and then those of
    d rows are cobasic, so zero. Row 0 of `root` holds the basic slacks there, and row k their rates
    as the k-th cobasic slack rises. Each ends with a cost, positive in the rows from 1. All are
    multiplied by the slack of row n - 1, which must be enough to keep every pivot's division exact.

    Moving row i outwards by the (i + 1)-th power of a tiny number makes the polytope simple. Its
    vertices are the cobases: ascending lists of d rows. A node's parent is found by the
    least-index rule: it lies along the first edge, by the row left, on which the cost falls.

    Each true vertex is in one subtree. Its ray is the primitive vector along `lift` times the
    slacks of the last d + 1 rows.
    """
    vertices, unexplored, visited = _search(root, cobases, budget, _Dictionary.vertex)
    return Explored(Matrix(vertices, len(root)).dots(lift).primitive(), unexplored, visited)


def explore_signs(
    root: Matrix, variable: int, cobases: Sequence[Sequence[int]], budget: int
) -> Explored:
    """Likewise, but each ray is given only by the sign of the slack of the row with this number.

    The costs must be minus the rates of row n - 1.
    """

    if any(row[-1] != -row[-2] for row in root.tolist()[1:]):
        raise ValueError("the costs are not minus the last basic row's rates")

    def sign(dictionary: _Dictionary) -> list[int]:
        return [int(dictionary.basic.get(variable, [0])[0] > 0)]

    signs, unexplored, visited = _search(root, cobases, budget, sign)
    return Explored(Matrix(signs, 1), unexplored, visited)


def _search(
    root: Matrix,
    cobases: Sequence[Sequence[int]],
    budget: int,
    report: Callable[[_Dictionary], list[int]],
) -> tuple[list[list[int]], list[list[int]], int]:
    dictionary, unexplored = _Dictionary(root), [list(cobasis) for cobasis in cobases]
    reports, visited = [], 0
    while unexplored and visited < budget:
        dictionary.move_to(unexplored.pop())
        if dictionary.is_lexicographic_maximum():
            reports.append(report(dictionary))
        unexplored += dictionary.children()
        visited += 1
    return reports, unexplored, visited


class Walked(NamedTuple):
    met: list[int]
    """The row that each step met."""
    vertices: int
    """How many steps ended on a cobasis at which `explore` reports a vertex."""


def walk(root: Matrix, cobasis: Sequence[int], positions: Sequence[int]) -> Walked:
    """Follow edges of the simple polytope of `explore`, from a cobasis in any order.

    Each step leaves the row at the next of these positions, and puts there the row that it meets.
    """
    dictionary, rows = _Dictionary(root), list(cobasis)
    dictionary.move_to(sorted(rows))
    met, vertices = [], 0
    for at in positions:
        rows[at] = dictionary.follow_edge(rows[at])
        met.append(rows[at])
        vertices += dictionary.is_lexicographic_maximum()
    return Walked(met, vertices)


class _Dictionary:
    def __init__(self, root: Matrix) -> None:
        count = root.width - 1
        *slacks, self.cost = map(list, root.transposed().tolist())
        self.basic = dict(enumerate(slacks))
        self.cobasic = {count + k: k + 1 for k in range(len(root) - 1)}  # each row's column
        self.determinant = slacks[-1][0]

    def move_to(self, cobasis: list[int]) -> None:
        for row in self.basic.keys() & cobasis:
            rates = self.basic[row]
            self._pivot(
                next(i for i, k in self.cobasic.items() if rates[k] and i not in cobasis), row
            )

    def follow_edge(self, left: int) -> int:
        met = self._ratio_test(self.cobasic[left])
        self._pivot(left, met)
        return met

    def _pivot(self, entering: int, leaving: int) -> None:
        k = self.cobasic[leaving] = self.cobasic.pop(entering)
        rates = self.basic.pop(leaving)
        height, sign = abs(rates[k]), 1 if rates[k] > 0 else -1
        self.basic[entering] = [self.determinant * (j == k) for j in range(len(rates))]
        for row in (*self.basic.values(), self.cost):
            factor = sign * row[k]
            row[:] = [(height * x - factor * y) // self.determinant for x, y in zip(row, rates)]
            row[k] = factor
        self.determinant = height

    def _ratio_test(self, k: int) -> int:
        """The lexicographic ratio test: ties are broken one power of the tiny number at a time."""
        slopes = {i: -rates[k] for i, rates in self.basic.items() if rates[k] < 0}
        tied = _least({i: Fraction(self.basic[i][0], slope) for i, slope in slopes.items()})
        for row in sorted([*self.cobasic, *tied]):
            if len(tied) == 1:
                break
            if row in self.cobasic:
                tied = _least(
                    {i: Fraction(-self.basic[i][self.cobasic[row]], slopes[i]) for i in tied}
                )
            else:
                tied.discard(row)
        return tied.pop()

    def children(self) -> Iterator[list[int]]:
        cost = self.cost
        for entering, k in self.cobasic.items():
            if cost[k] > 0:
                rates = self.basic[leaving := self._ratio_test(k)]
                earlier = (j for i, j in self.cobasic.items() if i < leaving)
                if all(cost[k] * rates[j] >= cost[j] * rates[k] for j in earlier):
                    yield sorted(self.cobasic.keys() - {entering} | {leaving})

    def is_lexicographic_maximum(self) -> bool:
        """True for one cobasis of a vertex: no later row through it can replace an earlier one."""
        through = ((row, rates) for row, rates in self.basic.items() if not rates[0])
        return not any(
            rates[k] for row, rates in through for i, k in self.cobasic.items() if i < row
        )

    def vertex(self) -> list[int]:
        first = len(self.basic) - 1
        rows = range(first, first + len(self.cobasic) + 1)
        return [self.basic[i][0] if i in self.basic else 0 for i in rows]


def _least(ratios: dict[int, Fraction]) -> set[int]:
    least = min(ratios.values())
    return {row for row, ratio in ratios.items() if ratio == least}
