"""Convert inequalities to vertices, rays and lines, or the other way.

The result is exact, minimal and sorted.

  polyconv convert cube.ieq -o cube.poi
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ...polyhedron import HRep
from ...polyhedron.methods import CONVERSION_METHODS
from .. import shared
from ..progress import progress_bar


def configure(parser: ArgumentParser) -> None:
    shared.add_output(parser)
    shared.add_method(parser, CONVERSION_METHODS)
    shared.add_threads(parser)
    shared.add_input(parser)


def run(args: Namespace) -> None:
    document = shared.load(args)
    rep = document.rep
    side, convert = ("V", rep.to_v) if isinstance(rep, HRep) else ("H", rep.to_h)
    target = shared.Target(args, document, side)
    with progress_bar("converting") as progress:
        result = convert(method=args.method, threads=args.threads, progress=progress)
    target.write(result, within=document)
