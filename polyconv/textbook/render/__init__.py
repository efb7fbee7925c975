"""Recorded work as text, Markdown, JSON and diagrams. No arithmetic is decided here."""
