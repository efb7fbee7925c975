"""Say what a file holds.

polyconv info cube.ieq
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from ...formats import Document
from .. import shared

_KINDS = {"H": ("inequalities", "equations"), "V": ("points", "rays", "lines")}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the facts as JSON")
    shared.add_input(parser)


def run(args: Namespace) -> None:
    facts = _facts(shared.load(args))
    if args.json:
        import json

        text = json.dumps({"version": 1, **facts}, indent=2)
    else:
        shown = {key: value for key, value in facts.items() if value not in (None, [])}
        text = "\n".join(f"{key + ':':<14}{_plain(value)}" for key, value in shown.items())
    shared.write_bytes(shared.STREAM, [text.encode(errors="replace") + b"\n"])


def _facts(document: Document) -> dict[str, object]:
    rep = document.rep
    return {
        "format": document.family,
        "side": rep._side,
        "dim": rep.dim,
        "names": list(rep.names) if rep.names else None,
        **{kind: len(table) for kind, table in zip(_KINDS[rep._side], rep._tables)},
        "sections": [*document.sections(), *(["MAPS"] if document.maps else [])],
    }


def _plain(value: object) -> str:
    return ", ".join(value) if isinstance(value, list) else str(value)
