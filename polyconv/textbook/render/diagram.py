"""The dependency diagram: a level for each table, and each row under its parents."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from ...drawing.graph import STYLES, Level, Node
from ...drawing.notation import PLAIN
from ..columns import Generators
from ..dual import DualOptimum
from ..shadows import BlockShadow
from ..system import Row, System
from ..work import Work
from .steps import MOST_PRUNED


def levels(work: Work, pruned: bool) -> list[Level]:
    """The row that settles the question is marked, with all that it comes from."""
    system, steps = work.elimination.system, work.elimination.steps
    on_columns = isinstance(work, Generators | DualOptimum | BlockShadow)
    marked = _lineage(getattr(work, "decisive", None) or getattr(work, "contradiction", None))

    def node(row: Row, parents: Iterable[int], style: str, shown: list[int]) -> Node:
        if on_columns:
            body = PLAIN.vector(row.coefficients[j] for j in shown)
        else:
            body = PLAIN.constraint(row.coefficients, row.bound, row.is_equation, system.variables)
        lines = (PLAIN.name(row.name), body, *_ancestors(system, row.ancestors)[: len(row.parents)])
        return Node(lines, tuple(parents), style)

    left = list(range(system.dim))
    given = [node(row, (), "marked" if row in marked else "plain", left) for row in system.rows]
    found = [Level("given", given)]
    for step in steps:
        left.remove(step.variable)
        place = {row: i for i, row in enumerate(step.before)}
        nodes = []
        for row in step.rows:
            parents = [place[row]] if row in place else [place[p] for _, p in row.parents]
            style = "marked" if row in marked else "carried" if row in place else "plain"
            nodes.append(node(row, parents, style, left))
        for pair in islice(step.pruned(), MOST_PRUNED if pruned else 0):
            lines = ("pruned", *_ancestors(system, pair.ancestors))
            nodes.append(Node(lines, (place[pair.upper], place[pair.lower]), "pruned"))
        found.append(Level(f"without {PLAIN.name(system.variables[step.variable])}", nodes))
    return found


def _ancestors(system: System, indices: Iterable[int]) -> list[str]:
    return ["{" + " ".join(PLAIN.name(system.rows[i].name) for i in indices) + "}"]


def _lineage(row: Row | None) -> set[Row]:
    found: set[Row] = set()
    waiting = [] if row is None else [row]
    while waiting:
        if (row := waiting.pop()) not in found:
            found.add(row)
            waiting += [parent for _, parent in row.parents]
    return found


def _quoted(*lines: str) -> str:
    """Graphviz reads backslashes and character entities in a label."""
    escaped = (s.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for s in lines)
    return '"' + "\\n".join(escaped) + '"'


def to_dot(diagram: Sequence[Level]) -> str:
    lines = ["digraph dependencies {", '  node [shape=box, fontname="monospace"];']
    for depth, level in enumerate(diagram):
        lines.append(f"  t{depth} [shape=plaintext, label={_quoted(level.title)}];")
        if depth:
            lines.append(f"  t{depth - 1} -> t{depth} [style=invis];")
        for i, node in enumerate(level.nodes):
            fill, outline = STYLES[node.style]
            stroke = {"pruned": "dashed", "carried": "dotted"}.get(node.style, "solid")
            lines.append(
                f"  n{depth}_{i} [label={_quoted(*node.lines)}, color={_quoted(outline)},"
                f' fillcolor="{fill}", style="rounded,filled,{stroke}"];'
            )
            lines += [
                f'  n{depth - 1}_{p} -> n{depth}_{i} [color="{outline}", style={stroke}];'
                for p in node.parents
            ]
        members = "".join(f" n{depth}_{i};" for i in range(len(level.nodes)))
        lines.append(f"  {{rank=same; t{depth};{members}}}")
    return "\n".join([*lines, "}\n"])
