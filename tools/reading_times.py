"""Print the processor time that `polyconv.read` takes on 100,000 and 1,000,000 rows.

Usage: python tools/reading_times.py [SUFFIX ...]
"""

import sys
import tempfile
from pathlib import Path
from time import process_time

import numpy as np

import polyconv

SIZES = 100_000, 1_000_000


def seconds(path: Path, size: int) -> float:
    """Rows of four random integers from -99 to 99, and a right-hand side if it has one."""
    rows = np.random.default_rng(1).integers(-99, 100, (size, 5))
    is_h = path.suffix in (".ine", ".ieq")
    polyconv.write(
        polyconv.HRep(rows[:, 1:], rows[:, 0]) if is_h else polyconv.VRep(rows[:, 1:]), path
    )
    start = process_time()
    polyconv.read(path)
    return process_time() - start


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for suffix in sys.argv[1:] or ["ine", "ext", "poi", "panda", "csv", "json", "ieq"]:
            small, large = (seconds(Path(folder, f"rows.{suffix}"), size) for size in SIZES)
            print(f"| .{suffix} | {small:.2f} s | {large:.2f} s | {large / small:.0f} |")
