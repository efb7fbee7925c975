"""The benchmark measures truly and notices a wrong answer. Nothing here judges a time."""

import sys
import time
from functools import partial

import pytest

import oracle
from bench import (
    call_growth,
    calls,
    counting,
    families,
    libraries,
    model_families,
    models,
    programs,
    scaling,
    set_operations,
    symmetry,
    tolerance,
)
from bench.command import main
from bench.instances import GROUPS, VARIANTS
from bench.measure import FailedError, TooSlowError, measure
from bench.race import Settings
from bench.system import System, canonical
from known import described
from polyconv.polyhedron import Polyhedron

QUICK = ["--threads", "1", "--peers", "lrs", "cdd"]


def test_a_race_is_checked_tabulated_and_drawn(capsys, tmp_path):
    assert main(["tsp5", "bv3", *QUICK, "--chart", str(tmp_path / "ratios.svg")]) == 0
    rows = [
        line for line in capsys.readouterr().out.splitlines() if "known count, lrs, cdd" in line
    ]
    assert [row.split(" | ")[:2] for row in rows] == [["| tsp5", "20"], ["| bv3", "6"]]
    assert "tsp5" in (tmp_path / "ratios.svg").read_text()


@pytest.mark.parametrize("name", ["tinycontrol", "tinyrows", "tinypoints"])
def test_projection_and_reduction_are_checked(name, capsys):
    assert main([name, *QUICK]) == 0
    assert "cdd |\n\nGeometric mean" in capsys.readouterr().out


def test_a_wrong_answer_of_the_right_size_fails_the_race(capsys, monkeypatch):
    honest = programs.polyconv

    def moved(task, method):
        rows = [(1, x + 1, *rest) for _, x, *rest in task.system.rows]
        return honest(task._replace(system=task.system._replace(rows=rows)), method)

    monkeypatch.setattr(programs, "polyconv", moved)
    assert main(["tsp5", *QUICK]) == 1
    assert "**DIFFERS from lrs, cdd**" in capsys.readouterr().out


@pytest.fixture
def small_models(monkeypatch):
    shadows = [models.Case(partial(model_families.permutations, 4), 14)]
    monkeypatch.setattr(models, "SHADOWS", shadows)
    monkeypatch.setattr(models, "PROGRAMS", [models.Case(partial(model_families.grid, 3, 2))])


def test_models_are_tabulated(small_models, capsys):
    assert main(["--reports", "models"]) == 0
    out = capsys.readouterr().out
    assert "| permutations(4) | 20 | 14 |" in out and "| grid(3, 2) |" in out


def test_a_model_on_which_highs_disagrees_fails(small_models, monkeypatch):
    honest = models._highs
    monkeypatch.setattr(models, "_highs", lambda path: lambda c: honest(path)(c) + 0.01)
    with pytest.raises(FailedError, match=r"permutations\(4\): polyconv has .* and HiGHS"):
        models.models(Settings(1, 60, 1))


@pytest.mark.parametrize(
    ("name", "peers"),
    [
        ("tinyvolume", ["lrs-volume", "normaliz-signed", "normaliz-isomorphisms", "qhull"]),
        ("tinyfaces", ["normaliz"]),
    ],
)
def test_a_wrong_measure_fails_the_race(name, peers, capsys, monkeypatch):
    peers = [peer for peer in peers if programs.PEERS[peer].is_installed()]
    if not peers:
        pytest.skip("needs a peer")
    arguments, honest = [name, "--cpu", "--peers", *peers], programs.polyconv
    assert main(arguments) == 0

    def clipped(task, method):
        return honest(task._replace(system=task.system._replace(rows=task.system.rows[1:])), method)

    monkeypatch.setattr(programs, "polyconv", clipped)
    assert main(arguments) == 1
    assert f"**DIFFERS from {', '.join(peers)}" in capsys.readouterr().out


def test_each_operation_on_sets_is_timed_from_both_sides():
    _, _, _, *rows = set_operations.set_operations(1, count=2).splitlines()
    assert len(rows) == len(set_operations.UNARY | set_operations.BINARY)
    assert all(len(list(map(float, row.strip(" |").split(" | ")[1:]))) == 4 for row in rows)


def test_cpu_time_leaves_out_waiting(tmp_path):
    assert measure(["sleep", "0.5"], tmp_path, 30, by_cpu=True).seconds < 0.4
    spin = "import time\nwhile time.process_time() < 0.2: pass"
    assert measure([sys.executable, "-c", spin], tmp_path, 30, by_cpu=True).seconds > 0.19


def test_memory_is_the_childs_own(tmp_path):
    ballast = b"x" * 100_000_000
    assert measure(["true"], tmp_path, 30).megabytes < len(ballast) / 1e6 / 5
    assert 60 < measure([sys.executable, "-c", "b'x' * 60_000_000"], tmp_path, 30).megabytes < 100


def test_a_failure_or_a_run_past_the_limit_is_not_timed(tmp_path):
    with pytest.raises(FailedError, match="exit 3: why"):
        measure(["sh", "-c", "echo why >&2; exit 3"], tmp_path, 30)
    with pytest.raises(TooSlowError):
        measure(["sleep", "30"], tmp_path, 0.05)


def test_a_run_that_is_stopped_still_shows_its_memory(tmp_path):
    program = "import time; ballast = b'x' * 60_000_000; time.sleep(60)"
    with pytest.raises(TooSlowError) as stopped:
        measure([sys.executable, "-c", program], tmp_path, 3)
    assert stopped.value.so_far.seconds == 3 and 60 < stopped.value.so_far.megabytes < 100


def test_a_peer_is_stopped_once_the_ratio_is_enough(capsys, monkeypatch):
    idle = programs.PEERS["lrs"]._replace(plan=lambda task: programs.Plan(["sleep", "60"], list))
    monkeypatch.setitem(programs.PEERS, "lrs", idle)
    assert main(["tsp5", "--enough", "2", "--variants", "shuffled", "neighbours"]) == 0
    last = capsys.readouterr().out.strip().splitlines()[-1]
    assert last == "| tsp5 | > 2.00 | > 2.00; > 2.00 |  | tours(4): > 2.00 |"


def test_memory_is_compared_with_the_peers(monkeypatch):
    command = [sys.executable, "-c", "b'x' * 400_000_000"]
    heavy = programs.PEERS["lrs"]._replace(plan=lambda task: programs.Plan(command, int))
    monkeypatch.setitem(programs.PEERS, "normaliz", heavy)
    row = scaling.memory(GROUPS["tiny"][:1], Settings(1, 30, 1)).splitlines()[-1]
    ours, theirs, ratio = (float(cell.split()[0]) for cell in row.split(" | ")[1:])
    assert 400 < theirs < 450 and ratio == pytest.approx(ours / theirs, rel=0.02)


def test_the_polymatroid_cone_has_its_published_rays():
    assert len(canonical(libraries.cdd_convert(families.polymatroids(4))).rows) == 41


def test_answers_compare_modulo_equations_but_keep_needless_rows():
    segment = System("H", 2, [(0, 1, 0), (2, -1, 0)], [(-1, 0, 1)])
    same = System("H", 2, [(9, -3, -3), (-5, 1, 5), (0, 0, 1)], [(2, 0, -2)])
    assert canonical(same) == canonical(segment)
    assert canonical(segment._replace(rows=segment.rows * 2)) != canonical(segment)


def test_variants_differ_and_keep_their_known_sizes():
    variants = [v for instance in GROUPS["tiny"] for v in instance.with_variants(VARIANTS)]
    built = {(v.job, *v.build().rows) for v in variants}
    assert len(built) == len({v.title for v in variants}) == len(variants) > 3 * len(GROUPS["tiny"])
    for variant in (v for v in variants if v.known_size):
        answer = canonical(libraries.cdd_convert(variant.build()))
        assert len(answer.rows) == variant.known_size, variant.name


def test_shuffling_keeps_a_projection_on_the_same_coordinates():
    (instance,) = (i for i in GROUPS["tiny"] if i.job == "project")
    plain, *mixed = (described(v.build()) for v in instance.with_variants(["shuffled"]))
    shadows = [oracle.shadow(plain, keep, "H") for keep in ([0, 1], [1, 0])]
    assert all(oracle.shadow(rep, [0, 1], "H") in shadows for rep in mixed)


def test_the_facets_of_the_cut_polytope_lead_back_to_its_cuts():
    assert oracle.minimal(described(families.cut_facets(5)), "V") == oracle.form(
        described(families.cut(5))
    )


def test_the_other_reports_fill_every_cell():
    settings, cloud = Settings(1, 30, 1), GROUPS["tiny"][2:3]
    tables = (
        scaling.threads(cloud, settings),
        scaling.growth(settings, cloud),
        calls.small_calls(1, [(6, 2, 2)]),
    )
    for table in tables:
        heads, _, *rows = (line.strip("| ").split(" | ") for line in table.splitlines())
        assert rows and all(len(row) == len(heads) and float(row[-1]) > 0 for row in rows)
    assert "6 inequalities" in tables[2] and "6 points" in tables[2]


@pytest.mark.parametrize("side", "HV")
def test_conversions_with_a_tolerance_are_checked(side, monkeypatch):
    assert float(tolerance.conversion(side, 20, 3, 2, 1)[-1]) > 0
    monkeypatch.setattr(tolerance, "cdd_floats", lambda side, rows: 0)
    with pytest.raises(FailedError, match="differ"):
        tolerance.conversion(side, 20, 3, 2, 1)


@pytest.mark.parametrize(
    ("instance", "peer"),
    [
        (i, peer)
        for i in GROUPS["tiny"]
        for peer in ("lrs", "cdd")
        if i.job in programs.PEERS[peer].jobs
    ],
)
def test_the_answers_of_peers_are_read_rightly(instance, peer, tmp_path):
    system = instance.build()
    if instance.job == "project":
        expected = oracle.shadow(described(system), range(instance.keep), "H")
    else:
        keeps_side = instance.job == "reduce"
        expected = oracle.minimal(
            described(system), "H" if (system.side == "H") == keeps_side else "V"
        )
    plan = programs.PEERS[peer].plan(
        programs.Task(system, instance.job, instance.keep, 1, tmp_path)
    )
    measure(plan.command, tmp_path, 30)
    assert oracle.canonical(*canonical(plan.answer())) == expected


def test_the_growth_report_times_every_public_call():
    named = {word for name in call_growth.CALLS for word in name.split(", ")}
    stored = {"dim", "names", "error"}
    assert {name for name in vars(Polyhedron) if name[0] != "_"} - named == stored
    quick = {name: call for name, call in call_growth.CALLS.items() if name != "plot"}
    families = {name: call_growth.FAMILIES[name] for name in ("pyramid", "polar of the grid")}
    rows = call_growth.call_growth(30, 9, families, quick).splitlines()[4:]
    assert len(rows) == len(quick)
    assert all(row.count("(") == 2 for row in rows)


def test_the_growth_report_stops_a_slow_call():
    families = {"bowl": call_growth.FAMILIES["bowl"]}
    report = call_growth.call_growth(0.05, 4, families, {"sleep": lambda *_: time.sleep(30)})
    assert report.endswith("| sleep | over 0.05 s |\n")


def test_the_growth_report_goes_on_after_a_refusal():
    families = {"far": call_growth.FAMILIES["moved by 10^30"]}
    report = call_growth.call_growth(30, 4, families, {"plot": call_growth.CALLS["plot"]})
    assert report.endswith("| plot | refused |\n")


def test_the_estimates_are_set_beside_the_known_counts(capsys, monkeypatch):
    monkeypatch.setattr("polyconv.runtime.tuning.Estimation.SECONDS", 0)
    assert main(["bv3", "tinycloud", "--reports", "estimates"]) == 0
    assert capsys.readouterr().out.split("| --- |\n")[1].startswith("| bv3 | 6 | ")


def test_a_count_is_checked_and_set_beside_that_of_lrs(monkeypatch):
    assert counting.counts(2, 60, points=10, dim=4).count("| 35 | ") == 3
    monkeypatch.setattr(counting, "comb", lambda *_: 17)
    with pytest.raises(FailedError, match="counts 35 facets, not 34"):
        counting.counts(1, 60, points=10, dim=4)


def test_the_reports_on_symmetry_check_their_answers():
    (tours, *_), rows = GROUPS["tiny"], GROUPS["tiny"][4]
    assert "| 20 | 1 | " in symmetry.classes(60, [symmetry.Record(tours, 1, 20)])
    with pytest.raises(FailedError, match="not the published counts"):
        symmetry.classes(60, [symmetry.Record(tours, 1, 21)])
    assert symmetry.by_default(60, [tours, rows]).count(" MB") == 5
