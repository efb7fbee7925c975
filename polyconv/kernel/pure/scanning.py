"""The fast path of the readers: runs of plain rows of numbers."""

from __future__ import annotations

import re
from fractions import Fraction

from .matrix import Matrix, clear_denominators

_NUMBER = re.compile(rb"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)")
_LABEL = re.compile(rb"[ \t]*\([ \d]*\)")
_WORD = re.compile(rb"[^ \t]+")
_LONGEST = 600


def scan_rows(text: bytes, start: int, width: int, labels: bool) -> tuple[Matrix, Matrix, int]:
    """Read lines from offset `start` for as long as each is a plain row.

    A plain row is `width` > 0 numbers between blanks or tabs, and then a line feed; with
    `labels`, digits in parentheses may come first. A number is an integer, a fraction or a
    decimal with at most three digits of exponent, in at most 600 characters. Anything else is
    for the caller to read or refuse.

    Returns the numerators, their rows' least common denominators, and the offset of the first
    line not read.
    """
    rows = []
    while width and (end := text.find(b"\n", start)) >= 0:
        label = _LABEL.match(text, start, end) if labels else None
        words = _WORD.findall(text, label.end() if label else start, end)
        if len(words) != width or not all(
            len(w) <= _LONGEST and _NUMBER.fullmatch(w) for w in words
        ):
            break
        rows.append([Fraction(word.decode()) for word in words])
        start = end + 1
    return *clear_denominators(rows, width), start
