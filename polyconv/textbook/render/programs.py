"""The narration of solvability and of linear programs."""

from __future__ import annotations

from collections.abc import Sequence

from ..dual import DualOptimum
from ..optimum import Optimum
from ..primal import PrimalOptimum
from ..solvable import Solvability
from ..system import System, fresh
from ..vectors import Vector
from .conversions import tell_dual_method, tell_system
from .pages import Page
from .steps import entry, row_names, tell_ranges, tell_rows


def _assignment(page: Page, system: System, point: Vector) -> str:
    notation = page.notation
    pairs = zip(system.variables, point)
    values = (page.relation(notation.name(name), "=", notation.number(x)) for name, x in pairs)
    return ", ".join(values) or "the only point there is"


def _sum_of_rows(page: Page, system: System, multipliers: Vector) -> str:
    return page.form(multipliers, (row.name for row in system.rows))


def _tell_farkas(page: Page, system: System, farkas: Vector) -> None:
    rows = [row for row, y in zip(system.rows, farkas) if y]
    page.say(
        f"Infeasible: the sum {_sum_of_rows(page, system, farkas)} of these rows is",
        f"{page.relation('0', '<=', '-1')}.",
    )
    page.system(rows, system.variables)


def tell_solvability(page: Page, work: Solvability, pruned: bool) -> None:
    system = work.elimination.system
    tell_system(page, system)
    tell_rows(page, work.elimination, pruned)
    tell_ranges(page, system, work.ranges)
    page.heading("Result")
    if work.farkas is not None:
        _tell_farkas(page, system, work.farkas)
    if work.point is None or work.affine_hull is None:
        return
    page.say(f"Solvable, for example by {_assignment(page, system, work.point)}.")
    if work.is_strongly_solvable:
        page.say("No row is left, so it is strongly solvable: any right-hand sides would do.")
    else:
        page.say("It is not strongly solvable: other right-hand sides could break a last row.")
    if work.implicit_equations:
        page.say(
            f"The ancestors of {page.relation('0', '<=', '0')} are tight at every solution. So the",
            f"implicit equations are {row_names(page, system, work.implicit_equations)}.",
        )
    else:
        page.say("There are no implicit equations.")
    if work.affine_hull.rows:
        page.say("The affine hull is:")
        page.system(work.affine_hull.rows, system.variables, named=False)


def _goal(page: Page, work: Optimum) -> str:
    notation, (_, c, constant) = page.notation, work.objective
    return notation.sum([*zip(c, map(notation.name, work.system.variables)), (constant, "")])


def _verb(work: Optimum) -> str:
    return "Maximise" if work.objective.sense > 0 else "Minimise"


def tell_primal(page: Page, work: PrimalOptimum, pruned: bool) -> None:
    extended = work.elimination.system
    z, side = page.notation.name(extended.variables[-1]), "<=" if work.objective.sense > 0 else ">="
    page.heading("The system")
    page.say(
        f"{_verb(work)} {page.math(z)}, where the row {page.name('C0')} says",
        f"{page.relation(z, side, _goal(page, work))}.",
    )
    page.system(extended.rows, extended.variables)
    tell_rows(page, work.elimination, pruned)
    if work.value is not None and work.decisive is not None:
        page.say(
            f"The tightest bound is {page.name(work.decisive.name)}, so take",
            f"{page.relation(z, '=', page.notation.number(work.value))}.",
        )
    elif work.status == "unbounded":
        page.say(f"No row bounds {page.math(z)}, and none is a contradiction.")
    tell_ranges(page, extended, work.ranges)
    _tell_result(page, work)
    _tell_dual_polyhedron(page, work)
    _tell_value_function(page, work)


def tell_dual(page: Page, work: DualOptimum, pruned: bool) -> None:
    page.heading("The system")
    page.say(f"{_verb(work)} {page.math(_goal(page, work))}.")
    page.system(work.system.rows, work.system.variables)
    cost = "cost" if work.objective.sense < 0 else "cost (-objective)"
    tell_dual_method(page, work.generators, pruned, cost)
    if work.status == "optimal":
        page.say("No ray or line lowers the cost, so the cheapest point is optimal.")
    _tell_result(page, work)


def _tell_result(page: Page, work: Optimum) -> None:
    system, y, notation = work.system, work.certificate, page.notation
    page.heading("Result")
    if work.point is None:
        _tell_farkas(page, system, y or ())
    elif work.ray is not None:
        page.say(
            f"Unbounded: from {_assignment(page, system, work.point)}, the objective improves",
            f"without end along {page.vector(work.ray)}.",
        )
    elif y is not None and work.value is not None and work.slacks is not None:
        sense, c, constant = work.objective
        proved = notation.constraint(
            [sense * x for x in c], sense * (work.value - constant), False, system.variables
        )
        page.say(
            f"The {'maximum' if sense > 0 else 'minimum'} is {page.number(work.value)}, at",
            f"{_assignment(page, system, work.point)}. No point does better, as the sum",
            f"{_sum_of_rows(page, system, y)} is {page.math(proved)}.",
        )
        lines = [
            [page.name(row.name), page.number(multiplier), page.number(slack)]
            for row, multiplier, slack in zip(system.rows, y, work.slacks)
        ]
        if lines:
            page.table(["", "multiplier", "slack"], lines, "lrr")
            _tell_basis(page, system, work.basis or ())


def _tell_basis(page: Page, system: System, basis: Sequence[int]) -> None:
    signs = system.sign_rows()
    basic = (name for j, name in enumerate(system.variables) if signs.get(j) not in basis)
    taken = {*basis, *signs.values()}
    slack = [i for i, row in enumerate(system.rows) if i not in taken and not row.is_equation]
    page.say(
        "In each row the multiplier or the slack is 0: complementary slackness.",
        f"Rows that fix the optimum as equations: {row_names(page, system, basis)}.",
        f"Basic variables: {page.names(basic)}.",
        f"Rows with a basic slack: {row_names(page, system, slack)}.",
    )


def _tell_dual_polyhedron(page: Page, work: PrimalOptimum) -> None:
    rows = work.elimination.system.rows
    page.heading("The dual polyhedron")
    if not work.extreme:
        page.say("No multipliers clear every variable, so it is empty.")
        return
    page.say(
        "The extreme multipliers of the last table form the annihilator matrix: they clear every",
        f"variable. Those with 1 on {page.name('C0')} are the dual's vertices, and those with 0",
        "its directions." if work.dual_vertices else "its directions. With no vertex, it is empty.",
    )
    lines = [
        [
            page.name(row.name),
            "line" if row.is_equation else "vertex" if row.multipliers[0] else "ray",
            *(entry(page, y) for y in row.multipliers),
        ]
        for row in work.extreme
    ]
    page.table(["", "", *(page.name(row.name) for row in rows)], lines, "ll" + "r" * len(rows))


def _tell_value_function(page: Page, work: PrimalOptimum) -> None:
    system, notation, (sense, _, constant) = work.system, page.notation, work.objective
    signs = sorted(system.sign_rows().values())
    varied = [i for i in range(len(system.rows)) if i not in signs]
    if not varied:
        return
    sides = [fresh("b" + system.rows[i].name[1:], system.variables) for i in varied]

    def form(y: Vector, sign: int = 1) -> str:
        return notation.sum((sign * y[i], notation.name(b)) for i, b in zip(varied, sides))

    page.heading("The value function")
    page.say(
        f"Let {row_names(page, system, varied)} have the right-hand sides {page.names(sides)}",
        f"(those of {row_names(page, system, signs)} stay 0)" if signs else "",
        "instead.",
    )
    domain = [page.relation(form(y), ">=", "0") for y in work.dual_rays]
    domain += [page.relation(form(y), "=", "0") for y in work.dual_lines]
    if domain:
        page.say("The system is feasible just when:")
        page.table([], [[condition] for condition in domain], "l")
    else:
        page.say("The system is always feasible.")
    if work.dual_vertices:
        shift = f"{page.number(constant)} plus " if constant else ""
        words = "maximum is {}the least" if sense > 0 else "minimum is {}the greatest"
        page.say(f"Then the {words.format(shift)} of:")
        page.table([], [[page.math(form(y, sense))] for y in work.dual_vertices], "l")
    else:
        page.say("Then the objective is unbounded.")
