"""From the command line to a module in `commands`; that package says what a module defines."""

from __future__ import annotations

import argparse
import os
import sys
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from .. import __version__
from ..errors import InputError
from ..kernel import backend
from . import commands

_HELP_WIDTH = 88


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """With a set width, since asking the terminal for its own costs every run several imports."""

    def __init__(self, prog: str) -> None:
        super().__init__(prog, max_help_position=28, width=_HELP_WIDTH)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}; see `{self.prog} --help`")


def dispatch(argv: list[str]) -> int:
    if not argv:
        print(_overview(), file=sys.stderr)
        return 2
    name, *rest = argv
    if name == "help" and rest:
        name, rest = rest[0], ["--help"]
    if name in ("-h", "--help", "help"):
        print(_overview())
        return 0
    if name in ("-V", "--version"):
        vector = backend.vector_path()
        print(f"polyconv {__version__} (kernel: {backend.NAME}, vector instructions: {vector})")
        return 0
    command = _command(name)
    if hasattr(command, "main"):
        return int(command.main(rest) or 0)
    parser = _Parser(
        prog=f"polyconv {name}",
        description=command.__doc__,
        formatter_class=_Formatter,
        allow_abbrev=False,  # an abbreviation would break when a flag is added
    )
    command.configure(parser)
    if hasattr(command, "prepare"):
        rest = command.prepare(rest)
    return int(command.run(parser.parse_args(rest)) or 0)


def _command(name: str) -> ModuleType:
    module = f"{commands.__name__}.{name}"
    if name.isalpha():
        try:
            return import_module(module)
        except ModuleNotFoundError as error:
            if error.name != module:
                raise
    from difflib import get_close_matches

    cure = f"choose from {', '.join(_names())}"
    if os.path.isfile(name):
        cure = f"to convert that file, run `polyconv convert {name}`"
    elif close := get_close_matches(name, _names(), 1):
        cure = f"did you mean `{close[0]}`?"
    raise InputError(f"{name!r} is not a command; {cure}")


def _names() -> list[str]:
    from pkgutil import iter_modules

    return sorted(found.name for found in iter_modules(commands.__path__) if found.name.isalpha())


def _overview() -> str:
    summaries = {name: (_command(name).__doc__ or "").partition("\n")[0] for name in _names()}
    return "\n".join(
        [
            "usage: polyconv COMMAND [ARGUMENTS]",
            "",
            "Exact conversion and projection of polyhedra.",
            "",
            *(f"  {name:<11}{summary}" for name, summary in summaries.items()),
            "",
            "`polyconv COMMAND --help` explains one; `polyconv --version` names the kernel.",
        ]
    )
