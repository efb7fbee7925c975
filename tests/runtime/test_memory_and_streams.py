"""The memory limit, and results that stream in place of filling memory."""

import subprocess
import sys
from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings

import oracle
import polyconv
from bench import families, random_families
from kernels import run_python
from known import converted, described
from paths import DATA
from polyconv import HRep, InputError, LimitError, VRep, formats
from polyconv.cli import main
from polyconv.formats import streaming
from polyconv.kernel import Matrix, backend
from polyconv.polyhedron import describe
from polyconv.polyhedron.stream import batches
from polyconv.runtime import memory
from polyconv.runtime.run import Run
from polyconv.runtime.watching import current_watcher, watching
from strategies import CLASSES, polyhedra

CUBE = str(DATA / "cube.ieq")
MEASURED = (
    "import sys; from polyconv.cli import main; sys.stderr = sys.stdout; code = main();"
    "print(code, open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
)


def measured(*words):
    """The command's messages, its exit code and its peak memory in MiB."""
    *message, code, peak = run_python(MEASURED, *words).split()
    return " ".join(message), int(code), int(peak) / 1024


def written(system, path):
    polyconv.write(described(system), path)
    return path


def test_sizes():
    sizes = ["500M", "1.5g", "2 GiB", "4096kb", "1048576", 2**40]
    assert list(map(memory.parse_size, sizes)) == [
        500 << 20,
        3 << 29,
        2 << 30,
        4 << 20,
        2**20,
        2**40,
    ]
    for wrong in "", "8", "-1G", "lots", "1e9", 0, True, 2.5:
        with pytest.raises(InputError, match="such as 500M"):
            HRep([[1]], [1]).to_v(max_memory=wrong)


@pytest.mark.parametrize(
    ("tree", "free"),
    [
        ({}, 8000 * 1024),
        ({"proc/self/cgroup": "0::/a/b", "sys/fs/cgroup/a/b/memory.max": "max"}, 8000 * 1024),
        (
            {
                "proc/self/cgroup": "0::/a/b",
                "sys/fs/cgroup/a/b/memory.max": "9000",
                "sys/fs/cgroup/a/b/memory.stat": "anon 100",
                "sys/fs/cgroup/a/memory.max": "5000",
                "sys/fs/cgroup/a/memory.stat": "anon 1000\nfile 3000",
            },
            4000,
        ),
        (
            {
                "proc/self/cgroup": "5:cpu:/\n4:memory:/docker/hidden",
                "sys/fs/cgroup/memory/memory.limit_in_bytes": "7000",
                "sys/fs/cgroup/memory/memory.stat": "total_rss 500",
            },
            6500,
        ),
        ({"proc/self/cgroup": "0::/", "sys/fs/cgroup/memory.max": "3000"}, 3000),
        (
            {
                "proc/self/cgroup": "0::/a",
                "sys/fs/cgroup/a/memory.max": "max",
                "sys/fs/cgroup/a/memory.high": "2000",
                "sys/fs/cgroup/a/memory.stat": "anon 300",
            },
            1700,
        ),
    ],
)
def test_free_memory_is_the_least_of_the_machine_and_its_containers(tree, free, tmp_path):
    for name, text in {"proc/meminfo": "MemTotal: 9000 kB\nMemAvailable: 8000 kB", **tree}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert memory.free_bytes(str(tmp_path)) == free


def test_the_default_limit_follows_the_free_memory(monkeypatch):
    monkeypatch.setattr(memory, "free_bytes", lambda: 20 << 20)
    with pytest.raises(LimitError, match="--max-memory"):
        described(families.cube(21)).to_v()


def test_the_watcher_ends_one_long_call_into_the_kernel():
    def stop(coming):
        raise LimitError("enough")

    rows = Matrix(random_families.cloud(300, 40, 1000, 1).rows, 41)
    with watching(stop), pytest.raises(LimitError, match="enough"):
        backend.nullspace(rows)


def test_memory_is_refused_before_it_is_filled():
    limit = memory.MemoryLimit(memory.resident_bytes() + (100 << 20))
    limit.check(50 << 20)
    with pytest.raises(LimitError):
        limit.check(150 << 20)


def test_a_nested_run_keeps_to_the_outer_limit():
    with Run(max_memory="1M").within_memory(), pytest.raises(LimitError, match="its 1 MiB"):
        polyconv.read(CUBE).to_v()


@pytest.mark.parametrize("method", ["auto", "reverse"])
def test_a_run_stops_at_its_limit_and_resumes_with_more(method, tmp_path):
    source, target = written(families.cube(19), tmp_path / "in.ine"), tmp_path / "out.csv"
    words = [
        "convert",
        source,
        "-o",
        target,
        "--method",
        method,
        "--checkpoint",
        tmp_path / "state",
    ]
    message, code, _ = measured(*words, "--max-memory", "32M")
    assert code == 3 and not target.exists()
    assert all(part in message for part in ("32 MiB", "--stream", "is saved"))
    assert max(path.stat().st_size for path in (tmp_path / "state").iterdir()) > 10**5
    assert measured(*words)[1] == 0
    assert len(set(target.read_text().splitlines())) == 1 + 2**19


def test_a_stream_needs_no_more_memory_for_more_results(tmp_path):
    source = written(families.cube(19), tmp_path / "in.ine")  # 80 MiB as a wide matrix
    target = tmp_path / "out.csv"
    _, code, peak = measured("convert", source, "--stream", "--threads=2", "-o", target)
    with target.open("rb") as lines:
        assert (code, sum(1 for _ in lines)) == (0, 1 + 2**19)
    assert peak < 80


def test_the_first_results_of_an_endless_run_come_at_once(tmp_path):
    source = written(families.cube(60), tmp_path / "in.ine")
    found = polyconv.read(source).stream()
    assert len({x for _, x in islice(found, 500) if set(x) <= {1, -1}}) == 500
    assert current_watcher() is None  # the caller's own code is under no limit
    found.close()
    command = [sys.executable, "-m", "polyconv", "convert", source, "--stream"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        assert len(list(islice(child.stdout, 100))[-1].split()) == 61
        child.stdout.close()
        assert (child.wait(60), child.stderr.read()) == (141, b"")


def rows_by_kind(rep):
    if oracle.side_of(rep) == "V":
        parts = {"point": rep.points, "ray": rep.rays, "line": rep.lines}
    else:
        pairs = {"inequality": zip(rep.A, rep.b), "equation": zip(rep.A_eq, rep.b_eq)}
        parts = {kind: [(*a, b) for a, b in rows] for kind, rows in pairs.items()}
    return sorted((kind, tuple(row)) for kind, rows in parts.items() for row in rows)


@pytest.mark.filterwarnings("ignore::polyconv.InputWarning")
@pytest.mark.parametrize("side", "HV")
@pytest.mark.parametrize("name", CLASSES)
def test_a_stream_holds_the_rows_of_the_result_in_every_format(name, side):
    @settings(max_examples=3)
    @given(polyhedra([name], side))
    def check(rep):
        result = converted(rep)
        oracle.assert_minimal(result, rep)
        assert sorted(rep.stream()) == rows_by_kind(result)
        tables = ["csv", "tsv"] if side == "H" and rep.dim else []
        for family in "cdd", "porta", "panda", *tables:
            chunks = streaming.render(
                formats.Document(rep), batches(describe(rep), Run(1)), family, False, False
            )
            whole = formats.render(formats.Document(result), family)
            ours, theirs = (formats.parse(b"".join(c), "-", family).rep for c in (chunks, whole))
            assert rows_by_kind(ours) == rows_by_kind(theirs), family

    check()


def test_the_iterator_gives_fractions_on_either_kernel(package):
    half = Fraction(1, 2)
    assert next(package.HRep([[-2, 0]], [-1]).stream(threads=1)) == ("line", (0, 1))
    assert ("point", (half, 0)) in package.HRep([[-2, 0]], [-1]).stream()
    assert sorted(package.VRep([[0], [half]]).stream()) == [
        ("inequality", (-1, 0)),
        ("inequality", (2, 1)),
    ]
    with pytest.raises(package.InputError, match="threads"):
        package.VRep([[0]]).stream(threads=0)


@pytest.mark.parametrize("format", ["cdd", "porta", "panda"])
@pytest.mark.parametrize("extra", [[], ["--float"]])
def test_a_streamed_file_keeps_the_names(format, extra, tmp_path):
    triangle = VRep([[0, 0], [2, 0], [0, "1/2"]], names=["u", "v"])
    polyconv.write(triangle, tmp_path / "0", format=format)
    for step in 0, 1:
        paths = [str(tmp_path / str(step)), "-o", str(tmp_path / str(step + 1))]
        assert main(["convert", *paths, "--stream", "--format", format, *extra]) == 0
    again = polyconv.read(tmp_path / "2")
    assert (rows_by_kind(again), again.names) == (rows_by_kind(triangle), ("u", "v"))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--stream", "--checkpoint=unused"], "cannot resume"),
        (["--stream", "--incidence"], "needs the whole result"),
        (["--stream", "--method=elimination"], "uses reverse search"),
        (["--stream", "--format=json"], "JSON cannot"),
        (["--integer-hull", "--adjacency"], "which --integer-hull replaces"),
    ],
)
def test_options_that_exclude_each_other(words, cause, capsys):
    assert main(["convert", CUBE, *words]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out


@pytest.mark.parametrize("extra", [[], ["--stream"]])
@pytest.mark.parametrize(
    "text",
    [
        "LOWER_BOUNDS\n0 0\nUPPER_BOUNDS\n9 9\nVALID\n0 3/2\nINEQUALITIES_SECTION\n2x1 + 2x2 <= 3",
        "CONV_SECTION\n0 0\n3/2 0\n0 3/2",
    ],
)
def test_the_integer_hull_from_either_side(text, extra, tmp_path):
    source, target = tmp_path / "in.txt", tmp_path / "out.ieq"
    source.write_text(f"DIM = 2\n{text}\nEND\n")
    words = ["convert", str(source), "--integer-hull", "--bounds", "-o", str(target), *extra]
    assert main(words) == 0
    hull = formats.read_document(target)
    assert [row for _, row in rows_by_kind(hull.rep)] == [(-1, 0, 0), (0, -1, 0), (1, 1, 1)]
    assert hull.rep.contains(hull.valid.values)
