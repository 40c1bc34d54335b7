"""`sample` on SH as text, and on published models."""

from pathlib import Path

import pytest
from results import baked_value
from sample_files import CORNERS, TRIANGLES, lines
from writers import write

TERMS = [(1, 0, 0), (1, 1, 0), (2, 0, -1), (2, 1, 0), (2, 2, 1.5)]
SHADR = "1.0E+03, 1.0E+04, 0.0E+00, 2, 2, 1, 0.0E+00, 0.0E+00\n" + lines("%d, %d, %E, 0.0E+00, 0.0E+00, 0.0E+00", TERMS)
ICGEM = "product_type gravity_field\nmax_degree 2\nnorm fully_normalized\nend_of_head\n" + lines(
    "gfc %d %d %fD+00 0.0D+00", [(0, 0, 7), *TERMS]
)
WMM = "2000.0 MADE-UP 01/01/2000\n1 0 -30000.0 0.0 0.0 0.0\n1 1 0.0 0.0 0.0 0.0\n" + 2 * (48 * "9" + "\n")


def test_a_closed_form_is_printed_to_nine_digits(tool):
    write("z.txt", "0 0 1 0")
    assert tool("sample z.txt --directions -", text="3 0 4\n").stdout == "0.39088201 -0.234529206 0 0.175896904\n"
    write("zero.txt", "1 0 0\n0 0 0\n")
    tool.refuse("sample z.txt --directions zero.txt", 1, "zero.txt", "line 2")


@pytest.mark.parametrize(
    "name, text, point, value",
    [
        ("a.gfc", ICGEM, (1, 0, 0), 11.02277),
        ("a_sha.tab", SHADR, (1, 0, 0), 4.02277),
        ("a.cof", WMM, (0, 0, 1), -30000),
    ],
    ids=["ICGEM", "SHADR", "WMM"],
)
def test_models_are_their_plain_sums(tool, name, text, point, value):
    assert tool.sample(write(name, text), [point])[0, 0] == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize(
    "name, flags, value",
    [
        ("GrazLGM300c.gfc", (), 0.99997457277),
        ("sha.grgm1200b_sigma_truncated_5x5", (), -1.88185838e-5),
        ("WMM2015.COF", ("--epoch", 2015), -19370.196),
        ("IGRF14.shc", ("--epoch", 2020), -19540.122),
    ],
)
def test_published_models_give_their_known_sums(tool, data, name, flags, value):
    assert tool.sample(data / name, [(0.48, 0.6, 0.64)], *flags)[0, 0] == pytest.approx(value, rel=1e-7)


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-16", "\n"), ("ascii", "\r")])
def test_tables_are_known_however_they_were_saved(tool, encoding, newline):
    plates = lines("v %f %f %f", CORNERS) + lines("f %d %d %d", TRIANGLES + 1)
    for text, value in (SHADR, 4.02277), (plates, 1):
        Path("saved.tab").write_text(text, encoding, newline=newline)
        assert baked_value(tool, "saved.tab", (), (1, 0, 0)) == pytest.approx(value, abs=0.02)


@pytest.mark.parametrize(
    "name, text, flags, value",
    [
        ("a.gfc", "max_degree 1\nend_of_head\ngfc 0 0 2\ncomment: more\ngfc 1 0 1 0\ngfc 1 1 0 0\n", [], 2 + 3**0.5),
        ("a.txt", "1 0 2.0\n1 1 0.5 0.25\n2 0 1\n2 1 0.2 0.3\n2 2 0.4 0.5\n", [], 2 * 3**0.5 + 5**0.5),
        ("a.sh", "3390.0 1998.0 1998.0 1999.6\n1 0 2\n1 1 0 0\n2 0 0\n2 1 0 0\n2 2 0 0\n", [], 2 * 3**0.5),
        ("a.shc", "1 1 3 1 1\n2000 2010 2020\n1 0 10 20 30\n1 1 0 0 0\n1 -1 0 0 0\n", ["--epoch", 2005], 10),
        ("a.shc", "1 1 3 2 1\n2000 2010 2020\n1 0 10 20 30\n1 1 0 0 0\n1 -1 0 0 0\n", ["--epoch", 2005], 15),
    ],
)
def test_comments_short_rows_and_steps_in_time(tool, name, text, flags, value):
    assert tool.sample(write(name, text), [[0, 0, 1]], *flags)[0, 0] == pytest.approx(value)
