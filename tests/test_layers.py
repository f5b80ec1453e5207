"""The package's layers import one way, and generic code knows nothing of the carbon model."""

import ast
import importlib.util

import pytest
from support import ROOT

PACKAGE = ROOT / "pydynare_carbon"


def imports(file):
    package = ".".join(file.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{base}.{alias.name}" for alias in node.names)


def importers(module):
    return {
        file.relative_to(PACKAGE).as_posix()
        for file in PACKAGE.rglob("*.py")
        if any(f"{name}.".startswith(f"{module}.") for name in imports(file))
    }


def test_only_the_host_imports_oct2py():
    assert importers("oct2py") == {"dynare/engine/host.py"}


@pytest.mark.parametrize(
    ("layer", "users"),
    [
        (
            "carbon",
            "carbon/ planning/carbon_model planning/transitions planning/request jobs/transition jobs/optimize",
        ),
        ("planning", "planning/ jobs/"),
        ("jobs", "jobs/ model"),
        ("batch", "batch/ analysis/ jobs/ model"),
    ],
)
def test_a_layer_is_imported_only_by_those_above_it(layer, users):
    allowed = (*users.split(), "__init__", "api", "plotting", "cli/")
    found = importers(f"pydynare_carbon.{layer}")
    assert found and [name for name in found if not name.startswith(allowed)] == []
