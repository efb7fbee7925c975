"""The tables of an elimination, by rows or by columns, and of the way back."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import islice

from ..backwards import Range
from ..fourier import Elimination, Step
from ..system import Row, System
from .pages import Page

MOST_PRUNED = 2000
"""The pruned pairs listed for one step. Their count is always given in full."""

_COLUMNS = 12
_RULES = {"kohler": "Kohler's rule", "chernikov": "Chernikov's rule"}


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def row_names(page: Page, system: System, indices: Iterable[int]) -> str:
    return page.names(system.rows[i].name for i in indices)


def origins(page: Page, system: System, row: Row) -> list[str]:
    """A row as a sum of its parents, and then of the original rows, where these differ."""
    notation = page.notation
    if not row.parents:
        return ["", ""]
    parents = notation.sum((factor, notation.name(parent.name)) for factor, parent in row.parents)
    if not any(parent.parents for _, parent in row.parents):
        return [parents, ""]
    return [parents, "= " + notation.form(row.multipliers, (r.name for r in system.rows))]


def tell_rows(page: Page, elimination: Elimination, pruned: bool) -> None:
    system = elimination.system
    for step in elimination.steps:
        x = page.name(system.variables[step.variable])
        page.heading(f"Eliminate {x}")
        upper, lower = (page.names(row.name for row in side) for side in (step.upper, step.lower))
        if step.pivot is not None:
            page.say(f"The equation {page.name(step.pivot.name)} gives {x}. Substitute it.")
        elif step.upper and step.lower:
            page.say(f"Upper bounds: {upper}. Lower bounds: {lower}.", _pairing(step))
        elif step.upper or step.lower:
            side, names = ("above", upper) if step.upper else ("below", lower)
            page.say(f"{x} is bounded only from {side} ({names}), so those rows drop out.")
        else:
            page.say(f"No row holds {x}.")
        page.system(step.rows, system.variables, [origins(page, system, r) for r in step.rows])
        if pruned:
            _tell_pruned(page, system, step)


def tell_columns(page: Page, elimination: Elimination, pruned: bool, cost: str = "") -> None:
    """The transposed system. `cost` titles the row of bounds, where there is an objective."""
    system = elimination.system
    left = list(range(system.dim))
    _column_table(page, system, system.rows, left, cost, with_origins=False)
    for step in elimination.steps:
        left.remove(step.variable)
        page.heading(f"Eliminate the constraint {page.name(system.variables[step.variable])}")
        upper, lower = (page.names(row.name for row in side) for side in (step.upper, step.lower))
        if step.pivot is not None:
            page.say(f"The free column {page.name(step.pivot.name)} clears it from the others.")
        elif step.upper and step.lower:
            page.say(f"Positive columns: {upper}. Negative columns: {lower}.", _pairing(step))
        elif step.upper or step.lower:
            names = upper if step.upper else lower
            page.say(f"Its entries have one sign, so those columns ({names}) drop out.")
        else:
            page.say("Its entries are all zero.")
        _column_table(page, system, step.rows, left, cost, with_origins=True)
        if pruned:
            _tell_pruned(page, system, step)


def _column_table(
    page: Page,
    system: System,
    columns: Sequence[Row],
    left: list[int],
    cost: str,
    with_origins: bool,
) -> None:
    if not columns:
        page.say("No column is left.")
    for start in range(0, len(columns), _COLUMNS):
        part = columns[start : start + _COLUMNS]
        lines = [(cost, [c.bound for c in part])] if cost else []
        lines += [(page.name(system.variables[j]), [c.coefficients[j] for c in part]) for j in left]
        if with_origins:
            lines += [
                (f"from {page.name(origin.name)}", [c.multipliers[i] for c in part])
                for i, origin in enumerate(system.rows)
            ]
        header = [page.name(c.name) + (" (free)" if c.is_equation else "") for c in part]
        cells = [[title, *(entry(page, x) for x in entries)] for title, entries in lines]
        page.table(["", *header], cells, "l" + "r" * len(part))


def entry(page: Page, value: Fraction) -> str:
    return page.number(value) if value else "."


def _pairing(step: Step) -> str:
    pairs, formed = len(step.upper) * len(step.lower), len(step.new_rows)
    if pairs == formed:
        return f"That makes {counted(pairs, 'pair')}."
    return f"Of {counted(pairs, 'pair')}, {_RULES[step.rule]} prunes {pairs - formed}."


def _tell_pruned(page: Page, system: System, step: Step) -> None:
    lines = [
        [
            page.names((pair.upper.name, pair.lower.name)),
            row_names(page, system, pair.ancestors),
            f"they include those of {page.name(pair.witness.name)}"
            if pair.witness
            else f"there are more than {step.most}",
        ]
        for pair in islice(step.pruned(), MOST_PRUNED + 1)
    ]
    if lines:
        page.table(["pruned pair", "ancestors", "why"], lines[:MOST_PRUNED], "lll")
    if len(lines) > MOST_PRUNED:
        page.say(f"These are the first {MOST_PRUNED} pruned pairs.")


def tell_ranges(page: Page, system: System, ranges: Sequence[Range]) -> None:
    def bound(value: Fraction | None, row: Row | None) -> list[str]:
        if value is None or row is None:
            return ["none", ""]
        return [page.number(value), f"({page.name(row.name)})"]

    lines = [
        [
            page.name(system.variables[r.variable]),
            *bound(r.lower, r.lower_row),
            *bound(r.upper, r.upper_row),
            page.number(r.value),
        ]
        for r in ranges
    ]
    if lines:
        page.heading("Substitute back")
        page.say("Given the values above it, each variable has this range.")
        page.table(["", "at least", "", "at most", "", "take"], lines, "lrlrlr")
