"""The public interface and the examples' numbers, as plain data.

`python tests/released/surface.py COMMIT` freezes them at a release. A frozen file is never edited.
"""

import dataclasses
import inspect
import json
import sys
from pathlib import Path

import click

import pydynare_carbon as pc
from pydynare_carbon import templating
from pydynare_carbon.cli.commands import commands
from pydynare_carbon.inputs.study import Settings

EXAMPLES = Path(__file__).parents[2] / "examples"


def arguments(function):
    return [
        [
            each.name,
            each.kind.name,
            "required" if each.default is each.empty else repr(each.default),
        ]
        for each in inspect.signature(function).parameters.values()
    ]


def calls():
    """The arguments of every function and method, and of the one class that users construct."""
    found = {"Dynare": arguments(pc.Dynare)}
    for name in pc.__all__:
        value = getattr(pc, name)
        if inspect.isfunction(value):
            found[name] = arguments(value)
        for key, method in inspect.getmembers(value, inspect.isfunction):
            if not key.startswith("_"):
                found[f"{name}.{key}"] = arguments(method)
    return found


def attributes():
    """The public attributes and bases of each class, and of an instance where that has more."""
    with pc.Dynare() as dynare:
        model, result = dynare.load(EXAMPLES / "growth.mod"), dynare.run(EXAMPLES / "growth.mod")
        made = [model, result, model.solve(), pc.sweep("bau", {"gamma": [0.2]})]
    things = {name: getattr(pc, name) for name in pc.__all__ if inspect.isclass(getattr(pc, name))}
    things |= {name: kind("") for name, kind in things.items() if issubclass(kind, Exception)}
    things |= {type(each).__name__: each for each in made}
    things |= {"Result.method": result.method, "Result.blanchard_kahn": result.blanchard_kahn}
    found = {}
    for name, thing in things.items():
        kind = thing if inspect.isclass(thing) else type(thing)
        fields = (
            [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
        )
        bases = [
            f"is {base.__name__}"
            for base in kind.__mro__[1:]
            if base.__name__ in pc.__all__ or base.__module__ == "builtins"
        ]
        own = {key for key in [*dir(thing), *fields] if key[0] != "_"} - set(dir(Exception))
        found[name] = sorted(own) + bases
    return found


def flags():
    """Each command's arguments and flags, with what a script relies on."""
    found = {}
    for name, command in {"": commands, **commands.commands}.items():
        found[name] = [
            {
                "names": each.opts + each.secondary_opts if isinstance(each, click.Option) else [],
                "type": each.type.name,
                "values": each.nargs,
                "repeats": each.multiple,
                "required": each.required,
                "default": each.default if type(each.default) in (int, float, str) else None,
            }
            for each in command.params
        ]
    return found


def study_keys():
    schema = Settings.model_json_schema()
    sections = {"": schema, **schema["$defs"]}
    return [f"{name}.{key}" for name, section in sections.items() for key in section["properties"]]


def interface():
    return {
        "names": list(pc.__all__),
        "calls": calls(),
        "attributes": attributes(),
        "flags": flags(),
        "study keys": study_keys(),
        "template blocks": templating.open_blocks(),
    }


def _by_keys(table, columns):
    keys = table.drop(columns=[name for name in table if table[name].dtype.kind == "f"])
    labels = keys.astype(str).agg("/".join, axis=1)
    return {
        f"{label}/{column}": None if value != value else float(f"{value:.12g}")
        for column in columns
        for label, value in zip(labels, table[column], strict=True)
    }


def _moments(results):
    return _by_keys(results.moments, ["steady_state", "mean", "std"])


def _growth():
    with pc.Dynare() as dynare:
        run = dynare.run(EXAMPLES / "growth.mod")
        patient = dynare.load(EXAMPLES / "growth.mod").solve({"beta": 0.99}, order=2, pruning=True)
    parts = {
        "run": run.moments,
        "run irfs": run.irfs["e"].head(3),
        "patient": patient.moments,
        "patient irf": patient.irf(3),
        "patient simulation": patient.simulate(3, seed=1),
    }
    return {
        f"{name}/{key}": value
        for name, table in parts.items()
        for key, value in _by_keys(table.reset_index(), table.columns).items()
    }


def _study():
    results = pc.run_study(EXAMPLES / "study.toml")
    return (
        _moments(results)
        | _by_keys(results.irfs.query("period == 2"), ["value"])
        | _by_keys(results.simulation.query("period == 200"), ["Y", "tau"])
    )


NUMBERS = {
    "growth.mod": _growth,
    "study.toml": _study,
    "extension.toml": lambda: _moments(pc.run_study(EXAMPLES / "extension.toml")),
    "points.csv": lambda: _moments(
        pc.sweep("uniform", points=EXAMPLES / "points.csv", variables=["Y", "tau"])
    ),
    "transition": lambda: _by_keys(
        pc.transition("to_savers").welfare.reset_index(), ["gain_long_run", "gain_transition"]
    ),
}

if __name__ == "__main__":
    frozen = interface() | {"numbers": {name: compute() for name, compute in NUMBERS.items()}}
    with open(Path(__file__).with_name(f"{sys.argv[1]}.jsonl"), "x") as file:
        for key, value in frozen.items():
            rows = value.items() if isinstance(value, dict) else [(None, value)]
            for name, row in rows:
                print(json.dumps([key, name, row]), file=file)
