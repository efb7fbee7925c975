"""How each program is given a task, and how its answer is read."""

from __future__ import annotations

import os
import re
import shutil
import sys
import sysconfig
from collections.abc import Callable, Iterable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from . import cdd_text
from .libraries import cone_rows, other_side
from .system import Row, System


class Task(NamedTuple):
    system: System
    job: str
    keep: int
    threads: int
    folder: Path

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text)

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()


class Plan(NamedTuple):
    """A command, ready to run in the task's folder. An inexact answer is a number of facets."""

    command: list[str]
    answer: Callable[[], System | int]


def _table(rows: Iterable[Iterable[int]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def _rows(lines: Iterable[str]) -> list[Row]:
    return [tuple(map(int, line.split())) for line in lines]


def _on_cdd_text(task: Task, *command: str) -> Plan:
    task.write("input", cdd_text.write(task.system))
    return Plan(list(command), lambda: cdd_text.read(task.read("output")))


def polyconv_command() -> str:
    """The one installed beside this Python, or else the one on the PATH."""
    folders = os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
    return shutil.which("polyconv", path=folders) or "polyconv"


def polyconv(task: Task, method: str = "auto") -> Plan:
    options = ["--threads", str(task.threads)]
    if task.job == "project":
        options += ["--keep", f"1-{task.keep}"]
    if method != "auto":
        options += ["--method", method]
    return _on_cdd_text(task, polyconv_command(), task.job, "input", *options)


def _library(name: str, task: Task) -> Plan:
    tools = str(Path(__file__).parent.parent)
    start = f"import sys; sys.path.insert(0, {tools!r}); from bench.libraries import main; main()"
    keep = [str(task.keep)] if task.job == "project" else []
    function = f"{name}_{task.job}"
    return _on_cdd_text(task, sys.executable, "-c", start, function, str(task.threads), *keep)


def _lrs(task: Task) -> Plan:
    return _on_cdd_text(task, "lrs" if task.job == "convert" else "redund", "input")


def _cdd(task: Task) -> Plan:
    if task.job == "project":  # Debian has no program for this
        return _library("cdd", task)
    return _on_cdd_text(task, "cddexec_gmp", "--rep" if task.job == "convert" else "--redcheck")


def _normaliz(task: Task) -> Plan:
    system = task.system
    if system.side == "H":
        kinds, goal = ("inequalities", "equations"), "ExtremeRays"
        titles = "extreme rays?", "basis elements? of maximal subspace"
    else:
        kinds, goal = ("cone", "subspace"), "SupportHyperplanes"
        titles = "support hyperplanes?", "equations?"
    parts = zip(kinds, (cone_rows(system), system.linear))
    blocks = "".join(f"{kind} {len(rows)}\n{_table(rows)}" for kind, rows in parts if rows)
    task.write("cone.in", f"amb_space {system.dim + 1}\n{blocks}{goal}\n")

    def section(title: str) -> list[Row]:
        found = re.search(rf"^(\d+) {title}:\n", text := task.read("cone.out"), re.MULTILINE)
        return _rows(text[found.end() :].splitlines()[: int(found[1])]) if found else []

    command = ["normaliz", f"-x={task.threads}", "cone"]
    return Plan(command, lambda: other_side(system, *map(section, titles)))


def _4ti2(task: Task) -> Plan:
    """4ti2 solves equations in signed variables. A bound becomes a sign; other rows get slacks."""
    system, width = task.system, task.system.dim + 1
    rows = cone_rows(system)
    is_bound = [min(row) >= 0 and sum(map(bool, row)) == 1 for row in rows]
    signs = [int(any(row[j] for row, bound in zip(rows, is_bound) if bound)) for j in range(width)]
    rest = [row for row, bound in zip(rows, is_bound) if not bound]
    equations = [
        (*row, *(-int(i == slack) for slack in range(len(rest))))
        for i, row in enumerate([*rest, *system.linear])
    ]
    columns = width + len(rest)
    task.write("cone.mat", _table([(len(equations), columns), *equations]))
    task.write("cone.sign", _table([(1, columns), signs + [1] * len(rest)]))

    def part(name: str) -> list[Row]:
        return [row[:width] for row in _rows(task.read(name).splitlines()[1:])]

    command = ["4ti2-qsolve", "--quiet", "--precision=arbitrary", "cone"]  # 64 bits go unchecked
    return Plan(command, lambda: other_side(system, part("cone.qhom"), part("cone.qfree")))


def _qhull(task: Task) -> Plan:
    points = [row[1:] for row in task.system.rows]
    task.write("input", _table([[task.system.dim], [len(points)], *points]))
    return Plan(["qconvex", "n"], lambda: int(task.read("output").split(maxsplit=2)[1]))


class Peer(NamedTuple):
    plan: Callable[[Task], Plan]
    jobs: tuple[str, ...]
    executable: str | None = None
    modules: tuple[str, ...] = ()
    sides: str = "HV"

    def is_installed(self) -> bool:
        has_executable = self.executable is None or shutil.which(self.executable) is not None
        return has_executable and all(map(find_spec, self.modules))


PEERS = {
    "normaliz": Peer(_normaliz, ("convert",), "normaliz"),
    "pynormaliz": Peer(
        partial(_library, "normaliz"), ("convert", "project"), None, ("PyNormaliz",)
    ),
    "lrs": Peer(_lrs, ("convert", "reduce"), "lrs"),
    "cdd": Peer(_cdd, ("convert", "project", "reduce"), "cddexec_gmp", ("cdd",)),
    "4ti2": Peer(_4ti2, ("convert",), "4ti2-qsolve"),
    "ppl": Peer(partial(_library, "ppl"), ("convert", "project"), None, ("ppl",)),
    "hull": Peer(partial(_library, "hull"), ("project",), None, ("cdd", "PyNormaliz")),
    "qhull": Peer(_qhull, ("convert",), "qconvex", sides="V"),
}
