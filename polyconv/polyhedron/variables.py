"""Variables chosen by index or by name."""

from __future__ import annotations

from collections.abc import Iterable, Set
from operator import index

from ..errors import InputError
from .described import Described
from .numbers import shortened

Variables = Iterable[int | str] | int | str

_NAMES_SHOWN = 8


def _valid(rep: Described, first: int) -> str:
    if not rep.dim:
        return "there are no variables"
    names = rep.names or [f"x{j + 1}" for j in range(rep.dim)]
    shown = names if rep.dim <= _NAMES_SHOWN else [*names[:3], "...", names[-1]]
    return f"use {first} to {rep.dim - 1 + first}, or the names {', '.join(shown)}"


def chosen(rep: Described, variables: Variables, first: int = 0) -> list[int]:
    """Indices from 0, in the order given; a set has none, so ascending. Callers count from `first`.

    Without names of their own, the variables are called x1, x2, ...
    """
    is_scalar = isinstance(variables, str) or not getattr(variables, "ndim", 1)
    if is_scalar or not isinstance(variables, Iterable):
        variables = [variables]  # type: ignore[list-item]
    by_name = {name: j for j, name in enumerate(rep.names or (f"x{j + 1}" for j in range(rep.dim)))}
    found: dict[int, None] = {}
    for variable in variables:
        if isinstance(variable, str):
            shown, j = shortened(variable), by_name.get(variable)
            if j is None:
                raise InputError(f"there is no variable {shown}; {_valid(rep, first)}")
        elif hasattr(variable, "__index__") and type(variable).__name__ not in ("bool", "bool_"):
            shown, j = str(variable), index(variable) - first
            if not 0 <= j < rep.dim:
                raise InputError(f"variable {shown} is out of range; {_valid(rep, first)}")
        else:
            raise InputError(f"{variable!r} is no variable's index or name; {_valid(rep, first)}")
        if j in found:
            raise InputError(f"variable {shown} is listed twice; {_valid(rep, first)}, each once")
        found[j] = None
    return sorted(found) if isinstance(variables, Set) else list(found)
