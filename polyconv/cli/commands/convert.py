"""Convert inequalities to vertices, rays and lines, or the other way.

The result is exact, minimal and sorted.

  polyconv convert cube.ieq -o cube.poi
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ...cone.run import Run
from ...formats.document import Document, Rep
from ...polyhedron import HRep, relations
from ...polyhedron.methods import CONVERSION_METHODS
from .. import shared
from ..progress import progress_bar
from ..rows import check_room_for_tables, print_tables, row_positions
from ..verbose import add_verbose, notes


def configure(parser: ArgumentParser) -> None:
    shared.add_output(parser)
    shared.add_method(parser, CONVERSION_METHODS)
    shared.add_threads(parser)
    parser.add_argument(
        "--incidence", action="store_true", help="also print the input rows that each result meets"
    )
    parser.add_argument(
        "--adjacency",
        action="store_true",
        help="also print each result's and input row's neighbours",
    )
    add_verbose(parser)
    shared.add_input(parser)


def run(args: Namespace) -> None:
    document = shared.load(args)
    rep = document.rep
    side, convert = ("V", rep.to_v) if isinstance(rep, HRep) else ("H", rep.to_h)
    target = shared.Target(args, document, side)
    if args.incidence or args.adjacency:
        check_room_for_tables(target)
    with notes(args.verbose), progress_bar("converting") as progress:
        result = convert(method=args.method, threads=args.threads, progress=progress)
    target.write(result, within=document)
    if args.incidence:
        print_tables(target, _incidence(document, result, Run(args.threads)))
    if args.adjacency:
        print_tables(target, _adjacency(document, result, Run(args.threads)))


def _labels(result: Rep) -> list[str]:
    """Each kind of row is counted from 1, since formats place the kinds differently."""
    kinds = ("f",) if result._side == "H" else ("v", "r")
    return [f"{k}{i + 1}" for k, table in zip(kinds, result._tables) for i in range(len(table))]


def _incidence(document: Document, result: Rep, run: Run) -> Iterator[str]:
    yield "input rows met by each result"
    numbers = row_positions(document)
    for label, rows in zip(_labels(result), relations.incidence(document.rep, result, run)):
        yield " ".join([f"{label}:", *map(str, sorted(numbers[i] for i in rows))])


def _adjacency(document: Document, result: Rep, run: Run) -> Iterator[str]:
    labels, numbers = _labels(result), row_positions(document)
    yield "neighbours of each result"
    least = document.rep.reduce(threads=run.threads)
    for label, near in zip(labels, relations.adjacency(result, least, run)):
        yield " ".join([f"{label}:", *(labels[i] for i in near)])
    yield "neighbours of each input row"
    for number, near in sorted(zip(numbers, relations.adjacency(document.rep, result, run))):
        yield " ".join([f"{number}:", *map(str, sorted(numbers[i] for i in near))])
