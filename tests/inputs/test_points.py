"""Tables as people save them give the same points as a clean file."""

import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pydynare_carbon as pc
from pydynare_carbon.carbon.parameters import PARAMETERS
from pydynare_carbon.inputs import cells, names, numbers
from pydynare_carbon.inputs.points import read_points

CLEAN = "label,gamma,sigma,chi,rho_a\ncafé,0.2,4.199,0.0004,-0.5\nb,0.11,2,0.0008,0.95\n"
VALUES = [[0.2, 4.199, 0.0004, -0.5], [0.11, 2, 0.0008, 0.95]]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def read(file, **options):
    return read_points(file, list(PARAMETERS), reserved={"bau"}, **options)


def workbook(path, **pages):
    book = openpyxl.Workbook()
    for title, rows in pages.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(path)
    return path


SAVED = {
    "clean": CLEAN,
    **{code: CLEAN.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")},
    "crlf": CLEAN.replace("\n", "\r\n"),
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "european": EUROPEAN,
    "declared": "sep=;\n" + EUROPEAN,
    "quoted commas": "".join(
        '"' + line.replace(";", '","') + '"\n' for line in EUROPEAN.splitlines()
    ),
    "title": "My calibrations, March 2025\n\n" + CLEAN,
    "title that is a name": "gamma\n" + CLEAN,
    "comment": CLEAN + "# Source: mine\n",
    "gaps": "".join(f",{line.replace(',', ',,', 1)},,\n,,,\n\n" for line in CLEAN.splitlines()),
    "spaces and case": CLEAN.replace(",", " , ")
    .replace("gamma", "Gamma\u00a0")
    .replace("chi", "CHI"),
    "greek": CLEAN.replace("gamma,sigma,chi,rho_a", "γ,σ,χ,ρ_a"),
    "notation": CLEAN.replace("0.2,", "20%,")
    .replace("0.0004", "4E-04")
    .replace("-0.5", "−0.5")
    .replace("0.11", "11 %"),
    "fenced": f"```csv\n{CLEAN}```\n",
    "unnamed labels": CLEAN.replace("label", ""),
}


@pytest.mark.parametrize("form", SAVED)
def test_the_same_points(write, form):
    points = read(write("points.csv", SAVED[form]))
    assert (points.names, points.labels) == (["gamma", "sigma", "chi", "rho_a"], ["café", "b"])
    assert points.values.tolist() == VALUES


def test_code_pages(write):
    assert read(write("greek.csv", "γ;θ1\n0,2;0,1\n".encode("cp1253"))).names == ["gamma", "theta1"]
    file = write("russian.csv", "label,gamma\nбаза,0.2\n".encode("cp1251"))
    assert "read as Windows-1252" in read(file).notes[0]
    assert read(file, encoding="cp1251").labels == ["база"]


def test_one_column_with_decimal_commas(write):
    assert read(write("one.csv", "gamma\n0,2\n0,3\n")).values.tolist() == [[0.2], [0.3]]


def test_workbooks(tmp_path):
    rows = [
        ["A title"],
        [],
        [None, "Name", "γ", " σ ", "chi", "rho_a"],
        [None, "café", "20%", 4.199, 4e-4, -0.5],
        [],
        [None, "b", *VALUES[1]],
    ]
    points = read(workbook(tmp_path / "a.xlsx", Notes=[["Read me"]], Table=rows))
    assert points.values.tolist() == VALUES and points.labels == ["café", "b"]
    two = workbook(tmp_path / "two.xlsx", One=rows, Two=[["beta"], [0.9]])
    with pytest.raises(pc.InputError, match="One, Two"):
        read(two)
    assert read(two, sheet="Two").names == ["beta"]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("=0.1+0.1", "never computed"),
        (datetime.date(2025, 2, 1), "a date"),
        (True, "truth value"),
        ("#DIV/0!", "#DIV/0!"),
    ],
)
def test_a_cell_that_holds_no_number_is_not_taken_for_an_empty_one(tmp_path, cell, words):
    with pytest.raises(pc.InputError, match=f"row 2, column B \\(chi\\) holds .*{words}"):
        read(workbook(tmp_path / "a.xlsx", Table=[["gamma", "chi"], [0.2, cell]]))


def test_an_empty_cell_is_told(write):
    points = read(write("gap.csv", "gamma,chi\n0.2,\n,0.001\n"))
    assert np.isnan(points.values).tolist() == [[False, True], [True, False]]
    assert "chi is empty in row 2, so it keeps its base value" in " ".join(points.notes)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('sigma\n"1,234"\n', r"row 2, column A \(sigma\): '1,234' could be 1.234 or 1234"),
        ("sigma;gamma\n1.234;0,2\n", "could be 1.234 or 1234"),
        ("sigma,gamma\n2,0,2\n", "row 2, column C: '2' has no name above it. Is a decimal comma"),
        ("gamma,chi,gamma\n1,2,3\n", "column C .* already in column A"),
        ("gamma,Gamma\n1,2\n", "already in column A"),
        (
            "gamma,sigam\n1,2\n",
            r"row 1, column B \(sigam\): unknown parameter 'sigam'. Did you mean 'sigma'",
        ),
        ("gama\n1\n", "Did you mean 'gamma'"),
        ("gamma,sigam\n1,high\n", "Did you mean 'sigma'"),
        ("gamma,scenario\n0.1,bau\n", "unknown parameter 'scenario'"),
        ("gamma,chi\n0.1,n/a\n", r"row 2, column B \(chi\): 'n/a' is not a number"),
        ("gamma\nnan\n", "not a finite number"),
        ("gamma\n1e999\n", "not a finite number"),
        ("gamma\n2²\n", "not a number"),
        ("0.1,0.2\n0.3,0.4\n", "numbers come before any header"),
        ("beta,0.99\ngamma,chi\n0.1,0.2\n", "row 1: numbers come before"),
        ("gamma\n0.1\ngamma\n0.2\n", "row 3"),
        ('label,gamma\n"open,0.1\nb,0.2\n', "quotation mark"),
        ("label,gamma\na,0.1\nb,0.2\nTotal,0.3\n", "row 4: 'Total' looks like a summary"),
        ("gamma,chi\n", "no rows"),
        ("", "is empty"),
        (b"\xd0\xcf\x11\xe0old", "old .xls"),
        (b"PK\x03\x04broken", "not an xlsx workbook"),
    ],
)
def test_what_is_ambiguous_or_unknown_is_refused(write, text, words):
    with pytest.raises(pc.InputError, match=words):
        read(write("points.csv", text))


def test_a_name_must_tell_parameters_that_differ_only_in_case(write):
    assert read_points(write("a.csv", "R,r\n1,2\n"), ["r", "R"]).names == ["R", "r"]
    with pytest.raises(pc.InputError, match="could be Rho or rho"):
        read_points(write("a.csv", "RHO\n1\n"), ["Rho", "rho"])


def test_the_size_limit_is_checked_before_reading(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(cells.MAX_BYTES + 1)
    with pytest.raises(pc.InputError, match="the limit is 50,000,000"):
        read(tmp_path / "huge.csv")


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_reads_back_with_either_decimal_mark(value):
    assert numbers.parse(repr(value), "") == value
    assert numbers.parse(repr(value).replace(".", ",").replace("-", "−"), "", ",") == value


def test_grid_axes():
    assert list(numbers.axis("0.1:0.3:3", "")) == [0.1, 0.2, 0.3]
    assert numbers.axis("10%,0.2", "") == numbers.axis("0,1;0,2", "") == [0.1, 0.2]
    for text in "0,1,0,2", "0,05", "1:2", "1:2:0", "1:2:2.5", "0:1:1e12", "1,,2":
        with pytest.raises(pc.InputError):
            numbers.axis(text, "")


@given(st.lists(st.text() | st.sampled_from(["..", "a/b", "A", "a", "CON", "/"])))
def test_labels_become_distinct_plain_file_names(labels):
    slugs = list(names.slugs(labels).values())
    assert len({slug.lower() for slug in slugs}) == len(set(labels))
    assert all(
        slug.isascii() and slug.replace("_", "a").replace("-", "a").isalnum() for slug in slugs
    )
