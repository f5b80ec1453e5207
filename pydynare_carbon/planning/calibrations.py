"""A study's calibrations, each followed back to its base."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from .. import checks
from ..analysis import probe
from ..dynare.modfile.symbols import check_sizes, shocks_in
from ..errors import InputError, unknown
from ..inputs import names, numbers
from ..inputs.points import Points, read_points
from ..inputs.study import Study, Table

BASELINE = "baseline"
MAX_BASES = 1000
_SEARCH = ("targets", "free", "weights", "scenario")
Check = Callable[[Mapping[str, float]], None]


@dataclass(frozen=True)
class Calibration:
    """Changes to the model's own values."""

    name: str
    label: str
    values: Mapping[str, float]


@dataclass(frozen=True)
class KnownParameters:
    """A model's parameters, the calibrations that come with it, and its check of values."""

    parameters: Sequence[str]
    given: Mapping[str, tuple[str, dict[str, float]]] = field(
        default_factory=lambda: {BASELINE: ("Baseline", {})}
    )
    check: Check = field(default=check_sizes)
    #: Those that the model computes itself, and the values that are known without solving.
    derived: tuple[str, ...] = ()
    defaults: Mapping[str, float] = field(default_factory=dict)
    #: Words that mean something else, and so cannot pass as labels in a table.
    reserved: tuple[str, ...] = ()
    #: The ends of each range that is known.
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def resolve(self, typed: str, where: str = "") -> str:
        """The parameter that a name stands for, however it is spelt."""
        if typed in self.parameters:
            return typed
        # Before any other spelling is tried: the shock `e` must not pass for a parameter `E`.
        if f"stderr({typed})" in self.parameters:
            lead = f"{where}: " if where else ""
            raise InputError(f"{lead}{typed} is a shock. Its size is set as 'stderr({typed})'.")
        typed = typed.replace(" ", "") if shocks_in(typed) else typed
        return names.resolve(typed, self.parameters, "parameter", where)

    def bounds(self, free: Any, where: str = "") -> dict[str, tuple[float, float]]:
        """The bounds of free parameters by proper name, within their ranges."""
        bounds: dict[str, tuple[float, float]] = {}
        for key, ends in probe.bounds_of(free, where or "free").items():
            name = self.resolve(key, where)
            if name in bounds:
                raise InputError(f"{name} is free twice.")
            if name in self.derived:
                self.check({name: 0})
            bounds[name] = probe.within(name, ends, self.ranges.get(name, ends))
        return bounds

    def values(self, typed: Mapping[str, Any], where: Callable[[str], str]) -> dict[str, float]:
        """Numbers by proper name, from names and values as they were typed."""
        values: dict[str, float] = {}
        for key, value in typed.items():
            name = self.resolve(key, where(key))
            lead = f"{where(key)}: " if where(key) else ""
            if name in values:
                raise InputError(f"{lead}{name} is given twice.")
            values[name] = number(value, where(key), name)
            try:
                self.check({name: values[name]})
            except InputError as error:
                raise InputError(f"{lead}{error}") from None
        return values

    def table(self, study: Study, table: Table) -> Points:
        """A file of parameter values."""
        path = study.file(table.file)
        return read_points(
            path,
            self.parameters,
            reserved=self.reserved,
            calibrations=[*self.given, *study.settings.calibrations],
            encoding=table.encoding,
            sheet=table.sheet,
        )


def number(value: Any, where: str, name: str) -> float:
    """A number, or text such as "20%"."""
    if isinstance(value, str):
        return numbers.parse(value, where or name)
    return checks.finite(f"{where}: {name}" if where else name, value)


#: From a calibration and its entry with `targets` to the values of its free parameters.
Fitter = Callable[[Calibration, Mapping[str, Any]], Mapping[str, float]]


def resolve(
    own: "Chain", chosen: Sequence[str], changes: Mapping[str, float]
) -> tuple[list[Calibration], list[str]]:
    """The `chosen` calibrations, or else all, with the changes; and notes on how they were read."""
    study, known_parameters = own.study, own.known_parameters
    # Working one out may take a search, so that waits until it is known to be wanted.
    found: dict[str, Calibration | None] = dict.fromkeys(study.settings.calibrations)
    notes = list(study.notes)
    if table := study.settings.calibration_table:
        points = known_parameters.table(study, table)
        notes += points.notes
        for position, row in enumerate(points.values.tolist()):
            place = f"{study.file(table.file)}, {points.places[position]}"
            name = (points.labels and points.labels[position]) or points.places[position]
            named = points.bases[position] if points.bases else ""
            if name == named and (name in found or points.bases.count(name) > 1):
                name += f", {points.places[position]}"
            base = own.calibration(named or BASELINE).values
            if name in found:
                raise InputError(f"{place}: there already is a calibration named {name!r}.")
            typed = {key: v for key, v in zip(points.names, row, strict=True) if v == v}
            values = known_parameters.values(typed, dict.fromkeys(typed, place).__getitem__)
            found[name] = Calibration(name, name, {**base, **values})
    wanted = list(found) or [BASELINE]
    if chosen:
        wanted = checks.chosen("calibration", chosen, found or known_parameters.given)
    changed = ", ".join(f"{name} = {value:g}" for name, value in changes.items())
    return [
        Calibration(each.name, f"{each.label}, with {changed}", {**each.values, **changes})
        if changes
        else each
        for each in (found.get(name) or own.calibration(name) for name in wanted)
    ], notes


class Chain:
    """The study's calibrations and the model's, each worked out once."""

    def __init__(self, study: Study, known_parameters: KnownParameters, fit: Fitter) -> None:
        self.study = study
        self._fit = fit
        self.known_parameters = known_parameters
        self._done: dict[str, tuple[Calibration, int]] = {}

    def calibration(self, name: str) -> Calibration:
        """The study's calibration of that name, or else the model's."""
        own, given = self.study.settings.calibrations, self.known_parameters.given
        line, current = dict[str, None](), name
        while current in own and current not in self._done and current not in line:
            line[current] = None
            current = self._base(current)
        children = list(line)
        if current in line and current != children[-1]:
            circle = " -> ".join([*children, current])
            raise self._fault(f"the bases go in a circle: {circle}.", children[-1], "base")
        found, depth = self._done.get(current) or (Calibration(current, *given[current]), 0)
        if depth + len(children) > MAX_BASES:
            raise self._fault(
                f"it rests on a chain of more than {MAX_BASES:,} bases.", name, "base"
            )
        for child in reversed(children):
            found, depth = self._done[child] = self._changed(child, found), depth + 1
        return found

    def _fault(self, problem: str, *keys: str) -> InputError:
        return self.study.fault(problem, "calibrations", *keys)

    def _base(self, name: str) -> str:
        own, given = self.study.settings.calibrations, self.known_parameters.given
        if not name.strip():
            raise self._fault("a calibration needs a name.")
        for key in ("base", "label"):
            if not isinstance(value := own[name].get(key, ""), str):
                raise self._fault(f"this should be a string, not {value!r}.", name, key)
        base: str = own[name].get("base", name if name in given else BASELINE)
        if base not in given and (base not in own or base == name):
            offered = [*given, *(other for other in own if other != name)]
            raise unknown(
                "calibration", base, offered, self.study.where("calibrations", name, "base")
            )
        return base

    def _changed(self, name: str, base: Calibration) -> Calibration:
        known, entry = self.known_parameters, dict(self.study.settings.calibrations[name])
        entry.pop("base", None)
        label = entry.pop("label", None)
        if label is None:
            label = base.label if base.name == name and not entry else name
        # A model may have parameters by these names, but none takes a table.
        targeted = isinstance(entry.get("targets"), dict)
        search = {key: entry.pop(key) for key in _SEARCH if targeted and key in entry}

        def where(key: str) -> str:
            return self.study.where("calibrations", name, key)

        for key in entry:
            if not names.candidates(key, known.parameters):
                options = ["base", "label", *known.parameters]
                raise unknown("parameter", names.spell(key), options, where(key))
        found = Calibration(name, label, {**base.values, **known.values(entry, where)})
        return (
            replace(found, values={**found.values, **self._fit(found, search)}) if search else found
        )
