"""Time polyconv beside its peers, as whole processes, and check the answers.

  python tools/bench core degenerate --chart ratios.svg
  python tools/bench cut7 bv7 --variants shuffled --enough 10
  python tools/bench core --reports threads memory
  python tools/bench --reports start-up growth calls cluster

Markdown goes to stdout and progress to stderr. Exit 1 means that polyconv failed, or that
something contradicts one of its answers. lrs, cddlib, 4ti2, PPL and Qhull use one thread whatever
--threads says. The peer `hull` is the convex hull method, on cddlib's exact LP and Normaliz.
"""

from __future__ import annotations

import os
import subprocess
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Sequence
from math import inf

from . import chart, counting, report, scaling, symmetry
from .instances import GROUPS, VARIANTS, Instance
from .measure import GNU_TIME, FailedError
from .programs import PEERS, polyconv_command
from .race import Settings, race

_REPORTS = (
    "races",
    "threads",
    "memory",
    "growth",
    "start-up",
    "calls",
    "tolerance",
    "sets",
    "cluster",
    "estimates",
    "count",
    "models",
    "classes",
    "symmetry",
)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="python tools/bench", description=__doc__, formatter_class=RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="groups or instances (default: all but tiny)")
    add("--list", action="store_true", help="show the instances and their formulas")
    add("--reports", nargs="+", choices=_REPORTS, default=["races"], help="default: races")
    add("--variants", nargs="+", choices=VARIANTS, default=[], help="run these too")
    add(
        "--peers",
        nargs="+",
        choices=["fastest", "all", "none", *PEERS],
        default=["fastest"],
        help="default: the fastest known on each instance",
    )
    add("--methods", nargs="+", metavar="M", default=["auto"], help="polyconv's, in the races")
    add("--threads", type=int, default=len(os.sched_getaffinity(0)), help="default: all cores")
    add("--limit", type=float, default=60, metavar="SECONDS", help="for each run (default: 60)")
    add(
        "--enough",
        type=float,
        default=inf,
        metavar="RATIO",
        help="also stop a peer once it has taken this many times as long as polyconv",
    )
    add("--repeats", type=int, default=1, metavar="N", help="report the best time of N runs")
    add("--cpu", action="store_true", help="race by CPU time, as suits a busy machine")
    add("--chart", metavar="FILE.svg", help="draw the ratios of the races")
    return parser


def _chosen(parser: ArgumentParser, args: Namespace) -> list[Instance]:
    known = GROUPS | {one.name: [one] for group in GROUPS.values() for one in group}
    names = args.names or [name for name in GROUPS if name != "tiny"]
    for name in names:
        if name not in known:
            parser.error(f"no group or instance is called {name!r}; choose from {', '.join(known)}")
    instances = dict.fromkeys(one for name in names for one in known[name])
    return [variant for one in instances for variant in one.with_variants(args.variants)]


def _version(parser: ArgumentParser) -> str:
    if not os.path.exists(GNU_TIME):
        parser.error(f"peak memory is measured with {GNU_TIME} (Debian: time), which is missing")
    try:
        version = subprocess.check_output([polyconv_command(), "--version"], text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        parser.error("`polyconv --version` fails; run this with the Python that has polyconv")
    if "kernel: native" not in version:
        parser.error(f"the native kernel is not in use: {version}")
    return version


def _races(instances: Sequence[Instance], settings: Settings, picture: str | None) -> bool:
    races = [race(instance, settings) for instance in instances]
    print(report.races_table(races), flush=True)
    if any(instance.variant for instance in instances):
        print(report.variants_table(races), flush=True)
    if picture:
        chart.draw(races, picture)
    return all(one.is_sound() for one in races)


def _calls(settings: Settings) -> str:
    from .calls import small_calls  # only this report needs NumPy and pycddlib

    return small_calls(settings.repeats)


def _growth(settings: Settings) -> str:
    from .call_growth import call_growth  # it imports polyconv, which the races only run

    return f"{scaling.growth(settings)}\n{call_growth(settings.limit)}"


def _estimates(instances: Sequence[Instance]) -> str:
    from .estimates import estimates  # it imports polyconv too

    return estimates(instances)


def _models(settings: Settings) -> str:
    from .models import models  # it imports polyconv and HiGHS

    return models(settings)


def _tolerance(settings: Settings) -> str:
    from .tolerance import tolerance  # only this report needs pycapacity

    return tolerance(settings.repeats)


def _sets(settings: Settings) -> str:
    from .set_operations import set_operations  # it imports polyconv

    return set_operations(settings.repeats)


def _cluster() -> str:
    from .cluster import workers  # only this report needs Dask

    return workers()


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if not (args.threads > 0 and args.repeats > 0 and args.limit > 0 and args.enough > 0):
        parser.error("--threads, --repeats, --limit and --enough must be positive")
    instances = _chosen(parser, args)
    if args.list:
        rows = [[i.name, i.formula, f"{i.job} {i.keep or ''}".strip(), i.peer] for i in instances]
        print(report.table(["instance", "formula", "job", "fastest known peer"], rows), end="")
        return 0
    settings = Settings(
        args.threads, args.limit, args.repeats, args.methods, args.peers, args.enough, args.cpu
    )
    rules = f"threads: {args.threads}; best of {args.repeats}" + "; races by CPU time" * args.cpu
    print(f"{_version(parser)}; {rules}.\n", flush=True)
    sound = "races" not in args.reports or _races(instances, settings, args.chart)
    tables: dict[str, Callable[[], str]] = {
        "threads": lambda: scaling.threads(instances, settings),
        "memory": lambda: scaling.memory(instances, settings),
        "growth": lambda: _growth(settings),
        "start-up": lambda: scaling.start_up(settings),
        "calls": lambda: _calls(settings),
        "tolerance": lambda: _tolerance(settings),
        "sets": lambda: _sets(settings),
        "cluster": _cluster,
        "classes": lambda: symmetry.classes(settings.limit),
        "symmetry": lambda: symmetry.by_default(settings.limit),
        "count": lambda: counting.counts(settings.threads, settings.limit),
        "models": lambda: _models(settings),
        "estimates": lambda: _estimates(instances),
    }
    for name in (name for name in args.reports if name in tables):
        try:
            print(tables[name](), flush=True)
        except FailedError as error:
            print(error, file=sys.stderr)
            sound = False
    return 0 if sound else 1
