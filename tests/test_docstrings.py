"""help() is enough: every public name is described in NumPy's form, and each example runs."""

import dataclasses
import doctest
import inspect
from functools import cached_property

import pytest
from manual import FLAGS
from numpydoc.docscrape import NumpyDocString

import pydynare_carbon as pc


def public():
    """Each function, class, method and property, once, under its own name."""
    found = {}
    for name in pc.__all__:
        found[name] = value = getattr(pc, name)
        for key, member in inspect.getmembers(value) if inspect.isclass(value) else ():
            inner = getattr(member, "fget", getattr(member, "func", member))
            if key[0] != "_" and inspect.isfunction(inner):
                found[inner.__qualname__] = member
    return found


PUBLIC = public()
CALLS = {name: each for name, each in PUBLIC.items() if inspect.isfunction(each)}
#: These need a long search or a long chain first, or give nothing to show.
WITHOUT_EXAMPLE = {"Dynare.close", "Empirical.to_arviz", "Optimum.plot"}


def described(thing, section):
    entries = NumpyDocString(inspect.getdoc(thing))[section]
    assert all(entry.desc for entry in entries)
    return {name.strip("* ") for entry in entries for name in entry.name.split(",")}


@pytest.mark.parametrize("name", CALLS)
def test_a_call_tells_its_arguments_what_it_gives_and_how_it_is_used(name):
    signature, parsed = inspect.signature(CALLS[name]), NumpyDocString(inspect.getdoc(CALLS[name]))
    assert described(CALLS[name], "Parameters") == set(signature.parameters) - {"self"}
    assert bool(parsed["Returns"]) == (signature.return_annotation is not None)
    assert parsed["Raises"] or list(signature.parameters) == ["self"]
    assert parsed["Examples"] or name in WITHOUT_EXAMPLE


def test_every_attribute_is_described():
    run = pc.run("bau")
    things = [pc.load("bau"), run, run.steps[0], pc.solve("bau"), pc.sweep("bau", {"chi": [0]})]
    things += [run.method, run.blanchard_kahn, pc.Fit, pc.Optimum, pc.Transition]
    things += [each("") for name, each in PUBLIC.items() if name.endswith("Error")]
    for thing in things:
        kind = thing if inspect.isclass(thing) else type(thing)
        listed = set().union(*(described(base, "Attributes") for base in kind.__mro__[:-1]))
        fields = (
            [f.name for f in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
        )
        for name in {*dir(thing), *fields} - set(dir(Exception)) - listed:
            own = inspect.getattr_static(kind, name, None)
            documented = isinstance(own, property | cached_property | classmethod) or callable(own)
            assert name[0] == "_" or (documented and own.__doc__), f"{kind.__name__}.{name}"


EXAMPLES = {name: each for name, each in {"package": pc, **PUBLIC}.items() if ">>>" in each.__doc__}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_gives_what_it_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    test = doctest.DocTestParser().get_doctest(EXAMPLES[name].__doc__, {"pc": pc}, name, None, 0)
    report = []
    doctest.DocTestRunner(optionflags=FLAGS).run(test, out=report.append)
    assert not report, "".join(report)
