"""The examples run, and the docs show them as they are."""

import doctest
import re
import runpy
import shutil

import manual
import nbformat
import pytest
from nbclient import NotebookClient
from support import ROOT


def test_the_guides_example_runs_and_is_the_one_shown(tmp_path, monkeypatch, capsys):
    script = ROOT / "examples/any_model.py"
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(script))
    assert "3 unstable roots for 2" in capsys.readouterr().out
    assert (tmp_path / "growth_irfs.png").exists()
    assert script.read_text() in (ROOT / "docs/any-model.md").read_text("utf-8")


def test_the_notebook_runs_and_shows_tables_and_figures(tmp_path):
    notebook = nbformat.read(ROOT / "examples/tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [
        set(cell.outputs[-1]["data"]) - {"text/plain"}
        for cell in notebook.cells
        if cell.cell_type == "code"
    ]
    assert shown == [{"text/html"}, {"image/png"}, {"image/png"}, {"text/html"}]


def test_links_in_the_docs_lead_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text("utf-8"))
    ]
    assert (
        len(links) > 10
        and [link for page, link in links if not (page.parent / link).exists()] == []
    )


def test_the_guides_session_prints_what_it_shows(monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(
        str(ROOT / "docs/any-model.md"), module_relative=False, encoding="utf-8"
    )
    assert outcome.attempted and not outcome.failed


@pytest.mark.filterwarnings("ignore::pydynare_carbon.errors.ModelWarning")
@pytest.mark.parametrize("page", ["docs/change-the-model.md", "docs/questions.md", "docs/data.md"])
def test_a_page_does_what_it_shows(page, cli, write, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    assert manual.follow(ROOT / page, cli, write) > 1


def test_us_output_is_replayed_under_each_policy(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = runpy.run_path(str(ROOT / "examples/us_carbon_tax.py"))
    assert (ran["history"].smoothed["log_Y"] - ran["cycle"]).abs().max() < 1e-9
    for path in ran["paths"].values():
        assert list(map(str, path.index[[0, -1]])) == ["1959Q2", "2009Q3"]
        assert path["log_Y"].corr(ran["cycle"]) > 0.995
    assert (tmp_path / "us_tax.png").exists()
