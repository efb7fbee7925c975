"""Pages that the narration writes on: plain text, or Markdown with LaTeX."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from textwrap import fill

from ...drawing.notation import LATEX, PLAIN, Plain
from ...drawing.tables import Line, aligned, typeset
from ..system import Row

_OPEN, _CLOSE, _TIE = "\x02", "\x03", "\x1f"  # names never hold these: see `visible`
_WIDTH = 88


class Page(ABC):
    """Prose and cells are the narration's own words, with all mathematics wrapped by `math`."""

    notation: Plain
    display: str

    def __init__(self) -> None:
        self._blocks: list[str] = []

    def __str__(self) -> str:
        return "\n\n".join(self._blocks) + "\n"

    def math(self, formula: str) -> str:
        return _OPEN + formula.replace(" ", _TIE) + _CLOSE

    def name(self, name: str) -> str:
        return self.math(self.notation.name(name))

    def names(self, names: Iterable[str]) -> str:
        return ", ".join(map(self.name, names)) or "none"

    def number(self, value: Fraction) -> str:
        return self.math(self.notation.number(value))

    def vector(self, entries: Iterable[Fraction]) -> str:
        return self.math(self.notation.vector(entries))

    def form(self, coefficients: Iterable[Fraction], names: Iterable[str]) -> str:
        return self.math(self.notation.form(coefficients, names))

    def relation(self, left: str, relation: str, right: str) -> str:
        """Of two sides that are in this page's notation."""
        return self.math(f"{left} {self.notation.relations[relation]} {right}")

    def system(
        self,
        rows: Sequence[Row],
        variables: Sequence[str],
        notes: Sequence[Sequence[str]] = (),
        named: bool = True,
    ) -> None:
        """One row a line, each variable in its own column. `notes` are formulas to set beside."""
        if not rows:
            self.say("There are no rows.")
            return
        lines = [
            Line(r.coefficients, r.bound, r.is_equation, self.notation.name(r.name) * named, note)
            for r, note in zip(rows, notes or [()] * len(rows))
        ]
        self._blocks.append(self.display.format(typeset(self.notation, lines, variables)))

    @abstractmethod
    def heading(self, text: str) -> None: ...

    @abstractmethod
    def say(self, *sentences: str) -> None: ...

    @abstractmethod
    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], sides: str) -> None:
        """Each column is set to the `l`eft or `r`ight."""


def _unwrapped(text: str, mark: str = "") -> str:
    return text.replace(_OPEN, mark).replace(_CLOSE, mark).replace(_TIE, " ")


class TextPage(Page):
    notation, display = PLAIN, "{}"

    def heading(self, text: str) -> None:
        self._blocks.append(f"== {_unwrapped(text)} ==")

    def say(self, *sentences: str) -> None:
        text = re.sub(f"[{_OPEN}{_CLOSE}]", "", " ".join(filter(None, sentences)))
        lines = fill(text, _WIDTH, break_long_words=False, break_on_hyphens=False)
        self._blocks.append(_unwrapped(lines))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], sides: str) -> None:
        cells = [list(map(_unwrapped, row)) for row in (header, *rows) if any(row)]
        self._blocks.append(aligned(cells, sides))


class MarkdownPage(Page):
    notation, display = LATEX, "$$\n{}\n$$"

    def heading(self, text: str) -> None:
        self._blocks.append(f"### {_unwrapped(text, '$')}")

    def say(self, *sentences: str) -> None:
        self._blocks.append(_unwrapped(" ".join(filter(None, sentences)), "$"))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], sides: str) -> None:
        rule = [":--" if side == "l" else "--:" for side in sides]
        lines = (f"| {' | '.join(row)} |" for row in (header or [""] * len(sides), rule, *rows))
        self._blocks.append(_unwrapped("\n".join(lines), "$"))
