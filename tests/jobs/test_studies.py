"""Study files, with the paper's model, the user's own, and templates."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import PRICE, ROOT, SOLVE, plain_dynare, price_std

import pydynare_carbon as pc
from pydynare_carbon.dynare import tasks

EXAMPLES = ROOT / "examples"


def test_the_example_study_through_every_command(cli, tmp_path):
    study = EXAMPLES / "study.toml"
    status, output, _ = cli("run", study, "--out", "run")
    assert status == 0 and "Means: 30% hand-to-mouth, patient" in output
    results = pc.load_results(tmp_path / "run")
    expected = pc.solve("to_htm", gamma=0.3, beta=0.99)
    own = "calibration == 'patient' and scenario == 'to_htm'"
    moments = results.moments.query(own).set_index("variable").iloc[:, 2:]
    assert_allclose(moments, expected.moments.loc[moments.index])
    assert_allclose(results.simulation.query(own)["Y"], expected.simulate(200, seed=1)["Y"])
    assert_allclose(
        results.irfs.query(f"{own} and variable == 'tau'")["value"], expected.irf(24)["tau"]
    )
    assert results.manifest["seed"] == 1 and (tmp_path / "run/figures/patient_irfs.pdf").exists()
    assert cli("generate", study, "--out", "mod")[0] == 0
    text = (tmp_path / "mod/patient/to_htm.mod").read_text()
    assert text == (tmp_path / "run/mod/patient/to_htm.mod").read_text()
    assert "gamma = 0.3;" in text and "beta = 0.99;" in text
    assert cli("sweep", study, "--out", "sweep")[0] == 0
    assert len(pc.load_results(tmp_path / "sweep").points) == 2 * 3 * 5
    assert (
        cli("transition", study, "--calibration", "unequal", "--no-figures", "--out", "path")[0]
        == 0
    )
    assert len(pc.load_results(tmp_path / "path").welfare) == 3 * 3


def test_the_example_extension(cli, tmp_path):
    results = pc.run_study(EXAMPLES / "extension.toml", out=tmp_path / "out", figures=False)
    state = results.moments.query(
        "calibration == 'cautious' and scenario == 'to_savers'"
    ).set_index("variable")
    level = state["steady_state"]
    gap = 0.2 * (np.exp(9 * (level["C_S"] - level["C_H"])) - 1)
    assert level["tau"] == pytest.approx(0.98267 * 4e-4 * (1 + gap) / (1 - 0.98267 * 0.9979))
    assert state.loc["G", "std"] == pytest.approx(0.005 / np.sqrt(1 - 0.81))
    (plain,) = plain_dynare([tmp_path / "out/mod/cautious/to_savers.mod"], tmp_path)
    means = dict(zip(plain["M_"]["endo_names"], plain["oo_"]["mean"], strict=True))
    assert_allclose(state["mean"], [means[name] for name in state.index], atol=1e-12)
    # Gains are measured in the extension's own utility: savers' is a shift of log(U/U0)/kappa.
    assert (
        cli(
            "transition",
            EXAMPLES / "extension.toml",
            "--calibration",
            "cautious",
            "--variables",
            "C_S,U_S",
            "--no-figures",
            "--out",
            "path",
        )[0]
        == 0
    )
    stored = pc.load_results(tmp_path / "path")
    before, after = stored.paths.query("scenario == 'to_savers'").iloc[:2].itertuples()
    gain = stored.welfare.query("scenario == 'to_savers' and group == 'savers'")["gain_transition"]
    assert gain.item() == pytest.approx(-100 * np.log(after.U_S / before.U_S) / 9 / before.C_S)


def test_a_study_of_the_users_own_file(write, tmp_path):
    write("model/part.inc", PRICE + "initval; x = 0; end;\n/* rho = 9; */\n")
    write(
        "model/price.mod",
        '@#include "part.inc"\n@#if wild\nshocks; var e = 0.04; end;\n@#endif\n' + SOLVE,
    )
    write("table.csv", "Name;ρ;Beta\nslow;0,8;\n")
    text = 'model = "model/price.mod"\ncalibration_table = "table.csv"\ndefines = { wild = true }\n[calibrations.baseline]\nbeta = 0.5\n'
    with pytest.warns(pc.ModelWarning):
        results = pc.run_study(write("own.toml", text), out=tmp_path / "out")
    assert_allclose(
        results.moments.query("variable == 'p'")["std"], price_std(np.array([0.5, 0.8]), 0.5, 0.2)
    )
    assert list(results.moments.columns[:2]) == ["calibration", "variable"]
    with pc.Dynare() as dynare:
        again = dynare.run(tmp_path / "out/mod/slow/price.mod")
    assert again.moments.loc["p", "std"] == pytest.approx(price_std(0.8, 0.5, 0.2))


def test_a_template_of_the_users_own(write):
    text = PRICE.replace("rho = 0.5", "rho = {{ rho }}").replace(
        "p = x", "p = {{ 2 if scenario == 'double' else 1 }}*x"
    )
    write("own.mod.j2", text + SOLVE)
    study = write(
        "own.toml",
        'template = "own.mod.j2"\nscenarios = ["single", "double"]\n[calibrations.a]\nrho = 0.7\nbeta = 0.5\n',
    )
    assert_allclose(
        pc.run_study(study).moments["std"][1::2], np.array([1, 2]) * price_std(0.7, 0.5)
    )
    assert_allclose(
        pc.sweep(study, {"rho": [0.1]}).moments["std"][1::2], np.array([1, 2]) * price_std(0.1, 0.5)
    )
    write("own.mod.j2", text.replace("rho*x(-1)", "{{ rho }}*x(-1)") + SOLVE)
    with pytest.raises(pc.InputError, match="rho cannot be swept"):
        pc.sweep(study, {"rho": [0.1]})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_studies_as_people_type_them(write, tmp_path, encoding):
    text = 'scenarios = ["bau"]\r\n[calibrations.mine]\r\nγ = 30%\r\nθ1 = "0,1"\r\nRho_A = −0.5 # why not\r\n'
    (file,) = pc.generate(tmp_path / "mod", write("typed.toml", text.encode(encoding)))
    assert all(
        line in file.read_text() for line in ("gamma = 0.3;", "theta1 = 0.1;", "rho_a = -0.5;")
    )


def test_a_study_in_a_code_page_says_how_it_was_read(write, tmp_path):
    study = write("s.toml", 'scenarios = ["bau"]\n[calibrations."été"]\n'.encode("cp1252"))
    with pytest.warns(pc.ModelWarning, match="read as Windows-1252"):
        (file,) = pc.generate(tmp_path / "mod", study)
    assert "Calibration: été" in file.read_text("utf-8")


EXTENDS = '{% extends "carbon.mod.j2" %}\n'


@pytest.mark.parametrize(
    ("text", "template", "words"),
    [
        (
            'title = "a"\nsenarios = ["bau"]',
            "",
            r"s\.toml, line 2 \(senarios\): unknown key .* Did you mean 'scenarios'",
        ),
        ("[irf]\nperiod = 4", "", r"line 2 \(irf.period\).*Did you mean 'periods'"),
        (
            '[irf]\nperiods = "many"',
            "",
            r"line 2 \(irf.periods\): this should be an integer, not 'many'",
        ),
        ('[irf]\nscenarios = ["bau"]', "", "belongs at the top"),
        ('scenarios = "bau"', "", "line 1 .* should be a list"),
        ('scenarios = ["unifrom"]', "", "line 1 .*Did you mean 'uniform'"),
        ('\nvariables = ["Y", "tua"]', "", "line 2 .*Did you mean 'tau'"),
        (
            "[calibrations.a]\ngama = 0.1",
            "",
            r"line 2 \(calibrations.a.gama\).*Did you mean 'gamma'",
        ),
        ("[calibrations.a]\ngamma = true", "", "line 2 .* must be a number"),
        ("[calibrations.a]\ngamma = nan", "", "line 2 .* finite"),
        ("[calibrations.a]\ngamma = 2", "", "line 2 .* out of range"),
        ("[calibrations.a]\ngamma = 0,2", "", "line 2: .*decimal point"),
        ("[calibrations.a]\ngamma = 0.1\nGamma = 0.2", "", "line 3 .* given twice"),
        ('[calibrations.a]\nbase = "low_gama"', "", "line 2 .*Did you mean 'low_gamma'"),
        ('calibrations = ["low_gama"]', "", "line 1 .*Did you mean 'low_gamma'"),
        ('[calibrations.a]\nbase = "b"\n[calibrations.b]\nbase = "a"', "", "a -> b -> a"),
        ("[simulation]\nseed = 1", "", "needs its periods"),
        ('model = "absent.mod"', "", "no file"),
        (
            'template = "t.j2"',
            EXTENDS + "{% block calibration %}\n{{ scenaro }}{% endblock %}",
            r"t\.j2, line 3: .*Did you mean 'scenario'",
        ),
        (
            'template = "t.j2"',
            EXTENDS + "{% block utilty %}s{% endblock %}",
            r"t\.j2, line 2: .*Did you mean 'utility'",
        ),
        ('template = "t.j2"', EXTENDS + "{% block utility %}", r"t\.j2, line 2"),
        ('template = "t.j2"', '{% extends "carbon.j2" %}', "no template 'carbon.j2'"),
        (
            'template = "t.j2"\n[calibrations.a]\nweight = 2',
            PRICE + "{{ wieght }}",
            r"t\.j2, line 10: .*Did you mean 'weight'",
        ),
    ],
)
def test_faults_name_the_file_the_place_and_the_nearest_name(
    write, monkeypatch, text, template, words
):
    monkeypatch.setattr(tasks, "perform", lambda *_, **__: pytest.fail("solving started"))
    write("t.j2", template)
    with pytest.raises(pc.InputError, match=words):
        pc.run_study(write("s.toml", text))


def test_a_failed_case_is_reported_and_the_rest_are_solved(cli, write, tmp_path):
    study = write(
        "s.toml", 'scenarios = ["bau", "to_savers"]\n[calibrations.dirty]\nchi = 0.0015\n'
    )
    status, output, _ = cli("run", study, "--out", "out")
    assert status == 1 and "1 of 2 cases failed" in output
    assert set(pc.load_results(tmp_path / "out").moments["scenario"]) == {"to_savers"}
    assert "does not cover the pollution term" in (tmp_path / "out/report.html").read_text("utf-8")


def test_a_run_does_not_overwrite_an_edited_model(write, tmp_path):
    study = write("s.toml", 'scenarios = ["bau"]')
    pc.run_study(study, out=tmp_path / "out", figures=False)
    pc.run_study(study, out=tmp_path / "out", figures=False)
    with open(tmp_path / "out/mod/baseline/bau.mod", "a") as file:
        file.write("// mine\n")
    with pytest.raises(pc.InputError, match="has been edited"):
        pc.run_study(study, out=tmp_path / "out", figures=False)


def test_a_tax_rule_of_the_users_own_is_taken_whole(write):
    write("t.j2", EXTENDS + "{% block tax_rule %}V_X + 0.01{% endblock %}")
    text = 'template = "t.j2"\nscenarios = ["unconstrained"]\n[calibrations.a]\nsigma_tau = 0.001\n'
    results = pc.run_study(write("s.toml", text))
    level = results.moments.set_index("variable")["steady_state"]
    assert level["tau"] == pytest.approx(level["V_X"] + 0.01)
    impact = results.irfs.query("shock == 'eps_tau' and period == 1").set_index("variable")["value"]
    assert impact["tau"] - impact["V_X"] == pytest.approx(0.001 * level["tau"], rel=0.01)


@pytest.mark.parametrize(
    ("command", "keys"),
    [
        (None, "order = 1"),
        (None, "pruning = false"),
        ("stoch_simul;", "order = 1"),
        ("stoch_simul(pruning) y x;", "pruning = false"),
        (
            "stoch_simul(irf_shocks=(e), // order=3,\n order = 1, irf=0);",
            "order = 2\npruning = true",
        ),
    ],
)
def test_a_written_file_has_the_studys_approximation(write, tmp_path, command, keys):
    model = """var y x; varexo e; model; x = 0.5*x(-1) + e; y = exp(x) + y(+1)/2; end;
    steady_state_model; x = 0; y = 2; end; shocks; var e = 1; end;\n"""
    write("m.mod", model + str(command))
    about = 'model = "m.mod"' if command else 'scenarios = ["bau"]'
    study = write("s.toml", f"{about}\n{keys}")
    (plain,) = plain_dynare(pc.generate(tmp_path / "mod", study), tmp_path)
    moments = (
        pc.run_study(study).moments.set_index("variable").loc[plain["oo_"]["var_list"]].dropna()
    )
    rows = [list(plain["oo_"]["var_list"]).index(name) for name in moments.index]
    assert_allclose(plain["oo_"]["mean"][rows], moments["mean"], rtol=1e-9, atol=1e-12)
    assert_allclose(np.diag(plain["oo_"]["var"])[rows], moments["std"] ** 2, rtol=1e-8, atol=1e-14)


def test_a_case_in_a_table_of_its_own_may_lack_a_variable(write):
    plain = "".join(f"[calibrations.c{n}]\ngamma = 0.{10 + n}\n" for n in range(7))
    head = 'scenarios = ["bau"]\nvariables = ["Y", "N"]\n[calibrations.hours]\nfrisch = 1\n'
    moments = pc.run_study(write("s.toml", head + plain)).moments
    assert moments["variable"].value_counts().to_dict() == {"Y": 8, "N": 1}
