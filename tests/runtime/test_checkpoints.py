"""A checkpoint outlasts whatever ends a run, and the result is the same."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from hashlib import sha256

import pytest

import oracle
import polyconv
from bench import families, random_families
from kernels import run_python
from known import described
from paths import DATA, STORED
from polyconv import InputError
from polyconv.cli import main
from polyconv.cone.conversion import reverse_search
from polyconv.kernel import Matrix
from polyconv.runtime import checkpoint_file
from polyconv.runtime.run import Run

BELL = described(families.bell(3, 2))
FACETS = oracle.minimal(BELL, "H")


class Stop(Exception):
    pass


def interrupt(folder, method="reverse", rep=BELL, held=10):
    def progress(now):
        if now.held >= held:
            raise Stop

    with pytest.raises(Stop):
        rep.to_h(method=method, threads=1, checkpoint=folder, checkpoint_every=0, progress=progress)


@pytest.fixture
def short_tasks(monkeypatch):
    monkeypatch.setattr(reverse_search, "_most_bases", lambda *_: 50)


def resumed(folder, method="reverse", rep=BELL):
    """The result, and what was held at the first report of anything."""
    held = []
    result = rep.to_h(method=method, checkpoint=folder, progress=lambda now: held.append(now.held))
    return oracle.form(result), next(filter(None, held), None)


def files(folder):
    return sorted(folder.iterdir(), key=lambda path: (len(path.name), path.name))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize("method", ["reverse", "elimination", "auto"])
def test_a_run_goes_on_where_it_stopped(method, tmp_path, short_tasks):
    interrupt(tmp_path, method, held=15)
    result, held = resumed(tmp_path, method)
    assert result == FACETS
    assert held >= 15 or method == "auto"
    assert resumed(tmp_path, method) == (FACETS, None)  # a finished run only reads its result
    assert len(files(tmp_path)) == 2


def test_each_method_keeps_its_state_while_another_runs(tmp_path, short_tasks):
    interrupt(tmp_path, "reverse", held=30)
    interrupt(tmp_path, "elimination")
    result, held = resumed(tmp_path, "reverse")
    assert result == FACETS and held >= 30


def test_stopping_while_a_state_is_being_restored_keeps_it(tmp_path):
    state = {"odd name": Matrix([(1, -(7**6000))], 2), "flat": Matrix([(), ()], 0)}
    state["none"] = Matrix([], 3)
    for snapshot, reports, found in (state, 1, None), ({}, 0, state), ({}, 0, state):
        run = Run(1, checkpoint=tmp_path)
        with pytest.raises(KeyboardInterrupt), run.session("test"):
            assert run.resume("a method", snapshot.copy, Matrix([[1]], 1)) == found
            for _ in range(reports):
                run.report(0, 0, 0)
            raise KeyboardInterrupt


def test_ctrl_c_on_any_line_of_the_frontier_loses_and_repeats_nothing(tmp_path, short_tasks):
    frontier = reverse_search._Frontier
    watched = {frontier.enter.__code__, frontier._settle.__code__, frontier.start.__code__}
    rep = described(families.cube(7))
    for stop_at in range(30):
        lines = iter(range(stop_at))

        def trace(frame, event, _, lines=lines):
            if frame.f_code not in watched:
                return None
            if event == "line" and next(lines, None) is None:
                raise KeyboardInterrupt
            return trace

        folder, before = tmp_path / str(stop_at), sys.gettrace()
        with pytest.raises(KeyboardInterrupt):
            sys.settrace(trace)
            try:
                rep.to_v(method="reverse", threads=1, checkpoint=folder)
            finally:
                sys.settrace(before)
        held = []
        rep.to_v(method="reverse", threads=1, checkpoint=folder, progress=held.append)
        assert held[-1].held == 2**7


def test_a_process_killed_again_and_again_writes_the_same_bytes(tmp_path):
    rep = described(random_families.tangent(45, 6, 10**20, 1))
    source, folder, target = tmp_path / "in.ine", tmp_path / "state", tmp_path / "out.ext"
    polyconv.write(rep, source)
    polyconv.write(rep.to_v(), tmp_path / "expected.ext")
    words = ["convert", source, "-o", target, "--method=reverse", "--checkpoint", folder]
    code = (
        "import sys, signal; from polyconv.cli import main;"
        "signal.signal(signal.SIGINT, signal.default_int_handler); sys.exit(main())"
    )

    def newest():
        return max((int(p.stem[9:]) for p in folder.glob("*.checkpoint")), default=0)

    for saves, ending in (
        (1, signal.SIGKILL),
        (7, signal.SIGKILL),
        (5, signal.SIGTERM),
        (5, signal.SIGINT),
    ):
        goal = newest() + saves
        with subprocess.Popen(
            [sys.executable, "-c", code, *words, "--checkpoint-every=0"]
        ) as child:
            while newest() < goal and child.poll() is None:
                time.sleep(0.001)
            child.send_signal(ending)
        assert child.returncode == (-9 if ending == signal.SIGKILL else 130)
    assert not target.exists()
    assert main(list(map(str, words))) == 0
    assert target.read_bytes() == (tmp_path / "expected.ext").read_bytes()


def test_every_torn_or_altered_file_is_known_as_damaged(tmp_path):
    polyconv.read(DATA / "cube.ieq").to_v(checkpoint=tmp_path)
    path = files(tmp_path)[-1]
    whole = path.read_bytes()
    (result,) = checkpoint_file.read_states(path).values()
    assert len(result["rows"]) == 8
    for at in range(len(whole)):
        for middle in None, b"-", b"9" * 30:
            path.write_bytes(whole[:at] + (b"" if middle is None else middle + whole[at + 1 :]))
            assert checkpoint_file.read_states(path) is None


@pytest.mark.parametrize("damaged", [1, 2])
def test_damage_falls_back_on_the_state_before(damaged, tmp_path, short_tasks):
    interrupt(tmp_path, held=30)
    for path in files(tmp_path)[-damaged:]:
        path.write_bytes(path.read_bytes()[:-100])
    with pytest.warns(RuntimeWarning, match="is damaged"):
        result, held = resumed(tmp_path)
    assert result == FACETS
    assert (held >= 30) == (damaged == 1)


def test_a_full_disk_keeps_the_last_state_and_the_run(tmp_path, monkeypatch, short_tasks):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    interrupt(tmp_path / "old")
    before = contents(tmp_path / "old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.warns(RuntimeWarning, match="No space left"):
        result = BELL.to_h(method="reverse", checkpoint=tmp_path / "old", checkpoint_every=0)
    assert oracle.form(result) == FACETS
    assert contents(tmp_path / "old") == before
    with pytest.raises(OSError, match="No space left"):  # before any work is at stake
        BELL.to_h(checkpoint=tmp_path / "new")


def test_a_save_is_whole_on_the_disk_before_it_gets_its_name(tmp_path, monkeypatch):
    flushed, renamed, replace = set(), [], os.replace

    def identity(status):
        return status.st_ino, status.st_size

    def rename(source, target):
        renamed.append(identity(os.stat(source)) in flushed)
        replace(source, target)

    monkeypatch.setattr(os, "fsync", lambda file: flushed.add(identity(os.fstat(file))))
    monkeypatch.setattr(os, "replace", rename)
    BELL.to_h(checkpoint=tmp_path)
    assert renamed == [True, True]


def test_a_write_that_the_system_cuts_short_keeps_the_last_state(tmp_path, short_tasks):
    interrupt(tmp_path)
    before = contents(tmp_path)
    code = (
        "import resource, sys, known, bench.families as f;"
        "rep = known.described(f.bell(3, 2));"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300));"
        "print(len(rep.to_h(method='reverse', checkpoint=sys.argv[1], checkpoint_every=0).b))"
    )
    assert int(run_python(code, tmp_path)) == len(FACETS.rows)
    assert contents(tmp_path) == before


def test_the_checkpoint_of_another_input_is_refused_and_left_alone(tmp_path, capsys):
    interrupt(tmp_path)
    before = contents(tmp_path)
    assert main(["convert", str(DATA / "cube.ieq"), "--checkpoint", str(tmp_path)]) == 2
    assert "another input" in capsys.readouterr().err
    with pytest.raises(InputError, match="another input or command"):
        BELL.to_v(checkpoint=tmp_path)
    assert contents(tmp_path) == before


def test_a_later_version_is_refused_and_left_alone(tmp_path):
    interrupt(tmp_path)
    path = files(tmp_path)[-1]
    path.write_bytes(path.read_bytes().replace(b"checkpoint 3", b"checkpoint 4"))
    before = contents(tmp_path)
    with pytest.raises(InputError, match="version 4, and needs a newer polyconv"):
        BELL.to_h(checkpoint=tmp_path)
    assert contents(tmp_path) == before


def test_two_runs_cannot_share_a_folder_and_other_files_stay(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(InputError, match="still going"):
        BELL.to_h(checkpoint=tmp_path, progress=lambda _: BELL.to_h(checkpoint=tmp_path))
    assert resumed(tmp_path)[0] == FACETS
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_bad_options_are_named(tmp_path):
    for options, cause in [
        ({"checkpoint_every": 5}, "needs a checkpoint folder"),
        ({"checkpoint": tmp_path, "checkpoint_every": -1}, "must be seconds"),
        ({"checkpoint": tmp_path, "checkpoint_every": float("nan")}, "must be seconds"),
        ({"checkpoint": 3}, "a folder's name"),
        ({"checkpoint": ""}, "a folder's name"),
        ({"checkpoint": DATA / "cube.ieq"}, "this is a file"),
    ]:
        with pytest.raises(InputError, match=cause):
            BELL.to_h(**options)


@pytest.mark.parametrize("method", ["reverse", "elimination"])
def test_a_checkpoint_of_version_1_still_opens(method, package, tmp_path):
    """It holds both methods in mid-run on the cut polytope of five nodes. Never rewrite it."""
    shutil.copy(STORED / "polyconv-1.checkpoint", tmp_path)
    body, _, checksum = (STORED / "polyconv-1.checkpoint").read_bytes().rpartition(b"sha256 ")
    assert sha256(body).hexdigest() == checksum.decode().strip()
    rep = described(families.cut(5), package)
    result, held = resumed(tmp_path, method, rep)
    assert result == oracle.minimal(rep, "H") and held >= 30
