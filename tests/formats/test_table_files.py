"""CSV and TSV tables of points."""

import csv
import io

import pytest

from oracle import fields
from polyconv import VRep
from texts import assert_refused, parsed, quiet, rendered

POINTS = [["3/2", -2], [0, "1/4"], [1000, 3]]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("1.5,-2|0,1/4|1e3,3", None),
        ("x,y|1.5,-2|0,.25|1000,3", ("x", "y")),
        ('"a, b", "c ""d"""|"1.5", "-2"|0, 0.25|1000 ,3', ("a, b", 'c "d"')),
        ("x;y|1,5;-2|0;0,25|1000;3", ("x", "y")),
        ("x;y|1.5;-2|0;0.25|1000;3", ("x", "y")),
        ("sep=;|x;y|1,5;-2|0;0,25|1000;3", ("x", "y")),
        ('x,y|"1,5",-2|0,"0,25"|1000,3', ("x", "y")),
        ("unit cost\ty|1,5\t\u22122|0\t0,25|1000\t3", ("unit cost", "y")),
        (",,,|,x,y,||,1.5,-2,|,,,|,0,0.25,|,1000,3,|,,,", ("x", "y")),
        ('"two|lines",y|1.5,-2|0,0.25|1000,3', ("two\nlines", "y")),
        ("# note, 1|1.5,-2|# note|0,0.25 # note, 2|1000,3", None),
        ("x y|1.5   -2| 0 0.25|1000 3", ("x", "y")),
    ],
)
def test_ways_to_save_a_table(text, names):
    rep = quiet(text, "f.csv")
    assert (fields(rep), rep.names) == (fields(VRep(POINTS)), names)


@pytest.mark.parametrize("top", ["Survey of 2024,|,|x,y", "Survey, second try|x,y", "Survey"])
def test_a_title_is_skipped_with_a_warning(top):
    document, (note,) = parsed(f"{top}|1.5,-2|0,0.25|1000,3", "f.csv")
    assert fields(document.rep) == fields(VRep(POINTS))
    assert note.startswith("f.csv:1: skipped the title")


@pytest.mark.parametrize(
    ("text", "line", "column", "cause"),
    [
        ("1,2|3,4,5", 2, 5, "3 cells, but line 1 has 2"),
        ("1,2|3", 2, 2, "1 cell, but line 1 has 2"),
        ("1,2|3,,4", 2, 4, "column 2 is empty"),
        ("1,2|,3,4", 2, 2, "column 1 is empty"),
        ("1,2|3, ,4", 2, 5, "column 2 is empty"),
        ("1,2|3 4", 2, 1, "'3 4' is not a number"),
        ("1,2x|3,4", 1, 3, "'2x' is not a number"),
        ("1,2x|3x,4x|3,4", 1, 3, "'2x' is not a number"),
        ("x,y|#N/A,2|3,4", 2, 1, "'#N/A'"),
        ("x,y|nan,nan|3,4", 2, 1, "NaN"),
        ("id,x,y|A,1,2|B,3,4", 2, 1, "labels"),
        (",x,y|0,1,2|1,3,4", 2, 1, "column 1 is empty there"),
        ("x,x|1,2", 1, 3, "two columns"),
        ("x,y|1,5,2,5", 2, 5, "semicolons"),
        ("x;y|1;1.234", 2, 3, "thousands"),
        ("x\ty|1\t1,234", 2, 3, "thousands"),
        ('x,y|1,"1,234"', 2, 4, "thousands"),
        ("x;y|1,5;2|3;1.234,5", 3, 3, "both commas and points"),
        ('x,"y|1,2', 1, 3, "never closed"),
        ("kind,x|point,1|cone,2", 3, 1, "point, ray, line"),
    ],
)
def test_faults_are_located(text, line, column, cause):
    assert_refused(text, line, column, cause, "f.csv")


def test_a_first_row_that_may_be_a_header_gets_a_warning():
    assert "if it is a header" in parsed("0,1|0.5,2.5", "f.csv")[1][0]
    assert "for a header" in parsed("1O|2|3", "f.csv")[1][0]


def test_names_never_become_formulas():
    names = ["=1+1", "+a", "-b", "@c", "\t=d", "7", "'e", "f,=g", "kind"]
    text = rendered(VRep([range(9)], names=names), "csv")
    header = next(csv.reader(io.StringIO(text)))
    assert header == [name if name == "f,=g" else "'" + name for name in names]
    assert quiet(text, "f.csv").names == tuple(names)


def test_rays_and_lines_add_a_column():
    text = rendered(VRep([[1, "1/2"]], [[0, 1]], [[1, 1]]), "tsv")
    assert text == "kind\tx1\tx2\npoint\t1\t1/2\nray\t0\t1\nline\t1\t1\n"
