"""What polyconv writes, the programs of cddlib and lrs read rightly, and the other way."""

import random
import subprocess

import pytest

from oracle import same_set
from polyconv import HRep, VRep
from texts import parsed, quiet, rendered

KEYWORDS = ["begin", "linearity 1 1", "V-representation"]
CASES = {
    "triangle": HRep([[-1, 0], [0, -1], ["1/2", "1/3"]], [0, 0, 1]),
    "equation": HRep([[-1, 0], [0, -1]], [0, 0], [[1, 1]], ["1/2"]),
    "half-plane": HRep([[1, 1]], [3]),
    "no point": HRep([[0, 0]], [-1]),
    "whole space": HRep(None, None, dim=2),
    "no generator": VRep(dim=2),
    "point": VRep([["2/3", 10**30]]),
    "every kind": VRep([[1, 0, "1/2"]], [[0, 1, 0]], [[1, 1, 1]]),
    "cone": VRep(rays=[[1, 0], [1, 1]]),
    "line": VRep(lines=[[1, 2]]),
    "all lines": VRep([[0, 0]], lines=[[1, 0], [0, 1]]),
    "dimension 0": VRep([[]]),
    "keywords as names": VRep([[0, 0, 0], [1, 2, 3]], names=KEYWORDS),
}
# Given no rows, these programs stop with a message.
UNREAD = {("lrs", "whole space"), ("lrs", "no generator"), ("cddlib", "no generator")}


def answer(program, rep, folder):
    path = folder / ("f.ine" if isinstance(rep, HRep) else "f.ext")
    path.write_text(rendered(rep, "cdd"))
    command = ["lrs", path] if program == "lrs" else ["cddexec_gmp", "--rep"]
    return subprocess.run(command, input=path.read_bytes(), capture_output=True, timeout=60).stdout


@pytest.mark.parametrize(
    ("program", "case"),
    [(p, c) for p in ("lrs", "cddlib") for c in CASES if (p, c) not in UNREAD],
)
def test_the_peers_answer_describes_the_same_set(program, case, tmp_path):
    rep = CASES[case]
    other = parsed(answer(program, rep, tmp_path))[0].rep
    assert type(other) is not type(rep)
    assert same_set(other, rep)


@pytest.mark.parametrize("size", [100, 200, 300, 10**7])
def test_lrs_output_reads_back_when_its_integers_widen(size, tmp_path):
    draw = random.Random(size)
    rep = HRep([[draw.randint(-size, size) for _ in range(3)] for _ in range(12)], [size] * 12)
    assert same_set(parsed(answer("lrs", rep, tmp_path))[0].rep, rep)


@pytest.mark.parametrize(
    ("case", "given", "made"), [("equation", "ine", "ext"), ("every kind", "ext", "ine")]
)
def test_the_files_of_scdd_read_without_a_warning(case, given, made, tmp_path):
    (tmp_path / f"model.{given}").write_text(rendered(CASES[case], "cdd"))
    subprocess.run(["scdd_gmp", f"model.{given}"], cwd=tmp_path, capture_output=True, timeout=60)
    assert same_set(quiet((tmp_path / f"model.{made}").read_bytes()), CASES[case])
