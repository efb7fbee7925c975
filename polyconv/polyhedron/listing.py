"""A description's first rows, as text and as LaTeX. Only the rows shown leave the kernel."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..drawing.brief import Brief, BriefLatex
from ..drawing.notation import Plain
from ..drawing.tables import Line, aligned, array, typeset
from .described import Described

MOST_ROWS, MOST_COLUMNS = 16, 10

_KINDS = {
    "H": (("inequality", "inequalities"), ("equation", "equations")),
    "V": (("point", "points"), ("ray", "rays"), ("line", "lines")),
}


def variables(rep: Described) -> Sequence[str]:
    return rep.names or [f"x{j + 1}" for j in range(rep.dim)]


def as_text(rep: Described) -> str:
    notation = Brief()
    counts = _counts(rep, [len(table) for table in rep._tables]) or _nothing(rep)
    head = (
        f"{rep._side}Rep in ({_cut(notation, list(map(notation.name, variables(rep))))}): {counts}"
    )
    if rep._side == "H":
        body = _constraints(rep, notation)
    else:
        rows = [
            [kind, _coordinates(notation, row)]
            for (kind, _), shown in zip(_KINDS["V"], _shown(rep))
            for row in shown
        ]
        body = aligned(rows, "ll")
    rest = _rest(rep)
    return "\n".join(filter(None, [head, body, rest and f"  ... not shown: {rest}"]))


def as_latex(rep: Described) -> str:
    notation = BriefLatex()
    if not any(map(len, rep._tables)):
        body = rf"\mathbb{{R}}^{{{rep.dim}}}" if rep._side == "H" else r"\emptyset"
    elif rep._side == "H":
        body = rf"\left\{{ {_constraints(rep, notation)} \right."
    else:
        parts = [
            rf"\operatorname{{{hull}}} \left\{{ "
            + array([[_coordinates(notation, row)] for row in shown], "l")
            + r" \right\}"
            for hull, shown in zip(("conv", "cone", "span"), _shown(rep))
            if shown
        ]
        names = _cut(notation, list(map(notation.name, variables(rep))))
        body = rf"({names}) \in " + " + ".join(parts)
    rest = _rest(rep)
    return f"$$\n{body}" + (rf" \quad \text{{(not shown: {rest})}}" if rest else "") + "\n$$"


def _shown(rep: Described) -> list[list[list[Fraction]]]:
    return [table.slice(0, min(len(table), MOST_ROWS)).tolist() for table in rep._tables]


def _counts(rep: Described, counts: Sequence[int]) -> str:
    return ", ".join(f"{n:,} {kind[n != 1]}" for n, kind in zip(counts, _KINDS[rep._side]) if n)


def _rest(rep: Described) -> str:
    return _counts(rep, [max(0, len(table) - MOST_ROWS) for table in rep._tables])


def _nothing(rep: Described) -> str:
    return "the whole space" if rep._side == "H" else "the empty set"


def _cut(notation: Plain, entries: Sequence[str]) -> str:
    if len(entries) > MOST_COLUMNS:
        entries = [*entries[: MOST_COLUMNS - 2], notation.dots, entries[-1]]
    return ", ".join(entries)


def _coordinates(notation: Plain, row: Sequence[Fraction]) -> str:
    return f"({_cut(notation, [notation.number(x) for x in row[1:]])})"


def _constraints(rep: Described, notation: Plain) -> str:
    """In aligned columns if they fit; else each row lists its first few terms."""
    names = variables(rep)
    lines = [
        Line([-x for x in row[1:]], row[0], is_equation)
        for is_equation, shown in zip((False, True), _shown(rep))
        for row in shown
    ]
    if not lines:
        return ""
    if sum(map(any, zip(*(line.coefficients for line in lines)))) <= MOST_COLUMNS:
        return typeset(notation, lines, names)
    rows = []
    for line in lines:
        terms = [(a, name) for a, name in zip(line.coefficients, names) if a]
        left = notation.sum((a, notation.name(name)) for a, name in terms[:MOST_COLUMNS])
        left += f" + {notation.dots}" * (len(terms) > MOST_COLUMNS)
        relation = notation.relations["=" if line.is_equation else "<="]
        rows.append([left, relation, notation.number(line.bound)])
    return array(rows, "rcr") if isinstance(notation, BriefLatex) else aligned(rows, "rrr", [1] * 3)
