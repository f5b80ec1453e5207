"""Tables of parameters in each layout and format, and damaged ones."""

import contextlib
import io
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from support import PRICE, SOLVE

import pydynare_carbon as pc
from pydynare_carbon.carbon.parameters import CALIBRATIONS, PARAMETERS
from pydynare_carbon.inputs.points import read_points
from pydynare_carbon.inputs.series import read_series
from pydynare_carbon.inputs.study import read_study


def read(file):
    return read_points(file, list(PARAMETERS), calibrations=list(CALIBRATIONS))


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows).encode()


def as_xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def as_xls(rows):
    book = xlwt.Workbook()
    page = book.add_sheet("one")
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            page.write(down, across, cell)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def as_ods(rows):
    def cell(value):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        text = f"<text:p>{value}</text:p>"
        return f'<table:table-cell office:value-type="{kind}">{text}</table:table-cell>'

    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="one">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return buffer.getvalue()


FORMATS = {"csv": as_csv, "xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
NAMES = ["gamma", "sigma", "chi"]


def by_row(values):
    return [["label", *NAMES], *([f"case {n}", *row] for n, row in enumerate(values))]


def by_column(values):
    head = ["Parameter", "Description", *(f"case {n}" for n in range(len(values)))]
    body = [[name, "what it is", *(row[n] for row in values)] for n, name in enumerate(NAMES)]
    return [["Table 1"], head, ["Households"], *body, ["Source: ours"]]


NUMBERS = st.integers(-(10**9), 10**9).map(lambda n: n / 10**6)
TABLES = st.lists(st.lists(NUMBERS, min_size=3, max_size=3), min_size=1, max_size=4)


@settings(max_examples=80)
@given(TABLES, st.sampled_from([by_row, by_column]), st.sampled_from(list(FORMATS)))
def test_a_table_reads_back_in_any_layout_and_format(tmp_path_factory, values, layout, kind):
    file = tmp_path_factory.mktemp("table") / f"table.{kind}"
    file.write_bytes(FORMATS[kind](layout(values)))
    points = read(file)
    assert (points.names, points.values.tolist()) == (NAMES, values)
    assert points.labels == [f"case {n}" for n in range(len(values))]


TWO = [[0.2, 4, 0.001], [0.1, 2, 0.002]]
DATED = [["date", "gamma"], ["2020-01-01", 0.1], ["2020-07-01", 0.2]]
STUDY = b'scenarios = ["bau"]\n[calibrations.a]\ngamma = 20%\n[sweep]\ngrid = {chi = "0:1:3"}\n'
WHOLE = [
    *((k, save(rows)) for k, save in FORMATS.items() for rows in (by_row(TWO), by_column(TWO))),
    *((k, save(DATED)) for k, save in FORMATS.items()),
    ("toml", STUDY),
]


@settings(max_examples=400)
@given(st.integers(0, len(WHOLE) - 1), st.floats(0, 1), st.integers(0, 40), st.binary(max_size=6))
def test_damage_gives_an_input_error_or_a_table(tmp_path_factory, which, place, lost, noise):
    kind, data = WHOLE[which]
    at = int(place * len(data))
    file = tmp_path_factory.mktemp("damaged") / f"table.{kind}"
    file.write_bytes(data[:at] + noise + data[at + lost :])
    with contextlib.suppress(pc.InputError):
        assert read_study(file).path if kind == "toml" else not np.isinf(read(file).values).any()
    with contextlib.suppress(pc.InputError):
        assert np.isfinite(read_series(file, ["gamma"], "shock").shocks(True)).all()


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (",gamma,sigma\n0,0.25,\n2,0.5,2\n", "empty in row 2"),
        ("Unnamed: 0,gamma,sigma\n0,0.25,\n1,0.5,2\n", "empty in row 2"),
        ('"","gamma","sigma"\n"1",0.25,NA\n"2",0.5,2\n', "empty in row 2"),
        ("gamma,sigma\n.25,.\n.5,2\n", "empty in row 2"),
        ("# gamma sigma\n2.5e-01 NA\n5.0e-01 2.0e+00\n", "empty in row 2"),
        ("label,gamma,sigma\n,share,-\nA,1/4,\nB,1/2,2\n", "units: row 2"),
        ("label,gamma,sigma\nA,0.25,\n# B,0.3,3\nC,0.5,2\n", "comments: row 3"),
        ("label,gamma,sigma\nLow\nA,0.25,\nC,0.5,2\nSource: ours,,\n", "remarks: row 5"),
    ],
)
def test_exports_are_read_and_what_is_skipped_is_told(write, text, told):
    points = read(write("points.csv", text))
    assert_array_equal(points.values, [[0.25, np.nan], [0.5, 2]])
    assert told in " ".join(points.notes)


@pytest.mark.parametrize(
    "text",
    [
        "parameter,A,B\ngamma,0.1,0.2\nsigma,1,2\n",
        ",A,B\ngamma,0.1,0.2\nsigma,1,2\n",
        ",gamma,sigma\nA,0.1,1\nB,0.2,2\n",
    ],
)
def test_a_calibration_may_be_called_like_a_parameter(write, text):
    points = read_points(write("t.csv", text), ["gamma", "sigma", "A", "b"])
    assert (points.labels, points.values.tolist()) == (["A", "B"], [[0.1, 1], [0.2, 2]])


@pytest.mark.filterwarnings("ignore::pydynare_carbon.ModelWarning")
def test_a_calibration_column_names_the_base(write):
    table = write("t.csv", "calibration,gamma\nhigh_chi,0.1\nlow_sigma,0.3\n")
    study = write("s.toml", 'scenarios = ["bau"]\ncalibration_table = "t.csv"')
    expected = [
        pc.solve("bau", base, gamma=gamma).moments.loc["X", "mean"]
        for base, gamma in (("high_chi", 0.1), ("low_sigma", 0.3))
    ]
    for results in pc.run_study(study), pc.sweep("bau", points=table):
        means = results.moments.query("variable == 'X'")["mean"]
        assert means.tolist() == pytest.approx(expected, rel=1e-10)


@pytest.mark.filterwarnings("ignore::pydynare_carbon.ModelWarning")
def test_our_own_calibration_table_goes_back_in(write, tmp_path):
    study = write("s.toml", 'scenarios = ["bau"]\ncalibrations = ["baseline", "high_chi"]')
    first = pc.run_study(study, out=tmp_path / "out", figures=False).moments
    for table in "tables/calibration.csv", "tables/calibration.md", "tables.xlsx", "points.csv":
        again = write("again.toml", f'scenarios = ["bau"]\ncalibration_table = "out/{table}"')
        assert_allclose(pc.run_study(again).moments["mean"], first["mean"], rtol=1e-10)


@pytest.mark.filterwarnings("ignore::pydynare_carbon.ModelWarning")
def test_a_sweeps_own_points_go_back_in(write, tmp_path):
    file = write("price.mod", PRICE + SOLVE)
    first = pc.sweep(file, {"rho": [0.1, 1 / 3, 2], "s": [0.2]}, out=tmp_path / "o", figures=False)
    indexed = first.points[["rho", "s"]].set_index("rho")
    for points in first.points, tmp_path / "o/points.csv", indexed:
        pd.testing.assert_frame_equal(pc.sweep(file, points=points).moments, first.moments)


def test_large_and_deep_input_is_answered(write, tmp_path, cli):
    book = openpyxl.Workbook()
    book.active.append(["gamma"]), book.active.append([0.2])
    book.active.merged_cells.ranges.add(openpyxl.worksheet.cell_range.CellRange("C1:F1048576"))
    book.save(tmp_path / "merged.xlsx")
    assert read(tmp_path / "merged.xlsx").values.tolist() == [[0.2]]
    with pytest.raises(pc.InputError, match="more than 30 deep"):
        read_study(write("deep.toml", "title = " + "[" * 5000 + "]" * 5000))
    chain = "".join(f'[calibrations.c{n}]\nbase = "c{n + 1}"\n' for n in range(1200))
    status, _, errors = cli("generate", write("chain.toml", chain + "[calibrations.c1200]\n"))
    assert status == 2 and "1,000" in errors
