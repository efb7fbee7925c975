"""Exact vectors, and the little linear algebra that the methods need."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm

from ..kernel import Matrix, backend

Number = int | Fraction
Vector = tuple[Fraction, ...]

ZERO, ONE = Fraction(0), Fraction(1)


def vector(entries: Iterable[Number]) -> Vector:
    return tuple(Fraction(x) if x else ZERO for x in entries)


def unit(index: int, size: int) -> Vector:
    return (ZERO,) * index + (ONE,) + (ZERO,) * (size - index - 1)


def dot(a: Sequence[Fraction], b: Sequence[Fraction]) -> Fraction:
    return sum((x * y for x, y in zip(a, b) if x and y), ZERO)


def scaled(factor: Number, a: Sequence[Fraction]) -> Vector:
    return tuple(factor * x if x else ZERO for x in a)


def moved(a: Vector, step: Fraction, direction: Vector) -> Vector:
    return tuple(x + step * d if d else x for x, d in zip(a, direction))


def content(a: Sequence[Fraction]) -> Fraction:
    """The positive number that divides a vector into coprime integers; 1 for the zero vector."""
    return Fraction(gcd(*(x.numerator for x in a)) or 1, lcm(*(x.denominator for x in a)))


def primitive(a: Sequence[Fraction]) -> Vector:
    return scaled(1 / content(a), a)


def integer_matrix(vectors: Iterable[Vector], width: int) -> Matrix:
    """Each vector scaled to coprime integers."""
    return Matrix([[x.numerator for x in primitive(v)] for v in vectors], width)


def independent(vectors: Iterable[Vector], width: int) -> list[int]:
    """The indices of the vectors that those before them do not span."""
    return backend.independent_rows(integer_matrix(vectors, width))


def orthogonal(vectors: Iterable[Vector], width: int) -> list[Vector]:
    """The reduced-echelon basis of the vectors orthogonal to these; pivots are last entries."""
    return [vector(v) for v in backend.nullspace(integer_matrix(vectors, width)).tolist()]


def echelon(vectors: Iterable[Vector], width: int) -> list[Vector]:
    """The reduced-echelon basis of their span."""
    return orthogonal(orthogonal(vectors, width), width)


def reduced(a: Vector, basis: Iterable[Vector]) -> Vector:
    """The vector that equals `a` modulo a reduced-echelon basis and is zero at its pivots."""
    for line in basis:
        pivot = max(j for j, x in enumerate(line) if x)
        a = moved(a, -a[pivot] / line[pivot], line)
    return a
