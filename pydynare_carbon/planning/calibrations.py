"""A study's calibrations, each followed back to its base."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .. import checks
from ..dynare.modfile.symbols import check_sizes
from ..errors import InputError, unknown
from ..inputs import names, numbers
from ..inputs.points import Points, read_points
from ..inputs.study import Study, Table
from .request import Request

BASELINE = "baseline"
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

    def values(self, typed: Mapping[str, Any], where: Callable[[str], str]) -> dict[str, float]:
        """Numbers by proper name, from names and values as they were typed."""
        values: dict[str, float] = {}
        for key, value in typed.items():
            name = names.resolve(key, self.parameters, "parameter", where(key))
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
            encoding=table.encoding,
            sheet=table.sheet,
        )


def number(value: Any, where: str, name: str) -> float:
    """A number, or text such as "20%"."""
    if isinstance(value, str):
        return numbers.parse(value, where or name)
    return checks.finite(f"{where}: {name}" if where else name, value)


def resolve(
    request: Request, known_parameters: KnownParameters
) -> tuple[list[Calibration], list[str]]:
    """The calibrations to solve, and notes on how they were read."""
    study = request.study
    own = _Chain(study, known_parameters)
    found = {name: own.calibration(name) for name in study.settings.calibrations}
    notes = list(study.notes)
    if table := study.settings.calibration_table:
        points = known_parameters.table(study, table)
        notes += points.notes
        base = own.calibration(BASELINE).values
        for position, row in enumerate(points.values.tolist()):
            place = f"{study.file(table.file)}, row {points.places[position]}"
            name = (points.labels and points.labels[position]) or f"row {points.places[position]}"
            if name in found:
                raise InputError(f"{place}: there already is a calibration named {name!r}.")
            typed = {key: v for key, v in zip(points.names, row, strict=True) if v == v}
            values = known_parameters.values(typed, dict.fromkeys(typed, place).__getitem__)
            found[name] = Calibration(name, name, {**base, **values})
    if request.calibrations:
        offered = found or {name: own.calibration(name) for name in known_parameters.given}
        found = {
            name: offered[name]
            for name in checks.chosen("calibration", request.calibrations, offered)
        }
    changes = known_parameters.values(request.changes, lambda _: "")
    changed = ", ".join(f"{name} = {value:g}" for name, value in changes.items())
    return [
        Calibration(each.name, f"{each.label}, with {changed}", {**each.values, **changes})
        if changes
        else each
        for each in found.values() or [own.calibration(BASELINE)]
    ], notes


class _Chain:
    def __init__(self, study: Study, known_parameters: KnownParameters) -> None:
        self.study = study
        self.known_parameters = known_parameters

    def calibration(self, name: str, children: tuple[str, ...] = ()) -> Calibration:
        """The study's calibration of that name, or else the model's."""
        study, given = self.study, self.known_parameters.given
        if name not in study.settings.calibrations:
            return Calibration(name, *given[name])
        if not name.strip():
            raise study.fault("a calibration needs a name.", "calibrations")
        entry = dict(study.settings.calibrations[name])
        base = entry.pop("base", name if name in given else BASELINE)
        label = entry.pop("label", given[name][0] if base == name in given and not entry else name)
        for key, value in (("base", base), ("label", label)):
            if not isinstance(value, str):
                raise study.fault(
                    f"this should be a string, not {value!r}.", "calibrations", name, key
                )
        offered = [*given, *(other for other in study.settings.calibrations if other != name)]
        if base not in offered:
            raise unknown("calibration", base, offered, study.where("calibrations", name, "base"))
        if base in children:
            circle = " -> ".join([*children, name, base])
            raise study.fault(f"the bases go in a circle: {circle}.", "calibrations", name, "base")
        inherited = (
            given[base][1] if base == name else self.calibration(base, (*children, name)).values
        )
        for key in entry:
            if not names.candidates(key, self.known_parameters.parameters):
                options = ["base", "label", *self.known_parameters.parameters]
                raise unknown(
                    "parameter", names.spell(key), options, study.where("calibrations", name, key)
                )
        values = self.known_parameters.values(
            entry, lambda key: study.where("calibrations", name, key)
        )
        return Calibration(name, label, {**inherited, **values})
