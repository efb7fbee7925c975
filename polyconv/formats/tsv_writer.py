"""Writes a table of points with tabs between its columns."""

from functools import partial

from . import csv_writer

render = partial(csv_writer.render, delimiter="\t")
