"""What symmetry gains: record lists of classes, and the default beside the methods it joins.

Times are seconds of processor time for a whole process on one thread.
"""

from __future__ import annotations

import json
import os
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from . import cdd_text, families
from .instances import Instance
from .measure import FailedError, TooSlowError, measure
from .programs import polyconv_command
from .report import figure, table


class Record(NamedTuple):
    instance: Instance
    classes: int
    results: int


# With their published counts.
RECORDS = [
    Record(Instance("cut8", "", families.cut, (8,)), 147, 217_093_472),
    Record(Instance("bell44", "", families.bell, (4, 4)), 175, 36_391_264),
    Record(Instance("metric8", "", families.metric_polytope, (8,)), 533, 1_550_825_600),
    Record(Instance("ordering7", "", families.linear_ordering, (7,)), 6, 87_472),
    Record(Instance("cut55", "", families.bipartite_cut, (5, 5)), 1282, 16_482_678_610),
]
SYMMETRIC = [
    Instance("metric7", "", families.metric_polytope, (7,)),
    Instance("birkhoff8", "", families.birkhoff, (8,)),
    Instance("cut7", "", families.cut, (7,)),
    Instance("shannon5", "", families.polymatroids, (5,)),
    Instance("shannon8", "", families.polymatroids, (8,), job="reduce"),
]


def _run(instance: Instance, words: list[str], limit: float) -> tuple[str, bytes | None]:
    """The time as text, and the output unless the run was ended."""
    with TemporaryDirectory() as name:
        Path(name, "input").write_text(cdd_text.write(instance.build()))
        command, start = [polyconv_command(), *words, "input", "--threads", "1"], os.times()
        try:
            used = measure(command, Path(name), limit)
        except TooSlowError:
            used = None
        seconds = sum(os.times()[2:4]) - sum(start[2:4])
        if used is None:
            return f"> {figure(seconds)} s", None
        return f"{figure(seconds)} s, {used.megabytes:.0f} MB", Path(name, "output").read_bytes()


def classes(limit: float, records: Sequence[Record] = RECORDS) -> str:
    rows = []
    for instance, count, total in records:
        cost, output = _run(instance, ["classes", "--json"], limit)
        if output is not None:
            found = json.loads(output)
            if (len(found["classes"]), found["total"]) != (count, total):
                raise FailedError(f"{instance.title}: not the published counts")
        rows.append([instance.formula, f"{total:,}", str(count), cost])
    return table(["input", "results", "classes", "proved complete in"], rows)


def by_default(limit: float, instances: Sequence[Instance] = SYMMETRIC) -> str:
    rows = []
    for instance in instances:
        ways = [[], ["--no-symmetry"], *[["--method", "symmetry"]] * (instance.job == "convert")]
        costs, outputs = zip(*(_run(instance, [instance.job, *way], limit) for way in ways))
        if len(set(outputs) - {None}) > 1:
            raise FailedError(f"{instance.title}: the methods give different bytes")
        rows.append([f"{instance.job} {instance.formula}", *costs, *[""] * (3 - len(costs))])
    return table(["task", "default", "`--no-symmetry`", "`--method symmetry`"], rows)
