"""The file format of cddlib and lrs, read and written without polyconv."""

from __future__ import annotations

import re
from fractions import Fraction

from .system import System, whole


def write(system: System) -> str:
    """The rows as they stand: other programs need each point to lead with 1, `read` does not."""
    rows, count = [*system.linear, *system.rows], len(system.linear)
    lines = ["instance", f"{system.side}-representation"]
    if count:
        lines.append(f"linearity {count} " + " ".join(map(str, range(1, count + 1))))
    lines += ["begin", f"{len(rows)} {system.dim + 1} rational"]
    return "\n".join([*lines, *(" ".join(map(str, row)) for row in rows), "end", ""])


def read(text: str) -> System:
    """The last description in the text: lrs starts again when its integers overflow."""
    *_, start = re.finditer(r"^([HV])-representation", text, re.MULTILINE)
    head, rest = re.split(r"^begin\s*", text[start.end() :], maxsplit=1, flags=re.MULTILINE)
    size, *lines = rest[: rest.index("\nend")].splitlines()
    linearity = re.search(r"^linearity\s+\d+(.*)", head, re.MULTILINE)
    linear = set(map(int, linearity[1].split())) if linearity else set()
    rows = [
        whole(list(map(Fraction, line.split()))) if "/" in line else tuple(map(int, line.split()))
        for line in lines
        if line.strip() and not line.startswith("*")
    ]
    return System(
        start[1],
        int(size.split()[1]) - 1,
        [row for i, row in enumerate(rows, 1) if i not in linear],
        [row for i, row in enumerate(rows, 1) if i in linear],
    )
