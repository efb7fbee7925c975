"""The stored form of a checkpoint, which docs/long-runs.md specifies."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from hashlib import sha256
from itertools import islice
from typing import BinaryIO
from urllib.parse import quote, unquote

from ..errors import InputError
from ..kernel import Matrix
from ..kernel.matrices import no_rows
from .packing import packed, unpacked
from .state import State

VERSION = 3

_HEAD = re.compile(rb"polyconv checkpoint (\d{1,9})\n(?:input ([0-9a-f]{64})\n)?")
_LINES_AT_ONCE = 1 << 12


def fingerprint(question: str, given: Iterable[Matrix]) -> str:
    digest = sha256(f"{question}\n".encode())
    for matrix in given:
        digest.update(f"{len(matrix)} {matrix.width}\n".encode())
        for chunk in packed(matrix):
            digest.update(chunk)
    return digest.hexdigest()


def write(stream: BinaryIO, owner: str, states: Iterable[tuple[str, State]]) -> None:
    digest = sha256()
    for chunk in _body(owner, states):
        digest.update(chunk)
        stream.write(chunk)
    stream.write(f"sha256 {digest.hexdigest()}\n".encode())


def _body(owner: str, states: Iterable[tuple[str, State]]) -> Iterator[bytes]:
    yield f"polyconv checkpoint {VERSION}\ninput {owner}\n".encode()
    for name, state in states:
        for key, matrix in state.items():
            yield f"matrix {quote(name, '@')} {quote(key)} {len(matrix)} {matrix.width}\n".encode()
            yield from packed(matrix)


def read_owner(path: str) -> str | None:
    """The fingerprint that the file claims, if its head is whole. Refuses a later version."""
    with open(path, "rb") as stream:
        head = _HEAD.match(stream.read(200))
    if head and int(head[1]) > VERSION:
        raise InputError(
            f"{path}: this checkpoint has version {int(head[1])}, and needs a newer polyconv"
        )
    return head[2].decode() if head and head[2] else None


def read_states(path: str) -> dict[str, State] | None:
    """None if the file is damaged."""
    states: dict[str, State] = {}
    with open(path, "rb") as stream:
        digest = sha256(stream.readline() + stream.readline())
        try:
            while (line := stream.readline()).startswith(b"matrix "):
                digest.update(line)
                _, name, key, height, width = line.decode().split(" ")
                matrix = no_rows(int(width))
                for left in range(int(height), 0, -_LINES_AT_ONCE):
                    if not (text := b"".join(islice(stream, min(left, _LINES_AT_ONCE)))):
                        return None
                    digest.update(text)
                    matrix.put(len(matrix), unpacked(text, int(width)))
                states.setdefault(unquote(name), {})[unquote(key)] = matrix
        except (ValueError, TypeError):
            return None
        is_whole = line + stream.read(1) == f"sha256 {digest.hexdigest()}\n".encode()
    return states if is_whole else None
