"""The ratios of all races as one picture."""

from __future__ import annotations

from collections.abc import Sequence

from .race import Race
from .report import label, speed_text

_WIN, _LOSS = "#2b6cb0", "#c05621"


def draw(races: Sequence[Race], path: str) -> None:
    """A bar from 1 for each instance. One that polyconv or its rival failed gets words instead."""
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    entries = [(race, method) for race in races for method in race.ours]
    figure = Figure(figsize=(7.5, 1 + 0.26 * len(entries)), layout="constrained")
    axes = figure.subplots()
    ends = [1.0]
    for y, (race, method) in enumerate(entries):
        speed = race.speed(method)
        ratio = speed[0] if speed else 1
        ends.append(ratio)
        axes.barh(y, ratio - 1, left=1, height=0.65, color=_WIN if ratio >= 1 else _LOSS)
        absent = "no peer" if race.ours[method].usage else "not finished"
        words = f"{speed_text(speed)} ({race.rival()})" if speed else absent
        axes.text(max(ratio, 1), y, f" {words}", va="center", fontsize=8)
    axes.set_yticks(range(len(entries)), [label(*entry) for entry in entries], fontsize=9)
    axes.set(xscale="log", ylim=(len(entries) - 0.4, -0.6), xlim=(min(ends) / 1.5, max(ends) * 10))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.tick_params(axis="x", which="minor", labelbottom=False)
    axes.set_xlabel("the fastest peer's time over polyconv's (right of 1, polyconv is faster)")
    axes.axvline(1, color="black", linewidth=0.8)
    axes.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "polyconv"}):
        figure.savefig(path, metadata={"Date": None})
