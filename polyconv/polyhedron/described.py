"""The state that both sides share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, TypeVar

from ..cone.cone import Cone
from .table import Table

D = TypeVar("D", bound="Described")


class Described(ABC):
    """Tables of rows one wider than the space, and the variables' names.

    The rooms above this one build and read descriptions through `_from_tables` and `_tables`:
    (inequalities, equations) with rows (b, -a), or (points, rays, lines) with rows (1, x), (0, r).
    """

    _side: ClassVar[str]
    _tables: tuple[Table, ...]
    _names: tuple[str, ...] | None
    _is_canonical = False

    def _fill(self, tables: tuple[Table, ...], names: tuple[str, ...] | None) -> None:
        self.__dict__.update(_tables=tables, _names=names)

    @classmethod
    def _from_tables(cls: type[D], *tables: Table, names: tuple[str, ...] | None = None) -> D:
        made = cls.__new__(cls)
        made._fill(tables, names)
        return made

    @classmethod
    def _from_cone(cls: type[D], cone: Cone, names: tuple[str, ...] | None) -> D:
        """From a minimal cone in canonical order."""
        made = cls._from_tables(*cls._tables_of(cone), names=names)
        made.__dict__["_is_canonical"] = True
        return made

    @staticmethod
    @abstractmethod
    def _tables_of(cone: Cone) -> tuple[Table, ...]: ...

    def _row_count(self) -> int:
        """The inequalities, or the points and rays."""
        return sum(map(len, self._tables[:-1]))

    @abstractmethod
    def _cone(self) -> Cone:
        """The rows as integers, in the order given."""

    @property
    def dim(self) -> int:
        """The number of variables."""
        return self._tables[0].width - 1

    @property
    def names(self) -> tuple[str, ...] | None:
        """The variables' names, if any were given."""
        return self._names

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable; build a new one")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)

    def __getstate__(self) -> tuple[int, tuple[Table, ...], tuple[str, ...] | None]:
        return 1, self._tables, self._names  # the layout's version comes first

    def __setstate__(self, state: tuple[int, tuple[Table, ...], tuple[str, ...] | None]) -> None:
        self._fill(*state[1:])
