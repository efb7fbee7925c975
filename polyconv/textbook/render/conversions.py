"""The narration of the two conversions and of projection."""

from __future__ import annotations

from collections.abc import Callable

from ..columns import Generators
from ..extremes import Candidate
from ..shadows import BlockShadow, Shadow
from ..system import System
from ..weights import Facets
from .pages import Page
from .steps import counted, entry, origins, row_names, tell_columns, tell_rows


def tell_system(page: Page, system: System) -> None:
    page.heading("The system")
    page.system(system.rows, system.variables)


def tell_dual_method(page: Page, work: Generators, pruned: bool, cost: str = "") -> None:
    """From the first table of columns to the filter's verdicts."""
    system, notation = work.system, page.notation
    x0 = notation.name(work.elimination.system.rows[0].name)
    signs = sorted(system.sign_rows().values())
    page.heading("The columns")
    page.say(
        f"Write each row as {page.relation(f'b{notation.gap}{x0} - ax - s', '=', '0')},",
        f"where the slack {page.name('s')} is for inequalities only, and add the row",
        f"{page.name('B')}: {page.relation(x0, '=', '1')}.",
        "Each column is non-negative unless it is marked free.",
        f"That takes the place of {row_names(page, system, signs)}." if signs else "",
    )
    tell_columns(page, work.elimination, pruned, cost)
    page.heading("The candidates")
    if not work.points:
        page.say(f"No column is positive in {page.name('B')}, so no point meets the rows.")
        return
    page.say(
        f"A column with 1 in {page.name('B')} is a point and one with 0 is a ray;",
        "its origins are its coordinates.",
        "A free column is a line, and the others are taken modulo the lines." if work.lines else "",
        f"A point is extreme if its tight rows have rank {work.filter.needed},",
        f"and a ray if they have rank {work.filter.needed - 1}."
        if work.rays
        else "the most there is.",
    )
    lines = []
    for c in work.filter.candidates:
        is_point = bool(c.vector[0])
        tight = [i for i in c.tight if i < len(system.rows)]
        verdict = _verdict(page, c, lambda part: notation.vector(part.vector[1:]))
        lines.append(
            [
                page.name(c.row.name),
                "point" if is_point else "ray",
                page.vector(c.vector[1:]),
                row_names(page, system, tight),
                str(c.rank - (not is_point)),
                verdict,
            ]
        )
    page.table(["", "", "", "tight rows", "rank", ""], lines, "llllrl")


def _verdict(page: Page, candidate: Candidate, shown: Callable[[Candidate], str]) -> str:
    if candidate.verdict == "extreme":
        return "kept"
    if candidate.verdict == "zero":
        return "rejected: it is zero"
    if candidate.verdict == "repeat":
        return f"rejected: it repeats {page.name(candidate.parts[0][1].row.name)}"
    parts = sorted(candidate.parts, key=lambda part: not part[1].vector[0])
    return f"rejected: it is {page.math(page.notation.sum((f, shown(c)) for f, c in parts))}"


def tell_generators(page: Page, work: Generators, pruned: bool) -> None:
    tell_system(page, work.system)
    tell_dual_method(page, work, pruned)
    page.heading("Result")
    kinds = (("point" if work.lines else "vertex", work.points), ("ray", work.rays))
    lines = [[kind, page.vector(x)] for kind, part in (*kinds, ("line", work.lines)) for x in part]
    if lines:
        variables = ", ".join(map(page.notation.name, work.system.variables))
        page.table(["", page.math(f"({variables})")], lines, "ll")
    else:
        page.say("The set is empty.")


def tell_facets(page: Page, work: Facets, pruned: bool) -> None:
    system, notation, variables = work.elimination.system, page.notation, work.result.variables
    first_line = len(work.generators) - work.line_count
    page.heading("The generators")
    listed = [
        [
            "line" if i >= first_line else "point" if y[0] else "ray",
            page.vector(y[1:]),
            page.name(w),
        ]
        for i, (w, y) in enumerate(work.generators)
    ]
    if listed:
        page.table(["", "", "weight"], listed, "lll")
    page.say(
        "A point of the set is a weighted sum of its generators. The weights of the points add up",
        "to 1, and only those of lines may be negative.",
    )
    page.system(system.rows, system.variables)
    tell_rows(page, work.elimination, pruned)
    if work.filter.candidates:
        page.heading("The candidates")
        page.say(
            "Each inequality is taken in lowest terms, modulo the equations. It is a facet if the",
            f"generators on it, with any lines, have rank {work.filter.needed}.",
        )
        lines = []
        for c in work.filter.candidates:
            b, *minus_a = c.vector
            verdict = _verdict(page, c, lambda part: notation.name(part.row.name))
            lines.append(
                [
                    page.name(c.row.name),
                    page.math(notation.constraint([-x for x in minus_a], b, False, variables)),
                    page.names(work.generators[i][0] for i in c.tight),
                    str(c.rank),
                    verdict if any(minus_a) else "rejected: it always holds",
                ]
            )
        page.table(["", "", "generators on it", "rank", ""], lines, "lllrl")
    page.heading("Result")
    page.system(work.result.rows, variables, named=False)


def tell_shadow(page: Page, work: Shadow, pruned: bool) -> None:
    tell_system(page, work.system)
    if isinstance(work, BlockShadow):
        _tell_block(page, work, pruned)
    else:
        tell_rows(page, work.elimination, pruned)
    page.heading("Result")
    page.say(
        "No rule on ancestors finds every redundant row. An exact last pass leaves",
        f"{counted(len(work.result.rows), 'row')}{':' if work.result.rows else '.'}",
    )
    if work.result.rows:
        page.system(work.result.rows, work.result.variables, named=False)


def _tell_block(page: Page, work: BlockShadow, pruned: bool) -> None:
    system, cone = work.system, work.cone.system
    dropped = (name for j, name in enumerate(system.variables) if j not in work.kept)
    page.heading("The projection cone")
    page.say(f"These multipliers on the rows clear the whole block ({page.names(dropped)}).")
    page.system(cone.rows, cone.variables)
    tell_dual_method(page, work.cone, pruned)
    page.heading("The multipliers")
    page.say("Each extreme ray of the cone gives an inequality, and each line an equation.")
    if work.rows:
        lines = [[page.name(r.name), *(entry(page, w) for w in r.multipliers)] for r in work.rows]
        header = ["", *(page.name(row.name) for row in system.rows)]
        page.table(header, lines, "l" + "r" * len(system.rows))
    page.system(work.rows, system.variables, [origins(page, system, row) for row in work.rows])
