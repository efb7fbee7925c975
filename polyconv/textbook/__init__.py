"""Elimination as it is taught: slow, plain, and with every step recorded.

Each call returns its work. Print that for aligned tables, or read its fields.
"""

from .calls import convert, eliminate, maximize, minimize, solvability

__all__ = ["convert", "eliminate", "maximize", "minimize", "solvability"]
