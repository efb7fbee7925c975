"""Polyhedra drawn at random. The last argument of each is its seed."""

from __future__ import annotations

from math import hypot
from random import Random

from .families import form
from .system import Row, System, hull_of, solutions_of


def _on_sphere(count: int, dim: int, radius: int, seed: int) -> list[Row]:
    rng = Random(seed)
    normals = ([rng.gauss(0, 1) for _ in range(dim)] for _ in range(count))
    return [tuple(round(x / hypot(*normal) * radius) for x in normal) for normal in normals]


def sphere(count: int, dim: int, radius: int, seed: int) -> System:
    """Points of a sphere, rounded to integers."""
    return hull_of(_on_sphere(count, dim, radius, seed))


def tangent(count: int, dim: int, scale: int, seed: int) -> System:
    """Half-spaces that touch the unit sphere, with coefficients rounded to 1 / scale."""
    return solutions_of([(scale, *normal) for normal in _on_sphere(count, dim, scale, seed)])


def cloud(count: int, dim: int, deviation: int, seed: int) -> System:
    """Normally distributed points, rounded to integers: few are vertices."""
    rng = Random(seed)
    return hull_of([round(rng.gauss(0, deviation)) for _ in range(dim)] for _ in range(count))


def zero_one(count: int, dim: int, seed: int) -> System:
    """Distinct vertices of the unit cube."""
    codes = Random(seed).sample(range(2**dim), count)
    return hull_of(map(int, f"{code:0{dim}b}") for code in codes)


def sparse(count: int, dim: int, terms: int, seed: int) -> System:
    """Inequalities of a few small terms each, which hold strictly at the origin."""
    rng = Random(seed)
    rows = []
    for _ in range(count):
        variables = rng.sample(range(dim), terms)
        coefficients = rng.choices((1, 2, 3, -1, -2, -3), k=terms)
        rows.append(form(dim, rng.randrange(1, 10), dict(zip(variables, coefficients))))
    return solutions_of(rows)


def control(states: int, inputs: int, horizon: int, seed: int) -> System:
    """The first state and all inputs of x' = A x + B u, with |x| <= 5 and |u| <= 1 throughout.

    A is near the identity. A and B are in tenths, so step t is kept times 10^t.
    """
    rng, dim = Random(seed), states + inputs * horizon
    a = [[rng.randrange(-2, 3) + 10 * (i == j) for j in range(states)] for i in range(states)]
    b = [[rng.randrange(-5, 6) for _ in range(inputs)] for _ in range(states)]
    state = [form(dim, 0, {i: 1}) for i in range(states)]
    bounded = [(5, x) for x in state] + [(1, form(dim, 0, {j: 1})) for j in range(states, dim)]
    for t in range(horizon):
        pushes = [form(dim, 0, {states + t * inputs + k: 10**t}) for k in range(inputs)]
        columns = list(zip(*state, *pushes))
        state = [
            tuple(sum(w * x for w, x in zip(a[i] + b[i], column)) for column in columns)
            for i in range(states)
        ]
        bounded += [(5 * 10 ** (t + 1), x) for x in state]
    return solutions_of(
        [(limit, *(sign * c for c in x[1:])) for limit, x in bounded for sign in (1, -1)]
    )
