"""What polyconv raises and warns of."""

from __future__ import annotations


class InputError(ValueError):
    """The input cannot be used; the message names the place and the cause."""


class FormatError(InputError):
    """A file cannot be read. `line` and `column` count from 1."""

    def __init__(self, path: str, line: int, column: int, cause: str) -> None:
        super().__init__(path, line, column, cause)
        self.path, self.line, self.column, self.cause = path, line, column, cause

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}: {self.cause}"


class LimitError(RuntimeError):
    """The input is sound, but the work passed a limit."""


class InputWarning(UserWarning):
    """Part of the input was set aside, or may not mean what its author intended."""
