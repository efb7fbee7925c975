"""Linear programs over a polyhedron, each answer with its proof."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from ..kernel import Matrix, backend
from .cone import Cone, Row, dot, one_sided


class Optimum(NamedTuple):
    """`point` is (t, t x) and `ray` is (0, r); they are () where they do not apply.

    The weights sum the rows and the linear rows to the objective less its least value, or to
    (-1, 0, ..., 0) when there is no point. Their support is then an irreducible conflict.
    """

    status: str
    point: Row = ()
    ray: Row = ()
    weights: list[Fraction] | None = None
    linear_weights: list[Fraction] | None = None


def minimise_constrained(constraints: Cone, objective: Row) -> Optimum:
    program = backend.LinearProgram(one_sided(constraints))
    status, point, ray, multipliers, denominator = program.minimise(objective)
    if ray:
        return Optimum(status, point, ray)
    count, equations = len(constraints.rows), len(constraints.linear)
    weights = [Fraction(0)] * (count + equations)
    for i, weight in multipliers:
        if i < len(weights):
            weights[i] += Fraction(weight, denominator)
        else:
            weights[i - equations] -= Fraction(weight, denominator)
    return Optimum(status, point, (), weights[:count], weights[count:])


def minimise_generated(generators: Cone, objective: Row) -> Optimum:
    """By looking at each generator. Unless there are none, a point must come first."""
    rows = one_sided(generators)
    if not len(rows):
        return Optimum("infeasible")
    values = rows.dots(Matrix([objective], rows.width)).column(0)
    leads, best = rows.column(0), 0
    for i, (value, lead) in enumerate(zip(values, leads)):
        if value * leads[best] < values[best] * lead:
            if not lead:
                return Optimum("unbounded", rows.row(best), rows.row(i))
            best = i
    return Optimum("optimal", rows.row(best))


def feasibility(constraints: Cone) -> Optimum:
    """Any point, or the proof that there is none."""
    return minimise_constrained(constraints, (0,) * constraints.width)


def beyond(row: Row, point: Row, generator: Row) -> Row:
    """A point where `row` is negative: the generator, or one far enough along it from `point`."""
    if generator[0]:
        return generator
    steps = max(0, dot(row, point) // -dot(row, generator) + 1)
    return tuple(x + steps * r for x, r in zip(point, generator))
