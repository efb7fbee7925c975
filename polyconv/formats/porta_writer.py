"""Writes PORTA's .ieq and .poi files, with the rows in the order of their tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from ..kernel import backend
from ..polyhedron import HRep
from ..polyhedron.table import Table
from .document import Document, default_names
from .names import names_comment
from .printing import number_printer, number_rows, rounded_constraints

_WIDEST_COLUMN = 40  # one huge number must not pad every row

Remarks = Callable[[Table], Iterable[str]]
"""For a block of rows, (b, -a), (1, x) or (0, r), the text to put after `#` on each."""


def render(
    document: Document,
    rounded: bool = False,
    *,
    remarks: Remarks | None = None,
    dim_line: str = "DIM = {}",
) -> Iterator[bytes]:
    rep, show = document.rep, number_printer(rounded)
    yield f"{dim_line.format(rep.dim)}\n\n".encode()
    if isinstance(rep, HRep):
        for keyword, section in document.sections().items():
            if section.values:
                yield f"{keyword}\n{' '.join(map(show, section.values))} \n\n".encode()
        inequalities, equations = rep._tables
        yield b"INEQUALITIES_SECTION\n"
        if len(equations):
            yield from _block(constraint_rows(equations, "==", rounded), equations, remarks)
        yield from _block(constraint_rows(inequalities, "<=", rounded), inequalities, remarks)
    else:
        points, rays, lines = rep._tables
        rays = with_lines_as_rays(rays, lines)
        if len(rays):
            yield b"CONE_SECTION\n"
            yield from _block(generator_rows(rays, rounded), rays, remarks)
        if len(points) or not len(rays):
            yield b"CONV_SECTION\n"
            yield from _block(generator_rows(points, rounded), points, remarks)
    # Some callers of PORTA fail on any unknown line before END, even COMMENT.
    yield b"END\n" + names_comment(rep, "#").encode()


def with_lines_as_rays(rays: Table, lines: Table) -> Table:
    """Each line as two opposite rays, and then the true rays."""
    if not len(lines):
        return rays
    both = Table.stack([lines, lines.scale_columns([-1] * lines.width)])
    pairs = both.take([i + half for i in range(len(lines)) for half in (0, len(lines))])
    return Table.stack([pairs, rays])


def constraint_rows(table: Table, relation: str, rounded: bool = False) -> Iterator[bytes]:
    """Labelled from 1, and in aligned columns unless rounded."""
    if rounded:
        yield from rounded_constraints(table, relation, default_names(table.width - 1), labels=True)
        return
    needs = backend.column_widths(table.numerators, table.denominators)
    widths = [min(need, _WIDEST_COLUMN) for need in needs]
    for start, chunk in table.chunks():
        yield backend.format_terms(
            chunk.numerators, chunk.denominators, relation, widths, start + 1
        )


def generator_rows(table: Table, rounded: bool = False) -> Iterator[bytes]:
    """Labelled from 1. Each row ends in a blank, which scripts written for PORTA chop off."""
    return number_rows(table, rounded, suffix=" \n", labels=True, lead=False)


def _block(chunks: Iterator[bytes], table: Table, remarks: Remarks | None) -> Iterator[bytes]:
    if remarks is None:
        yield from chunks
    else:
        texts = iter(remarks(table))
        for chunk in chunks:
            rows = chunk.decode().splitlines()
            yield "".join(f"{row.rstrip()} # {next(texts)}\n" for row in rows).encode()
    yield b"\n"
