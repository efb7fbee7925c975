"""Matrices of integers of any size. Only `sort` and `put` change one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import mul

from ...tuples import NamedTuple

Row = tuple[int, ...]


class SignCount(NamedTuple):
    positive: int
    negative: int


def dot(a: Sequence[int], b: Sequence[int]) -> int:
    total: int = sum(map(mul, a, b))
    return total


def primitive(row: Sequence[int]) -> Row:
    """Divide by the positive common factor; a zero row stays zero."""
    content = gcd(*row) or 1
    return tuple(x // content for x in row)


def combine(s: int, a: Sequence[int], t: int, b: Sequence[int]) -> Row:
    """The primitive row along s a + t b."""
    return primitive([s * x + t * y for x, y in zip(a, b)])


def _as_generator(row: Row) -> tuple[bool, list[Fraction]]:
    return not row[0], [Fraction(x, row[0] or 1) for x in row[1:]]


class Matrix:
    __slots__ = ("_rows", "width")

    def __init__(self, rows: Sequence[Sequence[int]], width: int) -> None:
        self._rows = [tuple(row) for row in rows]
        self.width = width
        if any(len(row) != width for row in self._rows):
            raise ValueError("rows differ in width")

    def __len__(self) -> int:
        return len(self._rows)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrix) and (self.width, self._rows) == (other.width, other._rows)

    def tolist(self) -> list[Row]:
        return list(self._rows)

    def row(self, index: int) -> Row:
        return self._rows[index]

    def column(self, index: int) -> list[int]:
        return [row[index] for row in self._rows]

    def take(self, indices: Sequence[int]) -> Matrix:
        return Matrix([self._rows[i] for i in indices], self.width)

    def slice(self, start: int, stop: int) -> Matrix:
        """Rows start to stop, or to the end if that comes first."""
        return Matrix(self._rows[start:stop], self.width)

    def take_columns(self, indices: Sequence[int]) -> Matrix:
        return Matrix([[row[j] for j in indices] for row in self._rows], len(indices))

    def scale_columns(self, factors: Sequence[int]) -> Matrix:
        return Matrix([list(map(mul, row, factors)) for row in self._rows], self.width)

    def beside(self, other: Matrix) -> Matrix:
        rows = [a + b for a, b in zip(self._rows, other._rows, strict=True)]
        return Matrix(rows, self.width + other.width)

    def transposed(self) -> Matrix:
        return Matrix([self.column(j) for j in range(self.width)], len(self))

    def dots(self, other: Matrix, threads: int = 1) -> Matrix:
        """Entry (i, j) is row i of this matrix times row j of the other."""
        return Matrix([[dot(a, b) for b in other._rows] for a in self._rows], len(other))

    def primitive(self, threads: int = 1) -> Matrix:
        return Matrix([primitive(row) for row in self._rows], self.width)

    def norms(self) -> Matrix:
        """One column: the sum of the sizes of each row's entries."""
        return Matrix([[sum(map(abs, row))] for row in self._rows], 1)

    def count_signs(self) -> list[SignCount]:
        """For each column, how many entries are positive and how many negative."""
        columns = map(self.column, range(self.width))
        return [SignCount(sum(x > 0 for x in c), sum(x < 0 for x in c)) for c in columns]

    def sort_order(self) -> list[int]:
        """Indices of the distinct rows in lexicographic order; of equal rows, the first."""
        first = {row: i for i, row in reversed(list(enumerate(self._rows)))}
        return [first[row] for row in sorted(first)]

    def sorted(self, as_generators: bool = False, threads: int = 1) -> Matrix:
        """The distinct rows in lexicographic order.

        As generators, which must be primitive, the points (t, t x) come first, ordered by x,
        and then the rays (0, r).
        """
        key = _as_generator if as_generators else tuple
        return Matrix(sorted(set(self._rows), key=key), self.width)

    def sort(self, as_generators: bool = False, threads: int = 1) -> None:
        """`sorted` without a copy, for a result that is not yet shared."""
        self._rows = self.sorted(as_generators)._rows

    def put(self, start: int, other: Matrix) -> None:
        """Another's rows replace all from `start` on, in a result that is not yet shared."""
        if other is self or other.width != self.width or start > len(self):
            raise ValueError("the rows do not fit")
        self._rows[start:] = other._rows


def stack(parts: Sequence[Matrix]) -> Matrix:
    """The rows of one or more matrices of one width."""
    return Matrix([row for part in parts for row in part.tolist()], parts[0].width)


def entry_bytes(sample: Matrix) -> int:
    """The least memory for each entry of a large result that has these rows among its own."""
    return 8


class Rationals(NamedTuple):
    numerators: Matrix
    denominators: Matrix
    """One column: each row's least common denominator."""


def clear_denominators(rows: Iterable[Sequence[Fraction | int]], width: int) -> Rationals:
    numerators, denominators = [], []
    for row in rows:
        common = lcm(*(x.denominator for x in row))
        numerators.append([x.numerator * (common // x.denominator) for x in row])
        denominators.append([common])
    return Rationals(Matrix(numerators, width), Matrix(denominators, 1))


def over(numerators: Matrix, denominators: Matrix | None) -> list[list[Fraction]]:
    """Each row divided by its denominator; None stands for a column of ones."""
    column = [1] * len(numerators) if denominators is None else denominators.column(0)
    return [[Fraction(x, q) for x in row] for row, q in zip(numerators.tolist(), column)]
