"""The peers that are Python libraries. Each imports only its own, since imports are timed."""

from __future__ import annotations

import sys
from typing import Any

from . import cdd_text
from .system import Row, System, primitive, whole


def cone_rows(system: System) -> list[Row]:
    """The rows of the cone one dimension up, for peers that know only cones."""
    return [*system.rows, system.unit] if system.side == "H" else list(system.rows)


def other_side(system: System, rows: list[Row], linear: list[Row]) -> System:
    return System("V" if system.side == "H" else "H", system.dim, rows, linear)


def normaliz_convert(system: System) -> System:
    from PyNormaliz import Cone

    names = ("inequalities", "equations") if system.side == "H" else ("cone", "subspace")
    parts = zip(names, (cone_rows(system), system.linear))
    cone = Cone(**{name: list(map(list, rows)) for name, rows in parts if rows})
    if system.side == "H":
        return other_side(system, cone.ExtremeRays(), cone.MaximalSubspace())
    return other_side(system, cone.SupportHyperplanes(), cone.Equations())


def ppl_convert(system: System) -> System:
    import ppl

    constraints = ppl.Constraint_System()
    for row in system.linear:
        constraints.insert(ppl.Linear_Expression(row, 0) == 0)
    for row in cone_rows(system):
        constraints.insert(ppl.Linear_Expression(row, 0) >= 0)
    found = ppl.C_Polyhedron(constraints).minimized_generators()
    rays = [tuple(map(int, g.coefficients())) for g in found if g.is_ray()]
    lines = [tuple(map(int, g.coefficients())) for g in found if g.is_line()]
    return other_side(system, rays, lines)


def _to_cdd(system: System) -> Any:
    import cdd.gmp

    kind = cdd.RepType.INEQUALITY if system.side == "H" else cdd.RepType.GENERATOR
    rows = [*system.linear, *system.rows]
    return cdd.gmp.matrix_from_array(rows, lin_set=range(len(system.linear)), rep_type=kind)


def _from_cdd(matrix: Any) -> tuple[list[Row], list[Row]]:
    rows, linear = list(map(whole, matrix.array)), matrix.lin_set
    return [row for i, row in enumerate(rows) if i not in linear], [rows[i] for i in linear]


def cdd_convert(system: System) -> System:
    import cdd.gmp

    found = cdd.gmp.copy_output(cdd.gmp.polyhedron_from_matrix(_to_cdd(system)))
    return other_side(system, *_from_cdd(found))


def cdd_project(system: System, keep: int) -> System:
    """Block elimination, and then the removal of redundant rows."""
    import cdd.gmp

    matrix = cdd.gmp.block_elimination(_to_cdd(system), range(keep + 1, system.dim + 1))
    cdd.gmp.matrix_canonicalize(matrix)
    return System("H", keep, *_from_cdd(matrix))


def _truncated(generators: System, keep: int) -> System:
    rows, lines = (
        [row[: keep + 1] for row in part] for part in (generators.rows, generators.linear)
    )
    return System("V", keep, rows, lines)


def normaliz_project(system: System, keep: int) -> System:
    return normaliz_convert(_truncated(normaliz_convert(system), keep))


def ppl_project(system: System, keep: int) -> System:
    return ppl_convert(_truncated(ppl_convert(system), keep))


def hull_project(system: System, keep: int) -> System:
    """Lassez's convex hull method on cddlib's exact LP and Normaliz, for bounded shadows.

    Each side of the hull of the points found is either confirmed by an LP, or gives a new point.
    """
    import cdd.gmp

    constraints = [*system.rows, *system.linear, *(tuple(-x for x in e) for e in system.linear)]

    def least(side: Row) -> tuple[bool, Row]:
        objective = side + (0,) * (system.dim - keep)
        lp = cdd.gmp.linprog_from_array([*constraints, objective], cdd.LPObjType.MIN)
        cdd.gmp.linprog_solve(lp)
        if lp.status != cdd.LPStatusType.OPTIMAL:
            raise ValueError("the shadow is empty or unbounded")
        return lp.obj_value >= 0, whole([1, *lp.primal_solution[:keep]])

    points = {least((0,) + (1,) * keep)[1]}
    asked: set[Row] = set()
    while True:
        hull = normaliz_convert(System("V", keep, sorted(points)))
        both_ways = [[sign * x for x in row] for row in hull.linear for sign in (1, -1)]
        sides = set(map(primitive, (*hull.rows, *both_ways))) - asked
        beyond = {point for holds, point in map(least, sides) if not holds}
        if not beyond:
            return hull
        points |= beyond
        asked |= sides


def main() -> None:
    """With the arguments FUNCTION THREADS [KEEP], from stdin to stdout in cddlib's format."""
    function, threads, *keep = sys.argv[1:]
    if function.startswith(("normaliz", "hull")):
        import PyNormaliz

        PyNormaliz.NmzSetNumberOfNormalizThreads(int(threads))
    answer = globals()[function](cdd_text.read(sys.stdin.read()), *map(int, keep))
    sys.stdout.write(cdd_text.write(answer))
