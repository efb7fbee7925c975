"""A real Dask scheduler and one-thread workers, as processes that listen on loopback only."""

from __future__ import annotations

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic, sleep

_HOST = "127.0.0.1"
_START_SECONDS = 60


class Cluster:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.processes: list[subprocess.Popen[bytes]] = []
        self.address = ""

    def start_scheduler(self) -> subprocess.Popen[bytes]:
        card = self._folder / "scheduler.json"
        process = self._start("scheduler", "--port", "0", "--scheduler-file", str(card))
        deadline = monotonic() + _START_SECONDS
        while process.poll() is None and monotonic() < deadline:
            with suppress(OSError, ValueError):
                self.address = json.loads(card.read_text())["address"]
                return process
            sleep(0.05)
        raise RuntimeError(f"no scheduler started: {(self._folder / 'log').read_text()}")

    def start_worker(self, *options: str) -> subprocess.Popen[bytes]:
        """Without a nanny, so that the process returned does the work, and stays dead if killed."""
        return self._start("worker", self.address, "--nthreads", "1", "--no-nanny", *options)

    def _start(self, *words: str) -> subprocess.Popen[bytes]:
        local = ["--host", _HOST, "--no-dashboard", "--dashboard-address", f"{_HOST}:0"]
        with (self._folder / "log").open("ab") as log:
            process = subprocess.Popen(
                [sys.executable, "-m", "dask", *words, *local],
                cwd=self._folder,
                env=os.environ | {"DASK_TEMPORARY_DIRECTORY": str(self._folder)},
                stdout=log,
                stderr=log,
            )
        self.processes.append(process)
        return process


@contextmanager
def loopback_cluster() -> Iterator[Cluster]:
    """Empty at first. Whatever it starts is ended on the way out."""
    with TemporaryDirectory() as name:
        cluster = Cluster(Path(name))
        try:
            yield cluster
        finally:
            for process in cluster.processes:
                process.kill()
                process.wait()
