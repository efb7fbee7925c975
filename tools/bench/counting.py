"""`convert --count` beside lrs, on a cyclic polytope with more facets than lrs can count soon."""

from __future__ import annotations

import re
from math import comb
from pathlib import Path
from tempfile import TemporaryDirectory

from . import cdd_text, families
from .measure import FailedError, TooSlowError, measure
from .programs import polyconv_command
from .report import figure, table

_FACETS_FOR_LRS = 300_000


def _counted(command: list[str], text: str, pattern: str, limit: float) -> tuple[int, float]:
    """The count that a command prints, and its seconds."""
    with TemporaryDirectory() as name:
        Path(name, "input").write_text(text)
        try:
            used = measure(command, Path(name), limit)
        except TooSlowError:
            raise FailedError(f"{command[0]} did not count within the limit") from None
        found = re.findall(pattern, Path(name, "output").read_text())
    return int(found[-1].replace(",", "")), used.seconds


def counts(threads: int, limit: float, points: int = 40, dim: int = 20) -> str:
    """The dimension must be even. lrs is judged by its rate on a part."""
    text, half = cdd_text.write(families.cyclic(points, dim)), dim // 2
    facets = comb(points - half, half) + comb(points - half - 1, half - 1)
    options = f"countonly\nmaxoutput {_FACETS_FOR_LRS}\n"
    part, lrs_seconds = _counted(["lrs", "input"], text + options, r"facets=(\d+)", limit)
    rows = [["lrs", f"{part:,}", f"{figure(lrs_seconds)} s", f"{part / lrs_seconds:,.0f}", ""]]
    for count in sorted({1, threads}):
        words = ["convert", "input", "--count", "--method", "reverse", "--threads", str(count)]
        found, seconds = _counted([polyconv_command(), *words], text, r"inequalities: (\S+)", limit)
        if found != facets:
            raise FailedError(f"polyconv counts {found:,} facets, not {facets:,}")
        rate, name = found / seconds, f"polyconv, {count} thread{'s' * (count > 1)}"
        ratio = figure(rate * lrs_seconds / part)
        rows.append([name, f"{found:,}", f"{figure(seconds)} s", f"{rate:,.0f}", ratio])
    return table(["program", "facets counted", "time", "facets a second", "times as fast"], rows)
