"""Reverse search."""
